import { isSurelyUtf8 } from '../../../platform/platform.js';
import type { ByteSink } from '../../../values/byte-sink.js';
import { isUtf8 } from '../../../values/utf8.js';
import { allocate, sequenceOf } from '../../../vector/allocate.js';
import { flat, take } from '../../../vector/gather.js';
import { runsOf } from '../../../vector/runs.js';
import type { BytesVector, IndexedVector, Vector } from '../../../vector/vector.js';
import { type Buffers, moreWords } from './buffers.js';
import { cannotWrite } from './failure.js';

/** Of more than this, only the texts that are picked are copied. */
const MOST_STRETCH_BYTES = 4 << 20;

/** A vector whose texts are held. */
interface Copy {
  readonly source: BytesVector;
  /** What its first text is numbered, or would be. */
  readonly first: number;
  /** Whether any of its texts will do. If not, those that no row picks may still be anything. */
  readonly isSound: boolean;
}

/** Whether all are UTF-8, by a check of the whole and of where each begins. */
function areSurelyUtf8({ offsets, data }: BytesVector, start: number, end: number): boolean {
  const limit = offsets[end];
  for (let i = start; offsets[i] < limit; i++) if ((data[offsets[i]] & 0xc0) === 0x80) return false;
  return isSurelyUtf8(data.subarray(offsets[start], limit));
}

/** The shortest range that holds all the rows. */
function stretchOf(rows: Int32Array): { start: number; end: number } {
  let [least, greatest] = [rows[0], rows[0]];
  for (let i = 1; i < rows.length; i++) {
    least = Math.min(least, rows[i]);
    greatest = Math.max(greatest, rows[i]);
  }
  return { start: least, end: greatest + 1 };
}

/** Returns the bytes of the texts that are picked. */
function fillPicks(picks: Int32Array, rows: Int32Array, first: number, offsets: Int32Array): number {
  let size = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    picks[i] = first + row;
    size += offsets[row + 1] - offsets[row];
  }
  return size;
}

/**
 * Strings or binaries, as texts and a pick among them for each value. So a parent beside its elements, or an entry of a
 * dictionary, is copied and looked up once.
 */
export class PendingTexts {
  readonly data: ByteSink;
  readonly offsets: ByteSink;
  readonly picks: ByteSink;
  plainBytes = 0;
  /** The base of the last indexed vector, and how many rows have been taken from it. */
  private latest?: { readonly base: Vector; taken: number; copy?: Copy };

  constructor(
    private readonly isString: boolean,
    buffers: Buffers,
  ) {
    this.data = buffers.borrow();
    this.offsets = buffers.borrow();
    this.picks = buffers.borrow();
    this.clear();
  }

  clear(): void {
    this.data.size = this.offsets.size = this.picks.size = this.plainBytes = 0;
    this.latest = undefined;
    moreWords(this.offsets, 1)[0] = 0;
  }

  get count(): number {
    return this.picks.size >> 2;
  }

  get textCount(): number {
    return (this.offsets.size >> 2) - 1;
  }

  get heldBytes(): number {
    return this.data.size + this.offsets.size + this.picks.size;
  }

  /** Copies the texts `[start, end)`. */
  private copy(source: BytesVector, start = 0, end = source.length): Copy {
    const { offsets, data } = source;
    const first = this.textCount - start;
    const shift = this.data.size - offsets[start];
    const ends = moreWords(this.offsets, end - start);
    const sourceEnds = offsets.subarray(start + 1, end + 1);
    for (let i = 0; i < ends.length; i++) ends[i] = sourceEnds[i] + shift;
    this.data.append(data, offsets[start], offsets[end]);
    return { source, first, isSound: !this.isString || areSurelyUtf8(source, start, end) };
  }

  private pick({ source, first, isSound }: Copy, rows: Int32Array): void {
    const { offsets, data } = source;
    this.plainBytes += 4 * rows.length + fillPicks(moreWords(this.picks, rows.length), rows, first, offsets);
    if (isSound || rows.every((row) => isUtf8(data.subarray(offsets[row], offsets[row + 1])))) return;
    throw cannotWrite('A string is not valid UTF-8; cast it to binary.');
  }

  /**
   * Copying a stretch of a base in one go pays if about half as many rows are taken from it. Rows that lie all over it,
   * as in a dictionary, count from one vector to the next.
   */
  private copyFor({ base, length, selection }: IndexedVector): Copy | undefined {
    const source = base as BytesVector;
    const { offsets } = source;
    const pays = (rows: number, start: number, end: number): boolean =>
      2 * rows >= end - start && offsets[end] - offsets[start] <= MOST_STRETCH_BYTES;
    const latest = this.latest?.base === base ? this.latest : (this.latest = { base, taken: 0 });
    if (latest.copy) return latest.copy;
    const { start, end } = stretchOf(selection.indices);
    if (2 * (end - start) > source.length && pays((latest.taken += length), 0, source.length))
      return (latest.copy = this.copy(source));
    return pays(length, start, end) ? this.copy(source, start, end) : undefined;
  }

  add(vector: Vector): void {
    if (vector.kind === 'constant')
      return this.pick(this.copy(vector.base as BytesVector), allocate(Int32Array, vector.length));
    if (vector.kind === 'indexed') {
      const copy = this.copyFor(vector);
      if (copy) return this.pick(copy, vector.selection.indices);
      if (vector.selection.repeats) {
        const { heads, members } = runsOf(vector.selection);
        return this.pick(this.copy(flat(take(vector.base, heads))), members.indices);
      }
    }
    this.pick(this.copy(flat(vector)), sequenceOf(vector.length));
  }
}
