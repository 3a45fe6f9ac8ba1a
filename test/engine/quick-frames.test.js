// The kernels for aggregates over frames, against adding up each frame afresh.
import { expect, test } from 'vitest';
import { quickAggregateOf } from '../../src/functions/window/quick-frames.js';
import { parseDataType } from '../../src/sql/parse.js';
import { vectorOf } from '../../src/vector/build.js';
import { valuesOf } from '../../src/vector/read.js';
import { allocatingIn, Scratch } from '../../src/vector/scratch.js';
import { seededRandom } from '../harness/random.js';

const total = (values) => values.reduce((sum, value) => sum + value);
const roundedQuotient = (sum, count) => (2n * sum + (sum < 0n ? -count : count)) / (2n * count);

/** The function, its argument's type, its result's type, and its result for one or more values. */
const CASES = [
  ['count', 'int', 'bigint', (values) => BigInt(values.length)],
  ['sum', 'int', 'bigint', (values) => BigInt(total(values))],
  ['sum', 'double', 'double', total],
  ['sum', 'decimal(7,2)', 'decimal(17,2)', total],
  ['sum', 'decimal(27,2)', 'decimal(37,2)', total],
  ['avg', 'bigint', 'double', (values) => Number(total(values)) / values.length],
  [
    'avg',
    'decimal(17,2)',
    'decimal(21,6)',
    (values) => roundedQuotient(total(values) * 10_000n, BigInt(values.length)),
  ],
  ['min', 'double', 'double', (values) => Math.min(...values)],
  ['max', 'decimal(27,2)', 'decimal(27,2)', (values) => values.reduce((a, b) => (a > b ? a : b))],
];

function inScratch(work) {
  const scratch = Scratch.borrow();
  const result = allocatingIn(scratch, work);
  scratch.giveBack();
  return result;
}

const quickOf = (name, input, output) =>
  quickAggregateOf(name, { types: [parseDataType(input)], type: parseDataType(output) });

test.each(CASES)('%s of %s', (name, input, output, resultOf) => {
  const { below, chance, pick } = seededRandom(3);
  const [type, convert] = [parseDataType(input), /int$|double/.test(input) && input !== 'bigint' ? Number : BigInt];
  const some = (length) => Array.from({ length }, () => (chance(0.2) ? null : convert(below(2000) - 1000)));
  for (let round = 0; round < 40; round++) {
    const [values, before] = [some(1 + below(200)), some(pick([0, 0, 5]))];
    const [width, lead] = [before.length > 0 ? Infinity : pick([0, 3, 48, 49, 90]), below(7) - 3];
    const edges = (shift) => Int32Array.from(values, (_, row) => Math.min(Math.max(row + shift, 0), values.length));
    const [starts, ends] = [edges(lead - width), edges(lead)];
    const expected = values.map((_, row) => {
      const present = [...before, ...values.slice(starts[row], ends[row])].filter((value) => value !== null);
      return present.length > 0 || name === 'count' ? resultOf(present) : null;
    });
    const quick = quickOf(name, input, output);
    if (before.length > 0) expect(inScratch(() => quick.carry([vectorOf(type, before)]))).toBe(true);
    const results = () => valuesOf(quick.over([vectorOf(type, values)], { starts, ends }), parseDataType(output));
    expect(inScratch(results)).toEqual(expected);
  }
});

test.each([
  ['sum', 'bigint', 'bigint', 2n ** 62n],
  ['sum', 'decimal(27,2)', 'decimal(37,2)', 2n ** 64n],
  ['avg', 'decimal(18,0)', 'decimal(22,4)', 10n ** 17n],
  ['min', 'decimal(27,2)', 'decimal(27,2)', -(2n ** 64n)],
])('%s of %s declines what may not fit in 64 bits', (name, input, output, value) => {
  const frames = { starts: Int32Array.of(0, 0), ends: Int32Array.of(1, 2) };
  const over = (values) =>
    inScratch(() => quickOf(name, input, output).over([vectorOf(parseDataType(input), values)], frames));
  expect(over([1n, 2n])).toBeDefined();
  expect(over([1n, value])).toBeUndefined();
});
