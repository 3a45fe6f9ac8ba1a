import { keptValuesOf } from '../../../expressions/lift.js';
import type { DataType } from '../../../types/data-type.js';
import { viewOf } from '../../../values/byte.js';
import { comparatorOf, compareByteRanges, compareNumbers } from '../../../values/compare.js';
import type { Value } from '../../../values/value.js';
import { allocate, checkedSize, type FixedLayout, fixedLayoutOf, withRoom } from '../../../vector/allocate.js';
import { vectorOf } from '../../../vector/build.js';
import { flat } from '../../../vector/gather.js';
import { bytesOf } from '../../../vector/size.js';
import {
  bytesVector,
  type BytesVector,
  fixedVector,
  type FixedVector,
  type NumberArray,
  type Validity,
  type Vector,
  wordsOf,
} from '../../../vector/vector.js';
import { significantWords } from './sums.js';

/** 1 seeks the greatest value and -1 the least. */
export type Sign = 1 | -1;

/** The greatest or least value of each group so far. Nulls never lead. */
abstract class Leaders {
  protected seen = new Uint8Array(0);
  /** The least margin by which a value takes the lead: 0 if a tie is enough. */
  protected readonly margin: number;

  constructor(
    protected readonly type: DataType,
    protected readonly sign: Sign,
    tiesWin: boolean,
  ) {
    this.margin = tiesWin ? 0 : 1;
  }

  /** What it holds beyond a few numbers a group. */
  get bytes(): number {
    return 0;
  }

  grow(count: number): void {
    this.seen = withRoom(this.seen, count);
  }

  /** Lets each row try for the lead of its group, and sets `won[i]` for those that took it. */
  abstract challenge(groups: Int32Array, vector: Vector, won?: Uint8Array): void;
  abstract finish(start: number, end: number): Vector;
  protected abstract compare(a: number, b: number): number;
  protected abstract copy(target: number, source: number): void;

  /** Whether the leader of `source` took the lead of `target`. */
  combine(target: number, source: number): boolean {
    if (!this.seen[source] || (this.seen[target] && this.sign * this.compare(source, target) < this.margin)) {
      return false;
    }
    this.copy(target, source);
    this.seen[target] = 1;
    return true;
  }

  protected validity(start: number, end: number): Validity {
    const valid = this.seen.slice(start, end);
    return valid.includes(0) ? valid : null;
  }
}

/** Every type that a double holds exactly. */
class NumberLeaders extends Leaders {
  /** Multiplied by the sign, so that one comparison turns most rows away. NaN where a group is empty. */
  private best = new Float64Array(0);

  override grow(count: number): void {
    super.grow(count);
    const known = this.best.length;
    this.best = withRoom(this.best, count).fill(NaN, known);
  }

  challenge(groups: Int32Array, vector: Vector, won?: Uint8Array): void {
    const { values, valid } = flat<FixedVector<NumberArray>>(vector);
    // The loop sees two kinds of array at most.
    const numbers = values instanceof Int32Array || values instanceof Float64Array ? values : new Float64Array(values);
    const { best, seen, sign, margin } = this;
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      const value = numbers[i];
      if (sign * value < best[group] || (valid !== null && valid[i] === 0)) continue;
      if (seen[group] !== 0 && sign * compareNumbers(value, sign * best[group]) < margin) continue;
      best[group] = sign * value;
      seen[group] = 1;
      if (won) won[i] = 1;
    }
  }

  protected compare(a: number, b: number): number {
    return compareNumbers(this.sign * this.best[a], this.sign * this.best[b]);
  }

  protected copy(target: number, source: number): void {
    this.best[target] = this.best[source];
  }

  finish(start: number, end: number): Vector {
    const results = allocate((fixedLayoutOf(this.type) as FixedLayout).Class, end - start) as NumberArray;
    for (let i = 0; i < results.length; i++) results[i] = this.sign * this.best[start + i];
    return fixedVector(results, this.validity(start, end));
  }
}

const LEAST_WORD = -0x80000000;

/** 64-bit integers, and decimals that fit one. */
class LongLeaders extends Leaders {
  /** Low and high words, with bits flipped so that the better word is the greater as a signed number. */
  private best = new Int32Array(0);
  private readonly highFlip = this.sign >> 1;
  private readonly lowFlip = this.highFlip ^ LEAST_WORD;

  override grow(count: number): void {
    super.grow(count);
    const known = this.best.length;
    this.best = withRoom(this.best, 2 * count).fill(LEAST_WORD, known);
  }

  challenge(groups: Int32Array, vector: Vector, won?: Uint8Array): void {
    const { values, valid } = flat<FixedVector>(vector);
    const words = wordsOf(values);
    const { best, seen, margin, highFlip, lowFlip } = this;
    for (let i = 0, at = 0; i < groups.length; i++, at += 2) {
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
    const { best } = this;
    return this.sign * (best[2 * a + 1] - best[2 * b + 1] || best[2 * a] - best[2 * b]);
  }

  protected copy(target: number, source: number): void {
    this.best[2 * target] = this.best[2 * source];
    this.best[2 * target + 1] = this.best[2 * source + 1];
  }

  finish(start: number, end: number): Vector {
    const { best } = this;
    const results = allocate(BigInt64Array, end - start);
    const words = wordsOf(results);
    for (let group = start, at = 0; group < end; group++, at += 2) {
      words[at] = best[2 * group] ^ this.lowFlip;
      words[at + 1] = best[2 * group + 1] ^ this.highFlip;
    }
    return fixedVector(results, this.validity(start, end));
  }
}

/** The first four bytes, padded with zeros, as a signed number that sorts as they do. */
function prefixOf(view: DataView, start: number, end: number): number {
  if (end - start >= 4) return view.getInt32(start) ^ 0x80000000;
  let prefix = 0;
  for (let i = start; i < end; i++) prefix |= view.getUint8(i) << (24 - 8 * (i - start));
  return prefix ^ 0x80000000;
}

/** Strings and binary. Each group owns a stretch of one buffer, and moves to a larger one when it must. */
class BytesLeaders extends Leaders {
  private text = new Uint8Array(0);
  private used = 0;
  /** For each group: where its bytes start, where they end, and where its stretch ends. */
  private bounds = new Int32Array(0);
  /** Flipped when seeking the least, so that a lower prefix always loses. It turns most rows away. */
  private prefixes = new Int32Array(0);

