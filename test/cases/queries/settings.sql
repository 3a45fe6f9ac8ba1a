CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES (2), (1), (2) AS t(i);

SET spark.sql.groupByOrdinal = false;
SELECT count(*) FROM t GROUP BY 7;
SELECT i FROM t GROUP BY 1;

SET spark.sql.orderByOrdinal = FALSE;
SELECT i FROM t ORDER BY 9, i DESC;

SET spark.sql.groupByAliases = false;
SELECT i + 1 AS j FROM t GROUP BY j;
SELECT sum(i) AS j FROM t GROUP BY ALL;
