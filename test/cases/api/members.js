const df = spark.createDataFrame([
  [1, 'ann', 'x', 10, 1.5, Row(1, 'u')],
  [2, 'Bob', 'x', 20, NaN, Row(2, null)],
  [3, null, 'y', 20, null, null],
  [4, 'dee', null, 5, -2.25, Row(4, 'w')],
], 'id int, name string, g string, n int, d double, t struct<a: int, b: string>');

// Column
df.select(col('id').bitwiseAND(6), col('id').bitwiseOR(col('n')), col('id').bitwiseXOR(1), col('d').isNaN(), col('id').notEqual(2));
df.select(col('name').contains('n'), col('name').startswith('B'), col('name').endswith(col('g')), col('name').like('_e%'), col('name').ilike('b%'), col('name').rlike('^[a-c]'));
df.select(col('name').substr(2, 5), col('name').substr(col('id'), lit(1)), col('id').astype('string'), col('name').try_cast('int'), col('id').name('k'), col('n').as('m'));
df.select(col('t').withField('c', col('n')).alias('x'), col('t').withField('a', lit('z')).alias('y'), col('t').dropFields('a').alias('z'));
df.select(col('name').transform((c) => upper(c)), col('id').isin([1, 4]), col('name').isin('ann', null), col('id').isin([]));
df.select(col('id').alias('k', { metadata: { unit: 'm' } })).schema.json();
df.orderBy(col('g').asc(), col('d').desc_nulls_first()).select('id');
df.orderBy(col('g').desc_nulls_last(), col('d').asc_nulls_first()).select('id');
df.select(col('t').dropFields('a', 'b'));
df.select(col('id').otherwise(1));
df.select(when(col('id').eq(1), 1).when('id', 2));
df.select(col('t').withField('c', 1));
df.select(sum('n').over('g'));

// Columns and rows
df.select(df.colRegex('`n.*`'));
df.withColumnsRenamed({ id: 'k', k: 'j', nope: 'z' }).columns;
df.withMetadata('n', { unit: 'kg' }).select('n').schema.json();
df.to(new StructType().add('N', LongType()).add('t', new StructType().add('b', StringType()).add('z', IntegerType())).add('extra', StringType()));
df.to(new StructType().add('name', IntegerType()));
df.to(new StructType().add('id', IntegerType(), false));
df.transform((frame) => frame.select('id')).offset(1).limit(2);
df.sort(['n', 'id'], { ascending: [false, true] }).select('id');
df.sort('n', 'id', { ascending: false }).select('id');
df.sort(-4, 1).select('id');
df.coalesce(1).sortWithinPartitions('n', desc('id')).select('id');
df.hint('broadcast').select('id');
df.select('id').head(2);
df.select('id').head();
df.select('id').tail(2);
df.select('id').collect();
df.isEmpty();
df.where('id > 9').isEmpty();
df.sparkSession.range(1);
df.select('id', 'name').persist().where('id > 1').unpersist();
df.select('id').cache().where(col('n').eq(20));
df.select('id').cache().orderBy(desc('n'), 'id');
spark.range(0, 30, 1, 1).sample(0.3, 7);
spark.range(0, 30, 1, 1).sample({ fraction: 0.5, seed: 1 });
spark.range(0, 30, 1, 1).sample(false, 0.2, 3);
spark.range(0, 20, 1, 1).randomSplit([1.0, 3.0], 5)[0];
df.sample(1.5, 1);
df.offset(-1);
df.sort(0);
df.withColumn('a', 1);
df.where(1);
df.repartition(0);
df.coalesce(0);
// @differs error: an unknown column is UNRESOLVED_COLUMN here too
df.dropDuplicates(['nope']);

// @always @unordered
df.repartition(2, 'g').select('id');
df.repartitionByRange(2, 'id').select('id');
df.dropDuplicates(['n']).select('n');
df.select('g').dropDuplicates();

