// The commonest ways from stored values to what they mean. Each converts those of the batch, to `width` bytes each.
import { Count, Region } from './layout.js';

const JULIAN_DAY_OF_EPOCH: i64 = 2_440_588;
const MICROS_PER_DAY: i64 = 86_400_000_000;

/** It writes sixteen bytes, of which the next value overwrites those that are too many. */
// @inline
function put(to: i32, low: i64, high: i64): void {
  store<i64>(to, low);
  store<i64>(to, high, 8);
}

/** Integers of four or eight bytes. */
export function resize(width: i32, stored: i32, isSigned: bool): void {
  const unused = i64(64 - 8 * stored);
  const end = Region.values + load<i32>(Count.values) * stored;
  let from: i32 = Region.values;
  let to: i32 = Region.converted;
  if (stored === 4 && width === 8 && isSigned) {
    for (; from < end; from += 8, to += 16) v128.store(to, v128.load32x2_s(from));
  }
  for (; from < end; from += stored, to += width) {
    const top = load<i64>(from) << unused;
    put(to, isSigned ? top >> unused : top >>> unused, isSigned ? top >> 63 : 0);
  }
}

/** Strings that are signed integers. Only the last sixteen bytes of each count. It tells whether they all fit. */
export function fromBigEndian(width: i32): bool {
  let excess: i64 = 0;
  const end = load<i32>(Count.values) << 2;
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const backwards = i8x16.sub(i8x16.splat(15), places);
  for (let at = 0, to: i32 = Region.converted; at < end; at += 4, to += width) {
    const start = load<i32>(at, Region.values);
    const last = load<i32>(at, Region.values + 4);
    const sign = i8x16.splat(last > start ? load<i8>(start, Region.text) >> 7 : 0);
    const isStored = i8x16.lt_s(places, i8x16.splat(i8(min(last - start, 16))));
    v128.store(to, v128.bitselect(i8x16.swizzle(v128.load(last, Region.text - 16), backwards), sign, isStored));
    excess |= load<i64>(to, 8) ^ (load<i64>(to) >> 63);
  }
  return width === 16 || excess === 0;
}

export function fromInt96(): void {
  for (let i = 0, count = load<i32>(Count.values); i < count; i++) {
    const days = i64(load<i32>(12 * i, Region.text + 8)) - JULIAN_DAY_OF_EPOCH;
    store<i64>(i << 3, days * MICROS_PER_DAY + load<i64>(12 * i, Region.text) / 1000, Region.converted);
  }
}

/** Timestamps, rounded down. */
export function fromNanoseconds(): void {
  for (let at = 0, end = load<i32>(Count.values) << 3; at < end; at += 8) {
    const nanos = load<i64>(at, Region.values);
    const micros = nanos / 1000;
    store<i64>(at, micros + ((nanos - 1000 * micros) >> 63), Region.converted);
  }
}
