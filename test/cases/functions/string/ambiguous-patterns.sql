-- Patterns that can match one text in very many ways.
SELECT {concat(repeat('a', 40), '!')} RLIKE r'^(\w+\s?)*$' AS a, {'two words\n'} RLIKE r'^(\w+\s?)*$' AS b;
SELECT regexp_extract({concat(repeat('a', 40), '! b c.')}, r'((\w+\s?)+)\.', 1) AS a;
SELECT regexp_extract_all({concat(repeat('a', 40), '! b c. dé f.')}, r'(?<word>\w+\s?)+\.', 1) AS a;
SELECT regexp_replace({concat(repeat('a', 40), '! b c.')}, r'(?<word>\w+\s?)+\.', '<$1>') AS a;
SELECT split({concat(repeat('a', 40), '!b c;d')}, r'(\w+\s?)+;') AS a, regexp_count({repeat('ab;', 9)}, r'(a|b|ab)+;') AS b;

CREATE TEMPORARY VIEW pattern_abc AS SELECT 1;
SHOW VIEWS LIKE 'PATTERN_a.c|(';
SHOW VIEWS LIKE 'pattern_[x-z]*';
