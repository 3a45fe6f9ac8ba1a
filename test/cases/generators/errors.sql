CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 'ann', array(10, 20, NULL), map('x', 1, 'y', NULL), array(named_struct('n', 1, 's', 'p'), NULL), array(array(1, 2), array(), NULL)),
  (2, 'bob', array(), map(), array(), array(array(3))),
  (3, NULL, NULL, NULL, NULL, NULL),
  (4, 'ann', array(40), map('x', 4), array(named_struct('n', NULL, 's', 'q'), named_struct('n', 5, 's', NULL)), array())
  AS t(id, who, a, m, r, aa);

-- Arguments
SELECT explode();
SELECT explode(a, a) FROM t;
SELECT posexplode_outer(a, 1) FROM t;
SELECT inline() FROM t;
SELECT explode(id) FROM t;
SELECT explode(who) FROM t;
SELECT explode(NULL);
SELECT explode_outer(NULL);
SELECT posexplode(struct(1));
SELECT inline(a) FROM t;
SELECT inline(m) FROM t;
SELECT inline(array());
SELECT inline_outer(NULL);
SELECT explode(tags) FROM t;
SELECT explode(tags);
SELECT explode(r.missing) FROM t;
SELECT explode(*) FROM t;
SELECT explode(DISTINCT a) FROM t;
SELECT explode(a) FILTER (WHERE id > 1) FROM t;
SELECT explode(a) OVER () FROM t;
SELECT explod(a) FROM t;
SELECT explode(map('k', 1, 'k', 2));
SELECT explode(map(NULL, 1));
SELECT explode(array(1 / (id - 2))) FROM t;

-- Aliases
SELECT explode(m) AS x FROM t;
SELECT explode(a) AS (x, y) FROM t;
SELECT posexplode(m) AS (x, y) FROM t;
SELECT inline(r) AS x FROM t;
SELECT id AS (x, y) FROM t;
SELECT * FROM t LATERAL VIEW explode(m) v AS x;
SELECT * FROM t LATERAL VIEW explode(a) v AS x, y;
SELECT * FROM explode(array(1)) AS e(x, y);
SELECT * FROM posexplode(array(1)) AS e(x);
SELECT col FROM t LATERAL VIEW explode(a) v LATERAL VIEW explode(a) w;
SELECT col FROM t LATERAL VIEW explode(a) v AS x;
SELECT explode(a) AS x FROM t WHERE x > 1;

-- Places where a generator cannot stand
SELECT explode(a) + 1 FROM t;
SELECT explode(explode(aa)) FROM t;
SELECT cast(explode(a) AS string) FROM t;
-- @differs error: Spark looks for the field among the names of the generated columns
SELECT explode(r).n FROM t;
SELECT array(explode(a)) FROM t;
SELECT sum(explode(a)) FROM t;
SELECT CASE WHEN id > 1 THEN explode(a) END FROM t;
SELECT id FROM t WHERE explode(a) > 1;
SELECT id FROM t ORDER BY explode(a);
SELECT count(*) FROM t GROUP BY explode(a);
SELECT explode(a), count(*) FROM t;
SELECT explode(a) x, count(*) FROM t GROUP BY x;
SELECT * FROM t LATERAL VIEW explode(explode(aa)) v;
SELECT * FROM explode(explode(array(array(1))));
SELECT * FROM VALUES (explode(array(1)));
SELECT * FROM t LATERAL VIEW explode(array(max(id))) v;

-- Tables
SELECT * FROM t LATERAL VIEW abs(id) v;
SELECT * FROM t LATERAL VIEW explod(a) v;
SELECT * FROM t LATERAL VIEW explode(x) v AS x;
SELECT * FROM t LATERAL VIEW explode(id) v;
SELECT * FROM explod(array(1));
SELECT * FROM abs(1);
SELECT * FROM explode(1);
SELECT * FROM explode();
SELECT * FROM t, explode(a);
SELECT * FROM t RIGHT JOIN LATERAL explode(a);
SELECT * FROM t FULL JOIN LATERAL explode(a);
SELECT * FROM explode(list => array(1));
SELECT * FROM explode(collection => array(1), collection => array(2));
SELECT * FROM explode(array(1), collection => array(2));
SELECT * FROM explode(collection => array(1), array(2));
-- @differs error: Spark mistakes the named argument for a value that is not constant
SELECT * FROM stack(n => 1, 2);
SELECT * FROM nowhere LATERAL VIEW explode(a) v;

-- Syntax
SELECT explode(a FROM t;
SELECT * FROM t LATERAL VIEW explode(a);
SELECT * FROM t LATERAL VIEW v AS x;
SELECT explode(a) AS () FROM t;
