import { compareNumbers } from '../../../values/compare.js';
import { allocate, type FixedLayout, fixedLayoutOf } from '../../../vector/allocate.js';
import { fixedVector, type NumberArray, type Vector, wordsOf } from '../../../vector/vector.js';
import { type Addends, addendsOf, GroupArrays } from './group-arrays.js';
import { Leaders } from './leaders-base.js';

/** Values that fit eight bytes, with a kernel for calls that do not ask who won. */
abstract class FixedLeaders extends Leaders {
  protected abstract readonly arrays: GroupArrays;

  protected get seen(): Uint8Array {
    return this.arrays.seen;
  }

  grow(count: number): void {
    this.arrays.grow(count);
  }

  override clear(): void {
    this.arrays.clear();
  }

  challenge(groups: Int32Array, vector: Vector, won?: Uint8Array): void {
    const addends = addendsOf(vector);
    const general = (start: number, end: number): void => this.challengeRows(groups, addends, start, end, won);
    if (won) general(0, groups.length);
    else this.arrays.add(this.sign > 0 ? 'seekGreatest' : 'seekLeast', groups, addends, general);
  }

  protected abstract challengeRows(
    groups: Int32Array,
    addends: Addends,
    start: number,
    end: number,
    won?: Uint8Array,
  ): void;
}

/** Every type that a double holds exactly. */
export class NumberLeaders extends FixedLeaders {
  /** Multiplied by the sign, so that one comparison turns most rows away. NaN where a group is empty. */
  protected readonly arrays = new GroupArrays(NaN, true);

  protected challengeRows(
    groups: Int32Array,
    { values, valid }: Addends,
    start: number,
    end: number,
    won?: Uint8Array,
  ): void {
    const { sign, margin } = this;
    const { numbers: best, seen } = this.arrays;
    for (let i = start; i < end; i++) {
      const group = groups[i];
      const value = (values as NumberArray)[i];
      if (sign * value < best[group] || (valid !== null && valid[i] === 0)) continue;
      if (seen[group] !== 0 && sign * compareNumbers(value, sign * best[group]) < margin) continue;
      best[group] = sign * value;
      seen[group] = 1;
      if (won) won[i] = 1;
    }
  }

  protected compare(a: number, b: number): number {
    return compareNumbers(this.sign * this.arrays.numbers[a], this.sign * this.arrays.numbers[b]);
  }

  protected copy(target: number, source: number): void {
    this.arrays.numbers[target] = this.arrays.numbers[source];
  }

  finish(start: number, end: number): Vector {
    const [{ sign }, best] = [this, this.arrays.numbers];
    const results = allocate((fixedLayoutOf(this.type) as FixedLayout).Class, end - start) as NumberArray;
    for (let i = 0; i < results.length; i++) results[i] = sign * best[start + i];
    return fixedVector(results, this.validity(start, end));
  }
}

export const LEAST_WORD = -0x80000000;
/** The double that has the bits of two such words. */
const LEAST_WORDS = new Float64Array(Int32Array.of(LEAST_WORD, LEAST_WORD).buffer)[0];

/** 64-bit integers, and decimals that fit one. */
export class LongLeaders extends FixedLeaders {
  /** Low and high words, with bits flipped so that the better word is the greater as a signed number. */
  protected readonly arrays = new GroupArrays(LEAST_WORDS, true);
  private readonly highFlip = this.sign >> 1;
  private readonly lowFlip = this.highFlip ^ LEAST_WORD;

  protected challengeRows(
    groups: Int32Array,
    { values, valid }: Addends,
    start: number,
    end: number,
    won?: Uint8Array,
  ): void {
    const words = wordsOf(values as BigInt64Array);
    const { margin, highFlip, lowFlip } = this;
    const { words: best, seen } = this.arrays;
    for (let i = start, at = 2 * start; i < end; i++, at += 2) {
      const group = groups[i];
      const high = words[at + 1] ^ highFlip;
      const bestHigh = best[2 * group + 1];
      if (high < bestHigh) continue;
      const low = words[at] ^ lowFlip;
      if (high === bestHigh && low <= best[2 * group]) {
        if (low < best[2 * group] || (margin > 0 && seen[group] !== 0)) continue;
      }
      if (valid !== null && valid[i] === 0) continue;
      best[2 * group] = low;
      best[2 * group + 1] = high;
      seen[group] = 1;
      if (won) won[i] = 1;
    }
  }

  protected compare(a: number, b: number): number {
    const best = this.arrays.words;
    return this.sign * (best[2 * a + 1] - best[2 * b + 1] || best[2 * a] - best[2 * b]);
  }

  protected copy(target: number, source: number): void {
    const best = this.arrays.words;
    best[2 * target] = best[2 * source];
    best[2 * target + 1] = best[2 * source + 1];
  }

  finish(start: number, end: number): Vector {
    const best = this.arrays.words;
    const results = allocate(BigInt64Array, end - start);
    const words = wordsOf(results);
    for (let group = start, at = 0; group < end; group++, at += 2) {
      words[at] = best[2 * group] ^ this.lowFlip;
      words[at + 1] = best[2 * group + 1] ^ this.highFlip;
    }
    return fixedVector(results, this.validity(start, end));
  }
}
