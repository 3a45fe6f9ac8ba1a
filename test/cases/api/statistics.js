const df = spark.createDataFrame(
  [[1, 2.5, 'a', '7', true], [2, null, 'b', 'x', false], [2, 0.5, 'a', '9', null], [7, 6, null, null, true]],
  'n int, d double, s string, t string, b boolean',
).coalesce(1);
df.describe();
df.describe('n', 's');
df.describe(['d']).showString();
df.describe('b');
df.describe('nothing');
df.limit(0).describe();
df.select(col('n').cast('decimal(4,1)').alias('m'), 'd').describe();
df.summary();
df.summary('MAX', '33.3%', 'count_distinct', 'approx_count_distinct', '100%');
df.summary('average');
df.summary('101%');
df.summary('x%');

df.approxQuantile('n', [0, 0.5, 1], 0);
df.stat.approxQuantile(['n', 'd'], [0.25, 0.75], 0.1);
df.select(when(col('n').gt(1), lit(NaN)).otherwise(col('d')).alias('d')).approxQuantile('d', [1], 0.01);
df.limit(0).approxQuantile('n', [0.5], 0.1);
spark.range(0, 1000, 1, 1).approxQuantile('id', [0.1, 0.5, 0.9], 0.05);
df.approxQuantile('s', [0.5], 0.1);
df.approxQuantile('n', [2], 0.1);
df.approxQuantile('n', [0.5], -1);

// @always @approx
df.corr('n', 'd');
df.stat.corr('n', 'n', 'pearson');
df.cov('n', 'd');
df.limit(0).stat.cov('n', 'd');
// @always
df.corr('n', 'd', 'spearman');
df.cov('n', 's');

// @unordered
df.crosstab('n', 's');
// @unordered
df.stat.crosstab('s', 'd');
df.crosstab('n', 'nothing');

df.freqItems(['n', 's']).select(sort_array('n_freqItems'), sort_array('s_freqItems'));
df.where('n = 2').stat.freqItems(['n'], 0.6);
df.freqItems(['n'], 0.00001);

spark.range(0, 30, 1, 1).sampleBy(col('id').mod(3), new Map([[0, 0.5], [1, 1]]), 7);
df.stat.sampleBy('s', new Map([['a', 1]]), { seed: 1 });
df.sampleBy('s', new Map([['a', 1.5]]), 1);
