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

function decodeStretch(end: i32, start: i32, to: i32, limit: i32): i32 {
  const pause = min(limit, to + STRETCH);
  let from = input;
  while (from < end && to < pause) {
    const tag = i32(load<u8>(from));
    const entry = load<i32>(TAGS + (tag << 2));
    const kind = tag & 3;
    let length = entry & 0xff;
    let distance = (load<i32>(from, 1) & (entry >>> 16)) | (entry & 0x700);
    // Literals and matches alternate at random, so a short one of either kind is the same copy from another place.
    const isLiteral = (kind - 1) >> 31;
    if (((32 - length) | (((distance - length) | (to - start - distance)) & ~isLiteral)) >= 0) {
      const source = ((from + 1) & isLiteral) | ((to - distance) & ~isLiteral);
      const second = v128.load(source, 16);
      v128.store(to, v128.load(source));
      v128.store(to, second, 16);
      from += 1 + kind + (((tag >> 2) + 1) & isLiteral);
    } else if (isLiteral) {
      const extra = max(0, length - 60);
      if (extra) length = i32(load<u64>(from, 1) & ((u64(1) << u64(extra << 3)) - 1)) + 1;
      from += 1 + extra;
      if (length <= 0 || length > min(end - from, limit - to)) return Unpacked.declined;
      copyBytes(to, from, length);
      from += length;
    } else {
      if (kind === 3) distance = load<i32>(from, 1);
      from += kind === 3 ? 5 : 1 + kind;
      if (distance <= 0 || distance > to - start || length > limit - to) return Unpacked.declined;
      copyMatch(to, distance, length);
    }
    to += length;
  }
  input = from;
  return to;
}

export function unsnappy(from: i32, end: i32, to: i32, limit: i32): i32 {
  if (load<i32>(TAGS) === 0) fillTags();
  const start = to;
  while (from < end && load<i8>(from) < 0) from++;
  for (input = from + 1; input < end && to >= 0 && to < limit;) to = decodeStretch(end, start, to, limit);
  return input === end && to <= limit ? to : Unpacked.declined;
}
