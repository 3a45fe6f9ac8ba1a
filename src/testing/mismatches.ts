import { type Cell, isGroup, matches, type Tolerance } from './cells.js';
import { leftoversOf } from './unordered.js';

export interface Comparison extends Tolerance {
  readonly actual: readonly Cell[];
  readonly expected: readonly Cell[];
}

/** Rows by number: an extra one, a missing one, or one that stands where another was expected. */
export interface Mismatch {
  readonly actual?: number;
  readonly expected?: number;
}

/** Rows that match at the end are set aside first, so that one lost row does not make all after it differ. */
export function orderedMismatches(comparison: Comparison): Mismatch[] {
  const { actual, expected } = comparison;
  let [actualEnd, expectedEnd] = [actual.length, expected.length];
  const isSame = (a: number, e: number): boolean => matches(actual[a], expected[e], comparison);
  let start = 0;
  while (start < Math.min(actualEnd, expectedEnd) && isSame(start, start)) start++;
  while (start < Math.min(actualEnd, expectedEnd) && isSame(actualEnd - 1, expectedEnd - 1))
    [actualEnd, expectedEnd] = [actualEnd - 1, expectedEnd - 1];
  const mismatches: Mismatch[] = [];
  for (let row = start; row < Math.max(actualEnd, expectedEnd); row++) {
    if (row >= actualEnd) mismatches.push({ expected: row });
    else if (row >= expectedEnd) mismatches.push({ actual: row });
    else if (!isSame(row, row)) mismatches.push({ actual: row, expected: row });
  }
  return mismatches;
}

/** From 0 to 1: the share of two values that is the same. */
function likeness(actual: Cell, expected: Cell, tolerance: Tolerance): number {
  if (!isGroup(actual) || !isGroup(expected)) return Number(matches(actual, expected, tolerance));
  const [a, b] = [actual.items, expected.items];
  let sum = 0;
  for (let i = 0; i < a.length && i < b.length; i++) sum += likeness(a[i], b[i], tolerance);
  return a.length + b.length === 0 ? 1 : sum / Math.max(a.length, b.length);
}

/** Each of the first `explained` extra rows is put beside the missing row most like it, if they are half the same. */
export function unorderedMismatches(comparison: Comparison, explained: number): Mismatch[] {
  const { extra, missing } = leftoversOf(comparison.actual, comparison.expected, comparison);
  if (extra.length === 1 && missing.length === 1) return [{ actual: extra[0], expected: missing[0] }];
  const unpaired = new Set(missing);
  const likest = (actual: number) => {
    let best = { actual, expected: -1, score: 0 };
    for (const expected of unpaired) {
      const score = likeness(comparison.actual[actual], comparison.expected[expected], comparison);
      if (score > best.score) best = { actual, expected, score };
    }
    return best;
  };
  const partners = new Map<number, number>();
  for (const choice of extra
    .slice(0, explained)
    .map(likest)
    .sort((a, b) => b.score - a.score)) {
    const { actual, expected, score } = unpaired.has(choice.expected) ? choice : likest(choice.actual);
    if (score >= 0.5 && unpaired.delete(expected)) partners.set(actual, expected);
  }
  const pairs = extra.filter((row) => partners.has(row)).map((actual) => ({ actual, expected: partners.get(actual) }));
  // Extra and missing rows take turns, so that a report that is cut short still shows both.
  const [extraAlone, missingAlone] = [extra.filter((row) => !partners.has(row)), [...unpaired]];
  const mismatches: Mismatch[] = pairs;
  for (let i = 0; i < extraAlone.length || i < missingAlone.length; i++) {
    if (i < extraAlone.length) mismatches.push({ actual: extraAlone[i] });
    if (i < missingAlone.length) mismatches.push({ expected: missingAlone[i] });
  }
  return mismatches;
}
