// The text of cells, without their quotes and escapes.
import { Byte } from '../../../values/byte.js';
import { escape, nullLength, quote, trimsEnd, trimsStart } from './dialect.js';
import { Mark, Region, Validity } from './layout.js';
import { leadsOf, spans } from './masks.js';
import { nextFilled } from './sparse.js';

/** For each mask of eight bytes to drop, the places of those that stay. It is filled on first use. */
const KEPT_PLACES = memory.data(8 * 256);

function fillKeptPlaces(): void {
  for (let dropped = 0; dropped < 256; dropped++) {
    for (let place = 0, kept = 0; place < 8; place++)
      if (((dropped >> place) & 1) === 0) store<u8>((dropped << 3) + kept++, place, KEPT_PLACES);
  }
}

/** Copies what lies between a cell's quotes, less the first byte of each pair, and returns where the copy ends. */
export function unescape(at: i32, end: i32, target: i32): i32 {
  if (load<i64>(KEPT_PLACES) === 0) fillKeptPlaces();
  const quoteMarks = i8x16.splat(quote as i8);
  const escapeMarks = i8x16.splat(select(quote, escape, escape === Mark.none) as i8);
  for (let isSecond = 0; at < end; at += 16) {
    const block = v128.load(at);
    const length = min(end - at, 16);
    const quotes = i8x16.bitmask(i8x16.eq(block, quoteMarks));
    const marks = quotes | i8x16.bitmask(i8x16.eq(block, escapeMarks));
    const firsts = marks & ~isSecond & ((1 << length) - 1);
    let dropped = firsts & i32(spans(firsts));
    if (marks !== quotes) {
      // An escape before anything else is text.
      const next: i32 = load<u8>(at, 16);
      dropped = i32(leadsOf(firsts)) & ((marks >> 1) | (i32(next === quote || next === escape) << 15));
    }
    isSecond = dropped >> 15;
    const low = dropped & 0xff;
    v128.store(target, i8x16.swizzle(block, v128.load64_zero(low << 3, KEPT_PLACES)));
    const high = i8x16.swizzle(v128.load(at, 8), v128.load64_zero((dropped >> 8) << 3, KEPT_PLACES));
    v128.store(target + 8 - popcnt(low), high);
    target += length - popcnt(dropped);
  }
  return target;
}

/** Where the end of a record's cell is noted, or zero if that cell is empty or missing. */
// @inline
export function placeOf(record: i32, column: i32): i32 {
  if (column >= load<i32>(record << 3, Region.records + 4)) return 0;
  const place = load<i32>(record << 3, Region.records) + (column << 2);
  return select(0, place, load<i32>(place) === load<i32>(place - 4) + 1);
}

// @inline
export function trimmedStart(at: i32, end: i32): i32 {
  if (trimsStart) while (at < end && i32(load<u8>(at)) <= Byte.space) at++;
  return at;
}

// @inline
export function trimmedEnd(start: i32, at: i32): i32 {
  if (trimsEnd) while (at > start && i32(load<u8>(at - 1)) <= Byte.space) at--;
  return at;
}

// @inline
export function isNullText(start: i32, end: i32): bool {
  if (end - start !== nullLength) return false;
  let same = 0;
  while (same < nullLength && load<u8>(start + same) === load<u8>(same, Region.nullText)) same++;
  return same === nullLength;
}

/** Makes a column of strings, and marks the valid ones. */
export function copyStrings(column: i32): void {
  const records = load<i32>(Region.recordCount);
  let size = 0;
  let filled = 0;
  for (let record = 0; ; record++) {
    const next = nextFilled(column, record, records);
    store<i32>(record << 2, size, Region.values);
    for (; record < next; record++) store<i32>(record << 2, size, Region.values + 4);
    if (record === records) break;
    const place = placeOf(record, column);
    if (place === 0) continue;
    const target = Region.strings + size;
    let start = load<i32>(place - 4) + 1;
    let end = load<i32>(place);
    if (i32(load<u8>(start)) === quote) {
      end = unescape(start + 1, end - 1, target);
      start = target;
    } else {
      start = trimmedStart(start, end);
      end = trimmedEnd(start, end);
      if (start === end) continue;
      for (let copied = 0; copied < end - start; copied += 16) v128.store(target + copied, v128.load(start + copied));
    }
    if (isNullText(start, end)) continue;
    store<u8>(record, Validity.value, Region.valid);
    filled++;
    size += end - start;
  }
  store<i32>(Region.filled, filled);
}
