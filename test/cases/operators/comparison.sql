CREATE TEMPORARY VIEW ints AS SELECT * FROM VALUES (0, -2147483648), (1, -1), (2, 0), (3, 2147483647), (4, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM ints a, ints b ORDER BY 1, 2;
SELECT v = -1, v < -2147483648, v <= -1, v > 2147483647, -1 > v, 2147483647 <= v, v IN (-2147483648, 2147483647), v IN (-1, NULL) FROM ints;

CREATE TEMPORARY VIEW bytes AS SELECT * FROM VALUES (0, -128Y), (1, 0Y), (2, 127Y), (3, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM bytes a, bytes b ORDER BY 1, 2;
SELECT v = 0Y, v < -128Y, v <= 0Y, v > 127Y, 0Y > v, 127Y <= v, v IN (-128Y, 127Y), v IN (0Y, NULL) FROM bytes;

CREATE TEMPORARY VIEW longs AS SELECT * FROM VALUES (0, -9223372036854775808L), (1, -1L), (2, 2147483648L), (3, 4294967296L), (4, 9007199254740993L), (5, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM longs a, longs b ORDER BY 1, 2;
SELECT v = -1L, v < -9223372036854775808L, v <= -1L, v > 9007199254740993L, -1L > v, 9007199254740993L <= v, v IN (-9223372036854775808L, 9007199254740993L), v IN (-1L, NULL) FROM longs;

CREATE TEMPORARY VIEW doubles AS SELECT * FROM VALUES (0, double('-inf')), (1, -0D), (2, 0D), (3, double('inf')), (4, double('NaN')), (5, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM doubles a, doubles b ORDER BY 1, 2;
SELECT v = -0D, v < double('-inf'), v <= -0D, v > double('NaN'), -0D > v, double('NaN') <= v, v IN (double('-inf'), double('NaN')), v IN (-0D, NULL) FROM doubles;

CREATE TEMPORARY VIEW floats AS SELECT * FROM VALUES (0, 0.1F), (1, float('NaN')), (2, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM floats a, floats b ORDER BY 1, 2;
SELECT v = float('NaN'), v < 0.1F, v <= float('NaN'), v > float('NaN'), float('NaN') > v, float('NaN') <= v, v IN (0.1F, float('NaN')), v IN (float('NaN'), NULL) FROM floats;

CREATE TEMPORARY VIEW decimals AS SELECT * FROM VALUES (0, -18446744073709551616.5), (1, -0.5), (2, 0.5), (3, 18446744073709551616.5), (4, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM decimals a, decimals b ORDER BY 1, 2;
SELECT v = -0.5, v < -18446744073709551616.5, v <= -0.5, v > 18446744073709551616.5, -0.5 > v, 18446744073709551616.5 <= v, v IN (-18446744073709551616.5, 18446744073709551616.5), v IN (-0.5, NULL) FROM decimals;

CREATE TEMPORARY VIEW strings AS SELECT * FROM VALUES (0, ''), (1, 'a'), (2, 'ab'), (3, '\uFFFD'), (4, '😀'), (5, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM strings a, strings b ORDER BY 1, 2;
SELECT v = 'a', v < '', v <= 'a', v > '😀', 'a' > v, '😀' <= v, v IN ('', '😀'), v IN ('a', NULL) FROM strings;

CREATE TEMPORARY VIEW booleans AS SELECT * FROM VALUES (0, false), (1, true), (2, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM booleans a, booleans b ORDER BY 1, 2;
SELECT v = true, v < false, v <= true, v > true, true > v, true <= v, v IN (false, true), v IN (true, NULL) FROM booleans;

CREATE TEMPORARY VIEW arrays AS SELECT * FROM VALUES (0, array()), (1, array(NULL)), (2, array(1)), (3, array(1, 0)), (4, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM arrays a, arrays b ORDER BY 1, 2;
SELECT v = array(NULL), v < array(), v <= array(NULL), v > array(1, 0), array(NULL) > v, array(1, 0) <= v, v IN (array(), array(1, 0)), v IN (array(NULL), NULL) FROM arrays;

CREATE TEMPORARY VIEW structs AS SELECT * FROM VALUES (0, named_struct('a', 1, 'b', NULL)), (1, named_struct('a', 1, 'b', 'x')), (2, named_struct('a', 2, 'b', '')), (3, NULL) AS t(i, v);
SELECT a.i, b.i, a.v = b.v, a.v <=> b.v, a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v != b.v FROM structs a, structs b ORDER BY 1, 2;
SELECT v = named_struct('a', 1, 'b', 'x'), v < named_struct('a', 1, 'b', NULL), v <= named_struct('a', 1, 'b', 'x'), v > named_struct('a', 2, 'b', ''), named_struct('a', 1, 'b', 'x') > v, named_struct('a', 2, 'b', '') <= v, v IN (named_struct('a', 1, 'b', NULL), named_struct('a', 2, 'b', '')), v IN (named_struct('a', 1, 'b', 'x'), NULL) FROM structs;

SELECT {1} = {1L}, {1} < {1.5}, {0.1F} = {0.1D}, {1.0} = {1.00}, {16777217} = {16777216F}, {'1'} = {1}, {'1.0'} = {1.0}, {'true'} = {true}, {X'61'} = {'a'}, 1 == {1};
SELECT {DATE'2020-01-01'} < {TIMESTAMP'2020-01-01 00:00:01'}, {DATE'2020-01-01'} = {'2020-01-01 10:00:00'}, {INTERVAL 1 YEAR} = {INTERVAL 12 MONTHS}, {INTERVAL 1 DAY} > {INTERVAL 23 HOURS};
SELECT {array(1)} < {array(2L)}, {array(1)} = {array(1D)}, {named_struct('a', 1)} = {named_struct('b', 1)}, NULL = NULL, NULL <=> NULL, {1} IS DISTINCT FROM {2};
SELECT {2} BETWEEN {1} AND {3}, {2} NOT BETWEEN 2.5 AND '3', {1} BETWEEN NULL AND 0, between({1}, 1, 1);
SELECT rand(1) BETWEEN 0.2 AND 0.7, nullif(floor(rand(2) * 2), 0) FROM range(0, 12, 1, 1);
SELECT {1} IN ({2}, {1}), {1} IN (2, 3.5), {1} IN ('1', '2'), {1} NOT IN (2, NULL), NULL IN (1, 2), NULL IN (NULL, NULL), ({1}, 2) IN ((1, 2), (3, 4)) AS pair, {X'01'} IN (X'01', X'');
SELECT id FROM range(200) WHERE id IN (3, 17, 33, 49, 65, 81, 97, 113, 129, 145, 161, 177, 4294967300) OR string(id) IN ('1', '10', '100', '101', '110', '199', '2000');
SELECT id > 1.5, id >= 1.5, id < -1.5, id <= -1.5, 1.5 > id, 1.5 >= id, 1.5 < id, 1.5 <= id, id = 1.0, id > 1e30BD, id > -1e30BD FROM range(-2, 3);
SELECT s = 'flint', s = 'flintframe', s = 'lint', 'fl' = s FROM VALUES (''), ('fl'), ('lint'), ('flint'), ('glint'), ('flintframe'), ('flint_rame'), ('flintframes') AS t(s);
SELECT {'1.0'} = {1};
SELECT 1 = true;
SELECT array(1) = array(1.0);
SELECT array(1) = array('1');
SELECT named_struct('a', 1) = named_struct('b', 1L);
SELECT map(1, 2) = map(1, 2);
SELECT make_interval(1) < make_interval(2);
SELECT INTERVAL 1 YEAR = '1';
SELECT 1 IN (array(1));
SELECT map(1, 1) IN (map(1, 1));

SET spark.sql.ansi.enabled = false;
SELECT {'1.5'} = {1}, {'x'} = {1}, {'1.0'} = {1.0}, {1} = {true} AS one, {2} = {true} AS two, {false} <=> {0.0} AS zero, {16777217} = {16777216F}, {1} IN ('01', '2'), {DATE'2020-01-01'} < {'2020-1-2'};
SELECT 1 < true;
