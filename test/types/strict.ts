// Compiled, never run: the names that strictColumns refuses, and those that it must let pass.
import { type Column, type DataFrame, functions as F, SparkSession } from 'flintframe';

declare module 'flintframe' {
  interface TypeOptions {
    strictColumns: true;
  }
}

const spark = SparkSession.builder.getOrCreate();
const people = spark.createDataFrame([
  { id: 1, name: 'Ann', 'a.b': 1, tags: ['a'], home: { city: 'Oslo' }, pets: [{ age: 1 }], m: new Map([['k', 1]]) },
]);
const orders = spark.createDataFrame([{ id: 1, total: 2 }]);
declare const someName: string;
declare const someNames: string[];
declare const someColumn: Column;

// @ts-expect-error No such column.
people.select('id', 'nmae');
// @ts-expect-error No such column.
people.select(['id', F.col('nmae').alias('x')]);
// @ts-expect-error No such column.
people.select(F.explode('tgas'));
// @ts-expect-error No such column.
people.select(F.col('id').plus(F.col('di')).cast('string'));
// @ts-expect-error No such field.
people.select('home.cty');
// @ts-expect-error No such column.
people.select('`a.c`');
// @ts-expect-error The select has left it out.
people.select('id').select('name');
// @ts-expect-error No such column.
people.col('nmae');
// @ts-expect-error No such column.
people.withColumn('x', F.col('nmae'));
// @ts-expect-error No such column.
people.withColumns({ x: F.col('nmae') });
// @ts-expect-error No such column.
people.withColumnRenamed('nmae', 'x');
// @ts-expect-error No such column.
people.withColumnsRenamed({ nmae: 'x' });
// @ts-expect-error No such column.
people.drop('nmae');
// @ts-expect-error No such column.
people.dropDuplicates({ subset: ['nmae'] });
// @ts-expect-error No such column.
people.orderBy('nmae', { ascending: false });
// @ts-expect-error No such column.
people.orderBy(F.desc('nmae'));
// @ts-expect-error No such column.
people.sort(F.col('nmae').asc());
// @ts-expect-error No such column.
people.groupBy('nmae');
// @ts-expect-error No such column.
people.groupBy('name').agg(F.sum('di'));
// @ts-expect-error No such column.
people.agg({ di: 'sum' });
// @ts-expect-error No such column.
people.groupBy('name').sum('di');
// @ts-expect-error No such column.
people.groupBy('name').pivot('di');
// @ts-expect-error The right side lacks it.
people.join(orders, 'name');
// @ts-expect-error The left side lacks it.
people.join(orders, { on: ['id', 'total'], how: 'left' });
// @ts-expect-error No such column.
people.fillna(0, ['di']);
// @ts-expect-error No such column.
people.na.drop({ subset: 'di' });
// @ts-expect-error No such column.
people.describe('di');
// @ts-expect-error No such column.
people.corr('id', 'di');
// @ts-expect-error No such column.
people.repartition(2, 'di');
// @ts-expect-error No such column.
people.transpose('di');

people.select('*', 'NAME', 'home.*', 'home.City', 'pets.age', 'm.any', '`a.b`', '`home`.`city`', 'current_date');
people.alias('p').select('p.*', 'p.name', 'p.home.city', 'db.p.id', '`(id|name)`').drop('a.b');
people.select(someName, someNames, ...someNames, `c${someName}` as const, someColumn, F.expr('nmae'), JSON.parse('1'));
people.select(F.col('id').alias('key'), F.col('key').plus(1));
people
  .withColumns({ a: F.lit(1), b: F.col('a') })
  .withColumnsRenamed({ a: 'c', c: 'd' })
  .select('b');
people.withColumn('v', F.parse_json('name')).select('v.anything');
people.select(F.upper('name')).select('upper(name)');
people.join(orders, people.col('id').eq(orders.col('id')), someName).select(orders.col('total'), 'name');
people.join(spark.sql('SELECT 1'), 'name').select('anything');
people.groupBy(F.col('id').alias('key')).agg(F.max('key'), F.count('*'), { '*': 'count' }).orderBy(1, 'max(key)');
people
  .groupBy()
  .sum()
  .describe()
  .dropna()
  .fillna(0)
  .fillna({ value: 0, subset: ['x'] })
  .dropDuplicates();
people
  .dropna()
  .fillna({ id: 0 })
  .replace(1, 2, 'id')
  .dropDuplicates()
  .withColumns(new Map([['x', someColumn]]));
spark.read.json('a.json').select('anything');
spark.read.schema('a int').csv('a.csv').select('year');

export const untyped = (df: DataFrame) => df.select('anything');
export const generic = <T>(df: DataFrame<T>) => df.select('a').groupBy('a').count().orderBy(F.col('a'));
export const bounded = <T extends { a: 1 }>(df: DataFrame<T>, key: keyof T & string) => df.select('a', key).drop(key);
export const byName = <Name extends string>(name: Name) => people.select(name, F.col(name));

export let df = people;
df = orders;
export const frames: DataFrame[] = [people, orders, df.groupBy('id').count()];
