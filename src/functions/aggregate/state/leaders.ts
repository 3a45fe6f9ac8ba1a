import { keptValuesOf } from '../../../expressions/lift.js';
import type { DataType } from '../../../types/data-type.js';
import { viewOf } from '../../../values/byte.js';
import { comparatorOf, compareByteRanges } from '../../../values/compare.js';
import type { Value } from '../../../values/value.js';
import { allocate, checkedSize, fixedLayoutOf, withRoom } from '../../../vector/allocate.js';
import { vectorOf } from '../../../vector/build.js';
import { flat } from '../../../vector/gather.js';
import { bytesOf } from '../../../vector/size.js';
import { bytesVector, type BytesVector, type Vector } from '../../../vector/vector.js';
import { LEAST_WORD, LongLeaders, NumberLeaders } from './fixed-leaders.js';
import { Leaders, type Sign } from './leaders-base.js';
import { significantWords } from './sums.js';

/** The first four bytes, padded with zeros, as a signed number that sorts as they do. */
function prefixOf(view: DataView, start: number, end: number): number {
  if (end - start >= 4) return view.getInt32(start) ^ 0x80000000;
  let prefix = 0;
  for (let i = start; i < end; i++) prefix |= view.getUint8(i) << (24 - 8 * (i - start));
  return prefix ^ 0x80000000;
}

/** Strings and binary. Each group owns a stretch of one buffer, and moves to a larger one when it must. */
class BytesLeaders extends Leaders {
  protected seen = new Uint8Array(0);
  private text = new Uint8Array(0);
  private used = 0;
  /** For each group: where its bytes start, where they end, and where its stretch ends. */
  private bounds = new Int32Array(0);
  /** Flipped when seeking the least, so that a lower prefix always loses. It turns most rows away. */
  private prefixes = new Int32Array(0);

  override get bytes(): number {
    return this.text.length;
  }

  grow(count: number): void {
    this.seen = withRoom(this.seen, count);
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
  protected seen = new Uint8Array(0);
  private readonly best: Value[] = [];
  private readonly comparator = comparatorOf(this.type);
  /** The size of an average value in the batch that had the largest. */
  private valueBytes = 0;

  /** As JavaScript values they take a few times what they do in a vector. */
  override get bytes(): number {
    return 3 * this.valueBytes * this.best.length;
  }

  grow(count: number): void {
    this.seen = withRoom(this.seen, count);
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
