import { functions as F, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';

const spark = SparkSession.builder.create();
const valueOf = (sql) => spark.sql(sql).first().get(0);

test('a long chain of nested field updates does not multiply the work', () => {
  let struct = F.col('s');
  for (let i = 0; i < 60; i++) struct = struct.withField(`inner.f${i}`, F.lit(i));
  const df = spark.sql("SELECT named_struct('inner', named_struct('first', id)) AS s FROM range(1)");
  expect([...df.select(struct.alias('s')).first().s.inner]).toEqual([0, ...Array(60).keys()]);
});

test('a comparator sorts a long array', () => {
  expect(valueOf('SELECT array_sort(shuffle(sequence(1, 3000), 1), (a, b) -> b - a) = sequence(3000, 1)')).toBe(true);
});

test.each([
  'sequence(id, 200000000)',
  'array_repeat(id, 200000001)',
  'array_insert(array(id), -200000001, id)',
  "sequence(TIMESTAMP '2020-01-01', TIMESTAMP '2021-01-01', INTERVAL 1 SECOND)",
])('%s is refused before it is built', (call) => {
  expect(() => valueOf(`SELECT ${call} FROM range(1)`)).toThrow('COLLECTION_SIZE_LIMIT_EXCEEDED');
});
