-- A cached view follows the views and tables beneath it.
CREATE TABLE cached_base (a INT) USING parquet;
INSERT INTO cached_base VALUES (1);
CREATE TEMPORARY VIEW inner_view AS SELECT a FROM cached_base;
CREATE TEMPORARY VIEW outer_view AS SELECT sum(a) b FROM inner_view;
CACHE TABLE outer_view;
INSERT INTO cached_base VALUES (2);
SELECT * FROM outer_view;
DROP TABLE cached_base;
CREATE TABLE cached_base USING parquet AS SELECT 5 a;
SELECT * FROM outer_view;
CACHE TABLE outer_view;
CREATE OR REPLACE TEMPORARY VIEW inner_view AS SELECT 10 a;
SELECT * FROM outer_view;
DROP TABLE cached_base;
