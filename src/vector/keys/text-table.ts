import { Region, Window } from '../../kernels/assembly/keys/layout.js';
import { allocateToFill, checkedSize } from '../allocate.js';
import { flat } from '../gather.js';
import { bytesVector, type BytesVector, type Vector } from '../vector.js';
import { inWindows, KeySpace, MOST_EXPECTED, Part, slotsFor } from './key-space.js';

/** The bytes of a string's key, which holds a short string whole. */
const ENTRY_BYTES = 16;
/** Strings are copied in about this many bytes at a time, which leaves them in the processor's cache. */
const USUAL_BYTES = 1 << 17;
/** Chosen rows are read from a copy of all their vector, if they are a good share of it and it is no larger than this. */
const MOST_COPIED_WHOLE = 1 << 22;

/** Where `describeText` finds strings. */
type Staged = [base: number, offsets: number, valid: number];

/** Numbers byte strings, with kernels, and gives them back by id. */
export class TextTable {
  size = 0;
  readonly space = new KeySpace();
  private slots = 0;
  private expected = 0;

  clear(): void {
    this.expected = Math.min(this.size, MOST_EXPECTED);
    this.size = this.slots = 0;
    this.space.clear();
  }

  /** The id of each row. Without `insert`, -1 for a key that is not there. */
  encode(vector: Vector, insert: boolean): Int32Array {
    const ids = allocateToFill(Int32Array, vector.length);
    if (vector.kind === 'indexed' && !vector.gathered && vector.base.length <= 4 * vector.length) {
      const base = vector.base as BytesVector;
      const { indices, hasNulls } = vector.selection;
      if (base.offsets[base.length] - base.offsets[0] + 4 * base.length <= MOST_COPIED_WHOLE) {
        this.makeRoom(Math.min(base.length + 1, ids.length), base.offsets[base.length] - base.offsets[0]);
        const staged = this.stage(base, 0, base.length, hasNulls);
        inWindows(0, ids.length, (first, count) => {
          this.space.words.set(indices.subarray(first, first + count), Region.rows >> 2);
          ids.set(this.number(staged, count, true, insert), first);
        });
        return ids;
      }
    }
    const strings = flat<BytesVector>(vector);
    const { offsets } = strings;
    for (let first = 0, count; first < ids.length; first += count) {
      count = Math.min(Window.rows, ids.length - first);
      while (count > 1 && offsets[first + count] - offsets[first] > USUAL_BYTES) count >>= 1;
      this.makeRoom(count, offsets[first + count] - offsets[first]);
      ids.set(this.number(this.stage(strings, first, count, false), count, false, insert), first);
    }
    return ids;
  }

  private makeRoom(keys: number, bytes: number): void {
    const { space } = this;
    space.reserve(Part.entries, (this.size + keys) * ENTRY_BYTES);
    space.reserve(Part.text, space.textSize + bytes);
    const slots = slotsFor(Math.max(this.size + keys, this.expected));
    if (slots <= this.slots) return;
    space.resetSlots(slots);
    this.slots = slots;
    const entries = space.addressOf(Part.entries);
    inWindows(0, this.size, (first, count) => space.kernels.placeText(entries, first, count, slots - 1));
  }

  private stage({ offsets, data, valid }: BytesVector, first: number, count: number, needsValidity: boolean): Staged {
    const { space } = this;
    const text = data.subarray(offsets[first], offsets[first + count]);
    space.reserve(Part.input, 5 * count + text.length + 32);
    const offsetsAt = space.addressOf(Part.input);
    // A copy from shared memory goes byte by byte, unless both sides are aligned alike.
    const textAt = offsetsAt + ((4 * count + 11) & ~7) + (text.byteOffset & 7);
    const validAt = textAt + text.length + 1;
    const { bytes } = space;
    space.words.set(offsets.subarray(first, first + count + 1), offsetsAt >> 2);
    bytes.set(text, textAt);
    bytes[validAt - 1] = 0;
    if (valid) bytes.set(valid.subarray(first, first + count), validAt);
    else if (needsValidity) bytes.fill(1, validAt, validAt + count);
    return [textAt - offsets[first], offsetsAt, valid || needsValidity ? validAt : 0];
  }

  private number([base, offsets, valid]: Staged, count: number, isChosen: boolean, insert: boolean): Int32Array {
    const { space } = this;
    space.kernels.describeText(base, offsets, valid, count, isChosen);
    const [entries, text] = [space.addressOf(Part.entries), space.addressOf(Part.text)];
    this.size = space.kernels.numberText(count, entries, text, this.slots - 1, this.size, insert);
    return space.ids(count);
  }

  /** The strings that have these ids. */
  stringsOf(ids: Int32Array): BytesVector {
    const { space } = this;
    const { kernels, bytes, words } = space;
    const [entries, text, input] = [Part.entries, Part.text, Part.input].map((part) => space.addressOf(part));
    const [offsets, valid] = [allocateToFill(Int32Array, ids.length + 1), allocateToFill(Uint8Array, ids.length)];
    offsets[0] = 0;
    inWindows(0, ids.length, (first, count) => {
      space.ids(count).set(ids.subarray(first, first + count));
      checkedSize(kernels.measureText(entries, count, offsets[first]));
      offsets.set(words.subarray(Region.rows >> 2, (Region.rows >> 2) + count), first + 1);
      valid.set(bytes.subarray(Region.valid, Region.valid + count), first);
    });
    const data = allocateToFill(Uint8Array, offsets[ids.length]);
    for (let first = 0, count; first < ids.length; first += count) {
      const wanted = ids.subarray(first, first + Window.rows);
      space.ids(wanted.length).set(wanted);
      // Each string came in through the input, so it fits there.
      const limit = input + Math.max(USUAL_BYTES, offsets[first + 1] - offsets[first]);
      count = kernels.copyText(entries, text, wanted.length, input, limit);
      data.set(bytes.subarray(input, input + offsets[first + count] - offsets[first]), offsets[first]);
    }
    return bytesVector(offsets, data, valid.includes(0) ? valid : null);
  }
}
