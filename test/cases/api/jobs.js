// Whole jobs, as people write them.
const orders = spark.createDataFrame([
  [1, 'ann', '2024-01-05', [Row('pen', 2, 1.5), Row('ink', 1, 4.25)]],
  [2, 'ann', '2024-01-20', [Row('pen', 1, 1.5)]],
  [3, 'bob', '2024-02-01', []],
  [4, 'cy', '2024-02-03', [Row('pad', 5, 2.5), Row('ink', 3, 4.25), Row('pen', null, 1.5)]],
], 'id int, buyer string, day string, items array<struct<sku: string, qty: int, price: double>>');
const lines = orders.withColumn('item', explode_outer('items')).select('id', 'buyer', to_date('day').alias('day'), 'item.*').withColumn('cost', col('qty').multiply(col('price')));
const byBuyer = Window.partitionBy('buyer').orderBy('day', 'sku');

// @always @unordered
lines.groupBy('buyer').agg(sum('cost').alias('spent'), countDistinct('sku'), sort_array(collect_list(struct('sku', 'qty'))).alias('bought')).where(col('spent').gt(5));
lines.groupBy(date_format('day', 'yyyy-MM').alias('month')).pivot('sku').agg(sum('qty')).fillna(0);
lines.withColumn('gap', datediff('day', lag('day').over(byBuyer))).withColumn('visit', sum(when(col('gap').gt(7), 1).otherwise(0)).over(byBuyer)).select('id', 'sku', 'visit');
lines.withColumn('share', col('cost').divide(sum('cost').over(Window.partitionBy('id')))).dropna({ subset: ['share'] }).select('id', round('share', 2));
lines.join(lines.groupBy('sku').agg(max('qty').alias('qty')), ['sku', 'qty']).select('sku', 'buyer');
orders.join(lines.where(lines.col('sku').eq('ink')), 'id', 'left_anti').select(orders.col('buyer'));
orders.select('id', posexplode(orders.col('items').getField('sku'))).groupBy('col').agg(min('pos'));
orders.withColumn('items', transform('items', (item) => item.withField('qty', coalesce(item.getField('qty'), lit(0))).dropFields('price'))).select('id', inline('items'));
lines.withColumn('cost', lit(0)).where(lines.col('cost').gt(5)).select('id');
lines.withColumnRenamed('sku', 'code').where(col('sku').eq('pad')).select('code');
// @always
lines.groupBy('buyer').count().orderBy(desc('count'), 'buyer').limit(2);
lines.groupBy('sku').agg(sum('qty')).orderBy(sum('qty').desc(), 'sku');
