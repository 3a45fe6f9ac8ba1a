// The functions of regular expressions.
import { beginText, groupEnd, groupStart, loadProgram, search, searchOn } from './matcher.js';
import {
  append,
  eachList,
  eachText,
  eachValue,
  endElement,
  endOf,
  first,
  given,
  readCharacters,
  second,
  startOf,
  third,
  wordAt,
} from './rows.js';

function prepare(program: i32, sets: i32): void {
  loadProgram(program, sets);
  readCharacters();
}

// @inline
function searchRow(): bool {
  beginText(startOf(0), endOf(0));
  return search(startOf(0));
}

// @inline
function appendGroup(to: i32, group: i32): i32 {
  return append(to, groupStart(group), groupEnd(group));
}

export function rlike(program: i32, sets: i32): i32 {
  prepare(program, sets);
  return eachValue((): i64 => i64(searchRow()));
}

export function regexpCount(program: i32, sets: i32): i32 {
  prepare(program, sets);
  return eachValue((): i64 => {
    let count = 0;
    for (let isFound = searchRow(); isFound; isFound = searchOn()) count++;
    return count;
  });
}

export function regexpExtract(program: i32, sets: i32, group: i32): i32 {
  prepare(program, sets);
  given(group);
  return eachText((to: i32): i32 => (searchRow() ? appendGroup(to, first) : to));
}

export function regexpExtractAll(program: i32, sets: i32, group: i32): i32 {
  prepare(program, sets);
  given(group);
  return eachList((to: i32): i32 => {
    for (let isFound = searchRow(); isFound; isFound = searchOn()) to = endElement(appendGroup(to, first));
    return to;
  });
}

/** Each of the replacement's `count` parts is the number of a group, or `~size` for so many more bytes of `texts`. */
export function regexpReplace(program: i32, sets: i32, parts: i32, count: i32, texts: i32): i32 {
  prepare(program, sets);
  given(parts, count, texts);
  return eachText((to: i32): i32 => {
    let copied = startOf(0);
    for (let isFound = searchRow(); isFound; isFound = searchOn()) {
      to = append(to, copied, groupStart(0));
      for (let i = 0, text = third; i < second; i++) {
        const part = wordAt(first, i);
        if (part >= 0) to = appendGroup(to, part);
        else {
          to = append(to, text, text + ~part);
          text += ~part;
        }
      }
      copied = groupEnd(0);
    }
    return append(to, copied, endOf(0));
  });
}

export function splitAtMatches(program: i32, sets: i32, limit: i32): i32 {
  prepare(program, sets);
  given(limit);
  return eachList((to: i32): i32 => {
    let start = startOf(0);
    for (let isFound = searchRow(), pieces = 1; isFound && pieces !== first; isFound = searchOn()) {
      if (groupEnd(0) === startOf(0)) continue;
      to = endElement(append(to, start, groupStart(0)));
      pieces++;
      start = groupEnd(0);
    }
    return endElement(append(to, start, endOf(0)));
  });
}
