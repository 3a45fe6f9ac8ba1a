import type { PartialStates } from '../../../expressions/definition.js';
import { Exact, Form } from '../../../kernels/assembly/groups/layout.js';
import { BINARY, type DataType } from '../../../types/data-type.js';
import { allocateToFill, copyOf } from '../../../vector/allocate.js';
import { nullVector } from '../../../vector/build.js';
import { digitsAt, strideOf } from '../../../vector/decimal-words.js';
import { flat } from '../../../vector/gather.js';
import { validityOf } from '../../../vector/nulls.js';
import { withTwin } from '../../../vector/twins.js';
import {
  type BytesVector,
  fixedVector,
  type NumberArray,
  structVector,
  type StructVector,
  type Validity,
  type Vector,
  wordsOf,
} from '../../../vector/vector.js';
import { Excess, WORD } from './excess.js';
import { type Addends, addendsOf, GroupArrays } from './group-arrays.js';

const EXACT_LIMIT = 2 ** Exact.bits;

/** How many 32-bit words a value of an exact type can fill. */
export function significantWords(type: DataType): number {
  if (type.kind === 'decimal') return strideOf(type);
  return ['bigint', 'dayTime', 'timestamp', 'timestamp_ntz'].includes(type.kind) ? 2 : 1;
}

/** Whole doubles as integers of `stride` words. It gives the greatest size among them. */
const writeWholes = withTwin(
  'writeWholes',
  1,
  (words: Int32Array, numbers: Float64Array, count: number, stride: number): number => {
    let greatest = 0;
    for (let i = 0; i < count; i++) {
      greatest = Math.max(greatest, Math.abs(numbers[i]));
      words[i * stride] = numbers[i];
      words[i * stride + 1] = Math.floor(numbers[i] / WORD);
      if (stride === 4) words[4 * i + 2] = words[4 * i + 3] = words[4 * i + 1] >> 31;
    }
    return greatest;
  },
);

/** Marks the totals that have had a value, and counts them. */
const markTotals = withTwin('markTotals', 1, (valid: Uint8Array, totals: Float64Array, count: number): number => {
  let marked = 0;
  for (let i = 0; i < count; i++) marked += valid[i] = Object.is(totals[i], -0) ? 0 : 1;
  return marked;
});

/** A double for each group, to which rows add. */
abstract class Totals implements PartialStates {
  protected readonly arrays: GroupArrays;

  constructor(empty: number) {
    this.arrays = new GroupArrays(empty);
  }

  grow(count: number): void {
    this.arrays.grow(count);
  }

  clear(): void {
    this.arrays.clear();
  }

  combine(target: number, source: number): void {
    this.arrays.numbers[target] += this.arrays.numbers[source];
  }

  /** As near as a double gets. */
  total(group: number): number {
    return this.arrays.numbers[group];
  }

  protected numbers(start: number, end: number): Float64Array {
    return copyOf(this.arrays.numbers.subarray(start), end - start);
  }

  /** The totals as integers of `stride` words, unless one has a size of `limit` or more. */
  wholes(start: number, end: number, stride: number, limit = Infinity): BigInt64Array | undefined {
    const results = allocateToFill(BigInt64Array, ((end - start) * stride) / 2);
    const numbers = this.arrays.numbers.subarray(start, end);
    return writeWholes(wordsOf(results), numbers, numbers.length, stride) < limit ? results : undefined;
  }

  protected addDoubles(groups: Int32Array, vector: Vector): void {
    const addends = addendsOf(vector);
    this.arrays.add('addDoubles', groups, addends, (start, end) => {
      const [{ numbers }, { valid }, values] = [this.arrays, addends, addends.values as Float64Array];
      for (let i = start; i < end; i++) if (valid === null || valid[i] !== 0) numbers[groups[i]] += values[i] + 0;
    });
  }

  abstract states(start: number, end: number): Vector;

  absorb(groups: Int32Array, states: Vector): void {
    this.addDoubles(groups, states);
  }
}

export class Counts extends Totals {
  constructor() {
    super(0);
  }

