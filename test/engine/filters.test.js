// Filters that follow one another are tested together, and must still behave as if each saw only what passed before.
import { SparkSession } from 'flintframe';
import { expect, test } from 'vitest';

const spark = SparkSession.builder.create();
const ROWS = 40_000;
const numbers = spark.range(ROWS).selectExpr('id', 'if(id % 11 = 0, NULL, id % 50) AS n');
const totalOf = (conditions) =>
  Number(
    conditions
      .reduce((df, condition) => df.where(condition), numbers)
      .selectExpr('sum(id)')
      .collect()[0][0],
  );

function expectedTotal(passes) {
  let total = 0;
  for (let id = 0; id < ROWS; id++) if (id % 11 !== 0 && passes(id, id % 50)) total += id;
  return total;
}

test.each([1, 10, 49])('with %i in 50 left, a later one fails on no row that was dropped or null', (most) => {
  const conditions = ['n > 0', `n <= ${most}`, 'id / (n * (id % 11)) > 20', 'id % 3 = 1'];
  const passes = (id, n) => n > 0 && n <= most && id / (n * (id % 11)) > 20 && id % 3 === 1;
  expect(totalOf(conditions)).toBe(expectedTotal(passes));
});

test('a later one fails on a row that reaches it', () => {
  expect(() => totalOf(['n > 0', 'id / (n - 7) > 20'])).toThrow(/DIVIDE_BY_ZERO/);
});
