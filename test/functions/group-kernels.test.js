// Counts, sums, averages and extremes against the general loops, with enough rows and groups to reach their kernels.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { bindCall } from '../../src/expressions/bind.js';
import { typedCallOf } from '../../src/expressions/evaluate.js';
import { definitionOf } from '../../src/expressions/registry.js';
import '../../src/index.js';
import { Window } from '../../src/kernels/assembly/groups/layout.js';
import { KernelModule } from '../../src/kernels/workspace.js';
import { newAttribute, referenceTo } from '../../src/plan/bound.js';
import { settingsOf } from '../../src/settings/settings.js';
import { parseDataType } from '../../src/sql/parse.js';
import { field } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { kept } from '../../src/vector/kept.js';
import { valuesOf } from '../../src/vector/read.js';
import { inSpoiledScratch, valueOf } from '../engine/seeded-columns.js';
import { seededRandom } from '../harness/random.js';

const SEEDS = Number(process.env.SEEDS ?? 1);
const TYPES = ['smallint', 'int', 'bigint', 'float', 'double', 'decimal(7,2)', 'decimal(18,0)', 'decimal(38,5)'];
const LENGTHS = [Window.rows + 1, 1, Window.rows - 1, 300, 300, 300, 300, 300, Window.rows];
const settings = settingsOf({ 'spark.sql.ansi.enabled': 'false' });

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** The values of a column are all small, all of any size, or small but for a few. */
function batchesOf(type, counts, random) {
  const wildShare = random.pick([0, 0.002, 1]);
  const isLong = ['bigint', 'decimal'].includes(type.kind);
  const small = () => (isLong ? BigInt : Number)(random.below(2000) - 900);
  return LENGTHS.map((length, i) => {
    const count = counts[Math.min(i, counts.length - 1)];
    const values = Array.from({ length }, () => (random.chance(wildShare) ? valueOf(type, random) : small()));
    const groups = Int32Array.from(values, () => count - 1 - random.below(Math.min(count, 3000)));
    const vector = vectorOf(
      type,
      values.map((value) => value ?? small()),
    );
    const valid = values.includes(null) ? Uint8Array.from(values, (value) => value !== null) : null;
    return { count, groups, values, vector: { ...vector, valid } };
  });
}

/** The results of the first and the last groups, directly and by way of their states. */
function resultsOf(name, type, batches) {
  const call = bindCall(name, [referenceTo(newAttribute(field('x', type)))], settings);
  const [direct, merged] = [0, 1].map(() => definitionOf(call).accumulator(typedCallOf(call, settings)));
  // The first round leaves memory that is not blank.
  for (const batch of [...(direct.clear ? [...batches.slice(-3), 'clear'] : []), ...batches]) {
    const { count, groups, vector } = batch;
    if (batch === 'clear') direct.clear();
    else
      inSpoiledScratch(() => {
        direct.grow(count);
        direct.add(groups, [vector]);
      });
  }
  return [...new Set(batches.map(({ count }) => count))].flatMap((end) => {
    const start = Math.max(0, end - 3000);
    const groups = Int32Array.from({ length: end - start }, (_, i) => i + (merged.known ?? 0));
    merged.grow((merged.known = groups.at(-1) + 1));
    inSpoiledScratch(() => merged.partial.absorb(groups, direct.partial.states(start, end)));
    const [results, same] = [() => direct.finish(start, end), () => merged.finish(groups[0], merged.known)].map(
      (finish) =>
        valuesOf(
          inSpoiledScratch(() => kept(finish())),
          call.type,
        ),
    );
    expect(same.findIndex((value, i) => !Object.is(value, results[i]))).toBe(-1);
    return results;
  });
}

describe.each(TYPES)('%s', (text) => {
  const type = parseDataType(text);

  test.each([[[1]], [[1, 5]], [[3000]], [[60_000, 60_000, 60_000, 60_000, 60_000, 60_000, 60_000, 500_000]]])(
    'kernels agree with the general loops in %j groups',
    (counts) => {
      for (let seed = 0; seed < SEEDS; seed++) {
        for (const name of ['count', 'sum', 'avg', 'min', 'max']) {
          const batches = batchesOf(
            type,
            counts,
            seededRandom(100 * seed + text.length + name.charCodeAt(1) + counts.at(-1)),
          );
          const borrow = vi.spyOn(KernelModule.prototype, 'borrow');
          const results = resultsOf(name, type, batches);
          const hasKernel = name[0] === 'm' ? type.precision !== 38 : name !== 'count' || counts.at(-1) > 1;
          if (hasKernel) expect(borrow.mock.results.some(({ value }) => value?.kernels.addExactly)).toBe(true);
          vi.stubGlobal('WebAssembly', undefined);
          const expected = resultsOf(name, type, batches);
          vi.unstubAllGlobals();
          borrow.mockRestore();
          expect(
            results.findIndex((value, i) => !Object.is(value, expected[i])),
            `${name}, seed ${seed}`,
          ).toBe(-1);
        }
      }
    },
  );
});

test('a total stays exact as it crosses the limit of a double, up and down', () => {
  const type = parseDataType('bigint');
  const { below, pick } = seededRandom(3);
  const values = Array.from(
    { length: 9000 },
    () => pick([1n, -1n]) * (pick([2n ** 46n, 2n ** 46n, 2n ** 52n, 2n ** 53n]) + BigInt(below(3) - 1)),
  );
  const groups = Int32Array.from(values, (_, i) => i % 900);
  const expected = Array(900).fill(0n);
  values.forEach((value, i) => (expected[groups[i]] += value));
  const batches = [];
  for (let start = 0; start < values.length; start += 3) {
    batches.push({
      count: 900,
      groups: groups.subarray(start, start + 3),
      vector: vectorOf(type, values.slice(start, start + 3)),
    });
  }
  expect(resultsOf('sum', type, batches)).toEqual(expected);
});
