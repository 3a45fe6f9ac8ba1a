import { type DataType, isIntegral } from '../types/data-type.js';
import { sequenceOf } from './allocate.js';
import { flat } from './gather.js';
import { validityOf } from './nulls.js';
import { type SortWords, sortWordsOf } from './sort-words.js';
import type { FixedVector, Validity, Vector } from './vector.js';

export interface SortColumn {
  readonly vector: Vector;
  readonly type: DataType;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Up to this many rows, insertion beats counting. */
const SHORT_RANGE = 40;
/** The level before the first word, which parts nulls from values. */
const NULLS = -1;

/** Sorts by one word at a time, most significant first, and looks further only where rows still tie. */
class Sorter {
  readonly rows: Int32Array;
  private readonly keys: Int32Array;
  private spareRows = new Int32Array(0);
  private spareKeys = new Int32Array(0);
  private counts = new Int32Array(0);
  private readonly words: SortWords[] = [];
  private readonly validities: Validity[];
  /** Ranges yet to sort, as (start, end, column, level). */
  private readonly pending: number[] = [];

  constructor(
    private readonly columns: readonly SortColumn[],
    length: number,
    private readonly ties?: Int32Array,
  ) {
    this.rows = sequenceOf(length);
    this.keys = new Int32Array(length);
    this.validities = columns.map(({ vector }) => validityOf(vector));
    ties?.fill(columns.length);
    this.startColumn(0, length, 0);
    const { pending } = this;
    while (pending.length > 0) {
      const level = pending.pop() as number;
      const column = pending.pop() as number;
      const end = pending.pop() as number;
      this.refine(pending.pop() as number, end, column, level);
    }
  }

  /** Columns are few, so this may recurse. Words of a text are many, and wait in `pending`. */
  private startColumn(start: number, end: number, column: number): void {
    if (end - start < 2 || column === this.columns.length) return;
    const level = this.validities[column] ? NULLS : 0;
    if (column < 8) this.refine(start, end, column, level);
    else this.pending.push(start, end, column, level);
  }

  private refine(start: number, end: number, column: number, level: number): void {
    const { rows, keys, ties } = this;
    const { vector, type, descending, nullsFirst } = this.columns[column];
    const words = (this.words[column] ??= sortWordsOf(vector, type));
    const valid = this.validities[column] as Uint8Array;
    if (level === NULLS) for (let i = start; i < end; i++) keys[i] = valid[rows[i]];
    else words.fill(level, rows, start, end, keys);
    const flip = (level === NULLS ? !nullsFirst : descending) ? -1 : 0;
    if (flip) for (let i = start; i < end; i++) keys[i] = ~keys[i];
    if (end - start <= SHORT_RANGE) this.insertionSort(start, end);
    else this.radixSort(start, end);
    for (let first = start, i = start + 1; i <= end; i++) {
      if (i < end && keys[i] === keys[first]) continue;
      if (ties && i < end) ties[i] = column;
      if (i - first > 1) {
        const word = keys[first] ^ flip;
        if (!(level === NULLS ? word === 1 : words.continues(level, word))) this.startColumn(first, i, column + 1);
        else if (level < 3) this.refine(first, i, column, level + 1);
        else this.pending.push(first, i, column, level + 1);
      }
      first = i;
    }
  }

  private insertionSort(start: number, end: number): void {
    const { rows, keys } = this;
    for (let i = start + 1; i < end; i++) {
      const key = keys[i];
      const row = rows[i];
      let at = i;
      for (; at > start && keys[at - 1] >>> 0 > key >>> 0; at--) {
        keys[at] = keys[at - 1];
        rows[at] = rows[at - 1];
      }
      keys[at] = key;
      rows[at] = row;
    }
  }

  /** Counting passes over just the bits that differ. */
  private radixSort(start: number, end: number): void {
    const length = end - start;
    const home = { keys: this.keys.subarray(start, end), rows: this.rows.subarray(start, end) };
    let { keys, rows } = home;
    let differing = 0;
    let descents = 0;
    for (let i = 1; i < length; i++) {
      differing |= keys[i] ^ keys[i - 1];
      descents += Number(keys[i] >>> 0 < keys[i - 1] >>> 0);
    }
    if (descents === 0) return;
    if (this.spareKeys.length < length)
      [this.spareKeys, this.spareRows] = [new Int32Array(length), new Int32Array(length)];
    if (this.counts.length === 0) this.counts = new Int32Array(1 << 11);
    let [toKeys, toRows]: Int32Array[] = [this.spareKeys, this.spareRows];
    const [low, high] = [31 - Math.clz32(differing & -differing), 32 - Math.clz32(differing)];
    const bits = Math.ceil((high - low) / Math.ceil((high - low) / (length < 2048 ? 8 : 11)));
    for (let shift = low; shift < high; shift += bits) {
      countingPass(keys, rows, toKeys, toRows, length, shift, this.counts.subarray(0, 1 << bits));
      [keys, rows, toKeys, toRows] = [toKeys, toRows, keys, rows];
    }
    if (keys === home.keys) return;
    home.keys.set(keys.subarray(0, length));
    home.rows.set(rows.subarray(0, length));
  }
}

function countingPass(
  keys: Int32Array,
  rows: Int32Array,
  toKeys: Int32Array,
  toRows: Int32Array,
  length: number,
  shift: number,
  counts: Int32Array,
): void {
  const mask = counts.length - 1;
  counts.fill(0);
  for (let i = 0; i < length; i++) counts[(keys[i] >>> shift) & mask]++;
  for (let digit = 0, sum = 0; digit <= mask; digit++) {
    const count = counts[digit];
    counts[digit] = sum;
    sum += count;
  }
  for (let i = 0; i < length; i++) {
    const at = counts[(keys[i] >>> shift) & mask]++;
    toKeys[at] = keys[i];
    toRows[at] = rows[i];
  }
}

/** Whether whole numbers rise already. As a last key they then settle ties just as the rows' own order does. */
function isInOrder({ vector, type, descending }: SortColumn): boolean {
  if (descending || !isIntegral(type)) return false;
  const { values, valid } = flat<FixedVector>(vector);
  let i = 1;
  while (i < values.length && values[i - 1] <= values[i]) i++;
  return !valid && i >= values.length;
}

/**
 * The row numbers in sorted order; rows that tie keep theirs. If given, `ties[i]` receives the number of leading
 * columns in which sorted row `i` equals the one before it.
 */
export function sortRows(columns: readonly SortColumn[], length: number, ties?: Int32Array): Int32Array {
  const last = columns.at(-1);
  return new Sorter(
    !ties && columns.length > 1 && last && isInOrder(last) ? columns.slice(0, -1) : columns,
    length,
    ties,
  ).rows;
}
