const df = spark.createDataFrame([
  [1, [10, 20, null], new Map([['x', 1], ['y', null]]), [Row(1, 'p'), null], [[1, 2], [], null]],
  [2, [], new Map(), [], [[3]]],
  [3, null, null, null, null],
  [4, [40], new Map([['x', 4]]), [Row(null, 'q'), Row(5, null)], []],
], 'id int, a array<int>, m map<string, int>, r array<struct<n: int, s: string>>, aa array<array<int>>');

// select
df.select('id', explode('a'));
df.select('id', explode('m'));
df.select('id', explode_outer('a'));
df.select('id', explode_outer('m'));
df.select('id', posexplode('a'));
df.select('id', posexplode('m'));
df.select('id', posexplode_outer('a'));
df.select('id', posexplode_outer('m'));
df.select('id', inline('r'));
df.select('id', inline_outer('r'));

// With aliases
df.select(explode(col('a')).alias('u'), 'id');
df.select(explode(col('m')).alias('u', 'v'), 'id');
df.select(explode_outer(col('a')).alias('u'), 'id');
df.select(explode_outer(col('m')).alias('u', 'v'), 'id');
df.select(posexplode(col('a')).alias('u', 'v'), 'id');
df.select(posexplode(col('m')).alias('u', 'v', 'w'), 'id');
df.select(posexplode_outer(col('a')).alias('u', 'v'), 'id');
df.select(posexplode_outer(col('m')).alias('u', 'v', 'w'), 'id');
df.select(inline(col('r')).alias('u', 'v'), 'id');
df.select(inline_outer(col('r')).alias('u', 'v'), 'id');

// selectExpr
df.selectExpr('id', 'explode(a) AS (u)');
df.selectExpr('id', 'explode(m) AS (u, v)');
df.selectExpr('id', 'explode_outer(a) AS (u)');
df.selectExpr('id', 'explode_outer(m) AS (u, v)');
df.selectExpr('id', 'posexplode(a) AS (u, v)');
df.selectExpr('id', 'posexplode(m) AS (u, v, w)');
df.selectExpr('id', 'posexplode_outer(a) AS (u, v)');
df.selectExpr('id', 'posexplode_outer(m) AS (u, v, w)');
df.selectExpr('id', 'inline(r) AS (u, v)');
df.selectExpr('id', 'inline_outer(r) AS (u, v)');

// spark.tvf
spark.tvf.explode(array(lit(7), lit(8)));
spark.tvf.explode(create_map(lit('k'), lit(7)));
spark.tvf.explode_outer(array(lit(7), lit(8)));
spark.tvf.explode_outer(create_map(lit('k'), lit(7)));
spark.tvf.posexplode(array(lit(7), lit(8)));
spark.tvf.posexplode(create_map(lit('k'), lit(7)));
spark.tvf.posexplode_outer(array(lit(7), lit(8)));
spark.tvf.posexplode_outer(create_map(lit('k'), lit(7)));
spark.tvf.inline(array(struct(lit(7).alias('n'), lit('k').alias('s'))));
spark.tvf.inline_outer(array(struct(lit(7).alias('n'), lit('k').alias('s'))));
spark.tvf.stack(lit(2), lit(1), lit(2), lit(3));
spark.tvf.json_tuple(lit('{"a": 1, "b": [2]}'), lit('a'), lit('b'));
spark.tvf.explode(array(lit(1), lit(2))).toDF('n').where(col('n').gt(1));
spark.tvf.range(1, 6, 2);
df.lateralJoin(spark.tvf.explode(col('a').outer())).select('id', 'col');
df.alias('t').lateralJoin(spark.tvf.posexplode_outer(col('t.m').outer()).alias('e')).select('t.id', 'e.*');

df.select('*', explode('a'));
df.select(explode(df.col('m')).as(['k', 'v']));
df.select(expr('explode(a)').alias('x'));
df.select(expr('posexplode(a) AS (p, x)'));
df.select(explode('a').alias('x').alias('y'));
df.select(call_function('explode', col('a')));
df.select('id', stack(lit(2), 'id', lit(0), col('id').multiply(2)));
df.select(stack(lit(1), 'id', 'a').alias('n', 'list'));
df.select('id', json_tuple(lit('{"a": 1}'), 'a', 'b'));
df.select(explode('r').alias('e')).select('e.*');
df.select(explode('r.s'));
df.select(explode(col('r').getField('n')));
df.select(explode('aa').alias('x')).select(explode_outer('x'));
df.select('id', explode('a').alias('x')).where(col('x').gt(10)).drop('id');
df.select('id', explode('a').alias('x')).orderBy(desc('x')).limit(2);
df.select(explode('a').alias('x')).where(col('id').eq(4));
df.select(explode(collect_list('id')));
df.agg(explode(array(min('id'), max('id'))));

// withColumn and withColumns
df.withColumn('x', explode('a'));
df.withColumn('a', explode_outer('a')).select('id', 'a', 'm');
df.withColumn('A', explode('a')).columns;
df.withColumn('e', explode('r')).withColumn('n', col('e.n')).select('id', 'n');
df.withColumn('x', explode('aa')).withColumn('x', explode('x')).select('id', 'x');
df.withColumn('x', explode('a')).withColumn('y', explode('a')).select('x', 'y');
df.withColumn('n', inline(array(struct('id')))).select('n');
df.withColumn('s', stack(lit(2), 'id', lit(0))).select('id', 's');
df.withColumns({ x: explode('a'), twice: col('id').multiply(2) }).select('x', 'twice');
df.withColumn('x', explode('a')).select('id').count();
df.withColumn('x', explode_outer('a')).select('id', 'x').schema.treeString();
df.select(posexplode('m')).dtypes;
df.select(explode('a')).first();
df.select(explode('a')).cache().selectExpr('sum(col)');

// Mistakes
df.withColumn('e', explode('m'));
df.withColumn('e', posexplode('a'));
df.select(explode('a').alias('x', 'y'));
df.select(col('id').alias('x', 'y'));
df.select(explode('id'));
df.select(explode('b'));
df.select(explode('a').plus(1));
df.select(explode('a').cast('string'));
df.select(explode(explode('aa')));
df.where(explode('a').gt(1));
df.orderBy(explode('a'));
df.agg(sum(explode('a')));
spark.tvf.explode(lit(1));
spark.tvf.explode(col('a'));
// @differs error: a second generator is refused unless a setting allows it
// @local the refusal is ours, wherever the plan runs
df.select(explode('a'), explode('m'));

// @always @unordered
df.select(explode('m')).groupBy('key').agg(sum('value'), count('*'));
df.select('id', inline('r')).groupBy('id').agg(collect_list('s'), avg('n'), min('n'), max('s'));
// @differs error: refused for the generator, as in SQL, where Spark's API blames the column inside it
df.groupBy(explode('a')).count();
df.groupBy('id').agg(explode(array(count('*'), lit(0))));
df.select(explode(array('id', lit(1)))).distinct();
df.select('id').crossJoin(spark.tvf.explode(array(lit('x'), lit('y'))));

// @always
spark.conf.set('flintframe.allowMultipleGenerators', 'true');
df.select(explode('a'), explode('m'));
df.withColumns({ x: explode('a'), y: explode('aa') }).select('id', 'x', 'y');
