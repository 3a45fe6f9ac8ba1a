import { expect, test } from 'vitest';
import { failuresOf, SEEDS_PER_ROUND } from './judge.js';

test.each([0, 1])(
  'random queries, round %i: the optimizer and the batch size change no answer',
  { timeout: 120_000 },
  async (round) => {
    const failures = [];
    for await (const failure of failuresOf(round * SEEDS_PER_ROUND, SEEDS_PER_ROUND)) failures.push(failure);
    expect(failures).toEqual([]);
  },
);

test.each([
  ['joins', 0],
  ['joins', 1],
  ['repeats', 0],
])('random %s, round %i: no plan changes an answer', { timeout: 120_000 }, async (kind, round) => {
  const failures = [];
  for await (const failure of failuresOf(round * SEEDS_PER_ROUND, SEEDS_PER_ROUND, undefined, kind))
    failures.push(failure);
  expect(failures).toEqual([]);
});

test('a null group key outlives the scratch memory that it was made in', async () => {
  expect(await failuresOf(2238, 1).next()).toEqual({ done: true, value: undefined });
});
