// Compiled, never run: habits from Python, which the column types must not get in the way of.
import { type Column, type DataFrame, functions as F, type Row, SparkSession } from 'flintframe';

const spark = SparkSession.builder.getOrCreate();

let df = spark.createDataFrame([{ id: 1, tags: ['a'] }]);
df = df.withColumn('tag', F.explode('tags')).drop('tags');
df = df.groupBy('tag').count();
for (const name of df.columns) df = df.withColumnRenamed(name, name.toUpperCase());
df = spark.sql('SELECT 1');

let total = F.lit(0);
for (const name of df.columns) total = total.plus(F.col(name));
const columns = [F.col('id')];
columns.push(total.alias('total'), F.upper('tag'));
df.select(columns).select(...columns);

const clean = (frame: DataFrame, extra: Column): DataFrame => frame.select('*', extra);
const generic = <T>(frame: DataFrame<T>) => frame.select('a').withColumn('b', F.lit(1)).groupBy('b').count().collect();
generic(df.transform(clean, F.lit(1)));

export const rows: Row[] = spark.createDataFrame([{ id: 1, s: { a: [1] } }]).collect();
export const first: Row | null = spark.range(1).first();
export const united = [df, spark.range(1), spark.read.json('a')].reduce((a, b) => a.union(b));

// A union of DataFrames with different columns.
for (const each of Object.values({ ids: spark.range(1), words: spark.createDataFrame([{ word: 'a' }]) })) {
  each.orderBy('a', F.desc('b'), { ascending: true }).show();
  each.select('a', F.col('b')).show();
  each.dropDuplicates(['a']).show();
  each.repartition(2, 'a').show();
  each.describe('a').show();
  each.dropna({ subset: ['a'] }).show();
  each.fillna(0, 'a').show();
  each.na.replace(1, 2).show();
  each.withMetadata('a', {}).show();
  each.transpose().show();
  each.corr('a', 'b');
  each.cov('a', 'b');
  each.groupBy('a').sum('b').show();
}

// Other letter cases, qualifiers, and columns that a select has left out.
spark.range(1).alias('t').select('ID', 't.id', 't.*').where(F.col('gone').gt(1)).orderBy('gone');

interface Tree {
  name: string;
  children: Tree[];
}
declare const trees: Tree[];
export const child = spark.createDataFrame(trees).select(F.inline('children')).first()?.children[0].children[0].name;

export const charts = [
  df.plot.bar('tag', ['count'], { title: 'Tags' }),
  df.plot.line({ x: 'tag', y: 'count' }),
  df.plot.scatter('tag', { y: 'count' }),
  df.plot.hist({ bins: 3 }),
  df.plot.hist('count', { bins: 3 }),
  df.plot({ kind: 'hist', column: ['count'] }),
  df.plot.area('tag', ['count']),
  df.plot.barh(['count'], 'tag', { title: 'Tags' }),
  df.plot.pie('tag', 'count'),
  df.plot.pie('tag', { subplots: true }),
  df.plot.box('count', { whis: 3 }),
  df.plot.kde(0.5, 'count', [1, 2]),
  df.plot.kde(0.5, { ind: 100 }),
  df.plot({ kind: 'density', bw_method: 1 }),
].map((chart) => chart.toJSON());
