import { viewOf } from '../../values/byte.js';
import { allocate } from '../allocate.js';
import { type BytesVector } from '../vector.js';
import { HashTable, mix, SLOT } from './hash-table.js';
import { LongBytesTable } from './long-bytes-table.js';

/** For a length of up to eight bytes, the masks that keep just those bytes of two words. */
const LOW_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);
const HIGH_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1);

/** Up to four bytes as a word, for the end of a buffer where a whole word cannot be read. */
function partialWord(data: Uint8Array, start: number, end: number): number {
  let word = 0;
  for (let at = Math.min(end, start + 4) - 1; at >= start; at--) word = (word << 8) | data[at];
  return word;
}

/** Keys are taken this many at a time: enough to overlap their trips to memory, and few enough to stay in the cache. */
const BLOCK = 256;
const longRows = new Int32Array(BLOCK);
const longHashes = new Int32Array(BLOCK);

/** Puts the rows of a block's long strings in `longRows`, and counts them. */
function findLongRows({ offsets, valid }: BytesVector, rows: Int32Array | null, first: number, end: number): number {
  let count = 0;
  for (let i = first; i < end; i++) {
    const row = rows === null ? i : rows[i];
    if (row < 0) continue;
    longRows[count] = row;
    count = (count + (((8 - offsets[row + 1] + offsets[row]) >>> 31) & (valid === null ? 1 : valid[row]))) | 0;
  }
  return count;
}

/**
 * Numbers byte strings. One of up to eight bytes lies in its slot as (word, word, length). Longer ones have a table of
 * their own, so that they do not spread the short ones over more memory than the processor's cache holds.
 */
export class BytesTable extends HashTable {
  private readonly long = new LongBytesTable();

  override get bytes(): number {
    return super.bytes + this.long.bytes;
  }

  protected hashAt(slots: Int32Array, at: number): number {
    return mix(slots[at], slots[at + 1], slots[at + 2]);
  }

  /** The id of each of `rows`, or of every row. Without `insert`, -1 for a key that is not there. */
  encode(vector: BytesVector, rows: Int32Array | null, insert: boolean): Int32Array {
    const ids = allocate(Int32Array, rows === null ? vector.length : rows.length);
    const view = viewOf(vector.data);
    for (let first = 0; first < ids.length; first += BLOCK) {
      const end = Math.min(ids.length, first + BLOCK);
      this.long.prepare(view, vector.offsets, longRows, findLongRows(vector, rows, first, end), longHashes);
      this.encodeBlock(vector, view, rows, first, end, insert, ids);
    }
    return ids;
  }

  private encodeBlock(
    { offsets, data, valid }: BytesVector,
    view: DataView,
    rows: Int32Array | null,
    first: number,
    end: number,
    insert: boolean,
    ids: Int32Array,
  ): void {
    const lastSafeStart = data.length - 8;
    let { slots } = this;
    for (let i = first, longs = 0; i < end; i++) {
      const row = rows === null ? i : rows[i];
      if (row < 0 || (valid !== null && valid[row] === 0)) {
        ids[i] = this.idOfNull(insert);
        continue;
      }
      const start = offsets[row];
      const length = offsets[row + 1] - start;
      if (length > 8) {
        if ((ids[i] = this.long.idOf(view, start, length, longHashes[longs++], insert ? this.size : -1)) === this.size)
          this.size++;
        continue;
      }
      const safe = start <= lastSafeStart;
      const a = safe ? view.getInt32(start, true) & LOW_MASKS[length] : partialWord(data, start, start + length);
      const b = safe
        ? view.getInt32(start + 4, true) & HIGH_MASKS[length]
        : partialWord(data, start + 4, start + length);
      const mask = slots.length - SLOT;
      for (let at = mix(a, b, length) & mask; ; at = (at + SLOT) & mask) {
        const id = slots[at + 3];
        if (id === 0) {
          ids[i] = insert ? this.add(at, a, b, length) : -1;
          slots = this.slots;
          break;
        }
        if (((slots[at] ^ a) | (slots[at + 1] ^ b) | (slots[at + 2] ^ length)) === 0) {
          ids[i] = id - 1;
          break;
        }
      }
    }
  }
}
