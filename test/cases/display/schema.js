const nested = spark.createDataFrame([], 'id bigint not null, `a b` array<array<struct<x: tinyint not null, y: decimal(9,2)>>>, m map<struct<k: int>, map<string, array<date>>>').schema;
nested.treeString();
nested.json();
nested.simpleString();
nested.toDDL();
nested.fieldNames();

const scalars = spark.sql("SELECT 1S a, 1F b, 1D c, X'' d, true e, NULL f, TIMESTAMP'2020-01-01' g, TIMESTAMP_NTZ'2020-01-01' h, INTERVAL 1 YEAR i, INTERVAL '1 2' DAY TO HOUR j, parse_json('1') k, array(1) l, map(1, 2) `m\tn`").schema;
scalars.treeString();
scalars.json();
scalars.toDDL();
spark.range(1).select().schema.treeString();
