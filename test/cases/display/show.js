const three = spark.sql("SELECT * FROM VALUES (1, 'a string of twenty-five ch', array(1, NULL)), (22, '', array()), (NULL, NULL, NULL) AS t(id, text, a_name_longer_than_twenty)");
three.showString();
three.showString(3, false);
three.showString(2);
three.showString(1);
three.showString(0);
three.showString(-1);
three.showString(20, 1);
three.showString(20, 3);
three.showString(20, 4);
three.showString(20, 26);
three.showString(20, 20, true);
three.showString(1, 0, true);
three.showString(0, 20, true);
three.limit(0).showString();
three.limit(0).showString(20, 20, true);
three.select().showString();
spark.range(25).showString();

const wide = spark.createDataFrame([['日本語のテキスト'], ['ｆｕｌｌ 한글'], ['é😀😀😀'], ['a\tb\nc\rd\fe\bf\vg\x07h\\i']], ['名\t前']);
wide.showString();
wide.showString(20, false);
wide.showString(20, 5);
wide.showString(20, 2);
wide.showString(20, 20, true);

spark.sql("SELECT 1e7D d, 0.1F f, 1e-10BD tiny, 1.50 dec, X'00ff' b, true t, NULL n, DATE'2020-01-31' day, TIMESTAMP'2020-01-31 01:02:03.4' ts").showString(1, false);
spark.sql("SELECT INTERVAL '1-2' YEAR TO MONTH ym, INTERVAL 90 MINUTES dt, make_interval(1, 2, 0, 3) c, parse_json('{\"a\": [1, null]}') v").showString(1, false);
spark.sql("SELECT map('k', array(named_struct('x', NULL, 'y', X'61'))) m, struct() e, array('a\\nb', '') a").showString(1, false);
