CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 'ann', array(10, 20, NULL), map('x', 1, 'y', NULL), array(named_struct('n', 1, 's', 'p'), NULL), array(array(1, 2), array(), NULL)),
  (2, 'bob', array(), map(), array(), array(array(3))),
  (3, NULL, NULL, NULL, NULL, NULL),
  (4, 'ann', array(40), map('x', 4), array(named_struct('n', NULL, 's', 'q'), named_struct('n', 5, 's', NULL)), array())
  AS t(id, who, a, m, r, aa);

-- Default names, over null, empty and null elements
SELECT id, explode(a) FROM t;
SELECT id, explode(m) FROM t;
SELECT id, explode_outer(a) FROM t;
SELECT id, explode_outer(m) FROM t;
SELECT id, posexplode(a) FROM t;
SELECT id, posexplode(m) FROM t;
SELECT id, posexplode_outer(a) FROM t;
SELECT id, posexplode_outer(m) FROM t;
SELECT id, inline(r) FROM t;
SELECT id, inline_outer(r) FROM t;

-- Inputs that hold no null
SELECT explode(array(7, 8));
SELECT explode(map('k', 7, 'l', 8));
SELECT explode_outer(array(7, 8));
SELECT explode_outer(map('k', 7, 'l', 8));
SELECT posexplode(array(7, 8));
SELECT posexplode(map('k', 7, 'l', 8));
SELECT posexplode_outer(array(7, 8));
SELECT posexplode_outer(map('k', 7, 'l', 8));
SELECT inline(array(struct(7, 'k'), struct(8, 'l')));
SELECT inline_outer(array(struct(7, 'k'), struct(8, 'l')));

-- A null of the right type
SELECT explode(cast(NULL AS array<int>));
SELECT explode(cast(NULL AS map<string, int>));
SELECT explode_outer(cast(NULL AS array<int>));
SELECT explode_outer(cast(NULL AS map<string, int>));
SELECT posexplode(cast(NULL AS array<int>));
SELECT posexplode(cast(NULL AS map<string, int>));
SELECT posexplode_outer(cast(NULL AS array<int>));
SELECT posexplode_outer(cast(NULL AS map<string, int>));
SELECT inline(cast(NULL AS array<struct<n: int, s: string>>));
SELECT inline_outer(cast(NULL AS array<struct<n: int, s: string>>));

-- Aliases
SELECT explode(a) AS (u), id FROM t;
SELECT explode(m) AS (u, v), id FROM t;
SELECT explode_outer(a) AS (u), id FROM t;
SELECT explode_outer(m) AS (u, v), id FROM t;
SELECT posexplode(a) AS (u, v), id FROM t;
SELECT posexplode(m) AS (u, v, w), id FROM t;
SELECT posexplode_outer(a) AS (u, v), id FROM t;
SELECT posexplode_outer(m) AS (u, v, w), id FROM t;
SELECT inline(r) AS (u, v), id FROM t;
SELECT inline_outer(r) AS (u, v), id FROM t;

-- Place among other columns
SELECT *, explode(a) FROM t;
SELECT explode(a) x, who, id * 2, a FROM t;
SELECT id, explode(a) AS id FROM t;
SELECT explode(a) AS `a b.c` FROM t;
SELECT EXPLODE(A) FROM t;
SELECT explode(t.a) FROM t;
SELECT (explode(a)) FROM t;
SELECT explode(collection => a) FROM t;
SELECT inline(input => r) FROM t;
SELECT explode(array());
SELECT explode(map());
SELECT explode_outer(array());
SELECT posexplode_outer(map());
SELECT explode(array(NULL, NULL));
SELECT explode(a) FROM t WHERE id > 9;
SELECT explode_outer(a) FROM t WHERE id > 9;

