import { viewOf } from '../../values/byte.js';
import { checkedSize, withRoom } from '../allocate.js';
import { HashTable, mix, SLOT } from './hash-table.js';

/** Eight bytes a step, in two chains that the processor runs side by side. The last step overlaps the one before it. */
function hashLong(view: DataView, start: number, length: number): number {
  const last = (start + length - 8) | 0;
  let low = length;
  let high = 0;
  for (let at = start; at < last; at = (at + 8) | 0) {
    low = Math.imul(low ^ (low >>> 15) ^ view.getInt32(at, true), 0x9e3779b1);
    high = Math.imul(high ^ (high >>> 15) ^ view.getInt32((at + 4) | 0, true), 0x85ebca77);
  }
  return mix(low ^ (low >>> 15) ^ view.getInt32(last, true), mix(high, view.getInt32((last + 4) | 0, true), 0), 0);
}

const differenceAt = (a: DataView, aAt: number, b: DataView, bAt: number): number =>
  (a.getInt32(aAt, true) ^ b.getInt32(bAt, true)) | (a.getInt32((aAt + 4) | 0, true) ^ b.getInt32((bAt + 4) | 0, true));

/** Equal hashes nearly always mean equal text, so it does not stop early. */
function equalLong(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  const last = (length - 8) | 0;
  let difference = differenceAt(a, (aStart + last) | 0, b, (bStart + last) | 0);
  for (let at = 0; at < last; at = (at + 8) | 0) difference |= differenceAt(a, (aStart + at) | 0, b, (bStart + at) | 0);
  return difference === 0;
}

/** A table with less text than this stays in the processor's cache by itself. */
const CACHED_BYTES = 1 << 17;

/** Byte strings of over eight bytes. Each lies in an arena, and its slot is (hash, place in the arena, length). */
export class LongBytesTable extends HashTable {
  private arena: Uint8Array = new Uint8Array(0);
  private arenaView = viewOf(this.arena);
  private arenaSize = 0;
  /** Keeps the compiler from dropping the reads of `prepare`. */
  touched = 0;

  override get bytes(): number {
    return super.bytes + this.arena.byteLength;
  }

  protected hashAt(slots: Int32Array, at: number): number {
    return slots[at];
  }

  /**
   * Hashes the strings in the first `count` of `rows`, and draws their slots and their
   * text into the cache. No step here waits for another's memory, so the processor fetches many at once.
   */
  prepare(view: DataView, offsets: Int32Array, rows: Int32Array, count: number, hashes: Int32Array): void {
    const { slots, arena } = this;
    const mask = slots.length - SLOT;
    for (let i = 0; i < count; i++)
      hashes[i] = hashLong(view, offsets[rows[i]], offsets[rows[i] + 1] - offsets[rows[i]]);
    if (this.arenaSize < CACHED_BYTES) return;
    let touched = 0;
    for (let i = 0; i < count; i++) {
      const at = hashes[i] & mask;
      const place = slots[at + 1];
      touched ^= arena[place] ^ arena[place + Math.max(slots[at + 2] - 1, 0)];
    }
    this.touched = touched;
  }

  /** The string's id. One that is not there gets `newId`, and is added unless that is -1. */
  idOf(view: DataView, start: number, length: number, hash: number, newId: number): number {
    const { slots } = this;
    const mask = slots.length - SLOT;
    for (let at = hash & mask; ; at = (at + SLOT) & mask) {
      const id = slots[at + 3];
      if (id === 0) return newId < 0 ? newId : this.add(at, hash, this.store(view, start, length), length, newId);
      if (
        slots[at] === hash &&
        slots[at + 2] === length &&
        equalLong(view, start, this.arenaView, slots[at + 1], length)
      ) {
        return id - 1;
      }
    }
  }

  private store(view: DataView, start: number, length: number): number {
    const place = this.arenaSize;
    this.arenaSize = checkedSize(place + length);
    if (this.arenaSize > this.arena.length)
      this.arenaView = viewOf((this.arena = withRoom(this.arena, this.arenaSize)));
    const { arenaView } = this;
    const last = length - 4;
    for (let at = 0; at < last; at += 4) arenaView.setInt32(place + at, view.getInt32(start + at, true), true);
    arenaView.setInt32(place + last, view.getInt32(start + last, true), true);
    return place;
  }
}
