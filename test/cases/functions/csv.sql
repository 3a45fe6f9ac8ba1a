CREATE TEMPORARY VIEW quoting AS SELECT array('a,b', '', ' ', ',', 'a', 'a,b,c', NULL, ' a , b ', '"a,b",c', '"",""', '" a " ,b', ' "a,b",c', '"a\\"b","c\\\\"', '"a\\b",c\\"', '"a""b",c', '"a""",b', '"""a",b', '"a"b,c', '"a,"b,c"', '"a" b,c', '"a,b', 'a"b,c"', '"', 'a\nb,"c\r\nd"', 'a,b\n', '#a,b', 'é,😀', 'NA,"NA"', 'a,"b"  ') AS a;
SELECT transform(a, x -> from_csv(x, 'a string, b string, _corrupt_record string')) AS r FROM quoting;
SELECT transform(a, x -> from_csv(x, 'a string, b string', map('escape', '"'))) AS r FROM quoting;
SELECT transform(a, x -> from_csv(x, 'a string, b string', map('quote', ''))) AS r FROM quoting;
SELECT transform(a, x -> from_csv(x, 'a string, b string', map('ignoreLeadingWhiteSpace', 'true', 'ignoreTrailingWhiteSpace', 'true'))) AS r FROM quoting;
SELECT transform(a, x -> from_csv(x, 'a string, b string', map('nullValue', 'NA', 'comment', '#'))) AS r FROM quoting;
SELECT transform(a, x -> from_csv(x, 'a string, b string', map('emptyValue', 'E'))) AS r FROM quoting;
SELECT transform(array('"a"b,c",d', '"a" b",c'), x -> from_csv(x, 'a string, b string', map('unescapedQuoteHandling', 'STOP_AT_CLOSING_QUOTE'))) AS r;
SELECT from_csv({'"a"b,c'}, 'a string, b string', map('unescapedQuoteHandling', 'SKIP_VALUE'));
-- @differs rows: the cell ends at the first delimiter, as Spark documents; Spark itself reads on to the end
SELECT from_csv('"a"b,c', 'a string, b string', map('unescapedQuoteHandling', 'BACK_TO_DELIMITER'));
SELECT from_csv('"a"b,c', 'a string, b string', map('unescapedQuoteHandling', 'RAISE_ERROR'));
SELECT from_csv({'1||a|b'}, 'a int, b string', map('sep', '||')), from_csv({'1\t\t«a\tb«'}, 'a int, b int, c string', map('delimiter', '\\t', 'quote', '«')), from_csv({'1,x,3'}, 'a int, bad string, b int, c int', map('columnNameOfCorruptRecord', 'bad'));

SELECT x, from_csv(concat_ws(';', array_repeat(x, 7)), 'a tinyint, b int, c bigint, d float, e double, f decimal(5,2), g boolean', map('sep', ';')) AS r FROM VALUES
  ('1'), ('+1'), ('-0'), ('007'), ('-007'), (' 1'), ('1 '), ('128'), ('-128'), ('2147483648'), ('-9223372036854775808'), ('9223372036854775808'), ('1.005'), ('1.'), ('.5'), ('1e2'), ('1d'), ('1,000'), ('1,5'),
  ('NaN'), ('nan'), ('Inf'), ('-Inf'), ('-Infinity'), ('TRUE'), ('false'), ('-'), ('0.1234567890123456789') AS t(x);
SELECT x, from_csv(concat_ws(',', x, x, x), 'a date, b timestamp, c timestamp_ntz') AS r FROM VALUES
  ('2020-01-31'), ('2020-1-3'), ('2020'), ('2020-01-31 12:30:45.5'), ('2020-01-31T12:30:45+02:00'), (' 2020-01-31'), ('2020-02-30'), ('31/01/2020') AS t(x);