  override get bytes(): number {
    return this.text.length;
  }

  override grow(count: number): void {
    super.grow(count);
    this.bounds = withRoom(this.bounds, 3 * count);
    const known = this.prefixes.length;
    this.prefixes = withRoom(this.prefixes, count).fill(LEAST_WORD, known);
  }

  challenge(groups: Int32Array, vector: Vector, won?: Uint8Array): void {
    const { data, offsets, valid } = flat<BytesVector>(vector);
    const { seen, sign, margin, prefixes } = this;
    const view = viewOf(data);
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      const prefix = prefixOf(view, offsets[i], offsets[i + 1]) ^ (sign >> 1);
      if (prefix < prefixes[group] || (valid !== null && valid[i] === 0)) continue;
      if (seen[group] !== 0 && sign * this.compareTo(group, data, offsets[i], offsets[i + 1]) < margin) continue;
      this.store(group, data, offsets[i], offsets[i + 1]);
      prefixes[group] = prefix;
      seen[group] = 1;
      if (won) won[i] = 1;
    }
  }

  private compareTo(group: number, data: Uint8Array, start: number, end: number): number {
    return compareByteRanges(data, start, end, this.text, this.bounds[3 * group], this.bounds[3 * group + 1]);
  }

  private store(group: number, data: Uint8Array, start: number, end: number): void {
    const { bounds } = this;
    const room = bounds[3 * group + 2] - bounds[3 * group];
    if (end - start > room) {
      bounds[3 * group] = this.used;
      bounds[3 * group + 2] = this.used = checkedSize(this.used + Math.max(end - start, 2 * room));
      this.text = withRoom(this.text, this.used);
    }
    const { text } = this;
    let at = bounds[3 * group];
    for (let i = start; i < end; i++) text[at++] = data[i];
    bounds[3 * group + 1] = at;
  }

  protected compare(a: number, b: number): number {
    return this.compareTo(b, this.text, this.bounds[3 * a], this.bounds[3 * a + 1]);
  }

  protected copy(target: number, source: number): void {
    this.store(target, this.text, this.bounds[3 * source], this.bounds[3 * source + 1]);
    this.prefixes[target] = this.prefixes[source];
  }

  finish(start: number, end: number): Vector {
    const { bounds, text } = this;
    const offsets = allocate(Int32Array, end - start + 1);
    for (let group = start, i = 0; group < end; group++, i++) {
      offsets[i + 1] = offsets[i] + bounds[3 * group + 1] - bounds[3 * group];
    }
    const data = allocate(Uint8Array, offsets[end - start]);
    for (let group = start, at = 0; group < end; group++) {
      for (let i = bounds[3 * group]; i < bounds[3 * group + 1]; i++) data[at++] = text[i];
    }
    return bytesVector(offsets, data, this.validity(start, end));
  }
}

/** Arrays, structs and wide decimals. */
class ValueLeaders extends Leaders {
  private readonly best: Value[] = [];
  private readonly comparator = comparatorOf(this.type);
  /** The size of an average value in the batch that had the largest. */
  private valueBytes = 0;

  /** As JavaScript values they take a few times what they do in a vector. */
  override get bytes(): number {
    return 3 * this.valueBytes * this.best.length;
  }

  override grow(count: number): void {
    super.grow(count);
    while (this.best.length < count) this.best.push(null);
  }

  challenge(groups: Int32Array, vector: Vector, won?: Uint8Array): void {
    const { best, seen, sign, margin, comparator } = this;
    this.valueBytes = Math.max(this.valueBytes, bytesOf(vector) / Math.max(vector.length, 1));
    keptValuesOf(vector, this.type).forEach((value, i) => {
      const group = groups[i];
      if (value === null || (seen[group] !== 0 && sign * comparator(value, best[group]) < margin)) return;
      best[group] = value;
      seen[group] = 1;
      if (won) won[i] = 1;
    });
  }

  protected compare(a: number, b: number): number {
    return this.comparator(this.best[a], this.best[b]);
  }

  protected copy(target: number, source: number): void {
    this.best[target] = this.best[source];
  }

  finish(start: number, end: number): Vector {
    return vectorOf(this.type, this.best.slice(start, end));
  }
}

export function leadersOf(type: DataType, sign: Sign, tiesWin = false): Leaders {
  if (type.kind === 'string' || type.kind === 'binary') return new BytesLeaders(type, sign, tiesWin);
  const words = significantWords(type);
  if (!fixedLayoutOf(type) || words > 2) return new ValueLeaders(type, sign, tiesWin);
  return words === 2 ? new LongLeaders(type, sign, tiesWin) : new NumberLeaders(type, sign, tiesWin);
}
