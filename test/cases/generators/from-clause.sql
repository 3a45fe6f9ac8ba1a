CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 'ann', array(10, 20, NULL), map('x', 1, 'y', NULL), array(named_struct('n', 1, 's', 'p'), NULL), array(array(1, 2), array(), NULL)),
  (2, 'bob', array(), map(), array(), array(array(3))),
  (3, NULL, NULL, NULL, NULL, NULL),
  (4, 'ann', array(40), map('x', 4), array(named_struct('n', NULL, 's', 'q'), named_struct('n', 5, 's', NULL)), array())
  AS t(id, who, a, m, r, aa);

-- As a table
SELECT * FROM explode(array(7, 8));
SELECT * FROM explode(map('k', 7, 'l', 8));
SELECT * FROM explode_outer(array(7, 8));
SELECT * FROM explode_outer(map('k', 7, 'l', 8));
SELECT * FROM posexplode(array(7, 8));
SELECT * FROM posexplode(map('k', 7, 'l', 8));
SELECT * FROM posexplode_outer(array(7, 8));
SELECT * FROM posexplode_outer(map('k', 7, 'l', 8));
SELECT * FROM inline(array(struct(7, 'k'), struct(8, 'l')));
SELECT * FROM inline_outer(array(struct(7, 'k'), struct(8, 'l')));

-- As a table, of a null
SELECT * FROM explode(cast(NULL AS array<int>)) AS e(u);
SELECT * FROM explode(cast(NULL AS map<string, int>)) AS e(u, v);
SELECT * FROM explode_outer(cast(NULL AS array<int>)) AS e(u);
SELECT * FROM explode_outer(cast(NULL AS map<string, int>)) AS e(u, v);
SELECT * FROM posexplode(cast(NULL AS array<int>)) AS e(u, v);
SELECT * FROM posexplode(cast(NULL AS map<string, int>)) AS e(u, v, w);
SELECT * FROM posexplode_outer(cast(NULL AS array<int>)) AS e(u, v);
SELECT * FROM posexplode_outer(cast(NULL AS map<string, int>)) AS e(u, v, w);
SELECT * FROM inline(cast(NULL AS array<struct<n: int, s: string>>)) AS e(u, v);
SELECT * FROM inline_outer(cast(NULL AS array<struct<n: int, s: string>>)) AS e(u, v);

-- With a named argument
SELECT e.* FROM explode(collection => array(7, 8)) e;
SELECT e.* FROM explode(collection => map('k', 7, 'l', 8)) e;
SELECT e.* FROM explode_outer(collection => array(7, 8)) e;
SELECT e.* FROM explode_outer(collection => map('k', 7, 'l', 8)) e;
SELECT e.* FROM posexplode(collection => array(7, 8)) e;
SELECT e.* FROM posexplode(collection => map('k', 7, 'l', 8)) e;
SELECT e.* FROM posexplode_outer(collection => array(7, 8)) e;
SELECT e.* FROM posexplode_outer(collection => map('k', 7, 'l', 8)) e;
SELECT e.* FROM inline(input => array(struct(7, 'k'), struct(8, 'l'))) e;
SELECT e.* FROM inline_outer(input => array(struct(7, 'k'), struct(8, 'l'))) e;

-- Correlated
SELECT id, e.* FROM t, LATERAL explode(a) e;
SELECT id, e.* FROM t, LATERAL explode(m) e;
SELECT id, e.* FROM t, LATERAL explode_outer(a) e;
SELECT id, e.* FROM t, LATERAL explode_outer(m) e;
SELECT id, e.* FROM t, LATERAL posexplode(a) e;
SELECT id, e.* FROM t, LATERAL posexplode(m) e;
SELECT id, e.* FROM t, LATERAL posexplode_outer(a) e;
SELECT id, e.* FROM t, LATERAL posexplode_outer(m) e;
SELECT id, e.* FROM t, LATERAL inline(r) e;
SELECT id, e.* FROM t, LATERAL inline_outer(r) e;

SELECT * FROM stack(2, 1, 'a', 2);
SELECT * FROM stack(2, 1, 'a', 2, 'b') AS s(n, c) WHERE n > 1;
SELECT * FROM json_tuple('{"a": 1, "b": "x"}', 'b', 'a', 'c');
SELECT j.b FROM json_tuple('{"a": 1, "b": "x"}', 'a', 'b') j(a, b);
SELECT col + 1 FROM explode(array(1, 2)) WHERE col > 1;
SELECT * FROM explode(COLLECTION => array(1));
SELECT explode(col) FROM explode(array(array(1, 2), array(3)));
SELECT * FROM explode(array(array(1, 2), array(3))) e(x), LATERAL posexplode(x);
SELECT * FROM explode(array(1, 2)) LATERAL VIEW explode(array(col, 0)) v AS x;
SELECT * FROM explode((SELECT collect_list(id) FROM t));
SELECT * FROM LATERAL explode(array(1));
SELECT id, x FROM t JOIN LATERAL explode(a) AS e(x);
SELECT id, x FROM t CROSS JOIN LATERAL explode(t.a) AS e(x);
SELECT id, x FROM t JOIN LATERAL explode(a) AS e(x) ON x > id * 10;
-- @differs rows: without ON, Spark drops the rows that a left join should keep
SELECT id, x FROM t LEFT JOIN LATERAL explode(a) AS e(x);
SELECT id, x FROM t LEFT JOIN LATERAL explode(a) AS e(x) ON x > 10;
SELECT id, p, x FROM t LEFT JOIN LATERAL posexplode(array(id)) AS e(p, x) ON x = 2;
SELECT id, col FROM t, LATERAL explode(collection => a);
SELECT id, y FROM t, LATERAL explode(aa) e(x), LATERAL explode_outer(e.x) f(y);
SELECT id, s.* FROM t, LATERAL stack(2, id, who, -id) s;
SELECT id, j.* FROM t, LATERAL json_tuple('{"ann": 1}', who) j;
SELECT id, x FROM t, LATERAL (SELECT explode(a) AS x);
-- @always @unordered
SELECT * FROM explode(array(1, 2)), explode(array('x', 'y'));
SELECT id, col FROM t CROSS JOIN explode(array('x', 'y'));
SELECT id, x FROM t JOIN explode(array(1, 4, 4)) e(x) ON x = id;
SELECT id, x FROM t, LATERAL (SELECT * FROM explode(a) e(x) WHERE x > 10);
SELECT id FROM t WHERE id IN (SELECT explode(array(1, 3)));

-- @always
SELECT * FROM range(3);
SELECT * FROM range(5, 0, -2) AS r(n);
SELECT * FROM range(0, 0);
