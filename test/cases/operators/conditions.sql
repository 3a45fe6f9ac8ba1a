CREATE TEMPORARY VIEW truths AS SELECT * FROM VALUES (true, true), (true, false), (true, NULL), (false, true), (false, false), (false, NULL), (NULL, true), (NULL, false), (NULL, NULL) AS t(a, b);
SELECT a AND b, a OR b, NOT a, !b, a AND NULL, NULL OR b, a AND true, false OR b, a IS NULL, b IS NOT NULL FROM truths;
SELECT {'true'} AND {true}, NOT {'no'}, NULL AND NULL;
SELECT 1 AND true;
SELECT 1 OR 1;
SELECT 'true' AND 'true';
SELECT NOT 1;

-- What a row does not reach cannot fail for it.
SELECT id != 2 AND 6 / (id - 2) > 2, id = 2 OR 6 % (id - 2) = 0, id > 2 AND int(if(id > 2, '1', 'x')) = 1 FROM range(6);
SELECT CASE WHEN id = 0 THEN -1 WHEN 6 / id > 2 THEN 6 div id WHEN id < 5 THEN NULL ELSE 10 div (id - 4) END FROM range(7);
SELECT if(id < 9, id, 1 div 0), coalesce(nullif(id, 1), 5 div id, 1 div 0), nanvl(id, 1 / 0), nvl2(nullif(id, 0), 1 / id, 0) FROM range(4);
SELECT id < 2 AND 6 / (id - 1) > 0 FROM range(3);
SELECT if(id < 2, id, 1 div 0) FROM range(3);

SELECT CASE id % 4 WHEN 0 THEN 'zero' WHEN 1 THEN string(id) WHEN 2 THEN NULL END, if(id % 2 = 0, array(id), array()), if(id < 2, NULL, named_struct('a', id)), if(id = 1, map('k', id), map('j', 0.5)) FROM range(6);
SELECT CASE WHEN {true} THEN {1} END, CASE WHEN true THEN 1 END, CASE WHEN {false} THEN 1 WHEN true THEN 2 ELSE NULL END, CASE WHEN {false} THEN {1} ELSE {2.5} END, if({true}, {1}, {'2'}), if(NULL, 1, 2), if({false}, NULL, NULL);
SELECT CASE WHEN 1 THEN 2 END;
SELECT CASE WHEN NULL THEN 2 END;
SELECT CASE WHEN true THEN 1 ELSE array(1) END;
SELECT if('true', 1, 2);
SELECT if(true, 1, DATE'2020-01-01');

SELECT coalesce(nullif(id % 2, 0), nullif(id % 3, 0), nullif(id, 0)), coalesce(if(id = 1, 'x', NULL), if(id = 2, 'y', NULL), 'z'), coalesce(if(id = 1, array(id), NULL), array()) FROM range(7);
SELECT coalesce({1}), coalesce(NULL, {1}, 2.5), coalesce(NULL, NULL), nvl({'a'}, 'b'), ifnull({1}, 2D), nvl2({1}, 'set', 'unset'), zeroifnull({1Y}), zeroifnull({1.5});
SELECT nullif({1}, {1}), nullif({1}, {2.5}), nullif({'a'}, NULL), nullif(NULL, 1), nullifzero({0.0}), nullifzero({3L}), equal_null({1}, {1}), equal_null({1}, NULL);
SELECT isnan({double('NaN')}), isnan({1F}), isnan({'NaN'}), isnan({1}), isnan(NULL), isnull({array(1)}), isnotnull({'a'});
SELECT nanvl({double('NaN')}, {1}), nanvl({1F}, {2F}), nanvl({float('NaN')}, NULL), nanvl({1F}, 2), nanvl(NULL, 1F);
SELECT nullif(nullif(nullif(nullif(nullif(nullif(nullif(nullif(nullif(nullif(nullif(nullif(sum(id), max(id) + 0), max(id) + 1), max(id) + 2), max(id) + 3), max(id) + 4), max(id) + 5), max(id) + 6), max(id) + 7), max(id) + 8), max(id) + 9), max(id) + 10), max(id) + 11) AS v FROM range(9) GROUP BY id % 4 ORDER BY v;
SELECT coalesce();
SELECT nvl(1, array(1));
SELECT nullif(1, true);

SET spark.sql.ansi.enabled = false;
SELECT if({true}, {1}, {'a'}), coalesce({1}, 'x'), CASE WHEN {false} THEN 1 ELSE 2F END;
SELECT NOT 'true';
