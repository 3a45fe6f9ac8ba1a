CREATE TABLE query_notes (id INT, text STRING) USING parquet;
INSERT INTO query_notes VALUES (1, 'a');
INSERT INTO query_notes (id) VALUES (2);
INSERT INTO query_notes VALUES (3);
INSERT INTO query_notes (id, id) VALUES (3, 3);
SELECT * FROM query_notes ORDER BY id;
DESCRIBE query_notes;
SHOW COLUMNS IN query_notes;
DROP TABLE query_notes;

DROP TABLE IF EXISTS filled_by_with;
CREATE TABLE filled_by_with (n INT) USING parquet;
WITH five AS (SELECT 5 AS n) INSERT INTO filled_by_with SELECT n + 1 FROM five;
SELECT * FROM filled_by_with;
DROP TABLE filled_by_with;
