import { clipped } from '../errors/clipped.js';
import { quoteIfNeeded } from '../types/type-names.js';
import { type Cell, type Group, isGroup, labelsCount, matches, textOf, type Tolerance } from './cells.js';
import { counted, firstLines } from './failure.js';
import type { Comparison, Mismatch } from './mismatches.js';

const MOST_PLACES = 5;
const MOST_MATCHING_ROWS = 5;
const VALUE_LENGTH = 60;
const LEAD_LENGTH = 20;

interface Difference {
  readonly path: string;
  readonly actual?: Cell;
  readonly expected?: Cell;
}

/** The items of a group, by name or key if `isByLabel` and else by position. */
const itemsOf = ({ items, labels }: Group, isByLabel: boolean): Map<string | number, Cell> =>
  new Map(items.map((item, i) => [isByLabel && labels ? labels[i] : i, item]));

const kindOf = ({ kind }: Group): string => (kind === 'object' ? 'struct' : kind);

/** The innermost places at which two values differ. */
function differencesOf({ path, actual, expected }: Difference, tolerance: Tolerance): Difference[] {
  if (actual && expected && matches(actual, expected, tolerance)) return [];
  if (!actual || !expected || !isGroup(actual) || !isGroup(expected) || kindOf(actual) !== kindOf(expected))
    return [{ path, actual, expected }];
  const isByLabel = labelsCount(actual) || labelsCount(expected);
  const [ours, theirs] = [itemsOf(actual, isByLabel), itemsOf(expected, isByLabel)];
  return [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((key) => {
    const name = typeof key === 'number' ? (actual.labels?.[key] ?? expected.labels?.[key]) : key;
    const step = kindOf(actual) === 'struct' && name !== undefined ? `.${quoteIfNeeded(name)}` : `[${key}]`;
    return differencesOf({ path: path + step, actual: ours.get(key), expected: theirs.get(key) }, tolerance);
  });
}

/** Long texts are shown from just before the first character in which they differ. */
function differenceText({ path, actual, expected }: Difference): string {
  const [ours, theirs] = [actual, expected].map((cell) => (cell ? textOf(cell) : 'nothing'));
  let same = 0;
  while (same < ours.length && ours[same] === theirs[same]) same++;
  const shown = (text: string): string =>
    clipped(same < VALUE_LENGTH - LEAD_LENGTH ? text : `…${text.slice(same - LEAD_LENGTH)}`, VALUE_LENGTH);
  return `${clipped(path.replace(/^\./, '')) || 'the row'}: ${shown(ours)}, expected ${shown(theirs)}`;
}

function mismatchText({ actual, expected }: Mismatch, comparison: Comparison): string {
  const ours = actual === undefined ? undefined : comparison.actual[actual];
  const theirs = expected === undefined ? undefined : comparison.expected[expected];
  const places = ours && theirs ? differencesOf({ path: '', actual: ours, expected: theirs }, comparison) : [];
  return [
    ...(ours ? [`+ actual[${actual}]    ${clipped(textOf(ours))}`] : []),
    ...(theirs ? [`- expected[${expected}]  ${clipped(textOf(theirs))}`] : []),
    ...firstLines(places, MOST_PLACES, differenceText).map((line) => `    ${line}`),
  ].join('\n');
}

function matchingLines({ actual }: Comparison, mismatches: readonly Mismatch[]): string[] {
  const differing = new Set(mismatches.map((mismatch) => mismatch.actual));
  const rows = [...actual.keys()].filter((row) => !differing.has(row));
  const lines = firstLines(rows, MOST_MATCHING_ROWS, (row) => `actual[${row}]    ${clipped(textOf(actual[row]))}`);
  return rows.length > 0 ? ['These match:', ...lines.map((line) => `  ${line}`)] : [];
}

interface ReportOptions {
  /** The most mismatches to show. */
  readonly most: number;
  readonly showOnlyDiff: boolean;
  readonly isOnlyOrder: boolean;
}

/** Plain text of bounded length, with no colours. */
export function reportOf(comparison: Comparison, mismatches: readonly Mismatch[], options: ReportOptions): string {
  const count = (side: keyof Mismatch): number => mismatches.filter((mismatch) => mismatch[side] !== undefined).length;
  const summary = options.isOnlyOrder
    ? 'The rows are the same, but in another order.'
    : `The rows differ: ${count('actual')} extra (+) of ${counted(comparison.actual.length, 'actual row')}, ` +
      `${count('expected')} missing (-) of ${comparison.expected.length} expected.`;
  return [
    summary,
    ...firstLines(mismatches, options.most, (mismatch) => mismatchText(mismatch, comparison)),
    ...(options.showOnlyDiff ? [] : matchingLines(comparison, mismatches)),
  ].join('\n');
}
