import { Outcome } from '../../kernels/assembly/vectors/operators/layout.js';
import { viewOf } from '../../values/byte.js';
import { compareByteRanges, compareNumbers } from '../../values/compare.js';
import { type BytesVector } from '../../vector/vector.js';
import type { Doubles, Lane, Words } from './lanes.js';

export const LESS: number = Outcome.less;
export const EQUAL: number = Outcome.equal;
export const GREATER: number = Outcome.greater;

/** The same comparison with its sides swapped. */
export const mirrored = (accepted: number): number =>
  (accepted & EQUAL) | ((accepted & LESS) << 2) | ((accepted & GREATER) >> 2);

/** 1 if the sign of `order` is an accepted outcome. */
export const verdict = (accepted: number, order: number): number => (accepted >> (+(order >= 0) + +(order > 0))) & 1;

export function compareInts({ values: a }: Words, { values: b, mask }: Words, accepted: number, out: Uint8Array): void {
  for (let i = 0; i < out.length; i++) {
    const x = a[i];
    const y = b[i & mask];
    out[i] = (accepted >> (+(x >= y) + +(x > y))) & 1;
  }
}

export function compareLongs(
  { values: a }: Words,
  { values: b, mask }: Words,
  accepted: number,
  out: Uint8Array,
): void {
  for (let i = 0; i < out.length; i++) {
    const at = (i & mask) << 1;
    const xLow = a[2 * i] >>> 0;
    const yLow = b[at] >>> 0;
    const x = a[2 * i + 1];
    const y = b[at + 1];
    const order = 2 * (+(x > y) - +(x < y)) + +(xLow > yLow) - +(xLow < yLow);
    out[i] = verdict(accepted, order);
  }
}

export function compareDecimals({ values: a }: Words, { values: b, mask }: Words, accepted: number, out: Uint8Array) {
  for (let i = 0; i < out.length; i++) {
    const at = (i & mask) << 2;
    let order = a[4 * i + 3] - b[at + 3];
    for (let word = 2; word >= 0 && order === 0; word--) order = (a[4 * i + word] >>> 0) - (b[at + word] >>> 0);
    out[i] = verdict(accepted, order);
  }
}

export function compareDoubles(
  { values: a }: Doubles,
  { values: b, mask }: Doubles,
  accepted: number,
  out: Uint8Array,
) {
  for (let i = 0; i < out.length; i++) {
    const x = a[i];
    const y = b[i & mask];
    // A NaN on the left fails both tests, which makes it the greater, as it should be.
    out[i] = y === y ? (accepted >> (2 - +(x < y) - +(x <= y))) & 1 : verdict(accepted, compareNumbers(x, y));
  }
}

/** Equality with a constant of four bytes or more, a word at a time. The last word goes first: prefixes often agree. */
function equalsWords({ offsets, data }: BytesVector, constant: Uint8Array, out: Uint8Array): void {
  const [text, wanted] = [viewOf(data), viewOf(constant)];
  const last = constant.length - 4;
  const lastWord = wanted.getInt32(last, true);
  for (let i = 0; i < out.length; i++) {
    const start = offsets[i];
    const end = offsets[i + 1];
    if (end < 4 || ((end - start - 4 - last) | (text.getInt32(end - 4, true) ^ lastWord)) !== 0) continue;
    let at = 0;
    while (at < last && text.getInt32(start + at, true) === wanted.getInt32(at, true)) at += 4;
    out[i] = +(at >= last);
  }
}

export function compareBytes(left: BytesVector, right: Lane<BytesVector>, accepted: number, out: Uint8Array): void {
  const { offsets: xOffsets, data: x } = left;
  const { offsets: yOffsets, data: y } = right.values;
  const { mask } = right;
  out.fill(0);
  if (accepted === EQUAL && mask === 0 && yOffsets[1] - yOffsets[0] >= 4) {
    return equalsWords(left, y.subarray(yOffsets[0], yOffsets[1]), out);
  }
  for (let i = 0; i < out.length; i++) {
    const row = i & mask;
    const start = xOffsets[i];
    const end = xOffsets[i + 1];
    if (accepted === EQUAL && end - start !== yOffsets[row + 1] - yOffsets[row]) continue;
    out[i] = verdict(accepted, compareByteRanges(x, start, end, y, yOffsets[row], yOffsets[row + 1]));
  }
}
