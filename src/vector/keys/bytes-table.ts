import { allocate, checkedSize, withRoom } from '../allocate.js';
import { type BytesVector, viewOf } from '../vector.js';
import { HashTable, mix, SLOT } from './hash-table.js';

/** For a length of up to eight bytes, the masks that keep just those bytes of two words. */
const LOW_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);
const HIGH_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1);

/** The last word overlaps the one before it, so nothing past the end is read. */
function hashLong(view: DataView, start: number, length: number): number {
  const last = start + length - 4;
  let hash = length;
  for (let at = start; at < last; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mix(hash, view.getInt32(last, true), 0);
}

function equalLong(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  const last = length - 4;
  for (let at = 0; at < last; at += 4) {
    if (a.getInt32(aStart + at, true) !== b.getInt32(bStart + at, true)) return false;
  }
  return a.getInt32(aStart + last, true) === b.getInt32(bStart + last, true);
}

/** Up to four bytes as a word, for the end of a buffer where a whole word cannot be read. */
function partialWord(data: Uint8Array, start: number, end: number): number {
  let word = 0;
  for (let at = Math.min(end, start + 4) - 1; at >= start; at--) word = (word << 8) | data[at];
  return word;
}

/**
 * Numbers byte strings. One of up to eight bytes lies in its slot as (word, word, length); a longer one lies in an
 * arena, and its slot is (hash, place in the arena, length).
 */
export class BytesTable extends HashTable {
  private arena: Uint8Array = new Uint8Array(0);
  private arenaView = viewOf(this.arena);
  private arenaSize = 0;

  override get bytes(): number {
    return super.bytes + this.arena.byteLength;
  }

  protected hashAt(slots: Int32Array, at: number): number {
    return slots[at + 2] > 8 ? slots[at] : mix(slots[at], slots[at + 1], slots[at + 2]);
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
        ids[i] = this.longId(data, view, start, length, insert);
        slots = this.slots;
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

  private longId(data: Uint8Array, view: DataView, start: number, length: number, insert: boolean): number {
    const { slots } = this;
    const mask = slots.length - SLOT;
    const hash = hashLong(view, start, length);
    for (let at = hash & mask; ; at = (at + SLOT) & mask) {
      const id = slots[at + 3];
      if (id === 0) return insert ? this.add(at, hash, this.store(data, start, length), length) : -1;
      if (
        slots[at] === hash &&
        slots[at + 2] === length &&
        equalLong(view, start, this.arenaView, slots[at + 1], length)
      ) {
        return id - 1;
      }
    }
  }

  private store(data: Uint8Array, start: number, length: number): number {
    const place = this.arenaSize;
    this.arenaSize = checkedSize(place + length);
    if (this.arenaSize > this.arena.length)
      this.arenaView = viewOf((this.arena = withRoom(this.arena, this.arenaSize)));
    const { arena } = this;
    for (let i = 0; i < length; i++) arena[place + i] = data[start + i];
    return place;
  }
}
