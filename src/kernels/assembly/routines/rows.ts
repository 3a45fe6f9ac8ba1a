// The loops over rows, and what a function of one row sees of them.
import { copy } from '../output.js';
import { Argument, Region, Slack } from './layout.js';
import { isAsciiRange, isUtf8Range } from './utf8.js';

let rows = 0;
let validity = 0;
let declined = 0;
let results = 0;
let resultWidth = 0;
let textStart = 0;
let textLimit = 0;
let isDeclined = false;
/** Whether rows must be checked for bytes that are not UTF-8. */
let isChecked = false;

export let argumentCount = 0;
export let row = 0;
/** For a routine that has called `readCharacters`: whether each byte of the row's text is a character. */
export let isAscii = false;

/** The numbers that the routine was called with. A function of a row cannot close over them. */
export let first = 0;
export let second = 0;
export let third = 0;
export let fourth = 0;

/** Where the end of the next element of a list goes. */
let nextEnd = 0;
let endsLimit = 0;

/**
 * Describes the batch. `resultsAt` takes values of `width` bytes, or offsets. Text goes in `[text, ends)`, and the offsets of
 * the elements of lists in `[ends, limit)`.
 */
export function open(
  count: i32,
  args: i32,
  valid: i32,
  declinedAt: i32,
  resultsAt: i32,
  width: i32,
  text: i32,
  ends: i32,
  limit: i32,
): void {
  rows = count;
  argumentCount = args;
  validity = valid;
  declined = declinedAt;
  results = resultsAt;
  resultWidth = width;
  textStart = text;
  textLimit = ends - Slack.bytes;
  store<i32>(ends, 0);
  nextEnd = ends + 4;
  endsLimit = limit;
  isChecked = false;
}

export function given(a: i32, b: i32 = 0, c: i32 = 0, d: i32 = 0): void {
  first = a;
  second = b;
  third = c;
  fourth = d;
}

/** Leaves the row to the general code, whatever its function goes on to give. */
// @inline
export function decline(): i32 {
  isDeclined = true;
  return 0;
}

// @inline
export function wordAt(array: i32, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

// @inline
function about(argument: i32, word: Argument): i32 {
  return wordAt(Region.arguments, argument * Argument.words + word);
}

// @inline
function offsetOf(argument: i32, index: i32): i32 {
  return about(argument, Argument.base) + wordAt(about(argument, Argument.values), index);
}

// @inline
export function startOf(argument: i32): i32 {
  return offsetOf(argument, row & about(argument, Argument.mask));
}

// @inline
export function endOf(argument: i32): i32 {
  return offsetOf(argument, (row & about(argument, Argument.mask)) + 1);
}

// @inline
export function isNull(argument: i32): bool {
  const valid = about(argument, Argument.valid);
  return valid !== 0 && load<u8>(valid + (row & about(argument, Argument.mask))) === 0;
}

// @inline
export function placeOf(argument: i32): i32 {
  return about(argument, Argument.values) + (row & about(argument, Argument.mask)) * about(argument, Argument.width);
}

// @inline
export function intOf(argument: i32): i32 {
  return load<i32>(placeOf(argument));
}

/** A signed value of any width. One that needs more than 64 bits is declined. */
// @inline
export function longOf(argument: i32): i64 {
  const place = placeOf(argument);
  const width = about(argument, Argument.width);
  const unused = i64(64 - (min(width, 8) << 3));
  const value = (load<i64>(place) << unused) >> unused;
  if (width === 16 && load<i64>(place, 8) !== value >> 63) decline();
  return value;
}

/** Declines the rows whose text is not UTF-8, and keeps `isAscii` up to date. */
export function readCharacters(): void {
  isAscii = true;
  for (let i = 0; i < argumentCount && isAscii; i++) {
    const count = about(i, Argument.mask) === 0 ? 1 : rows;
    if (about(i, Argument.width) === 0) isAscii = isAsciiRange(offsetOf(i, 0), offsetOf(i, count));
  }
  isChecked = !isAscii;
}

function checkCharacters(): bool {
  isAscii = true;
  for (let i = 0; i < argumentCount; i++) {
    if (about(i, Argument.width) !== 0 || isAsciiRange(startOf(i), endOf(i))) continue;
    isAscii = false;
    if (!isUtf8Range(startOf(i), endOf(i))) return false;
  }
  return true;
}

/** Whether the row is to be worked out. */
// @inline
function beginRow(): bool {
  isDeclined = false;
  if (validity !== 0 && load<u8>(validity + row) === 0) return false;
  if (isChecked) isDeclined = !checkCharacters();
  return !isDeclined;
}

/** Lists the row if it was declined, and gives the new length of that list. */
// @inline
function endRow(count: i32): i32 {
  if (isDeclined) store<i32>(declined + (count++ << 2), row);
  return count;
}

/** For results of a fixed width. */
export function eachValue(work: () => i64): i32 {
  let count = 0;
  for (row = 0; row < rows; row++) {
    const value = beginRow() ? work() : 0;
    // What a narrow value does not need is overwritten by the rows after it.
    const place = results + row * resultWidth;
    store<i64>(place, value);
    if (resultWidth === 16) store<i64>(place, value >> 63, 8);
    count = endRow(count);
  }
  return count;
}

/** For results that are text. `write` is given where to begin, and says where it ended. */
export function eachText(write: (to: i32) => i32): i32 {
  let count = 0;
  let to = textStart;
  store<i32>(results, 0);
  for (row = 0; row < rows; row++) {
    if (beginRow() && hasRoom(to, 0)) {
      const end = write(to);
      if (!isDeclined) to = end;
    }
    store<i32>(results + (row << 2), to - textStart, 4);
    count = endRow(count);
  }
  return count;
}

/** For lists of text. `write` calls `endElement` after each. */
export function eachList(write: (to: i32) => i32): i32 {
  let count = 0;
  let to = textStart;
  const firstEnd = nextEnd;
  store<i32>(results, 0);
  for (row = 0; row < rows; row++) {
    // No list has more elements than its text has bytes, and two.
    if (beginRow() && (endOf(0) - startOf(0) + 2 < (endsLimit - nextEnd) >> 2 || decline())) {
      const before = nextEnd;
      const end = write(to);
      if (isDeclined) nextEnd = before;
      else to = end;
    }
    store<i32>(results + (row << 2), (nextEnd - firstEnd) >> 2, 4);
    count = endRow(count);
  }
  return count;
}

/** With no branch on `isEnd`. */
// @inline
export function endElement(to: i32, isEnd: bool = true): i32 {
  store<i32>(nextEnd, to - textStart);
  nextEnd += i32(isEnd) << 2;
  return to;
}

/** Declines the row if there is none. */
// @inline
export function hasRoom(to: i32, size: i64): bool {
  return size <= i64(textLimit - to) || decline() !== 0;
}

/** Adds `[start, end)` to the row's text. */
// @inline
export function append(to: i32, start: i32, end: i32): i32 {
  return hasRoom(to, end - start) ? copy(to, start, end - start) : to;
}
