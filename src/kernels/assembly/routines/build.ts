// Functions that put text together.
import {
  append,
  argumentCount,
  eachText,
  endOf,
  first,
  given,
  hasRoom,
  intOf,
  isNull,
  readCharacters,
  startOf,
} from './rows.js';
import { countCharacters, find, skipCharacters } from './utf8.js';

const SPACE = memory.data<u8>([0x20]);

export function concat(): i32 {
  return eachText((to: i32): i32 => {
    for (let i = 0; i < argumentCount; i++) to = append(to, startOf(i), endOf(i));
    return to;
  });
}

export function concatWs(): i32 {
  return eachText((to: i32): i32 => {
    for (let i = 1, present = 0; i < argumentCount; i++) {
      if (isNull(i)) continue;
      if (present++ > 0) to = append(to, startOf(0), endOf(0));
      to = append(to, startOf(i), endOf(i));
    }
    return to;
  });
}

function appendCopies(to: i32, start: i32, end: i32, times: i32): i32 {
  if (start === end || !hasRoom(to, i64(end - start) * times)) return to;
  for (; times > 0; times--) to = append(to, start, end);
  return to;
}

export function repeat(): i32 {
  return eachText((to: i32): i32 => appendCopies(to, startOf(0), endOf(0), intOf(1)));
}

export function pad(isLeft: bool): i32 {
  given(i32(isLeft));
  readCharacters();
  return eachText((to: i32): i32 => {
    const start = startOf(0);
    const end = endOf(0);
    const from = argumentCount > 2 ? startOf(2) : i32(SPACE);
    const until = argumentCount > 2 ? endOf(2) : from + 1;
    const wanted = max(intOf(1), 0);
    const missing = wanted - countCharacters(start, end);
    if (missing <= 0 || from === until) return append(to, start, skipCharacters(start, end, wanted));
    const size = countCharacters(from, until);
    if (!first) to = append(to, start, end);
    to = append(appendCopies(to, from, until, missing / size), from, skipCharacters(from, until, missing % size));
    return first ? append(to, start, end) : to;
  });
}

export function replace(): i32 {
  return eachText((to: i32): i32 => {
    const end = endOf(0);
    const size = endOf(1) - startOf(1);
    let at = startOf(0);
    while (size > 0) {
      const place = find(at, end, startOf(1), size);
      if (place === 0) break;
      to = append(append(to, at, place), startOf(2), endOf(2));
      at = place + size;
    }
    return append(to, at, end);
  });
}
