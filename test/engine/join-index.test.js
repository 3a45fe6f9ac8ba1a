// The indexes for whole numbers and for ranges, and the filters from keys, against pairs that are all looked at.
import { SparkSession } from 'flintframe';
import { expect, test } from 'vitest';

const spark = SparkSession.builder.master('local[1]').config({ 'flintframe.batchSize': 50 }).create();

/** Each makes a value of its type from a small whole number `v`, in the same order. */
const KINDS = {
  int: 'int(v)',
  'the ends of int': 'int(if(v < 0, -2147483648 - v, 2147483647 - v))',
  tinyint: 'tinyint(v)',
  'bigint around 2^32': 'v + 4294967296',
  'bigint around -2^31': 'v - 2147483648',
  'bigint that differs in its high word': 'v % 3 + v div 3 * 4294967296',
  'bigint past 2^53': 'v + 9000000000000000000',
  boolean: 'v > 0',
  date: "date_add(date'1970-01-01', int(v))",
  timestamp: 'timestamp_micros(v)',
  decimal: 'cast(v / 4 AS decimal(9, 2))',
  'wide decimal': 'cast(v AS decimal(38, 0)) + 99999999999999999999999999999BD',
  double: "CASE v WHEN 9 THEN double('NaN') WHEN 8 THEN double('inf') WHEN 1 THEN -0.0D ELSE v * 0.1D END",
  string: "concat('2025-01-01T', v)",
};

function tableOf(kind, seed, rows, spread) {
  const column = (i) => `nullif(pmod(bigint(hash(id, ${seed}, ${i})), ${spread}) - ${spread >> 1}, 2)`;
  const values = [0, 1].map((i) => `transform(array(${column(i)}), v -> ${kind})[0] AS c${i}`);
  return `(SELECT id, id % 2 AS k, ${values} FROM range(${rows}))`;
}

const CONDITIONS = [
  'a.c0 = b.c0',
  'a.c0 <=> b.c0',
  'a.c0 = b.c0 AND a.c1 = b.c1',
  'a.c0 BETWEEN b.c0 AND b.c1',
  'b.c0 BETWEEN a.c0 AND a.c1 AND a.k = b.k',
  'a.c0 < b.c1 AND a.c1 > b.c0',
  'a.c0 > b.c0 AND a.c1 >= b.c1',
  'a.c0 <= b.c0',
];

const rowsOf = (query) => spark.sql(query).toArrow().toArray().map(String);

test.each(Object.entries(KINDS))('joins on %s', (_, kind) => {
  spark
    .sql(`SELECT * FROM ${tableOf(kind, 1, 60, 40)}`)
    .cache()
    .createOrReplaceTempView('a');
  spark
    .sql(`SELECT * FROM ${tableOf(kind, 2, 80, 24)}`)
    .cache()
    .createOrReplaceTempView('b');
  for (const on of CONDITIONS) {
    // No rule sees through an array.
    const [indexed, plain] = [on, `array(${on})[0]`].map((condition) => [
      rowsOf(`SELECT a.id, b.id AS other FROM a FULL JOIN b ON ${condition}`),
      rowsOf(`SELECT id FROM (SELECT id, k, c0, c1, count(*) FROM a GROUP BY ALL) a SEMI JOIN b ON ${condition}`),
    ]);
    expect(indexed, on).toEqual(plain);
  }
});

test('a bound that would fail is left to the condition that guards it', () => {
  const query = 'SELECT count(*) FROM range(9) a JOIN range(99) b ON a.id * b.id > 0 AND a.id < 500 div b.id';
  const pairs = Array.from({ length: 98 }, (_, i) => Math.min(8, Math.floor(500 / (i + 1)) - 1));
  expect(spark.sql(query).first().get(0)).toBe(pairs.reduce((sum, count) => sum + count));
});

test('the keys of a build side drop rows before they are exploded or grouped', () => {
  const exploded = '(SELECT id, explode(array(1, 2)) AS e FROM range(1000))';
  const query = spark.sql(
    `SELECT * FROM (SELECT id, sum(e) FROM ${exploded} GROUP BY id) JOIN range(0, 1000, 100) USING (id)`,
  );
  expect(query.count()).toBe(10);
  const lines = [];
  const { write } = process.stdout;
  process.stdout.write = (text) => lines.push(text);
  try {
    query.explain('analyze');
  } finally {
    process.stdout.write = write;
  }
  expect(lines.join()).toMatch(/Generate .*rows in: 10, rows out: 20/);
});