-- Element types
SELECT explode(array(true, NULL, false));
SELECT explode(array(1Y, 2S));
SELECT explode(array(9223372036854775807L, -9007199254740993L, NULL));
SELECT explode(array(1.5F, NULL));
SELECT explode(array(-0.0D, double('NaN'), 1e300));
SELECT explode(array(1.25, 12345678901234567890123.5, NULL));
SELECT explode(array('', '日本語', 'a string that is longer than sixteen bytes', NULL));
SELECT explode(array(X'00FF', X'', NULL));
SELECT explode(array(DATE'1969-12-31', NULL));
SELECT explode(array(TIMESTAMP'2024-02-29 01:02:03.000004', NULL));
SELECT explode(array(INTERVAL 1 DAY, INTERVAL 2 HOUR));
SELECT explode(array(map(1, array('a')), NULL, map()));
SELECT explode(map(array(1, 2), named_struct('z', map('k', 1))));
SELECT explode(map(named_struct('k', 1), array(1)));
SELECT inline(array(named_struct('a', array(1), 'm', map(1, 2), 's', named_struct('b', 1))));
SELECT inline(array(named_struct('a', 1, 'a', 'twin')));
SELECT inline(array(struct(1, 'a'), struct(2.5, NULL)));

-- Nesting
SELECT id, explode(aa) FROM t;
SELECT id, explode(x) FROM (SELECT id, explode(aa) x FROM t);
SELECT id, p, posexplode_outer(x) FROM (SELECT id, posexplode_outer(aa) AS (p, x) FROM t);
SELECT id, e.* FROM (SELECT id, explode(r) e FROM t);
SELECT id, e.s, e.n + 1 FROM (SELECT id, explode_outer(r) e FROM t);
SELECT id, explode(r.n) FROM t;
SELECT id, explode(w.a) FROM (SELECT id, CASE WHEN id < 4 THEN named_struct('a', a) END AS w FROM t);
SELECT id, explode(try_element_at(aa, 1)) FROM t;
SELECT id, explode(CASE WHEN id % 2 = 0 THEN array(id, -id) ELSE a END) FROM t;
SELECT explode(array(id, id * 10)) FROM t;
SELECT explode(map(id, who)) FROM t;

-- With the other clauses
SELECT id, explode(a) x FROM t WHERE id < 4;
SELECT id, explode(a) x FROM t LIMIT 2;
SELECT id, explode(a) x FROM t LIMIT 2 OFFSET 2;
SELECT id, explode(a) FROM (SELECT * FROM t LIMIT 1);
SELECT explode(a) x FROM t ORDER BY x DESC;
SELECT explode(array(id, -id)) x FROM t ORDER BY id DESC, x;
SELECT id, explode(a) FROM t ORDER BY 2 NULLS LAST;
SELECT * FROM (SELECT id, explode_outer(a) x FROM t) WHERE x IS NULL;
SELECT * FROM (SELECT id, posexplode(a) FROM t) WHERE pos = 0 AND id > 1;
SELECT id FROM (SELECT id, explode(a) FROM t);
SELECT count(*) FROM (SELECT explode_outer(m) FROM t);
SELECT x, x + x FROM (SELECT explode(a) x FROM t);
SELECT explode(a) FROM t UNION ALL SELECT explode(array(1));
WITH e AS (SELECT id, explode(a) x FROM t) SELECT sum(x), count(x), count(*), avg(x), min(x), max(x), collect_list(x) FROM e;
SELECT explode(array(min(id), max(id), count(*))) FROM t;
SELECT explode(a) x, x + 1 FROM t;
-- @always @unordered
SELECT DISTINCT explode(array(who, 'ann')) FROM t;
SELECT who, explode(collect_list(id)) FROM t GROUP BY who;
SELECT who, count(*), posexplode(array(min(id), max(id))) FROM t GROUP BY who;
SELECT who, explode(array(who, 'z')) FROM t GROUP BY 1;
SELECT key, sum(value), count(*) FROM (SELECT explode(m) FROM t) GROUP BY key;
SELECT who, sum(n) FROM (SELECT who, inline(r) FROM t) GROUP BY who;
SELECT id, row_number() OVER (ORDER BY id DESC) AS place, explode(a) FROM t;
-- @always

-- Values that no row refers to are never evaluated
SELECT 10 / x FROM (SELECT id, explode(array(id - 1)) x FROM t) WHERE id > 1;
SELECT 10 / (id - 2), x FROM (SELECT id, explode(a) x FROM t);
SELECT id, explode(array(10 / (id - 3))) FROM t WHERE id <> 3;
SELECT cast(x AS int) FROM (SELECT explode(CASE WHEN id = 1 THEN array('1') WHEN id = 9 THEN array('x') END) x FROM t);
