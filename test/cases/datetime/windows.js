const df = spark.sql("SELECT timestamp(ts) AS ts, n FROM VALUES ('2016-03-11 09:00:07', 1), (NULL, 2) AS t(ts, n)");
df.groupBy(F.window('ts', '5 seconds')).agg(sum('n'));
df.groupBy(F.window('ts', '5 seconds')).agg(sum('n')).select(window_time('window'), 'window.end');
df.groupBy(F.window('ts', '10 seconds', '5 seconds', '1 second').alias('w')).count().orderBy('w');
df.groupBy(F.window('ts', '5 seconds')).count().groupBy(F.window('window', '1 minute')).count();
df.withColumn('w', F.window('ts', '10 seconds', '5 seconds'));
df.withColumn('w', F.window('ts', '10 seconds').getField('end'));
