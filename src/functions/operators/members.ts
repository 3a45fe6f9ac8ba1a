// The constants of an IN list as a hash table, in one array that a kernel can read too: the slots, and then the members.
import { Members } from '../../kernels/assembly/vectors/operators/layout.js';
import { compareByteRanges } from '../../values/compare.js';
import { DECLINED, optionalKernel, textOf } from '../../vector/operands.js';
import type { BytesVector, FixedVector, FlatVector } from '../../vector/vector.js';
import { wordLane } from './lanes.js';

/** Says of each row whether it is among the members. */
export type Probe = (rows: FlatVector, out: Uint8Array) => void;

const findWords = optionalKernel('findWords');
const findTexts = optionalKernel('findTexts');

/** Slots hold row numbers, or -1. They are a quarter full at most, and `extra` words follow them. */
function tableOf(count: number, extra: number, hashAt: (row: number) => number) {
  const shift = Math.min(Math.clz32(4 * count), 32 - Members.leastBits);
  const last = -1 >>> shift;
  const table = new Int32Array(last + 1 + extra).fill(-1);
  for (let row = 0; row < count; row++) {
    let slot = hashAt(row) >>> shift;
    while (table[slot] >= 0) slot = (slot + 1) & last;
    table[slot] = row;
  }
  return { table, shift, last };
}

function hashBytes(data: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ data[at], Members.mix);
  return hash;
}

export function bytesProbe({ offsets: bounds, data: members, length }: BytesVector): Probe {
  const hashAt = (row: number): number => hashBytes(members, bounds[row], bounds[row + 1]);
  const { table, shift, last } = tableOf(length, bounds.length + Math.ceil(members.length / 4), hashAt);
  table.set(bounds, last + 1);
  new Uint8Array(table.buffer).set(members, 4 * (last + 1 + bounds.length));
  return (rows, out) => {
    const { offsets, data } = rows as BytesVector;
    if (findTexts(out, offsets, textOf(rows as BytesVector), out.length, table, shift, length) !== DECLINED) return;
    for (let i = 0; i < out.length; i++) {
      let slot = hashBytes(data, offsets[i], offsets[i + 1]) >>> shift;
      out[i] = 0;
      for (let member; !out[i] && (member = table[slot]) >= 0; slot = (slot + 1) & last)
        out[i] = +!compareByteRanges(data, offsets[i], offsets[i + 1], members, bounds[member], bounds[member + 1]);
    }
  };
}

export function wordsProbe(vector: FixedVector): Probe {
  const stride = Math.max(vector.width >> 2, 1);
  const members = wordLane(vector).values;
  const hashAt = (words: Int32Array, at: number): number =>
    Math.imul(words[at] + (words[at + (stride >> 1)] << 1), Members.mix);
  const { table, shift, last } = tableOf(vector.length, members.length, (row) => hashAt(members, row * stride));
  table.set(members, last + 1);
  return (rows, out) => {
    const words = wordLane(rows).values;
    if (vector.length > 0 && findWords(out, words, out.length, 4 * stride, table, shift) !== DECLINED) return;
    for (let i = 0; i < out.length; i++) {
      let slot = hashAt(words, i * stride) >>> shift;
      out[i] = 0;
      for (let member; !out[i] && (member = table[slot]) >= 0; slot = (slot + 1) & last) {
        let difference = 0;
        for (let word = 0; word < stride; word++)
          difference |= words[i * stride + word] ^ members[member * stride + word];
        out[i] = +(difference === 0);
      }
    }
  };
}
