import { checkedSize, withRoom } from '../allocate.js';
import { viewOf } from '../vector.js';
import { HashTable, mix, SLOT } from './hash-table.js';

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

/** Byte strings of over eight bytes. Each lies in an arena, and its slot is (hash, place in the arena, length). */
export class LongBytesTable extends HashTable {
  private arena: Uint8Array = new Uint8Array(0);
  private arenaView = viewOf(this.arena);
  private arenaSize = 0;

  override get bytes(): number {
    return super.bytes + this.arena.byteLength;
  }

  protected hashAt(slots: Int32Array, at: number): number {
    return slots[at];
  }

  /** The string's id. One that is not there gets `newId`, and is added unless that is -1. */
  idOf(view: DataView, start: number, length: number, newId: number): number {
    const { slots } = this;
    const mask = slots.length - SLOT;
    const hash = hashLong(view, start, length);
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
