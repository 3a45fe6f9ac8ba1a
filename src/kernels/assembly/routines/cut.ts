// Functions that give one piece of their text.
import { Byte } from '../../../values/byte.js';
import { Side } from './layout.js';
import {
  append,
  argumentCount,
  decline,
  eachText,
  endOf,
  first,
  given,
  intOf,
  isAscii,
  readCharacters,
  startOf,
} from './rows.js';
import { areEqual, countCharacters, find, skipCharacters, stepBack, widthAt } from './utf8.js';

// @inline
function skip(at: i32, end: i32, count: i32): i32 {
  return isAscii ? at + min(count, end - at) : skipCharacters(at, end, count);
}

// @inline
function cut(to: i32, position: i32, count: i32): i32 {
  const start = startOf(0);
  const end = endOf(0);
  let skipped = position > 0 ? position - 1 : position;
  if (position < 0) skipped += isAscii ? end - start : countCharacters(start, end);
  const from = skip(start, end, max(skipped, 0));
  return append(to, from, skip(from, end, max(max(count, 0) + min(skipped, 0), 0)));
}

export function substring(): i32 {
  readCharacters();
  return eachText((to: i32): i32 => cut(to, intOf(1), intOf(2)));
}

export function left(): i32 {
  readCharacters();
  return eachText((to: i32): i32 => cut(to, 1, intOf(1)));
}

export function right(): i32 {
  readCharacters();
  return eachText((to: i32): i32 => cut(to, -intOf(1), intOf(1)));
}

// @inline
function isUnwanted(at: i32): bool {
  return find(startOf(1), endOf(1), at, widthAt(at)) !== 0;
}

function trimSpaces(to: i32): i32 {
  let start = startOf(0);
  let end = endOf(0);
  if (first & Side.leading) while (start < end && load<u8>(start) === Byte.space) start++;
  if (first & Side.trailing) while (start < end && load<u8>(end - 1) === Byte.space) end--;
  return append(to, start, end);
}

function trimCharacters(to: i32): i32 {
  let start = startOf(0);
  let end = endOf(0);
  if (first & Side.leading) while (start < end && isUnwanted(start)) start += widthAt(start);
  if (first & Side.trailing) while (start < end && isUnwanted(stepBack(end))) end = stepBack(end);
  return append(to, start, end);
}

/** A second argument has the characters to remove. */
export function trim(sides: i32): i32 {
  given(sides);
  if (argumentCount === 1) return eachText(trimSpaces);
  readCharacters();
  return eachText(trimCharacters);
}

/** Where the piece that begins at `at` ends. */
// @inline
function pieceEnd(at: i32, end: i32): i32 {
  const size = endOf(1) - startOf(1);
  const place = size === 0 ? 0 : find(at, end, startOf(1), size);
  return place === 0 ? end : place;
}

export function splitPart(): i32 {
  return eachText((to: i32): i32 => {
    const end = endOf(0);
    const size = endOf(1) - startOf(1);
    let part = intOf(2);
    if (part === 0) return decline();
    if (part < 0) {
      part += 2;
      for (let at = pieceEnd(startOf(0), end); at < end; at = pieceEnd(at + size, end)) part++;
      if (part < 1) return to;
    }
    let start = startOf(0);
    for (; part > 1; part--) {
      start = pieceEnd(start, end);
      if (start === end) return to;
      start += size;
    }
    return append(to, start, pieceEnd(start, end));
  });
}

export function substringIndex(): i32 {
  readCharacters();
  return eachText((to: i32): i32 => {
    const start = startOf(0);
    const end = endOf(0);
    const size = endOf(1) - startOf(1);
    let count = intOf(2);
    if (size === 0 || count === 0) return to;
    if (count > 0) {
      for (let at = start; (at = find(at, end, startOf(1), size)) !== 0; at++)
        if (--count === 0) return append(to, start, at);
    } else {
      for (let at = end - size; at >= start; at--) {
        if (areEqual(at, startOf(1), size) && ++count === 0) return append(to, at + size, end);
      }
    }
    return append(to, start, end);
  });
}
