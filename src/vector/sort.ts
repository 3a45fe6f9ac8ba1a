import { INT, isIntegral } from '../types/data-type.js';
import { allocateToFill, sequenceOf } from './allocate.js';
import { flat, take } from './gather.js';
import { validityOf } from './nulls.js';
import { sortInKernel } from './sort-kernel.js';
import type { SortColumn } from './sort-keys.js';
import { MORE_TEXT, type SortWords, sortWordsOf } from './sort-words.js';
import { fixedVector, type FixedVector, type Validity } from './vector.js';

/** Up to this many rows, insertion beats counting. */
const SHORT_RANGE = 40;
/** About how many rows are worked through between pauses. */
const LONG_RANGE = 1 << 16;
/** The level before the first word, which parts nulls from values. */
const NULLS = -1;

/** Sorts by one word at a time, most significant first, and looks further only where rows still tie. */
class Sorter {
  rows: Int32Array;
  private readonly keys: Int32Array;
  private spareRows: Int32Array = new Int32Array(0);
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
    this.sortColumn(0, length, 0);
  }

  /** Finishes the sort, and pauses after each long stretch of work. */
  *steps(): Generator<void> {
    const { pending, keys } = this;
    while (pending.length > 0) {
      const [start, end, column, level] = pending.splice(-4);
      this.fillKeys(start, end, column, level);
      const isFinal =
        !this.ties &&
        column === this.columns.length - 1 &&
        level !== NULLS &&
        !this.wordsOf(column).continues(level, MORE_TEXT);
      yield* this.radixPasses(start, end, !isFinal);
      for (let from = start, to: number; !isFinal && from < end; from = to) {
        for (to = Math.min(end, from + LONG_RANGE); to < end && keys[to] === keys[to - 1];) to++;
        if (this.ties && to < end) this.ties[to] = column;
        this.sortRuns(from, to, column, level);
        if (end - start > LONG_RANGE) yield;
      }
    }
  }

  private sortColumn(start: number, end: number, column: number): void {
    if (end - start > 1 && column < this.columns.length)
      this.sortLevel(start, end, column, this.validities[column] ? NULLS : 0);
  }

  /** A short range is sorted at once, unless that would recurse deeply. Any other waits its turn. */
  private sortLevel(start: number, end: number, column: number, level: number): void {
    if (end - start > SHORT_RANGE || column > 8 || level % 8 === 7)
      return void this.pending.push(start, end, column, level);
    this.fillKeys(start, end, column, level);
    this.insertionSort(start, end);
    this.sortRuns(start, end, column, level);
  }

  private flipOf(column: number, level: number): number {
    return (level === NULLS ? !this.columns[column].nullsFirst : this.columns[column].descending) ? -1 : 0;
  }

  private wordsOf(column: number): SortWords {
    return (this.words[column] ??= sortWordsOf(this.columns[column].vector, this.columns[column].type));
  }

  private fillKeys(start: number, end: number, column: number, level: number): void {
    const { rows, keys } = this;
    const valid = this.validities[column] as Uint8Array;
    if (level === NULLS) for (let i = start; i < end; i++) keys[i] = valid[rows[i]];
    else this.wordsOf(column).fill(level, rows, start, end, keys);
    if (this.flipOf(column, level)) for (let i = start; i < end; i++) keys[i] = ~keys[i];
  }

  /** Goes on with each run of rows whose keys are equal: to the next word of the column, or to the next column. */
  private sortRuns(start: number, end: number, column: number, level: number): void {
    const { keys, ties } = this;
    for (let first = start, i = start + 1; i <= end; i++) {
      if (i < end && keys[i] === keys[first]) continue;
      if (ties && i < end) ties[i] = column;
      if (i - first > 1) {
        const word = keys[first] ^ this.flipOf(column, level);
        if (level === NULLS ? word === 1 : this.wordsOf(column).continues(level, word))
          this.sortLevel(first, i, column, level + 1);
        else this.sortColumn(first, i, column + 1);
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

  /** Counting passes over just the bits that differ. Unless it `keepsKeys`, only the rows end up in order. */
  private *radixPasses(start: number, end: number, keepsKeys: boolean): Generator<void> {
    const length = end - start;
    if (length <= SHORT_RANGE) return this.insertionSort(start, end);
    const home = { keys: this.keys.subarray(start, end), rows: this.rows.subarray(start, end) };
    let { keys, rows } = home;
    const differing = bitsToSort(keys);
    if (differing === 0) return;
    if (this.spareKeys.length < length)
      [this.spareKeys, this.spareRows] = [new Int32Array(length), new Int32Array(length)];
    if (this.counts.length === 0) this.counts = new Int32Array(1 << 11);
    let [toKeys, toRows]: Int32Array[] = [this.spareKeys, this.spareRows];
    const [low, high] = [31 - Math.clz32(differing & -differing), 32 - Math.clz32(differing)];
    const bits = Math.ceil((high - low) / Math.ceil((high - low) / (length < 2048 ? 8 : 11)));
    for (let shift = low; shift < high; shift += bits) {
      countingPass(
        keys,
        rows,
        keepsKeys || shift + bits < high ? toKeys : null,
        toRows,
        length,
        shift,
        this.counts.subarray(0, 1 << bits),
      );
      [keys, rows, toKeys, toRows] = [toKeys, toRows, keys, rows];
      if (length > LONG_RANGE) yield;
    }
    if (keys === home.keys) return;
    if (keepsKeys) home.keys.set(keys.subarray(0, length));
    if (length === this.rows.length) [this.rows, this.spareRows] = [rows, home.rows];
    else home.rows.set(rows.subarray(0, length));
  }
}

/** The bits in which the keys differ, or none if they are in order already. */
function bitsToSort(keys: Int32Array): number {
  let differing = 0;
  let descents = 0;
  for (let i = 1; i < keys.length; i++) {
    differing |= keys[i] ^ keys[i - 1];
    descents |= +((keys[i] ^ -0x80000000) < (keys[i - 1] ^ -0x80000000));
  }
  return descents === 0 ? 0 : differing;
}

function countingPass(
  keys: Int32Array,
  rows: Int32Array,
  toKeys: Int32Array | null,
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
    if (toKeys !== null) toKeys[at] = keys[i];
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

/** Text that is chosen from a much smaller dictionary sorts as the ranks of its entries do. */
function withRanks(column: SortColumn): SortColumn {
  const { vector, type } = column;
  if (vector.kind !== 'indexed' || vector.base.kind !== 'bytes' || 4 * vector.base.length > vector.length)
    return column;
  const { base, selection } = vector;
  const ties = allocateToFill(Int32Array, base.length);
  const order = sortRows([{ vector: base, type, descending: false, nullsFirst: true }], base.length, ties);
  const ranks = allocateToFill(Int32Array, base.length);
  for (let i = 0, rank = 0; i < base.length; i++) ranks[order[i]] = rank += 1 - ties[i];
  return { ...column, type: INT, vector: take(fixedVector(ranks, base.valid), selection) };
}

/**
 * Returns the row numbers in sorted order; rows that tie keep theirs. It yields now and then, so that its caller can.
 * If given, `ties[i]` receives the number of leading columns in which sorted row `i` equals the one before it.
 */
export function* sortInSteps(
  keys: readonly SortColumn[],
  length: number,
  ties?: Int32Array,
): Generator<void, Int32Array> {
  const columns = keys.map(withRanks);
  const order = yield* sortInKernel(columns, length, ties);
  if (order) return order;
  const skipsLast = !ties && columns.length > 1 && isInOrder(columns[columns.length - 1]);
  const sorter = new Sorter(skipsLast ? columns.slice(0, -1) : columns, length, ties);
  yield* sorter.steps();
  return sorter.rows;
}

/** `sortInSteps`, all at once. */
export function sortRows(columns: readonly SortColumn[], length: number, ties?: Int32Array): Int32Array {
  for (const steps = sortInSteps(columns, length, ties); ;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
