const df = spark.sql(`SELECT * FROM VALUES
  (1, 'a string of more than twenty characters', array(1, NULL), map('k', array('v')), named_struct('a', 1, 'b', NULL)),
  (22, '', array(), map(), NULL),
  (NULL, NULL, NULL, NULL, named_struct('a', NULL, 'b', 'x')) AS t(id, text, list, map, struct)`);
df.showString();
df.showString(2);
df.showString(1, false);
df.showString(0);
df.showString(3, 3);
df.showString(3, 4);
df.showString({ truncate: 10 });
df.showString({ vertical: true });
df.showString(1, false, true);
df.limit(0).showString();
df.limit(0).showString({ vertical: true });
df.select().showString();
spark.range(20).showString();
spark.range(21).showString();

// Only the rows shown, and one more, are computed
spark.range(1000000000000).select(explode(array('id', 'id'))).showString(3);

// Wide characters and escapes
const texts = spark.createDataFrame([['日本語のとても長い文字列は二十文字で切り詰められる'], ['한글 ｆｕｌｌ'], ['é😀'], ['a\nb\tc\rd\fe\bf\vg\x07\\']], ['名前\n']);
texts.showString();
texts.showString({ truncate: false });
texts.showString({ vertical: true });

// Values
spark.sql("SELECT explode(array(1D, 0.1D, 1e7, 9999999D, 0.001D, 1e-4, 1.2345e300, -0.0D, double('NaN'), double('-Infinity'), 4.9e-324))").showString();
spark.sql('SELECT 0.1F, 1e10F, 1.50, 0.00000001, -9223372036854775808L, true, NULL').showString();
spark.sql("SELECT X'00FF41', array(X'01'), X''").showString();
spark.sql("SELECT DATE'0099-01-02' d, TIMESTAMP'2024-02-29 01:02:03.450' t, TIMESTAMP_NTZ'1969-12-31 23:59:59' n").showString(1, false);
spark.sql("SELECT INTERVAL '1-2' YEAR TO MONTH a, INTERVAL '1 02:03:04.5' DAY TO SECOND b").showString(1, false);
