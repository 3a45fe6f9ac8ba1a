// createDataFrame and range
spark.createDataFrame([[1, 'a'], [2, null]]);
spark.createDataFrame([[1, 'a'], [2, null]], ['id', 'name']);
spark.createDataFrame([[1, 'a']], ['id']);
spark.createDataFrame([[1, 1.5, true, 'a', Uint8Array.of(1), [1], new Map([['k', 1]]), new Date(86400000)]]);
spark.createDataFrame([{ id: 1, place: { x: 1.5, tags: ['a'] } }, { id: 2, place: null }]);
spark.createDataFrame([Row({ id: 1, name: 'a' }), Row({ id: 2, name: 'b' })]);
spark.createDataFrame([[9223372036854775807n], [-9007199254740993n]], 'n bigint');
spark.createDataFrame([[1, [1]]], 'id int NOT NULL, `a b` array<smallint>');
spark.createDataFrame([[1, 'a']], 'struct<id: tinyint, name: string>');
spark.createDataFrame([Row('a', [1])], new StructType().add('name', StringType, false).add('a', ArrayType(LongType(), false)));
spark.createDataFrame([], 'id int');
spark.createDataFrame([1, 2], 'int');
spark.createDataFrame([]);
spark.createDataFrame([[1]], 'id intt');
spark.range(3);
spark.range(2, 9, 3);
spark.range(3, 0, -1);
spark.range(3, 0);
spark.range(9223372036854775805n, 9223372036854775807n);

const df = spark.createDataFrame([
  [1, 'b', 2.5, [1, 2], new Map([['k', 1]]), Row(7, Row('u'))],
  [2, 'a', null, [3], new Map(), Row(null, null)],
  [3, null, -0.5, null, null, null],
  [4, 'a', 4.25, [4, null], new Map([['k', null]]), Row(9, Row('v'))],
], 'id int, s string, d double, a array<int>, m map<string, int>, t struct<n: int, u: struct<w: string>>');

// Column
df.select(col('id').plus(1), col('id').minus(col('d')), col('id').multiply(2.5), col('id').divide(2), col('id').mod(3));
df.select(col('id').eq(2), col('s').equalTo('a'), col('d').gt(0), col('id').geq(2), col('s').lt('b'), col('id').leq(col('d')));
df.select(col('s').neq('a'), col('s').eqNullSafe(null), col('s').isNull(), col('d').isNotNull());
df.select(col('d').gt(0).and(col('s').eq('a')), col('d').gt(0).or(col('s').eq('a')), col('d').gt(0).not());
df.select(col('id').isin(1, 3), col('id').between(2, 3));
df.select(col('id').cast('string'), col('d').cast(IntegerType()), col('a').cast('array<double>'), col('id').plus(1).cast('decimal(5,2)'));
df.select(when(col('id').eq(1), 'one').when(col('id').eq(2), 'two').otherwise('many'), when(col('d').gt(0), col('id')));
df.select('t.n', 't.u.w', col('t').getField('u').getField('w'), col('a').getItem(0), col('m').getItem('k'));
df.select('t.*', 'id');
df.select('t.u.*');
df.alias('x').select('x.id', 'x.t.n', 'ID');
df.select(lit(1), lit('a'), lit(1.5), lit(true), lit(null), lit(3000000000)).limit(1);
df.selectExpr('id + 1 AS next', '-d', 'a[0]', "m['k']", 't.u');

// Operators
df.where('id > 1').where(col('s').eq('a')).select('id');
df.filter(col('d').gt(0)).select('id');
df.select('id').where(col('s').eq('a'));
df.drop('a', 'm', 'missing', 'T');
df.drop(df.col('t'), col('m')).columns;
df.withColumn('id', col('id').multiply(2)).withColumn('z', lit(0)).drop('a', 'm', 't');
df.withColumns({ id: col('d'), d: col('id') }).select('id', 'd');
df.withColumnRenamed('s', 'name').columns;
df.limit(0);
df.limit(2).select('id');
df.orderBy('s', desc('id')).select('id');
df.orderBy(col('d').desc()).select('id');
df.orderBy(col('d').asc_nulls_last()).select('id');
df.select('id').orderBy('a');
df.orderBy('t', 'id').select('id');
df.agg(count('*'), count('d'), sum('id'), sum('d'), avg('id'), min('s'), max('a'), collect_list('s'));
df.where('id > 9').agg(count('*'), sum('id'), avg('d'), min('s'), collect_list('id'));
// @always @unordered
df.select('s').distinct();
df.select('id').crossJoin(spark.range(2).toDF('n'));
df.groupBy('s').count();
df.groupBy('s').agg(sum('d'), avg('id'), collect_list('id').alias('ids'));
df.groupBy(col('id').mod(2)).sum('id', 'd');
df.groupBy('t.u').max('id');
df.groupBy('s').agg({ d: 'min' });
// @always

// Actions and views
df.count();
df.first();
df.limit(0).first();
df.select('id', 'a').take(2);
df.dtypes;
df.schema.treeString();
df.cache().select('id');
df.createOrReplaceTempView('people');
spark.sql('SELECT id, t.u.w FROM PEOPLE WHERE d > 0');
spark.table('people').columns;
df.createTempView('people');

// Mistakes
df.select('idd');
df.select('t.missing');
df.select('id.x');
df.select('id.*');
df.select('x.*');
df.select('id', 'id').select('id');
df.select(col('a').plus(1));
df.select(col('a').getItem(5));
df.select(col('s').cast('int'));
df.select(col('id').divide(0));
df.select(col('id').plus(2147483647));
df.where('id');
df.where(sum('id').gt(1));
df.groupBy('s').agg(col('id'));
df.orderBy('m');
df.limit(-1);
df.toDF('only');
df.selectExpr('id +');
spark.table('nowhere');
spark.sql('SELEC 1');
spark.sql('');
