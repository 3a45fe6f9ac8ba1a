CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, named_struct('a', 1, 'B', array('x')), array(named_struct('c', 1), NULL), map('k', 1, 'key', 2)),
  (2, NULL, NULL, NULL),
  (3, named_struct('a', NULL, 'B', array('y', 'z')), array(named_struct('c', 3)), map()) AS t(id, s, r, m);
SELECT s.a, s.b, s['A'], s.b[0], r.c, r[0].c, r.c[0], m.k, m['key'], m[cast(id AS string)] FROM t;
SELECT r.c, m.k, size(r), element_at(s.b, -1) FROM t WHERE id > 1;
SELECT p, s.b[p], element_at(s.b, p + 1), m[x], array_contains(s.b, x), array_position(s.b, x) FROM t LATERAL VIEW posexplode(s.b) AS p, x;
SELECT s.nope FROM t;
SELECT r.nope FROM t;
SELECT s[0] FROM t;
SELECT id.a FROM t;
SELECT named_struct('a', 1, 'A', 2).a;
SELECT (NULL)[0];

SELECT {array(1, 2)}[{1}], {array(1, 2)}[{0L}], {array('a', NULL)}[{1Y}], array(1, 2)[{1}];
SELECT {array(1, 2)}[{2}];
SELECT {array(1, 2)}[{-1}];
SELECT array(1)['0'];
SELECT {map(1, 'a')}[{1}], {map(1, 'a')}[{2}], {map(1, 'a')}[{'1'}], {map(1L, 'a', 4294967297L, 'b')}[{4294967297L}], {map(1.5, 'a')}[{1.5}],
  {map(double('nan'), 'a', 0D, 'b')}[{double('nan')}], {map(0D, 'b')}[{-0.0D}], {map(array(1), 'a', array(1, 2), 'b')}[{array(1, 2)}],
  {map('ab', 1, 'bb', 2, '', 3)}[{'bb'}], {map('', 3)}[{''}], {map(true, 1)}[{true}], map('a', 1, 'b', 2)[{'b'}];
SELECT map(1, 2)[array(1)];

SELECT element_at({array(1, 2, 3)}, {1}), element_at({array(1, 2, 3)}, {-3}), element_at({array('a')}, {1Y}), element_at({map(1, 'a')}, {1L}),
  element_at({map(1, 'a')}, {2}), element_at(map(), 1), element_at({map(1, 2)}, NULL);
SELECT element_at({array(1)}, {2});
SELECT element_at({array(1)}, {0});
SELECT element_at(array(1), 1L);
SELECT element_at(map(1, 2), '1');
SELECT element_at(map(1, 2), 1.0);
SELECT element_at(NULL, 1);
SELECT try_element_at({array(1)}, {2}), try_element_at({array(1)}, {-2}), try_element_at({array(1)}, {-1}), try_element_at({map('a', 1)}, {'a'});
SELECT try_element_at({array(1)}, {0});
SELECT get({array(1, 2)}, {1}), get({array(1, 2)}, {2}), get({array(1, 2)}, {-1}), get({array(1, 2)}, {'0'}), get({array()}, {0L});
SELECT get(NULL, 0);
SELECT map_contains_key({map(1, 'a')}, {1}), map_contains_key({map(1, 'a')}, {1.5}), map_contains_key({map('a', NULL)}, {'a'}), map_contains_key(map(), 1);
SELECT map_contains_key(map(1, 2), NULL);
SELECT map_contains_key(map(1, 2), '1');
SET spark.sql.ansi.enabled = false;
SELECT {array(1, 2)}[{2}], {array(1, 2)}[{-1}], element_at({array(1)}, {2});
SELECT element_at({array(1)}, {0});