SELECT from_csv({'31/01/2020,31.01.2020 12:30,2020-01-31'}, 'a date, b timestamp, c date', map('dateFormat', 'dd/MM/yyyy', 'timestampFormat', 'dd.MM.yyyy HH:mm', 'timeZone', 'Asia/Tokyo'));
SELECT from_csv({'2020-01-31'}, 'a date', map('dateFormat', 'dd/MM/yyyy', 'enableDateTimeParsingFallback', 'true')), from_csv({'?,+,-'}, 'a double, b float, c double', map('nanValue', '?', 'positiveInf', '+', 'negativeInf', '-'));
SELECT from_csv({'ab,1-2,1 02:03:04,x'}, 'a binary, b interval year to month, c interval day to second, d interval day'), from_csv({'1,a'}, schema_of_csv('2,b')), from_csv(NULL, 'a int'), from_csv({'1'}, 'struct<a: int not null>', map('mode', 'FAILFAST'));
SELECT from_csv({'x'}, 'a int', map('mode', 'FAILFAST'));
SELECT from_csv('1,2', 'a int', map('mode', 'FAILFAST'));
SELECT from_csv('1', 'a int', map('mode', 'DROPMALFORMED'));
SELECT from_csv('1', 'a array<int>');
SELECT from_csv('1', 'a int, _corrupt_record int');
SELECT from_csv('1', 1);
SELECT from_csv(1, 'a int');
SELECT from_csv('1', 'a int', named_struct('mode', 'PERMISSIVE'));
SELECT from_csv('1', 'a int', map('sep', ''));
SELECT from_csv('1', 'a int', map('sep', '\\'));
SELECT from_csv('1', 'a int', map('quote', 'ab'));
SELECT from_csv('1', 'a int', map('header', 'maybe'));

SELECT schema_of_csv('1,2147483648,9223372036854775808,1.5,1e3,"1,000",NaN,Inf, 1,true,a,,"",1d,123456789012345678901234567890123456789');
SELECT schema_of_csv('2020-01-31,2020-1-3,2020-01,2020-01-31 12:30:45,2020-01-31T12:30:45Z,12:30,31/01/2020'), schema_of_csv('2020-01-31', map('preferDate', 'false'));
SELECT schema_of_csv('31/01/2020|2020-01-31|NA|2020 12', map('sep', '|', 'dateFormat', 'dd/MM/yyyy', 'timestampFormat', 'yyyy HH', 'nullValue', 'NA'));

CREATE TEMPORARY VIEW cells AS SELECT array('a', '', ' ', NULL, ' a b ', 'a,b', 'a"b', '"a', 'a\\b', 'a\\,b', 'a\nb', 'a\rb', '#a', 'a\'b', 'a;b', 'a;;b') AS a;
SELECT transform(a, x -> to_csv(struct(x, x))) AS r, transform(a, x -> to_csv(struct(x))) AS alone FROM cells;
SELECT transform(a, x -> to_csv(struct(x, x), map('quoteAll', 'true'))) AS r FROM cells;
SELECT transform(a, x -> to_csv(struct(x, x), map('escape', '"', 'nullValue', 'N A', 'emptyValue', 'E'))) AS r FROM cells;
SELECT transform(a, x -> to_csv(struct(x, x), map('escapeQuotes', 'false', 'comment', '\''))) AS r FROM cells;
SELECT transform(a, x -> to_csv(struct(x, x), map('sep', ';;', 'quote', '\'', 'ignoreLeadingWhiteSpace', 'false', 'ignoreTrailingWhiteSpace', 'false'))) AS r FROM cells;
SELECT to_csv({struct(1Y, 2L, 1.50, 0.00000001, 1E10, 1.1F, true, x'6162', NULL, date'2020-01-31', timestamp'2020-01-31 12:30:45.123456', timestamp_ntz'2020-01-31 12:30:45', interval '1-2' year to month, interval '1' day)}) AS r;
SELECT to_csv(struct(date'2020-01-31', timestamp'2020-01-31 12:30:45'), map('dateFormat', 'd MMM, y', 'timestampFormat', 'HH:mm', 'timeZone', 'Asia/Tokyo')) AS r;
SELECT to_csv(s) AS plain, to_csv(s, map('nullValue', '-')) AS marked FROM (SELECT struct(array(NULL, 1, NULL, 2), map('a', 1, 'b', NULL), struct(NULL, 'x', array(date'2020-01-31'), NULL), array()) AS s);
SELECT to_csv(1);
SELECT to_csv(NULL);
SELECT to_csv(struct(parse_json('1')));
