import { allocate } from '../allocate.js';
import type { Validity } from '../vector.js';
import { HashTable, mix, SLOT } from './hash-table.js';

/** Row `i` of a column of words is `words[first + i * stride]`. */
export interface Words {
  readonly words: Int32Array;
  readonly first: number;
  readonly stride: number;
}

export const plainWords = (words: Int32Array): Words => ({ words, first: 0, stride: 1 });
export const ZERO_WORDS: Words = { words: new Int32Array(1), first: 0, stride: 0 };

/** Keys `(0…DIRECT, 0)` are looked up by position, which keeps small whole numbers out of the hash table. */
const DIRECT = 1 << 22;

/** Numbers pairs of 32-bit words. */
export class PairTable extends HashTable {
  private direct = new Int32Array(0);

  override get bytes(): number {
    return super.bytes + this.direct.byteLength;
  }

  protected hashAt(slots: Int32Array, at: number): number {
    return mix(slots[at], slots[at + 1], 0);
  }

  /** The id of each row. Without `insert`, -1 for a key that is not there. */
  encode(low: Words, high: Words, valid: Validity, length: number, insert: boolean): Int32Array {
    const ids = allocate(Int32Array, length);
    const { words: lows, stride: lowStride } = low;
    const { words: highs, stride: highStride } = high;
    for (let i = 0, l = low.first, h = high.first; i < length; i++, l += lowStride, h += highStride) {
      const a = lows[l];
      const b = highs[h];
      if (valid !== null && valid[i] === 0) ids[i] = this.idOfNull(insert);
      else if (b === 0 && a >>> 0 < DIRECT) ids[i] = this.directId(a, insert);
      else ids[i] = this.hashedId(a, b, insert);
    }
    return ids;
  }

  private directId(key: number, insert: boolean): number {
    const known = key < this.direct.length ? this.direct[key] : 0;
    if (known !== 0 || !insert) return known - 1;
    if (key >= this.direct.length) {
      const larger = new Int32Array(1 << (32 - Math.clz32(key | 15)));
      larger.set(this.direct);
      this.direct = larger;
    }
    this.direct[key] = ++this.size;
    return this.size - 1;
  }

  private hashedId(a: number, b: number, insert: boolean): number {
    const { slots } = this;
    const mask = slots.length - SLOT;
    for (let at = mix(a, b, 0) & mask; ; at = (at + SLOT) & mask) {
      const id = slots[at + 3];
      if (id === 0) return insert ? this.add(at, a, b, 0) : -1;
      if (slots[at] === a && slots[at + 1] === b) return id - 1;
    }
  }
}
