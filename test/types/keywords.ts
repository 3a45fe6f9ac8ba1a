// Compiled, never run: keyword arguments, and the results of users' functions.
import * as flintframe from 'flintframe';
import {
  ArrayType,
  type Column,
  type Decimal,
  IntegerType,
  MapType,
  StringType,
  StructField,
  StructType,
} from 'flintframe';
import * as F from 'flintframe/functions';
import { columnsOf, typeOf } from './expect.js';

const spark = flintframe.SparkSession.builder.getOrCreate();
const df = spark.createDataFrame([{ n: 1, tags: ['a'] }]);
declare const operand: flintframe.Operand;
declare const someType: F.ReturnTypeLike;

// A result has the same type, however the arguments are given.
columnsOf(
  df.withColumns({
    n: F.round('n', { scale: 1 }),
    tags: F.sort_array({ col: 'tags', asc: false }),
    before: F.lag('n', { default: 0 }),
    first: F.get({ col: 'tags', index: 0 }),
    size: F.when({ condition: F.lit(true), value: 'big' }),
    struct: F.lit({ col: 1 }),
  }),
).are<{
  n: number;
  tags: string[] | null;
  before: number | null;
  first: string | null;
  size: string | null;
  struct: { col: number };
}>();
columnsOf(df.select(F.explode({ col: 'tags' }))).are<{ col: string }>();

// @ts-expect-error It is misspelt.
F.round('n', { scal: 1 });
// @ts-expect-error It is misspelt.
F.sequence(1, 5, { stpe: 1 });
// @ts-expect-error It is misspelt.
F.make_interval({ yeras: 1 });
// @ts-expect-error The pattern is missing.
F.split('s', { limit: 1 });
// @ts-expect-error The pattern is missing.
F.split('s');
// @ts-expect-error It has the wrong type.
F.first('n', { ignorenulls: 'yes' });

// Functions are values too.
F.sequence(operand, new Date(), operand);
F.transform('tags', F.upper);
F.array_sort('tags', (a, b) => a.minus(b));
F.filter('tags', { f: (tag, i) => tag.eq(i) });
F.make_interval(...[1, 2].map(F.lit));
df.select(['n'].map(F.col).reduce(F.nvl), ...df.columns.map(F.upper));
export const split = (...args: Parameters<typeof F.split>): Column => F.split(...args);
split('s', ',');

// A udf's result has its declared type.
const f = (n: number) => n;
const valueOf = <Of>(column: Column<Of>) => df.select(column.alias('x'));
columnsOf(df.select(F.udf(f)('n').alias('x'))).are<{ x: string | null }>();
columnsOf(valueOf(F.udf(f, 'int')('n'))).are<{ x: number | null }>();
columnsOf(valueOf(F.udf(f, { returnType: 'boolean' }).asNondeterministic()('n'))).are<{ x: boolean | null }>();
columnsOf(valueOf(F.udf({ f, returnType: IntegerType })('n'))).are<{ x: number | null }>();
columnsOf(valueOf(F.udf(f, 'array<struct<a: date>>')('n'))).are<{ x: ({ a: Date | null } | null)[] | null }>();
columnsOf(valueOf(F.udf(f, 'date string, b int not null')('n'))).are<{
  x: { date: string | null; b: number } | null;
}>();
columnsOf(valueOf(F.udf(f, IntegerType())('n'))).are<{ x: number | null }>();
columnsOf(valueOf(F.udf(f, flintframe.DecimalType(9, 2))('n'))).are<{ x: Decimal | null }>();
columnsOf(valueOf(F.udf(f, new ArrayType(StringType()))('n'))).are<{ x: (string | null)[] | null }>();
columnsOf(valueOf(F.udf(f, MapType(StringType, 'int'))('n'))).are<{ x: Map<string, number | null> | null }>();
columnsOf(valueOf(F.udf(f, someType)('n'))).are<{ x: unknown }>();
columnsOf(valueOf(F.udf(f, df.schema)('n'))).are<{ x: flintframe.Untyped | null }>();
columnsOf(valueOf(spark.udf.register('f', f)('n'))).are<{ x: string | null }>();
columnsOf(valueOf(spark.udf.register('f', f, { returnType: 'double' })('n'))).are<{ x: number | null }>();
columnsOf(valueOf(spark.udf.register('f', F.udf(f, 'date'))('n'))).are<{ x: Date | null }>();
columnsOf(df.select(explodedWords())).are<{ col: string | null }>();
function explodedWords() {
  return F.explode(F.udf(f, 'array<string>')('n'));
}

const pair = StructType([StructField('a', IntegerType()), StructField('b', 'array<string>')]);
const [{ x }] = valueOf(F.udf(f, pair)('n')).collect();
typeOf(x?.a).is<number | null | undefined>();
typeOf(x?.b).is<(string | null)[] | null | undefined>();
typeOf(x?.added).is<unknown>();

// What the types remember never stands in the way of an assignment.
export let anyUdf = F.udf(f, 'int');
anyUdf = F.udf(f);
export let anyArray = ArrayType(IntegerType());
anyArray = ArrayType(StringType());
export let anyStruct = pair;
anyStruct = df.schema;
const fields = [StructField('a', IntegerType())];
fields.push(StructField('b', StringType()));
StructType(fields);
