CREATE TEMPORARY VIEW orders AS SELECT * FROM VALUES
  (1, array(named_struct('sku', 'a', 'qty', 2, 'price', 1.50, 'tags', array('x', 'y')), NULL), map('k', array(1, 2))),
  (2, array(), map()),
  (3, NULL, NULL),
  (4, array(named_struct('sku', 'b', 'qty', 1, 'price', 9.25, 'tags', NULL), named_struct('sku', 'a', 'qty', 5, 'price', 0.10, 'tags', array())), map('j', NULL, 'k', array(3))) AS t(id, items, m);
SELECT items.tags, flatten(array_compact(items.tags)), items.sku[0] FROM orders WHERE id IN (1, 3, 4);
SELECT transform(items, i -> struct(i.sku, i.qty * i.price AS total)) AS t, filter(items, i -> exists(i.tags, t -> t = 'y')).sku AS s FROM orders;
SELECT aggregate(array_compact(items), cast(0 AS decimal(10, 2)), (s, i) -> cast(s + i.qty * i.price AS decimal(10, 2))) AS total FROM orders;
SELECT aggregate(array_compact(items), cast(map() AS map<string, int>), (s, i) -> map_concat(s, map(i.sku, i.qty))) AS m FROM orders;
SELECT array_sort(items), array_max(items), array_distinct(concat(items, items)), array_position(items, get(items, 1)), reverse(items).qty FROM orders;
SELECT transform_values(m, (k, v) -> aggregate(v, 0, (s, x) -> s + x)) AS sums, map_from_entries(reverse(map_entries(m))), m.k[0], map_values(m) FROM orders;
SELECT inline(arrays_zip(items.sku, items.qty)) FROM orders;
SELECT transform(items, id -> id.qty) AS shadowed, transform(items, X -> x.QTY + orders.id) AS cased FROM orders;
SELECT transform(collect_list(id), x -> x + max(id)) AS t, sum(aggregate(items.qty, 0, (s, x) -> s + nvl(x, 0))) AS s FROM orders;
SELECT element_at(m, 'k'), element_at(items, 1), get(items.qty, 0), try_element_at(array(id), 1) FROM orders WHERE id > 2;
-- @differs nullability: Spark forgets that a null index gives null
SELECT array(id, 1)[id % 2] FROM orders;
SELECT CASE WHEN size(items) > 0 THEN items[0].sku END AS first, IF(id > 0, 1, array(1)[5]) AS unreached FROM orders;

SELECT array(1Y, 1.5F), array(DATE '2020-01-01', TIMESTAMP '2020-01-01 01:00:00'), array(INTERVAL 1 DAY, INTERVAL 1 HOUR), array(X'41', 'b'), array(map(1, 2), map(1L, NULL));
SELECT array_remove(array(INTERVAL 1 DAY), INTERVAL 24 HOURS);
SELECT array(named_struct('a', 1), named_struct('b', 1));
SELECT array_contains({array(X'00', X'01')}, {X'01'}), array_contains({array(TIMESTAMP '2020-01-01')}, {DATE '2020-01-01'}), array_contains({array(1.10, 2.25)}, {1.1}),
  array_remove({array(INTERVAL 1 DAY, INTERVAL 2 DAYS)}, {INTERVAL 1 DAY}), array_position({array(9223372036854775809, -9223372036854775809)}, {-9223372036854775809});
SELECT sort_array({array(true, NULL, false)}), sort_array({array(X'FF', X'00')}), sort_array({array(DATE '2020-01-02', DATE '1960-01-01')}), sort_array({array(NULL, NULL)}),
  array_max({array(double('inf'), double('inf'), 1D)}), array_min({array('é', 'z', '😀')}), array_distinct({array(NULL, NULL)}), array_min({array(NULL)});
SELECT array_join({array(1.0D, 2.5D)}, ','), array_join({array(DATE '2020-01-01', NULL)}, ',', 'none'), array_join({array(true)}, '');
SELECT transform({array(1)}, x -> NULL), transform_values({map(1, 2)}, (k, v) -> NULL), flatten({array(array(), array())}), array_repeat({named_struct('a', map(1, 2))}, 2);
SELECT array(parse_json('1'), parse_json('[2]'))[{1}], map('a', parse_json('{}'))[{'a'}];
SELECT array_contains(array(parse_json('1')), parse_json('1'));

SET spark.sql.legacy.negativeIndexInArrayInsert = true;
SELECT array_insert({array(1, 2)}, {-1}, 9), array_insert({array(1, 2)}, {-2}, 9), array_insert({array(1, 2)}, {-4}, 9), array_insert({array(1, 2)}, {1}, 9);
SET spark.sql.ansi.enabled = false;
SELECT concat({array(1)}, {array('a')}), map(1, {1}, 'a', {'b'}), {map(1, 2)}[{'x'}], get({array(1)}, {'x'}), slice({array(1)}, {'x'}, 1), array_contains({array(1)}, {1F});
SELECT array_contains(array(1), '1');
SELECT sequence(1, '3');
