CREATE TABLE query_notes (id INT, text STRING) USING parquet;
INSERT INTO query_notes VALUES (1, 'a');
INSERT INTO query_notes (id) VALUES (2);
INSERT INTO query_notes VALUES (3);
INSERT INTO query_notes (id, id) VALUES (3, 3);
SELECT * FROM query_notes ORDER BY id;
DESCRIBE query_notes;
SHOW COLUMNS IN query_notes;
DROP TABLE query_notes;
