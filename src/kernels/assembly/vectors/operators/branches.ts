// Puts together the values of a conditional.
import { intAt, setInt } from '../rows.js';
import { placeOf, setConstant, stepOf, storeUpTo } from './operands.js';

/** Overwrites the flagged rows, which have 4, 8 or 16 bytes. */
export function blend(
  result: i32,
  flags: i32,
  count: i32,
  width: i32,
  values: i32,
  a: i32,
  b: i32,
  c: i32,
  d: i32,
): void {
  setConstant(a, b, c, d);
  const step = stepOf(values, 16);
  const rows = 16 / width;
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const rowOfEachByte = i8x16.shr_u(places, ctz(width));
  values = placeOf(values);
  for (let left = count * width; left > 0; left -= 16, result += 16, values += step, flags += rows) {
    const mask = i8x16.neg(i8x16.swizzle(v128.load(flags), rowOfEachByte));
    storeUpTo(result, v128.bitselect(v128.load(values), v128.load(result), mask), left);
  }
}

export function pointAt(indices: i32, flags: i32, rows: i32, count: i32, start: i32, mask: i32): void {
  for (let i = 0; i < count; i++) {
    const row = rows ? intAt(rows, i) : i & mask;
    setInt(indices, i, intAt(indices, i) + ((start + row + 1) & -i32(load<u8>(flags + i)) & ~(row >> 31)));
  }
}

export function placesOf(places: i32, flags: i32, count: i32): void {
  for (let i = 0, place = 0; i < count; i++) {
    const flag = i32(load<u8>(flags + i));
    setInt(places, i, place | (flag - 1));
    place += flag;
  }
}

export function scatter(result: i32, flags: i32, rows: i32, count: i32): void {
  for (let i = 0; i < count; i++) store<u8>(result + intAt(rows, i), load<u8>(flags + i));
}
