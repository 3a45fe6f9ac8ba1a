SELECT array_contains({array(1, 2)}, {2}), array_contains({array(1, 2)}, {3}), array_contains({array(1, NULL)}, {1}), array_contains({array(1, NULL)}, {0}),
  array_contains({array(1)}, {1.0}), array_contains({array()}, {1}), array_contains({array('a', NULL)}, {''}), array_contains(array('a', 'b'), {'b'}),
  array_contains({array(array(1, NULL))}, {array(1, NULL)}), array_contains({array(double('nan'))}, {double('nan')});
SELECT array_contains(array(1), NULL);
SELECT array_contains(array(1), '1');
SELECT array_contains(1, 1);
SELECT array_contains(array(map(1, 2)), map(1, 2));
SELECT array_position({array(NULL, 0, 0)}, {0}), array_position({array('a')}, {'b'}), array_position({array(1)}, {1L}), array_position({array(1)}, NULL);
SELECT array_position(NULL, 1);
SELECT array_position(array(1), 1.0);
SELECT array_remove({array(1, NULL, 2, 1)}, {1}), array_remove({array('a', 'ab')}, {'a'}), array_remove({array(1)}, {1D}), array_remove({array(1)}, NULL),
  array_remove({array(array(1), array())}, {array(1)}), array_compact({array(NULL, 1, NULL)}), array_compact({array('a')}), array_compact(NULL);
SELECT array_remove(1, 1);

SELECT array_distinct({array(2, NULL, 1, 2, NULL)}), array_distinct({array('a', '', 'a')}), array_distinct({array()}), array_distinct(NULL),
  array_distinct({array(-0.0D, 0.0D, double('nan'), double('nan'))}), array_distinct({array(array(-0.0F), array(0.0F), NULL)}),
  array_distinct({array(named_struct('a', -0.0D), named_struct('a', 0D))});
SELECT array_distinct(array(map(1, 2)));
SELECT array_union({array(1, NULL, 1)}, {array(NULL, 2L)}), array_intersect({array(3, NULL, 1, 3)}, {array(NULL, 3)}), array_intersect({array(1, NULL)}, array(1)),
  array_except({array('a', NULL, 'b', 'b')}, {array('a')}), array_except({array(1, NULL)}, {array(NULL)}), array_union({array()}, {array(1)}), array_union({array(1)}, {array(1.5F)});
SELECT arrays_overlap({array(1, NULL)}, {array(1)}), arrays_overlap({array(1, NULL)}, {array(2)}), arrays_overlap({array(1)}, {array(2)}),
  arrays_overlap({array()}, {array(NULL)}), arrays_overlap({array(NULL)}, {array(NULL)}), arrays_overlap({array('a')}, array('b', NULL));
SELECT array_union(array(1), array(1.5));
SELECT array_except(array(1), NULL);

SELECT array_append({array(1)}, {2}), array_append(array('a'), {'b'}), array_append({array()}, NULL), array_prepend({array(1)}, {2L}), array_prepend(array(1), {1F});
SELECT array_append(array(1), 1.5);
SELECT array_prepend(NULL, 1);
SELECT array_insert({array(1, 2)}, {1}, {9}), array_insert({array(1, 2)}, {2Y}, 9), array_insert({array(1, 2)}, {3}, 9), array_insert({array(1, 2)}, {5}, 9),
  array_insert({array(1, 2)}, {-1}, 9), array_insert({array(1, 2)}, {-2}, 9), array_insert({array(1, 2)}, {-3}, 9), array_insert(array('a', 'b'), -5, {'z'});
SELECT array_insert({array(1)}, {0}, 1);
SELECT array_insert(array(1), 1L, 1);
SELECT array_insert(array(1), 2147483647, 1);
SELECT array_repeat({'a'}, {2}), array_repeat({array(1)}, 2), array_repeat(1, {-1}), array_repeat(NULL, {1});
SELECT array_repeat(1, 2L);
SELECT array_repeat(1, 2147483647);
SELECT slice({array(1, 2, 3)}, {2}, {5}), slice({array(1, 2, 3)}, {-2}, {1}), slice({array(1, 2)}, {-3}, {2}), slice({array(1, 2)}, {3}, {1}),
  slice(array('a', 'b'), {'2'}, 2147483647), slice({array(1)}, 1, 0), slice(NULL, 1, 1);