// Groups
df.groupby('g').mean('n');
df.groupBy(['g']).avg('n', 'id');
df.select('g', 'n', 'id').groupBy('g').min();
df.select('g', 'n', 'id').groupBy('id').max();
df.groupBy(3).count();
df.groupBy('g').agg({ '*': 'count' });
df.groupBy('g').sum('t.a');
df.groupBy('g').sum('name');
df.rollup('g', 'n').agg(count('*'), grouping('g'), grouping_id());
df.cube('g', 'n').sum('id');
df.groupingSets([['g'], ['n'], []], 'g', 'n').agg(sum('id'));
df.groupBy('n').pivot('g').sum('id');
df.groupBy('n').pivot('g').count();
df.groupBy('n').pivot('g', ['y', 'z']).agg(sum('id').alias('s'), max('name'));
df.groupBy().pivot('n', { values: [5, 20] }).agg(collect_list('id'));
df.rollup('n').pivot('g').count();
df.unpivot('id', ['n', 'd'], 'key', 'value');
df.select('id', 'name', 'g').melt({ ids: ['id'], values: null, variableColumnName: 'key', valueColumnName: 'value' });
df.unpivot(['id'], ['n', 't'], 'key', 'value');
df.unpivot(['id'], [], 'key', 'value');

// Windows
df.select('id', sum('n').over(Window.partitionBy('g')), rank().over(Window.orderBy(desc('n'))));
df.select('id', sum('n').over(Window.orderBy('id').rowsBetween(-1, 1)), sum('n').over(Window.orderBy('id').rowsBetween(Window.unboundedPreceding, Window.currentRow)));
df.select('id', count('*').over(Window.orderBy('n').rangeBetween(-5, Window.unboundedFollowing)).alias('c'), sum('id').over(Window.partitionBy(['g']).orderBy(col('n').desc()).rangeBetween(0, 10)).alias('s'));
df.withColumn('r', row_number().over(Window.partitionBy('g').orderBy(desc('n')))).where('r = 1').select('id');
df.select(row_number().over(Window.partitionBy('g')));
df.where(rank().over(Window.orderBy('n')).eq(1));

// Set operations
const few = spark.createDataFrame([[20], [20], [20], [5], [7]], 'n int');
df.select('n').union(few);
df.select('d').unionAll(few);
df.select('n').intersect(few);
df.select('n').intersectAll(few);
few.subtract(df.select('n'));
few.exceptAll(df.select('n'));
df.select('id', 't').unionByName(spark.sql("SELECT named_struct('b', 'q', 'a', 9L) t, 7 ID"));
df.select('id', 't').unionByName(spark.sql("SELECT named_struct('c', 1.5D, 'a', 9) t, true z"), { allowMissingColumns: true });
spark.sql("SELECT array(named_struct('a', 1, 'b', 2)) x").unionByName(spark.sql("SELECT array(named_struct('c', 3, 'a', 4)) x"), true);
df.select('id').unionByName(few);
df.union(few);

// Generators as tables
spark.tvf.range(1, 7, 2);
spark.tvf.explode(array(lit(1), lit(2)));
spark.tvf.explode_outer(lit(null).cast('map<string, int>'));
spark.tvf.posexplode(create_map(lit('a'), lit(1)));
spark.tvf.posexplode_outer(array().cast('array<int>'));
spark.tvf.inline(array(struct(lit(1).alias('a'), lit('x').alias('b'))));
spark.tvf.inline_outer(lit(null).cast('array<struct<a: int>>'));
spark.tvf.json_tuple(lit('{"a": 1, "b": [2]}'), lit('a'), lit('b'), lit('c'));
spark.tvf.stack(lit(2), lit(1), lit(2), lit(3));
spark.tvf.variant_explode(parse_json(lit('{"a": 1, "b": [2]}')));
spark.tvf.variant_explode_outer(parse_json(lit('[]')));

// Parameters
spark.sql('SELECT :a + 1 AS x, :b AS y', { a: 1, b: "it's" });
spark.sql('SELECT ? AS x, ? AS y, ? AS z', [1.5, null, true]);
spark.sql('SELECT explode(:a) AS x', { a: array(lit(1), lit(2)) });
spark.sql('SELECT * FROM range(9) LIMIT :n', { n: 2 });
spark.sql('SELECT IDENTIFIER(:c) FROM range(2)', { c: 'id' });
spark.sql('SELECT :a, :b', { a: 1 });
spark.sql('SELECT ?, ?', [1]);
