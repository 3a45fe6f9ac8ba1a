import { copy } from '../output.js';
import { lengthOf, startOf } from './texts.js';

/** How many of the picks fit in `size` bytes, each after its length. */
export function textsWithin(offsets: i32, picks: i32, count: i32, size: i32): i32 {
  for (let i = 0; i < count; i++) {
    size -= 4 + lengthOf(offsets, load<i32>(picks + (i << 2)));
    if (size < 0) return i;
  }
  return count;
}

export function writeTexts(offsets: i32, data: i32, picks: i32, count: i32, out: i32): i32 {
  for (let i = 0; i < count; i++) {
    const text = load<i32>(picks + (i << 2));
    const length = lengthOf(offsets, text);
    store<i32>(out, length);
    out = copy(out + 4, data + startOf(offsets, text), length);
  }
  return out;
}

/** Rewrites numbers of sixteen bytes, in place, as their low `width` bytes with the highest first. */
export function toBigEndian(values: i32, count: i32, width: i32): void {
  const order = i8x16.sub(i8x16.splat(i8(width - 1)), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  for (let i = 0; i < count; i++) v128.store(values + i * width, i8x16.swizzle(v128.load(values + (i << 4)), order));
}
