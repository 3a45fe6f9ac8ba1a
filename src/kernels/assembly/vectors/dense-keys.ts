// The twins of `engine/join/dense-loops.ts`. Those that take four rows a step stay within their arrays.
import { intAt, setInt } from './rows.js';

// @inline
function placeOf(before: i32, digit: u64, span: i32): i32 {
  return select(before * span + i32(digit), -1, (i32(digit < u64(span)) & i32(before >= 0)) !== 0);
}

/** `digits` are out of range where `isOut` has its bits. */
// @inline
function storePlaces(at: i32, appends: i32, digits: v128, isOut: v128, span: i32): void {
  const before = v128.and(v128.load(at), i32x4.splat(-appends));
  const spans = i32x4.splat(span);
  const misses = v128.or(v128.or(isOut, i32x4.ge_u(digits, spans)), i32x4.shr_s(before, 31));
  v128.store(at, v128.or(i32x4.add(i32x4.mul(before, spans), digits), misses));
}

export function placeInts(places: i32, values: i32, count: i32, appends: i32, least: i32, span: i32): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const digits = i32x4.sub(v128.load(values + (i << 2)), i32x4.splat(least));
    storePlaces(places + (i << 2), appends, digits, i32x4.splat(0), span);
  }
  for (; i < count; i++)
    setInt(places, i, placeOf(intAt(places, i) & -appends, u64(u32(intAt(values, i) - least)), span));
}

export function placeLongs(places: i32, words: i32, count: i32, appends: i32, low: i32, high: i32, span: i32): void {
  const least = (i64(high) << 32) | i64(u32(low));
  const leasts = i64x2.splat(least);
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const a = i64x2.sub(v128.load(words + (i << 3)), leasts);
    const b = i64x2.sub(v128.load(words + (i << 3), 16), leasts);
    const isOut = i32x4.ne(v128.shuffle<i32>(a, b, 1, 3, 5, 7), i32x4.splat(0));
    storePlaces(places + (i << 2), appends, v128.shuffle<i32>(a, b, 0, 2, 4, 6), isOut, span);
  }
  for (; i < count; i++)
    setInt(places, i, placeOf(intAt(places, i) & -appends, u64(load<i64>(words + (i << 3)) - least), span));
}

export function dropNulls(ids: i32, valid: i32, count: i32): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const flags = i32x4.extend_low_i16x8_u(v128.load8x8_u(valid + i));
    v128.store(ids + (i << 2), v128.or(v128.load(ids + (i << 2)), i32x4.sub(flags, i32x4.splat(1))));
  }
  for (; i < count; i++) setInt(ids, i, intAt(ids, i) | (i32(load<u8>(valid + i)) - 1));
}

export function boundPlaces(bounds: i32, places: i32, count: i32): void {
  let least = i32x4.splat(-1);
  let most = least;
  for (let i = 0; i < count; i += i + 4 <= count ? 4 : 1) {
    const some = i + 4 <= count ? v128.load(places + (i << 2)) : v128.load32_splat(places + (i << 2));
    least = i32x4.min_u(least, some);
    most = i32x4.max_s(most, some);
  }
  least = i32x4.min_u(least, v128.shuffle<i32>(least, least, 2, 3, 0, 1));
  most = i32x4.max_s(most, v128.shuffle<i32>(most, most, 2, 3, 0, 1));
  setInt(bounds, 0, min<u32>(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1)));
  setInt(bounds, 1, max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)));
}

export function countRanks(table: i32, pairs: i32, before: i32): i32 {
  for (let at = table; at < table + (pairs << 3); at += 8) {
    store<i32>(at, before, 4);
    before += popcnt(load<i32>(at));
  }
  return before;
}

// @inline
function pairAt(table: i32, place: i32, first: i32): i32 {
  return table + ((((place >> 5) - first) & ~(place >> 31)) << 3);
}

export function setBits(table: i32, places: i32, count: i32, first: i32): void {
  for (let i = 0; i < count; i++) {
    const place = intAt(places, i);
    const at = pairAt(table, place, first);
    store<i32>(at, load<i32>(at) | ((~place >>> 31) << place));
  }
}

export function rankPlaces(places: i32, table: i32, count: i32, first: i32): void {
  for (let i = 0; i < count; i++) {
    const place = intAt(places, i);
    const at = pairAt(table, place, first);
    const upTo = load<i32>(at) << ~place;
    setInt(places, i, (load<i32>(at, 4) + popcnt(upTo) - 1) | ((~upTo | place) >> 31));
  }
}

export function findSetPlaces(places: i32, table: i32, count: i32, first: i32): i32 {
  let found = 0;
  for (let i = 0; i < count; i++) {
    const place = intAt(places, i);
    setInt(places, found, i);
    found += (load<i32>(pairAt(table, place, first)) >>> place) & (~place >>> 31);
  }
  return found;
}
