import { allocate } from '../allocate.js';
import { type BytesVector, viewOf } from '../vector.js';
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
  encode({ offsets, data, valid, length: all }: BytesVector, rows: Int32Array | null, insert: boolean): Int32Array {
    const count = rows === null ? all : rows.length;
    const ids = allocate(Int32Array, count);
    const view = viewOf(data);
    const lastSafeStart = data.length - 8;
    let { slots } = this;
    for (let i = 0; i < count; i++) {
      const row = rows === null ? i : rows[i];
      if (row < 0 || (valid !== null && valid[row] === 0)) {
        ids[i] = this.idOfNull(insert);
        continue;
      }
      const start = offsets[row];
      const length = offsets[row + 1] - start;
      if (length > 8) {
        if ((ids[i] = this.long.idOf(view, start, length, insert ? this.size : -1)) === this.size) this.size++;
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
    return ids;
  }
}
