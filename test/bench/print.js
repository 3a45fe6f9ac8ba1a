import { sameValue, sortedRows } from '../harness/compare.js';

/** Sums of doubles depend on the order of addition. */
const TOLERANCE = 1e-9;

export const printLine = (name, cells) =>
  console.log(name.padEnd(28) + cells.map((cell) => cell.padStart(14)).join(''));
export const milliseconds = ({ median }) => `${median.toFixed(median < 10 ? 1 : 0)} ms`;
export const ratio = (slower, faster) => `${(slower.median / faster.median).toFixed(2)}x`;
export const counted = (number) => number.toLocaleString('en');

/** A peer's time, and how many times faster we are. Different answers fail the run. */
export function comparison(ours, theirs) {
  if (!theirs) return ['', ''];
  const agrees = sameValue(sortedRows(ours.rows), sortedRows(theirs.rows), TOLERANCE);
  if (!agrees) process.exitCode = 1;
  return [milliseconds(theirs), agrees ? ratio(theirs, ours) : 'DISAGREES'];
}

export function geometricMean(names, ours, theirs) {
  const logs = names.filter((name) => theirs[name]).map((name) => Math.log(theirs[name].median / ours[name].median));
  return logs.length ? `${Math.exp(logs.reduce((a, b) => a + b) / logs.length).toFixed(2)}x` : '';
}
