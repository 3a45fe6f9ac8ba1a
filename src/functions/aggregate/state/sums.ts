import type { PartialStates } from '../../../expressions/definition.js';
import type { DataType } from '../../../types/data-type.js';
import { withRoom } from '../../../vector/allocate.js';
import { strideOf } from '../../../vector/decimal-words.js';
import { flat } from '../../../vector/gather.js';
import { addDoubles, addWideDecimals } from '../../../vector/loops.js';
import { slice } from '../../../vector/slice.js';
import { type FixedVector, type NumberArray, type Validity, type Vector, wordsOf } from '../../../vector/vector.js';
import { doublesOfStates, statesOfDoubles } from './double-states.js';

export const WORD = 2 ** 32;
/** This many 32-bit words add up to no more than 2^52, which leaves a double room to stay exact. */
const ROWS_BETWEEN_CARRIES = 2 ** 20;

/** A count and a total for each group, side by side so that a row touches one cache line. */
export abstract class Sums implements PartialStates {
  protected state = new Float64Array(0);
  protected groupCount = 0;

  constructor(protected readonly stride: number) {}

  grow(count: number): void {
    this.groupCount = Math.max(this.groupCount, count);
    this.state = withRoom(this.state, count * this.stride);
  }

  abstract add(groups: Int32Array, vector: Vector): void;

  combine(target: number, source: number): void {
    const { state, stride } = this;
    for (let i = 0; i < stride; i++) state[target * stride + i] += state[source * stride + i];
  }

  states(start: number, end: number): Vector {
    return statesOfDoubles(this.state, this.stride, start, end);
  }

  absorb(groups: Int32Array, states: Vector): void {
    const { state, stride } = this;
    doublesOfStates(states).forEach((values, field) => {
      for (let i = 0; i < groups.length; i++) state[groups[i] * stride + field] += values[i];
    });
  }

  /** How many values were not null. */
  count(group: number): number {
    return this.state[group * this.stride];
  }

  /** The total, as near as a double gets. */
  total(group: number): number {
    let total = 0;
    for (let i = this.stride - 1; i > 0; i--) total = total * WORD + this.state[group * this.stride + i];
    return total;
  }
}

/** With one group the total stays in a register. */
function addDoublesToOne(state: Float64Array, values: Float64Array, valid: Validity): void {
  let total = state[1];
  let nulls = 0;
  for (let i = 0; i < values.length; i++) {
    if (valid === null || valid[i] !== 0) total += values[i];
    else nulls++;
  }
  state[0] += values.length - nulls;
  state[1] = total;
}

/** Floats and doubles, added in the order in which they come. */
export class DoubleSums extends Sums {
  constructor() {
    super(2);
  }

  add(groups: Int32Array, vector: Vector): void {
    const { values, valid } = flat<FixedVector<NumberArray>>(vector);
    const doubles = values instanceof Float64Array ? values : new Float64Array(values);
    if (this.groupCount === 1) addDoublesToOne(this.state, doubles, valid);
    else addDoubles(this.state, groups, doubles, valid ?? 0, groups.length);
  }
}

function addInt(state: Float64Array, group: number, value: number, present: number): void {
  const at = Math.imul(3, group);
  state[at] += present;
  state[at + 1] += value & -present;
}

function addInts(state: Float64Array, groups: Int32Array, values: Int32Array, valid: Validity): void {
  let i = 0;
  for (const end = valid === null ? groups.length - 3 : 0; i < end; i += 4) {
    addInt(state, groups[i], values[i], 1);
    addInt(state, groups[i + 1], values[i + 1], 1);
    addInt(state, groups[i + 2], values[i + 2], 1);
    addInt(state, groups[i + 3], values[i + 3], 1);
  }
  for (; i < groups.length; i++) addInt(state, groups[i], values[i], valid === null ? 1 : valid[i]);
}

function addIntsToOne(state: Float64Array, values: Int32Array, valid: Validity): void {
  let total = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    const present = valid === null ? 1 : valid[i];
    count += present;
    total += values[i] & -present;
  }
  state[0] += count;
  state[1] += total;
}

function addLongs(state: Float64Array, groups: Int32Array, words: Int32Array, valid: Validity): void {
  if (valid === null) {
    for (let i = 0, word = 0; i < groups.length; i++, word += 2) {
      const at = 4 * groups[i];
      state[at]++;
      state[at + 1] += words[word] >>> 0;
      state[at + 2] += words[word + 1];
    }
    return;
  }
  for (let i = 0; i < groups.length; i++) {
    const present = valid[i];
    const at = 4 * groups[i];
    state[at] += present;
    state[at + 1] += (words[2 * i] & -present) >>> 0;
    state[at + 2] += words[2 * i + 1] & -present;
  }
}

function addLongsToOne(state: Float64Array, words: Int32Array, valid: Validity): void {
  let low = 0;
  let high = 0;
  let count = 0;
  for (let i = 0, at = 0; at < words.length; i++, at += 2) {
    const present = valid === null ? 1 : valid[i];
    count += present;
    low += (words[at] & -present) >>> 0;
    high += words[at + 1] & -present;
  }
  state[0] += count;
  state[1] += low;
  state[2] += high;
}

