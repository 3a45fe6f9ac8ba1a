SELECT transform({array(1, NULL)}, x -> x + {1}), transform({array('a', 'b')}, (x, i) -> concat(x, i)), transform({array()}, x -> 1), transform({array(1, 2)}, 42),
  transform({array(array(1, 2), NULL, array(3))}, (a, i) -> transform(a, x -> x * size(a) + i));
SELECT filter({array(1, NULL, 3)}, x -> x > {1}), filter({array('a', 'b')}, (x, i) -> i = 1), filter({array(1)}, x -> NULL), filter({array(1)}, true);
SELECT transform(NULL, x -> x);
SELECT transform(1, 1);
SELECT transform(array(1), (a, b, c) -> a);
SELECT transform(x -> x, x -> x);
SELECT filter(array(1), x -> 'true');
SELECT exists({array(1, NULL)}, x -> x = 1), exists({array(1, NULL)}, x -> x = 2), exists({array(1)}, x -> x = {2}), exists({array()}, x -> true),
  forall({array(1, NULL)}, x -> x = 1), forall({array(1, NULL)}, x -> x = 2), forall({array(1)}, x -> x = 1), forall({array()}, x -> false);
-- Elements after the one that decides are never tested.
SELECT exists({array(NULL, 1, 0)}, x -> 1 / x > 0), forall({array(-1, 1, 0)}, x -> 1 / x < 0);
SELECT exists({array(-1, 0, 1)}, x -> 1 / x > 0);
SELECT exists(array(1), (x, i) -> true);
SELECT zip_with({array(1, 2)}, {array(10)}, (x, y) -> x + y), zip_with({array()}, {array('a')}, (x, y) -> y), zip_with({array(1)}, array(2), 0);
SELECT zip_with(NULL, array(1), (x, y) -> y);

SELECT aggregate({array(1, 2, 3)}, {0}, (s, x) -> s * 10 + x), reduce({array('a', 'b')}, '', (s, x) -> x || s, s -> upper(s)), aggregate({array()}, 7, (s, x) -> 0),
  aggregate({array(1, 2)}, named_struct('n', 0, 't', 0), (s, x) -> struct(s.n + 1, s.t + x), s -> s.t / s.n), aggregate({array(1)}, 0, (s, x) -> NULL),
  aggregate({array(1, 2)}, array(0), (s, x) -> array_prepend(s, x)), aggregate({array(1)}, 0, 5), aggregate({array(1)}, 0, (s, x) -> s, 'done');
SELECT aggregate(array(1L), 0, (s, x) -> s + x);
SELECT aggregate(array(1), 0L, (s, x) -> x);
SELECT aggregate(array(1), 0, x -> x);

SELECT array_sort({array(2, NULL, 1)}), array_sort({array('b', 'a')}), array_sort({array(1, 3, 2)}, (a, b) -> (b - a) * {1}),
  array_sort({array('bb', 'a', 'cc', 'aa', 'c')}, (a, b) -> length(a) - length(b)), array_sort({array(3, 1, 2, 1)}, (a, b) -> IF(a < b, -1, 1)),
  array_sort({array(map(1, 2), map(1, 1))}, (a, b) -> a[1] - b[1]), array_sort({array(1, 2, 3)}, -1);
SELECT array_sort({array(1, NULL)}, (a, b) -> a - b);
SELECT array_sort(array(1), (a, b) -> 1L);
SELECT array_sort(array(map(1, 2)));

SELECT map_filter({map(1, 1, 2, NULL, 3, 4)}, (k, v) -> v > k), transform_keys({map(1, 'a', 2, 'b')}, (k, v) -> concat(v, k)),
  transform_values({map(1, 2, 3, NULL)}, (k, v) -> k + v + {1}), transform_values({map()}, (k, v) -> 1);
SELECT transform_keys({map(1, 2)}, (k, v) -> nullif(k, 1));
SELECT transform_keys({map(1, 2, 3, 4)}, (k, v) -> 0);
SELECT transform_keys(map(1, 2), (k, v) -> map(k, v));
SELECT map_filter(NULL, (k, v) -> true);
SELECT map_zip_with({map('a', 1, 'b', 2)}, {map('c', 'x', 'b', 'y')}, (k, x, y) -> array(k, string(x), y)), map_zip_with({map(1, 1)}, {map(1.5, 2)}, (k, x, y) -> k),
  map_zip_with({map()}, {map(1, 2)}, (k, x, y) -> y);
SELECT map_zip_with(map(1, 2), map('1', 2), (k, x, y) -> k);

CREATE TEMPORARY VIEW t AS
SELECT id, IF(id % 7 = 3, NULL, transform(slice(sequence(1, 20), 1, id * 5 % 12), x -> int(x * id % 11))) AS a FROM range(20);
SELECT aggregate(a, id, (s, x) -> s * 2 + x + id, s -> s - id), aggregate(a, '', (s, x) -> concat(s, x)), exists(a, x -> x = id), forall(a, x -> x < id) FROM t;
SELECT array_sort(a, (x, y) -> int((x + id) % 4 - (y + id) % 4)), filter(transform(a, x -> x + id), (x, i) -> x % 2 = i % 2), zip_with(a, array(id), (x, y) -> x + y) FROM t WHERE id % 4 > 0;
SELECT id, explode(filter(transform(a, x -> x * 2), x -> x > id + 10)) FROM t;
-- A lambda never sees the rows that a filter dropped, or those whose array is null or empty.
SELECT transform(a, x -> x div id), aggregate(a, 6 div (id - 3), (s, x) -> s + x div id) FROM t;
SELECT transform(a, x -> x div (id - 1)) FROM t WHERE id > 15;
