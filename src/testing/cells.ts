import { Decimal } from '../rows/decimal.js';
import { powerOfTen } from '../values/decimal.js';

/** A value in the form in which it is compared. One that must match exactly is just its text. */
export type Cell = string | Amount | Group;

/** A finite number to which the tolerance may apply. */
export interface Amount {
  readonly kind: 'amount';
  readonly value: number;
  readonly original: number | bigint | Decimal;
  /** False for a whole number of unknown type, which matches another such only exactly. */
  readonly isInexact: boolean;
}

/** An `object` is a struct with other names than it should have: only then do names count. */
export interface Group {
  readonly kind: 'array' | 'map' | 'struct' | 'object';
  readonly items: readonly Cell[];
  /** The names of fields, or the keys of a map in sorted order. */
  readonly labels?: readonly string[];
}

export interface Tolerance {
  readonly rtol: number;
  readonly atol: number;
}

export const isGroup = (cell: Cell): cell is Group => typeof cell !== 'string' && cell.kind !== 'amount';
export const labelsCount = ({ kind }: Group): boolean => kind === 'map' || kind === 'object';

export function textOf(cell: Cell): string {
  if (!isGroup(cell)) return typeof cell === 'string' ? cell : String(cell.original);
  const { kind, items, labels } = cell;
  const sign = kind === 'struct' ? '=' : ': ';
  const text = items.map((item, i) => (labels ? labels[i] + sign : '') + textOf(item)).join(', ');
  return kind === 'array' ? `[${text}]` : kind === 'struct' ? `Row(${text})` : `{${text}}`;
}

/**
 * All that must match exactly, as text. The rest is added to `amounts`.
 *
 *   Row(id=1, prices=[1.5, 4])  →  'struct(1,array(~,~))', and 1.5, 4
 */
export function outlineOf(cell: Cell, amounts: Amount[]): string {
  if (typeof cell === 'string') return cell;
  if (cell.kind === 'amount') {
    amounts.push(cell);
    return '~';
  }
  const labels = labelsCount(cell) ? JSON.stringify(cell.labels) : '';
  return `${cell.kind}${labels}(${cell.items.map((item) => outlineOf(item, amounts)).join()})`;
}

const isDouble = ({ original, isInexact }: Amount): boolean => typeof original === 'number' && isInexact;

/** Decimals and bigints may differ in digits that a double does not have. */
function distance(a: Amount, b: Amount): number {
  if (isDouble(a) || isDouble(b)) return Math.abs(a.value - b.value);
  const [x, y] = [a.original, b.original].map((value) =>
    value instanceof Decimal ? value : new Decimal(BigInt(value)),
  );
  const scale = Math.max(x.scale, y.scale);
  const difference = x.unscaled * powerOfTen(scale - x.scale) - y.unscaled * powerOfTen(scale - y.scale);
  return Math.abs(new Decimal(difference, scale).toNumber());
}

export function isClose(actual: Amount, expected: Amount, { rtol, atol }: Tolerance): boolean {
  if (actual.original === expected.original) return true;
  const gap = distance(actual, expected);
  return gap === 0 || ((actual.isInexact || expected.isInexact) && gap <= atol + rtol * Math.abs(expected.value));
}

export function matches(actual: Cell, expected: Cell, tolerance: Tolerance): boolean {
  if (typeof actual === 'string' || typeof expected === 'string') return actual === expected;
  if (actual.kind === 'amount') return expected.kind === 'amount' && isClose(actual, expected, tolerance);
  if (actual.kind !== expected.kind || actual.items.length !== expected.items.length) return false;
  if (labelsCount(actual) && actual.labels?.some((label, i) => label !== expected.labels?.[i])) return false;
  return actual.items.every((item, i) => matches(item, expected.items[i], tolerance));
}
