import { copyBytes, copyMatch } from './copy.js';
import { Unpacked } from './layout.js';

/** One call decodes about this much, so that optimized code can take over within a page. */
const STRETCH = 1 << 15;

/** For each tag: the length, the high bits of a near distance, and in the upper half a mask for the distance's bytes. */
const TAGS = i32(memory.data(4 * 256, 4));

let input = 0;

function fillTags(): void {
  for (let tag = 0; tag < 256; tag++) {
    let entry = (tag >> 2) + 1;
    if ((tag & 3) === 1) entry = (((tag >> 2) & 7) + 4) | ((tag >> 5) << 8) | (0xff << 16);
    if ((tag & 3) === 2) entry |= 0xffff << 16;
    store<i32>(TAGS + (tag << 2), entry);
  }
}

// @inline
function distanceAt(from: i32, entry: i32): i32 {
  return (load<i32>(from, 1) & (entry >>> 16)) | (entry & 0x700);
}

/**
 * Literals and matches alternate at random, so a short one of either kind is the same copy from another place. The next
 * tag is loaded for both kinds, without waiting to know which this is. It stops at the first that is not short.
 */
// @inline
function decodeShort(from: i32, end: i32, start: i32, to: i32, pause: i32): i32 {
  let tag = i32(load<u8>(from));
  while (from < end && to < pause) {
    const entry = load<i32>(TAGS + (tag << 2));
    const kind = tag & 3;
    const length = entry & 0xff;
    const distance = distanceAt(from, entry);
    if (((16 - length) | select(0, (distance - length) | (to - start - distance), kind === 0)) < 0) break;
    v128.store(to, v128.load(select(from + 1, to - distance, kind === 0)));
    to += length;
    const afterLiteral = from + (tag >> 2);
    const afterMatch = from + kind;
    tag = select(i32(load<u8>(afterLiteral, 2)), i32(load<u8>(afterMatch, 1)), kind === 0);
    from = select(afterLiteral + 2, afterMatch + 1, kind === 0);
  }
  input = from;
  return to;
}

function decodeStretch(end: i32, start: i32, to: i32, limit: i32): i32 {
  const pause = min(limit, to + STRETCH);
  while ((to = decodeShort(input, end, start, to, pause)) < pause && input < end) {
    const from = input;
    const kind = load<u8>(from) & 3;
    const entry = load<i32>(TAGS + (i32(load<u8>(from)) << 2));
    let length = entry & 0xff;
    if (kind === 0) {
      const extra = max(0, length - 60);
      if (extra) length = i32(load<u64>(from, 1) & ((u64(1) << u64(extra << 3)) - 1)) + 1;
      const first = from + 1 + extra;
      if (length <= 0 || length > min(end - first, limit - to)) return Unpacked.declined;
      copyBytes(to, first, length);
      input = first + length;
    } else {
      const distance = kind === 3 ? load<i32>(from, 1) : distanceAt(from, entry);
      if (distance <= 0 || distance > to - start || length > limit - to) return Unpacked.declined;
      copyMatch(to, distance, length);
      input = from + (kind === 3 ? 5 : 1 + kind);
    }
    to += length;
  }
  return to;
}

export function unsnappy(from: i32, end: i32, to: i32, limit: i32): i32 {
  if (load<i32>(TAGS) === 0) fillTags();
  const start = to;
  while (from < end && load<i8>(from) < 0) from++;
  for (input = from + 1; input < end && to >= 0 && to < limit;) to = decodeStretch(end, start, to, limit);
  return input === end && to <= limit ? to : Unpacked.declined;
}
