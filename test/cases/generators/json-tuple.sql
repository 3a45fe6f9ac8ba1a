SELECT json_tuple({'{"a": 1, "b": "x"}'}, 'a', 'b', 'c');
SELECT json_tuple({'{"a": 1, "b": "x"}'}, {'b'}, 'a', {'b'});
SELECT json_tuple('{"a": {"b" : [1, null, "c"]}, "t": true, "n": null, "e": ""}', 'a', 't', 'n', 'e', 'a.b');
SELECT json_tuple('{"a": 1.50, "b": 1e3, "c": -0, "d": 12345678901234567890}', 'a', 'b', 'c', 'd');
SELECT json_tuple('{"é": "\\u00e9\\n\\"", "A": 1}', 'é', 'a', 'A');
SELECT json_tuple('{"a": 1, "a": 2}', 'a');
SELECT json_tuple("{'a': 'single'}", 'a');
SELECT json_tuple('{"a": 1}', cast(NULL AS string), 'a');
SELECT json_tuple('{"a": 1, "b": 2}', 'a', 'b') AS (x, y);
SELECT j, json_tuple(j, 'a') FROM VALUES ('{"a": 1}'), (NULL), (''), ('[1]'), ('{"a": 2'), ('{}'), ('7'), ('{"a": 3} x') AS t(j);

SELECT json_tuple('{}');
SELECT json_tuple(1, 'a');
SELECT json_tuple('{}', 1);
SELECT json_tuple(NULL, 'a');
SELECT json_tuple('{}', NULL);
SELECT json_tuple('{}', 'a', 'b') AS x;
