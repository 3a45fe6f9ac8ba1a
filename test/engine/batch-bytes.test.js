// No operator hands on a batch that outgrows memory, nor evaluates an expression on one.
import { functions, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';
import { arrayType, BIGINT, field, STRING, structType } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { concat } from '../../src/vector/concat.js';
import { take } from '../../src/vector/gather.js';
import { bytesOfRows } from '../../src/vector/size.js';
import { slice } from '../../src/vector/slice.js';
import { listVector, selectionOf } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';

const [ROWS, WIDTH] = [1000, 100_000];
const MOST_BYTES = 17 << 20;
const spark = SparkSession.builder.create();
const TEXT = `'${'x'.repeat(WIDTH)}'`;
const WIDE = `(SELECT repeat('x', ${WIDTH}) s FROM range(1) GROUP BY id)`;
/** One wide row among narrow ones, so that an average says nothing. */
const UNEVEN = `(SELECT id k, if(id = 0, ${TEXT}, '') s FROM range(${ROWS}))`;

test.each(
  Object.entries({
    'a join': `SELECT s FROM range(${ROWS}), ${WIDE}`,
    'a join to an uneven side': `SELECT s FROM range(${ROWS}) JOIN ${UNEVEN} ON k = id * 0`,
    'a subquery': `SELECT (SELECT s FROM ${WIDE}) s FROM range(${ROWS})`,
    'a constant': `SELECT ${TEXT} s FROM range(${ROWS})`,
    'a generator': `SELECT explode(array_repeat(s, ${ROWS})) s FROM ${WIDE}`,
    'a sort': `SELECT s FROM range(${ROWS}), ${WIDE} ORDER BY -id`,
    'a window': `SELECT first(s) OVER (ORDER BY k) s FROM ${UNEVEN}`,
    'an aggregation': `SELECT max(s) s FROM range(${ROWS}), ${WIDE} GROUP BY id`,
  }),
)('%s gives bounded batches', async (_, query) => {
  let total = 0;
  for await (const batch of spark.sql(query).batches()) {
    expect(batch.numRows * WIDTH).toBeLessThan(MOST_BYTES);
    expect(batch.getChildAt(0).get(batch.numRows - 1)).toHaveLength(WIDTH);
    total += batch.numRows;
  }
  expect(total).toBe(ROWS);
});

test.each(
  Object.entries({
    select: `SELECT sum(second(first_step(concat(${TEXT}, id)))) FROM range(${ROWS})`,
    filter: `SELECT count(*) FROM range(${ROWS}) WHERE second(first_step(rpad(string(id), ${WIDTH}, 'x'))) = 1`,
    'join key': `SELECT count(*) FROM range(${ROWS}) a JOIN range(2) b ON second(first_step(rpad(string(a.id), ${WIDTH}, 'x'))) = b.id`,
    'join condition': `SELECT count(*) FROM range(${ROWS}) LEFT SEMI JOIN ${WIDE} ON second(first_step(concat(s, id))) = 1`,
  }),
)('the steps of an expression in a %s take few wide rows at a time', (_, query) => {
  // Both functions run on a whole batch in turn, so the first one's lead is the length of the batch.
  let [lead, longest] = [0, 0];
  spark.udf.register(
    'first_step',
    functions.udf(() => ((longest = Math.max(longest, ++lead)), 1), 'bigint'),
  );
  spark.udf.register(
    'second',
    functions.udf(() => ((lead = 0), 1), 'bigint'),
  );
  expect(spark.sql(query).first().get(0)).toBe(ROWS);
  expect(longest).toBeGreaterThan(0);
  expect(longest * WIDTH).toBeLessThan(MOST_BYTES);
});

test('the size of chosen rows is that of their copy', () => {
  const random = seededRandom(3);
  const some = (make) => Array.from({ length: random.below(4) }, make);
  const text = () => 'x'.repeat(random.chance(0.1) ? 500 : random.below(3));
  const type = structType([field('n', BIGINT), field('lists', arrayType(arrayType(STRING)))]);
  const choose = (vector, length) =>
    take(vector, selectionOf(Int32Array.from({ length }, () => random.below(vector.length))));
  for (let round = 0; round < 200; round++) {
    const base = vectorOf(
      type,
      Array.from({ length: 20 }, () => [1n, some(() => some(text))]),
    );
    const lists = choose(listVector(Int32Array.of(0, 3, 3, 30), choose(base, 30)), 10);
    const start = random.below(10);
    const copy = concat([slice(lists, start, 10)]);
    // A small dictionary is counted by its widest value, so the size may be overstated but never understated.
    expect(bytesOfRows([lists], start, 10, Infinity)).toBeGreaterThanOrEqual(
      bytesOfRows([copy], 0, copy.length, Infinity),
    );
    const exact = bytesOfRows([copy], 0, copy.length, Infinity);
    expect(bytesOfRows([lists], start, 10, exact - 1)).toBeGreaterThanOrEqual(exact);
  }
});