function addWideDecimalsToOne(state: Float64Array, words: Int32Array, valid: Validity): void {
  let [count, first, second, third, top] = [0, 0, 0, 0, 0];
  for (let i = 0, at = 0; at < words.length; i++, at += 4) {
    const present = valid === null ? 1 : valid[i];
    count += present;
    first += (words[at] & -present) >>> 0;
    second += (words[at + 1] & -present) >>> 0;
    third += (words[at + 2] & -present) >>> 0;
    top += words[at + 3] & -present;
  }
  [count, first, second, third, top].forEach((sum, at) => (state[at] += sum));
}

/** How many 32-bit words a value of an exact type can fill. */
export function significantWords(type: DataType): number {
  if (type.kind === 'decimal') return strideOf(type);
  return ['bigint', 'dayTime', 'timestamp', 'timestamp_ntz'].includes(type.kind) ? 2 : 1;
}

/**
 * Exact totals of integers, decimals and intervals without a `BigInt`. Each 32-bit word of the values is summed in a
 * double of its own, and one more double takes the carries:
 *
 *   total = limb₀ + limb₁ · 2³² + limb₂ · 2⁶⁴ + …
 */
export class ExactSums extends Sums {
  private rowsSinceCarry = 0;

  constructor(type: DataType) {
    super(significantWords(type) + 2);
  }

  add(groups: Int32Array, vector: Vector): void {
    const { values, valid, width } = flat<FixedVector>(vector);
    const words = width < 4 ? new Int32Array(values as NumberArray) : wordsOf(values);
    const step = Math.ceil(width / 4);
    for (let start = 0; start < groups.length; start += ROWS_BETWEEN_CARRIES) {
      const end = Math.min(groups.length, start + ROWS_BETWEEN_CARRIES);
      this.makeRoomFor(end - start);
      const part = words.subarray(start * step, end * step);
      this.addWords(groups.subarray(start, end), part, valid && valid.subarray(start, end));
    }
  }

  private addWords(groups: Int32Array, words: Int32Array, valid: Validity): void {
    const { state, stride } = this;
    if (this.groupCount > 1 && stride === 6) addWideDecimals(state, groups, words, valid ?? 0, groups.length);
    else if (this.groupCount > 1 && stride === 4) addLongs(state, groups, words, valid);
    else if (this.groupCount > 1) addInts(state, groups, words, valid);
    else if (stride === 6) addWideDecimalsToOne(state, words, valid);
    else if (stride === 4) addLongsToOne(state, words, valid);
    else addIntsToOne(state, words, valid);
  }

  private makeRoomFor(rows: number): void {
    this.rowsSinceCarry += rows;
    if (this.rowsSinceCarry <= ROWS_BETWEEN_CARRIES) return;
    this.rowsSinceCarry = rows;
    for (let group = 0; group < this.groupCount; group++) {
      if (this.count(group) >= ROWS_BETWEEN_CARRIES / 2) this.carry(group);
    }
  }

  /** Brings every limb but the last into `[0, 2³²)`. The total stays what it was. */
  private carry(group: number): void {
    const { state, stride } = this;
    for (let at = group * stride + 1; at < (group + 1) * stride - 1; at++) {
      const carried = Math.floor(state[at] / WORD);
      state[at] -= carried * WORD;
      state[at + 1] += carried;
    }
  }

  override combine(target: number, source: number): void {
    this.carry(target);
    super.combine(target, source);
    this.carry(target);
  }

  /** Once carried, a state weighs on the limbs no more than a row does. */
  override states(start: number, end: number): Vector {
    for (let group = start; group < end; group++) this.carry(group);
    return super.states(start, end);
  }

  override absorb(groups: Int32Array, states: Vector): void {
    for (let start = 0; start < groups.length; start += ROWS_BETWEEN_CARRIES) {
      const end = Math.min(groups.length, start + ROWS_BETWEEN_CARRIES);
      this.makeRoomFor(end - start);
      super.absorb(groups.subarray(start, end), slice(states, start, end));
    }
  }

  exactTotal(group: number): bigint {
    let total = 0n;
    for (let i = this.stride - 1; i > 0; i--) total = (total << 32n) + BigInt(this.state[group * this.stride + i]);
    return total;
  }

  /** The total if a double holds it exactly, or else NaN. */
  safeTotal(group: number): number {
    this.carry(group);
    const total = this.total(group);
    return Number.isSafeInteger(total) ? total : NaN;
  }

  /** Writes the low 64 bits of a total of 32- or 64-bit values, and tells whether that is all of it. */
  writeLong(group: number, words: Int32Array, at: number): boolean {
    const { state, stride } = this;
    const first = group * stride + 1;
    const high = Math.floor(state[first] / WORD) + state[first + 1];
    words[at] = state[first];
    words[at + 1] = high;
    return (stride > 3 ? high + state[first + 2] * WORD : high) === words[at + 1];
  }
}
