import { Byte } from '../../../values/byte.js';
import { copy } from '../output.js';
import { copyNull, isNull, nullLength, put } from './copy.js';
import { Member, Region } from './layout.js';

/** The lowest and the highest of some indices, leaving -1 aside. If all are that, both are. */
export function bounds(indices: i32, rows: i32): void {
  let lowest: u32 = u32.MAX_VALUE;
  let highest = -1;
  for (let at = indices; at < indices + (rows << 2); at += 4) {
    lowest = min(lowest, load<u32>(at));
    highest = max(highest, load<i32>(at));
  }
  store<u32>(Region.lowest, lowest);
  store<i32>(Region.highest, highest);
}

/**
 *   [7, -1, 9], 7  →  [0, -1, 2]
 */
export function rebase(indices: i32, rows: i32, lowest: i32, to: i32): void {
  for (let at = 0; at < rows << 2; at += 16)
    v128.store(to + at, i32x4.max_s(i32x4.sub(v128.load(indices + at), i32x4.splat(lowest)), i32x4.splat(-1)));
}

/** The place in `ends` of a row's text. */
// @inline
function entryOf(ends: i32, indices: i32, row: i32): i32 {
  return ends + ((indices === 0 ? row : load<i32>(indices + (row << 2))) << 2);
}

/**
 * Each row's members with their prefixes, and then the suffix. With a byte to `open` it, a member without text is left
 * out, and that byte takes the place of the comma that begins the first prefix. It tells whether all fitted.
 */
export function records(
  rows: i32,
  ends: i32,
  valid: i32,
  members: i32,
  count: i32,
  open: i32,
  suffix: i32,
  suffixLength: i32,
  limit: i32,
): bool {
  const last = limit - suffixLength - nullLength(ends);
  for (let row = 0, at = load<i32>(ends); row < rows; row++) {
    if (at > last) return false;
    if (isNull(valid, row)) at = copyNull(at, ends);
    else {
      const start = at;
      for (let member = members; member < members + count * Member.size; member += Member.size) {
        const entry = entryOf(load<i32>(member, Member.ends), load<i32>(member, Member.indices), row);
        const length = load<i32>(entry, 4) - load<i32>(entry);
        if (open !== 0 && length === 0) continue;
        const prefixLength = load<i32>(member, Member.prefixLength);
        if (at + prefixLength + length > last) return false;
        at = copy(copy(at, load<i32>(member, Member.prefix), prefixLength), load<i32>(entry), length);
      }
      if (open !== 0) at = max(at, put(start, open));
      at = copy(at, suffix, suffixLength);
    }
    store<i32>(ends + (row << 2), at, 4);
  }
  return true;
}

/** Each row's elements, with commas between them and a byte on either side. It tells whether all fitted. */
export function lists(
  rows: i32,
  ends: i32,
  valid: i32,
  offsets: i32,
  elementEnds: i32,
  indices: i32,
  open: i32,
  close: i32,
  limit: i32,
): bool {
  const last = limit - nullLength(ends);
  const first = load<i32>(offsets);
  for (let row = 0, at = load<i32>(ends); row < rows; row++) {
    if (at > last) return false;
    if (isNull(valid, row)) at = copyNull(at, ends);
    else {
      const start = at;
      const end = load<i32>(offsets + (row << 2), 4) - first;
      for (let element = load<i32>(offsets + (row << 2)) - first; element < end; element++) {
        const entry = entryOf(elementEnds, indices, element);
        const length = load<i32>(entry, 4) - load<i32>(entry);
        if (at + length > last) return false;
        at = copy(put(at, Byte.comma), load<i32>(entry), length);
      }
      at = put(max(at, put(start, open)), close);
    }
    store<i32>(ends + (row << 2), at, 4);
  }
  return true;
}
