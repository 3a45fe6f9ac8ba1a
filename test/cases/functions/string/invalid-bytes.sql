-- Bytes that are not UTF-8 are kept, compared and hashed as they are.
CREATE TEMPORARY VIEW t AS
SELECT id, string(unhex(h)) s, string(x'e9') e, string(x'61e962') k
FROM VALUES (0, '61e962'), (1, '61e862'), (2, '61efbfbd62'), (3, 'e282'), (4, 'ff61'), (5, 'e282ac'), (6, 'f09f9280') t(id, h);

SELECT id FROM (SELECT id, concat(e, string(id * 7 % 53)) s FROM range(60), (SELECT string(x'e9') e)) ORDER BY s DESC, id LIMIT 3;
SELECT id FROM t ORDER BY array(s);
SELECT id, rank() OVER (ORDER BY struct(s)) n FROM t;
SELECT hex(max(array(s))[0]) a, hex(min(struct(s)).s) b, hex(max_by(s, id % 5, 2)[0]) c, hex(mode(array(s), true)[0]) d FROM t;
SELECT hex(listagg(s, string(x'e9')) WITHIN GROUP (ORDER BY s)) a FROM t;
SELECT s IN (string(x'61e962'), 'x') a, array(s) = array(k) b, struct(s) < struct(k) c, hash(array(s)) d FROM t;
SELECT hex(array_max(array(array(s), array(k)))[0]) a, hex(sort_array(array(array(s), array(k)))[0][0]) b FROM t;
SELECT hex(trim(BOTH 'a' FROM s)) a, hex(repeat(s, 2)) b, hex(substring_index(s, 'b', 1)) c, hex(elt(1, s, e)) d FROM t;
SELECT hex(string(map(s, array(s)))) a, instr(s, e) b, find_in_set(s, concat('x,', k)) c FROM t;
SELECT hex(a) FROM VALUES (string(x'61e962')) t(a);
SELECT * FROM (SELECT id, s FROM t) PIVOT (sum(id) FOR s IN (string(x'61e862') a));

-- Functions that work on characters, and whoever reads the result, get U+FFFD.
SELECT hex(upper(s)) a, hex(regexp_replace(s, 'a', 'x')) b FROM t;
-- @show
SELECT s, array(s) a FROM t;
