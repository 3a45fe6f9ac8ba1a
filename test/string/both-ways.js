// Holds routines against the general code, which runs when WebAssembly is hidden.
import { afterEach, expect, vi } from 'vitest';
import { Desk } from '../../src/expressions/routines/desk.js';
import { SparkSession } from '../../src/index.js';
import { seededRandom } from '../harness/random.js';

export const TIMES = Number(process.env.FUZZ_TIMES ?? 1);
export const { below, chance, fraction, pick } = seededRandom(4 + TIMES);
export const some = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const orNull = (value) => (chance(0.05) ? null : value);

export const sessionIn = (timeZone = 'UTC', more = {}) =>
  SparkSession.builder
    .master('local[1]')
    .config({ 'flintframe.batchSize': 150, 'spark.sql.session.timeZone': timeZone, ...more })
    .create();

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

function outcomeOf(df, expression) {
  try {
    return df
      .selectExpr(expression)
      .collect()
      .map((row) => row.get(0));
  } catch (error) {
    if (!error.condition) throw error;
    return error.message;
  }
}

/** Checks that both ways agree, and tells what share of the rows each routine settled. */
export function compare(df, expression) {
  vi.stubGlobal('WebAssembly', undefined);
  const expected = outcomeOf(df, expression);
  vi.unstubAllGlobals();
  const run = vi.spyOn(Desk.prototype, 'run');
  expect(outcomeOf(df, expression), expression).toEqual(expected);
  const settled = new Map();
  run.mock.calls.forEach(([{ name }, , length], i) =>
    settled.set(name, (settled.get(name) ?? 0) + length - run.mock.results[i].value.declined.length),
  );
  run.mockRestore();
  return { settled: (name) => (settled.get(name) ?? 0) / df.count(), expected };
}

export function expectSettled(df, expression, name, share = 0.4) {
  const { settled, expected } = compare(df, expression);
  expect(expected).toBeInstanceOf(Array);
  expect(settled(name)).toBeGreaterThan(share);
}
