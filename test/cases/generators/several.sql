CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 'ann', array(10, 20, NULL), map('x', 1, 'y', NULL), array(named_struct('n', 1, 's', 'p'), NULL), array(array(1, 2), array(), NULL)),
  (2, 'bob', array(), map(), array(), array(array(3))),
  (3, NULL, NULL, NULL, NULL, NULL),
  (4, 'ann', array(40), map('x', 4), array(named_struct('n', NULL, 's', 'q'), named_struct('n', 5, 's', NULL)), array())
  AS t(id, who, a, m, r, aa);

-- @differs error: a second generator is refused unless a setting allows it
SELECT explode(a), explode(m) FROM t;
SELECT explode(array(min(id))), explode(array(max(id))) FROM t;

SET flintframe.allowMultipleGenerators = true;
SELECT explode(a), explode(m) FROM t;
SELECT explode(array(1, 2)), explode(array('x', 'y', 'z'));
SELECT posexplode_outer(a) AS (p, x), id, inline_outer(r), explode_outer(aa) y FROM t;
SELECT explode(a), explode(array()) FROM t;
SELECT stack(2, 1, 2), explode(a) FROM t;
SELECT explode(aa) x, explode(x) y FROM t;
SELECT explode(array(min(id), 0)), explode(array(max(id), 9)) FROM t;
