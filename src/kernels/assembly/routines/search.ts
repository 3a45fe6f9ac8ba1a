// Tests and measures of text.
import { Wildcard } from './layout.js';
import { eachValue, endOf, first, given, isAscii, readCharacters, second, startOf, third, wordAt } from './rows.js';
import { areEqual, countCharacters, find, stepBack, widthAt } from './utf8.js';

export function length(): i32 {
  readCharacters();
  return eachValue((): i64 => (isAscii ? endOf(0) - startOf(0) : countCharacters(startOf(0), endOf(0))));
}

export function contains(): i32 {
  return eachValue((): i64 => i64(find(startOf(0), endOf(0), startOf(1), endOf(1) - startOf(1)) !== 0));
}

export function startswith(): i32 {
  return eachValue((): i64 => {
    const size = endOf(1) - startOf(1);
    return i64(size <= endOf(0) - startOf(0) && areEqual(startOf(0), startOf(1), size));
  });
}

export function endswith(): i32 {
  return eachValue((): i64 => {
    const size = endOf(1) - startOf(1);
    return i64(size <= endOf(0) - startOf(0) && areEqual(endOf(0) - size, startOf(1), size));
  });
}

export function instr(): i32 {
  readCharacters();
  return eachValue((): i64 => {
    const start = startOf(0);
    const place = find(start, endOf(0), startOf(1), endOf(1) - startOf(1));
    return place === 0 ? 0 : 1 + (isAscii ? place - start : countCharacters(start, place));
  });
}

/** Whether the pattern has a `_`. Without one, each of its segments is plain text. */
let hasBlanks = false;

/** Where the segment `[from, to)` ends if it begins at `at`, or zero. */
// @inline
function matchAt(at: i32, end: i32, from: i32, to: i32): i32 {
  if (!hasBlanks) return to - from <= end - at && areEqual(at, from, to - from) ? at + to - from : 0;
  for (; from < to; from++) {
    const byte = load<u8>(from);
    if (at >= end || (byte !== Wildcard.one && byte !== load<u8>(at))) return 0;
    at += byte === Wildcard.one ? widthAt(at) : 1;
  }
  return at;
}

/** Where the segment's first match ends, or zero. */
// @inline
function findSegment(at: i32, end: i32, from: i32, to: i32): i32 {
  let plain = hasBlanks ? from : to;
  while (plain < to && load<u8>(plain) !== Wildcard.one) plain++;
  for (; (at = find(at, end, from, plain - from)) !== 0; at += widthAt(at)) {
    const after = plain === to ? at + to - from : matchAt(at, end, from, to);
    if (after !== 0 || at >= end) return after;
  }
  return 0;
}

// @inline
function matchesEnd(start: i32, end: i32, from: i32, to: i32): bool {
  if (!hasBlanks) return to - from <= end - start && areEqual(end - (to - from), from, to - from);
  while (to > from) {
    const byte = load<u8>(--to);
    if (end <= start || (byte !== Wildcard.one && byte !== load<u8>(end - 1))) return false;
    end = byte === Wildcard.one ? stepBack(end) : end - 1;
  }
  return true;
}

// @inline
function segmentStart(segment: i32): i32 {
  return first + wordAt(second, segment);
}

/** The pattern comes as `count` segments, which are what lies between its `%`, with their offsets. */
export function like(segments: i32, offsets: i32, count: i32, blanks: bool): i32 {
  given(segments, offsets, count);
  hasBlanks = blanks;
  if (blanks) readCharacters();
  return eachValue((): i64 => {
    const end = endOf(0);
    let at = matchAt(startOf(0), end, first, segmentStart(1));
    if (third === 1) return i64(at === end);
    for (let i = 1; i < third - 1 && at !== 0; i++) at = findSegment(at, end, segmentStart(i), segmentStart(i + 1));
    return i64(at !== 0 && matchesEnd(at, end, segmentStart(third - 1), segmentStart(third)));
  });
}