  /** Counts the rows that `flags` marks; `null` marks them all. */
  add(groups: Int32Array, flags: Validity): void {
    const { arrays } = this;
    if (arrays.count === 1 && !flags) arrays.numbers[0] += groups.length;
    else {
      arrays.add('countRows', groups, { values: undefined, form: Form.ints, valid: flags }, (start, end) => {
        const { numbers } = arrays;
        for (let i = start; i < end; i++) numbers[groups[i]] += flags === null ? 1 : flags[i];
      });
    }
  }

  states(start: number, end: number): Vector {
    return fixedVector(this.numbers(start, end));
  }
}

/** A total starts as a negative zero, which no sum comes to, so that nothing else need say whether it has had a value. */
export abstract class Sums extends Totals {
  constructor() {
    super(-0);
  }

  abstract add(groups: Int32Array, vector: Vector): void;

  hasValue(group: number): boolean {
    return !Object.is(this.arrays.numbers[group], -0);
  }

  validity(start: number, end: number): Validity {
    const valid = allocateToFill(Uint8Array, end - start);
    return markTotals(valid, this.arrays.numbers.subarray(start, end), valid.length) < valid.length ? valid : null;
  }
}

/** Floats and doubles, added in the order in which they come. */
export class DoubleSums extends Sums {
  add(groups: Int32Array, vector: Vector): void {
    this.addDoubles(groups, vector);
  }

  states(start: number, end: number): Vector {
    return fixedVector(this.numbers(start, end), this.validity(start, end));
  }
}

/** Exact totals of integers, decimals and intervals. What a group's double cannot hold goes to its excess. */
export class ExactSums extends Sums {
  private excess?: Excess;

  add(groups: Int32Array, vector: Vector): void {
    const addends = addendsOf(vector);
    this.arrays.add('addExactly', groups, addends, (start, end) => this.addRows(groups, addends, start, end));
  }

  private addRows(groups: Int32Array, { values, valid, form }: Addends, start: number, end: number): void {
    const stride = form === Form.wide ? 4 : form === Form.longs ? 2 : 0;
    if (stride === 0) {
      for (let i = start; i < end; i++)
        if (valid === null || valid[i] !== 0) this.addNumber(groups[i], (values as NumberArray)[i]);
      return;
    }
    const words = wordsOf(values as BigInt64Array);
    for (let i = start; i < end; i++) {
      if (valid !== null && valid[i] === 0) continue;
      const value = digitsAt(words, i * stride, stride);
      const isSmall = Math.abs(value) < EXACT_LIMIT;
      this.addNumber(groups[i], isSmall ? value : 0);
      if (!isSmall) (this.excess ??= new Excess()).addWords(groups[i], words, i * stride, stride);
    }
  }

  private addNumber(group: number, value: number): void {
    const { numbers } = this.arrays;
    if (Math.abs((numbers[group] += value)) < EXACT_LIMIT) return;
    (this.excess ??= new Excess()).addNumber(group, numbers[group]);
    numbers[group] = 0;
  }

  override clear(): void {
    super.clear();
    this.excess = undefined;
  }

  override combine(target: number, source: number): void {
    this.addNumber(target, this.arrays.numbers[source]);
    this.excess?.combine(target, source);
  }

  override total(group: number): number {
    return this.excess?.has(group) ? Number(this.exactTotal(group)) : super.total(group);
  }

  /** The total if a double holds it exactly, or else NaN. */
  safeTotal(group: number): number {
    return this.excess?.has(group) ? NaN : super.total(group);
  }

  exactTotal(group: number): bigint {
    return BigInt(super.total(group)) + (this.excess?.total(group) ?? 0n);
  }

  override wholes(start: number, end: number, stride: number, limit?: number): BigInt64Array | undefined {
    return this.excess?.hasAny(start, end) ? undefined : super.wholes(start, end, stride, limit);
  }

  states(start: number, end: number): Vector {
    const excess = this.excess?.hasAny(start, end) ? this.excess.states(start, end) : nullVector(BINARY, end - start);
    return structVector(end - start, [fixedVector(this.numbers(start, end)), excess]);
  }

  override absorb(groups: Int32Array, states: Vector): void {
    const [totals, excess] = flat<StructVector>(states).children;
    this.add(groups, totals);
    if (validityOf(excess)?.includes(1) !== false)
      (this.excess ??= new Excess()).absorb(groups, flat<BytesVector>(excess));
  }
}
