CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 'ann', array(10, 20, NULL), map('x', 1, 'y', NULL), array(named_struct('n', 1, 's', 'p'), NULL), array(array(1, 2), array(), NULL)),
  (2, 'bob', array(), map(), array(), array(array(3))),
  (3, NULL, NULL, NULL, NULL, NULL),
  (4, 'ann', array(40), map('x', 4), array(named_struct('n', NULL, 's', 'q'), named_struct('n', 5, 's', NULL)), array())
  AS t(id, who, a, m, r, aa);

-- Default names
SELECT id, v.* FROM t LATERAL VIEW explode(a) v;
SELECT id, v.* FROM t LATERAL VIEW explode(m) v;
SELECT id, v.* FROM t LATERAL VIEW explode_outer(a) v;
SELECT id, v.* FROM t LATERAL VIEW explode_outer(m) v;
SELECT id, v.* FROM t LATERAL VIEW posexplode(a) v;
SELECT id, v.* FROM t LATERAL VIEW posexplode(m) v;
SELECT id, v.* FROM t LATERAL VIEW posexplode_outer(a) v;
SELECT id, v.* FROM t LATERAL VIEW posexplode_outer(m) v;
SELECT id, v.* FROM t LATERAL VIEW inline(r) v;
SELECT id, v.* FROM t LATERAL VIEW inline_outer(r) v;

-- OUTER, with aliases
SELECT id, u FROM t LATERAL VIEW OUTER explode(a) e AS u;
SELECT id, u, v FROM t LATERAL VIEW OUTER explode(m) e AS u, v;
SELECT id, u FROM t LATERAL VIEW OUTER explode_outer(a) e AS u;
SELECT id, u, v FROM t LATERAL VIEW OUTER explode_outer(m) e AS u, v;
SELECT id, u, v FROM t LATERAL VIEW OUTER posexplode(a) e AS u, v;
SELECT id, u, v, w FROM t LATERAL VIEW OUTER posexplode(m) e AS u, v, w;
SELECT id, u, v FROM t LATERAL VIEW OUTER posexplode_outer(a) e AS u, v;
SELECT id, u, v, w FROM t LATERAL VIEW OUTER posexplode_outer(m) e AS u, v, w;
SELECT id, u, v FROM t LATERAL VIEW OUTER inline(r) e AS u, v;
SELECT id, u, v FROM t LATERAL VIEW OUTER inline_outer(r) e AS u, v;

SELECT * FROM t LATERAL VIEW explode(a) v AS x;
SELECT id, x FROM t LATERAL VIEW explode(a) AS x;
SELECT id, x FROM t LATERAL VIEW explode(a) v x;
SELECT id, v.key, v.value FROM t LATERAL VIEW explode(m) v;
SELECT t.id, v.id FROM t LATERAL VIEW explode(a) v AS id;
SELECT id, `my x` FROM t LATERAL VIEW explode(a) `my v` AS `my x`;
SELECT id, x FROM t AS u LATERAL VIEW explode(u.a) v AS x WHERE x > 10 AND u.id < 4;
SELECT id, x FROM t LATERAL VIEW OUTER explode(array(1)) v AS x;
SELECT id, x FROM t LATERAL VIEW OUTER explode(array()) v AS x;
SELECT id, x FROM t LATERAL VIEW OUTER explode(a) v AS x WHERE x IS NULL;
SELECT id, e.n, v.e.s FROM t LATERAL VIEW explode(r) v AS e;
SELECT x LATERAL VIEW explode(array(1, 2)) v AS x;
SELECT id, k, n FROM t LATERAL VIEW stack(2, 'one', id, 'ten', id * 10) v AS k, n;
SELECT id, v.* FROM t LATERAL VIEW OUTER stack(1, id, who) v;
SELECT id, p, q FROM t LATERAL VIEW json_tuple('{"p": 1, "q": [2]}', 'p', 'q') v AS p, q;

-- Several in a row
SELECT id, x, k FROM t LATERAL VIEW explode(a) v AS x LATERAL VIEW explode(m) w AS k, n;
SELECT id, x, y FROM t LATERAL VIEW explode(aa) v AS x LATERAL VIEW explode(x) w AS y;
SELECT id, p, q, y FROM t LATERAL VIEW OUTER posexplode(aa) v AS p, x LATERAL VIEW OUTER posexplode(v.x) w AS q, y;
SELECT id, x, y FROM t LATERAL VIEW posexplode(a) v AS p, x LATERAL VIEW posexplode(r.s) w AS q, y WHERE p = q;
SELECT v.col, w.col FROM t LATERAL VIEW explode(a) v LATERAL VIEW explode(a) w;
SELECT id, x, explode(array(x, id)) FROM t LATERAL VIEW explode(a) v AS x;
SELECT count(*) FROM t LATERAL VIEW explode(a) v LATERAL VIEW OUTER inline(r) w;
SELECT id, x FROM t LATERAL VIEW explode(a) v AS x ORDER BY x DESC NULLS FIRST LIMIT 3;
-- @always @unordered
SELECT who, count(x), sum(x) FROM t LATERAL VIEW OUTER explode(a) v AS x GROUP BY who;
SELECT t.id, o.id, x FROM t CROSS JOIN range(2) o LATERAL VIEW explode(array(t.id, o.id)) v AS x;