SELECT slice({array(1)}, 0, 1);
SELECT slice({array(1)}, 1, -1);
SELECT flatten({array(array(1), array(), array(2, NULL))}), flatten({array(array(1), NULL)}), flatten({array(array(array('a')))});
SELECT flatten(array(1));
SELECT arrays_zip(a, s.b, array(1), m.k), arrays_zip(), arrays_zip(NULL)
FROM VALUES (array(1, 2), named_struct('b', array('x')), map('k', array())), (NULL, NULL, NULL), (array(), named_struct('b', array()), map('k', array(1, 2, 3))) AS t(a, s, m);
SELECT arrays_zip(1);

SELECT concat({'a'}, {'é'}, ''), concat({1}, {true}), concat({X'41'}, {X'FF'}), concat({X'41'}, 'b'), concat(), concat(NULL), concat({repeat('ab', 40)}, '!'),
  concat({array(1)}, {array(2L, NULL)}, array()), concat({array(1)}, array('2')), {array('a')} || {array('b')};
SELECT concat(array(1), NULL);
SELECT concat(array(1), array(true));
SELECT concat('a', struct(1));
SELECT array_join({array('a', NULL, '', 'b')}, {', '}), array_join({array(NULL, 'a')}, '-', {'??'}), array_join({array(1, 2)}, ''), array_join({array()}, ','), array_join(NULL, ',');
SELECT array_join(array('a'), 1);
SELECT array_join(array(array(1)), ',');
SELECT reverse({'a😀é'}), reverse({''}), reverse({12}), reverse({X'01C3A9'}), reverse({array(1, NULL, 3)}), reverse({array()}), reverse(NULL);
SELECT reverse(map(1, 2));

SELECT sort_array({array(2, NULL, -1)}), sort_array({array('b', NULL, 'ab', '')}, false), sort_array({array(double('nan'), 1D, -1D)}), sort_array({array(1)}, NULL),
  sort_array({array(array(2), array(1, 3), array())}), sort_array({array(named_struct('a', 2), named_struct('a', NULL))}), sort_array({array(1.5, -2.5)}, false);
SELECT sort_array(array(map(1, 2)));
SELECT sort_array(array(1), c) FROM VALUES (true) AS t(c);
SELECT array_min({array(2, NULL, -1)}), array_max({array(2, NULL, -1)}), array_max({array(1D, double('nan'))}), array_min({array(4294967296L, 4294967295L)}),
  array_max({array(-1L, 0L)}), array_min({array('b', NULL, 'a')}), array_max({array(1.5, NULL, 2.5)}), array_max({array(array(1), array(1, 0))}),
  array_min({array()}), array_max({array(cast(NULL AS string))}), array_max({array(false, true)});
SELECT array_max(array(map(1, 2)));
SELECT shuffle(array(1, 2, 3, 4, 5, 6, 7), 42), shuffle(sequence(1, 20), -5000000000L), shuffle(array('a', NULL), 0), shuffle(NULL);
SELECT sort_array(shuffle({array(3, 1, 2)}));
SELECT shuffle(array(1), 'a');

CREATE TEMPORARY VIEW t AS
SELECT id, IF(id % 7 = 3, NULL, transform(slice(sequence(1, 9), 1, id % 6), x -> nullif(x * id % 5, 4))) AS a,
  IF(id % 5 = 4, NULL, transform(slice(sequence(1, 9), 1, id % 4), x -> (x + id) % 4)) AS b
FROM range(20);
SELECT array_union(a, b), array_intersect(a, b), array_except(a, b), arrays_overlap(a, b), concat(a, b), arrays_zip(a, b), flatten(array(a, b)) FROM t;
SELECT array_distinct(a), sort_array(a), reverse(a), array_max(a), array_join(a, '-'), slice(a, -2, 2), array_insert(a, -3, id), array_remove(a, id % 3) FROM t WHERE id % 3 > 0;
SELECT x, array_contains(a, x), array_position(a, x), array_append(a, x), array_except(array(x), a), array_remove(a, x) FROM t LATERAL VIEW explode(b) AS x;
