const df = spark.sql('SELECT 1 a, 2 b, 3 AB, 4 `a.b`, 5 n1');
df.select(df.colRegex('`(a)?+.+`'));
df.select(df.colRegex('`\\p{Alpha}{2}|\\Qa.b\\E`'));
df.select(df.colRegex('`(?-i)[a-z&&[^a]]\\d?`'));
df.select(df.colRegex('`a|n`'));
df.select(spark.sql('SELECT 1 a').colRegex('`(a)?+.+`'));
df.crossJoin(spark.sql('SELECT 6 n2')).select(df.colRegex('`n.`'));
