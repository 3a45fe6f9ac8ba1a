const df = spark.sql(`SELECT * FROM VALUES
  (array(3, 1, NULL), map('a', 1), named_struct('a', 1, 'b', named_struct('c', 2, 'd', 3)), 'a', 1),
  (NULL, NULL, NULL, 'b', 2),
  (array(2, 2), map('b', 2), named_struct('a', 4, 'b', NULL), 'b', 2) AS t(r, m, s, k, n)`);
const s = col('s');
df.select(s.withField('x', col('k')), s.withField('A', lit('z')), s.withField('b.c', col('n')), s.withField('b.e', lit(1)));
df.select(s.dropFields('a'), s.dropFields('b.c'), s.dropFields('nope'));
df.select(s.dropFields('a', 'b.d').alias('x'), s.withField('p', lit(1)).withField('q', col('r')).alias('y'));
df.select(s.dropFields('a', 'nope'), s.withField('p', lit(1)).withField('q', col('r')));
df.select(s.withField('a', lit(1).divide(size(coalesce('r', array())))).alias('x'));
df.select(s.dropFields('a', 'b'));
df.select(s.withField('nope.c', lit(1)));
df.select(s.withField('a.c', lit(1)));
df.select(col('r').withField('a', lit(1)));
df.select(array(['k', 'k']), create_map(['k', 'n']), struct(['k', 'n']), struct(lit(1).alias('z'), 'k'), map_concat(['m']));
df.select(element_at('m', 'a'), try_element_at('m', 'k'), get('r', 'n'), get('r', 0), map_contains_key('m', 'b'));
df.select(slice('r', 'n', 1), array_repeat('k', 'n'), array_insert('r', 'n', 0), array_join('r', 'k', '?'), sort_array('r', false));
df.select(arrays_zip(col('r').alias('z'), 'r'), str_to_map('k'), sequence('n', lit(3)), array_contains(array('k'), 'a'));
df.select(
  transform('r', (x, i) => x.plus(i)).alias('a'),
  aggregate('r', 'n', (sum, x) => sum.plus(x)).alias('b'),
  array_sort(array_compact('r'), (x, y) => y.minus(x)).alias('c'),
  map_zip_with('m', 'm', (k, x, y) => x.plus(y)).alias('d'),
);
