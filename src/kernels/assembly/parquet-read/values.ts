// The values of a page, added to those of the batch. Each reader gives how many it took, or `Status.declined`.
import { copyBytes } from '../decompress/copy.js';
import { Batch, Coding, Column, Count, Form, Region, Runs, Status } from './layout.js';
import { readBytes, readIndices } from './runs.js';

const SHORT_STRING = 64;

/** Strings that each follow their length. It stops at the one that reaches `room`, and moves `page` on. */
function readStrings(page: i32, count: i32, offsets: i32, text: i32, room: i32, most: i32): i32 {
  const end = load<i32>(page, Runs.end);
  let at = load<i32>(page, Runs.at);
  let size = load<i32>(offsets);
  let done = 0;
  for (; done < count && size < room; done++) {
    const length = load<i32>(at);
    at += 4;
    if ((length | (end - at - length) | (most - size - length)) < 0) return Status.declined;
    copyBytes(text + size, at, length);
    at += length;
    size += length;
    store<i32>(offsets + (done << 2), size, 4);
  }
  store<i32>(page, at, Runs.at);
  return done;
}

function readFixed(page: i32, count: i32, width: i32, to: i32): i32 {
  const at = load<i32>(page, Runs.at);
  if (i64(count) * width > i64(load<i32>(page, Runs.end) - at)) return Status.declined;
  memory.copy(to, at, count * width);
  store<i32>(page, at + count * width, Runs.at);
  return count;
}

/** Two at a time: each goes to the top of its lane, and is shifted down with its sign. It may spill by eight bytes. */
function readBigEndians(page: i32, count: i32, width: i32, to: i32): i32 {
  let at = load<i32>(page, Runs.at);
  if (i64(count) * width > i64(load<i32>(page, Runs.end) - at)) return Status.declined;
  store<i32>(page, at + count * width, Runs.at);
  const second = i64x2.replace_lane(i64x2.splat(0), 1, i64(width) * 0x0101_0101_0101_0101);
  const picks = i8x16.add(i8x16(7, 6, 5, 4, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0), second);
  for (const end = to + (count << 3); to < end; to += 16, at += 2 * width)
    v128.store(to, i64x2.shr_s(i8x16.swizzle(v128.load(at), picks), 64 - 8 * width));
  return count;
}

function readPlainNumbers(column: i32, count: i32, to: i32): i32 {
  const width = load<i32>(column, Column.width);
  if (load<i32>(column, Column.form) === Form.bigEndians)
    return readBigEndians(column + Column.values, count, width, to);
  return readFixed(column + Column.values, count, width, to);
}

/** Like `readStrings`, for those of any column. */
function readPlainText(column: i32, count: i32, offsets: i32, text: i32, room: i32, most: i32): i32 {
  const width = load<i32>(column, Column.width);
  if (width === 0) return readStrings(column + Column.values, count, offsets, text, room, most);
  const size = load<i32>(offsets);
  count = min(count, (room - size + width - 1) / width);
  if (count * width > most - size) return Status.declined;
  for (let i = 1; i <= count; i++) store<i32>(offsets + (i << 2), size + i * width);
  return readFixed(column + Column.values, count, width, text + size);
}

/** Lays out the dictionary page `[at, end)` at `to`, which has room for it and for eight more bytes a value. */
export function setDictionary(column: i32, at: i32, end: i32, count: i32, to: i32): bool {
  const text = to + ((count + 1) << 2);
  store<i32>(column, at, Column.values + Runs.at);
  store<i32>(column, end, Column.values + Runs.end);
  store<i32>(column, to, Column.dictionary);
  store<i32>(column, text, Column.dictionaryText);
  store<i32>(column, count, Column.dictionaryLength);
  store<i32>(to, 0);
  const form = load<i32>(column, Column.form);
  if (form !== Form.strings) return form !== Form.flags && readPlainNumbers(column, count, to) === count;
  if (readPlainText(column, count, to, text, end - at + 1, end - at) !== count) return false;
  let longest = 0;
  for (; to < text - 4; to += 4) longest = max(longest, load<i32>(to, 4) - load<i32>(to));
  store<i32>(column, longest, Column.longestEntry);
  return true;
}

/** Copies out the strings of the batch that are still indices. */
export function layOutStrings(column: i32): void {
  const dictionary = load<i32>(column, Column.dictionary);
  const text = load<i32>(column, Column.dictionaryText);
  const end = load<i32>(Count.values) << 2;
  let at = load<i32>(Count.flat) << 2;
  let size = load<i32>(at, Region.values);
  for (; at < end; at += 4) {
    const entry = dictionary + (load<i32>(at, Region.indices) << 2);
    const start = load<i32>(entry);
    const length = load<i32>(entry, 4) - start;
    copyBytes(Region.text + size, text + start, length);
    size += length;
    store<i32>(at, size, Region.values + 4);
  }
  store<i32>(Count.flat, end >> 2);
  store<i32>(Count.text, size);
}

function addPlainStrings(column: i32, count: i32, room: i32): i32 {
  layOutStrings(column);
  const before = load<i32>(Count.values);
  const offsets = Region.values + (before << 2);
  const done = readPlainText(column, count, offsets, Region.text, room, Batch.mostText);
  if (done < 0) return done;
  store<i32>(Count.flat, before + done);
  store<i32>(Count.text, load<i32>(offsets + (done << 2)));
  return done;
}

function addIndexedStrings(column: i32, count: i32, room: i32): i32 {
  const runs = column + Column.values;
  const place = v128.load(runs);
  const indices = Region.indices + (load<i32>(Count.values) << 2);
  if (!readIndices(runs, indices, count)) return Status.declined;
  const dictionary = load<i32>(column, Column.dictionary);
  let size = load<i32>(Count.text);
  // Short strings are counted at the length of the longest, while the batch is far from full.
  const longest = load<i32>(column, Column.longestEntry);
  if (longest <= SHORT_STRING && size + count * longest < min(room, Batch.usualText) >> 2) {
    store<i32>(Count.text, size + count * longest);
    return count;
  }
  let done = 0;
  for (; done < count && size < room; done++) {
    const entry = dictionary + (load<i32>(indices + (done << 2)) << 2);
    size += load<i32>(entry, 4) - load<i32>(entry);
  }
  if (done < count) {
    v128.store(runs, place);
    readIndices(runs, indices, done);
  }
  store<i32>(Count.text, size);
  return size > Batch.mostText ? Status.declined : done;
}

// @inline
function lookUp<T>(dictionary: i32, indices: i32, to: i32, i: i32): void {
  const width = i32(sizeof<T>());
  store<T>(to + i * width, load<T>(dictionary + load<i32>(indices + 4 * i) * width));
}

/** Four at a time, since zeros follow the indices. */
// @inline
function lookUpAll<T>(dictionary: i32, count: i32, to: i32): void {
  const end = Region.indices + (count << 2);
  for (let at: i32 = Region.indices; at < end; at += 16, to += 4 * i32(sizeof<T>())) {
    lookUp<T>(dictionary, at, to, 0);
    lookUp<T>(dictionary, at, to, 1);
    lookUp<T>(dictionary, at, to, 2);
    lookUp<T>(dictionary, at, to, 3);
  }
}

function addIndexedNumbers(column: i32, count: i32, width: i32, to: i32): i32 {
  if (!readIndices(column + Column.values, Region.indices, count)) return Status.declined;
  if (width === 4) lookUpAll<i32>(load<i32>(column, Column.dictionary), count, to);
  else lookUpAll<i64>(load<i32>(column, Column.dictionary), count, to);
  return count;
}

/** Adds `count` values or, of strings, those up to the one with which the batch's reach `room` bytes. */
export function addValues(column: i32, count: i32, room: i32): i32 {
  const form = load<i32>(column, Column.form);
  const isIndexed = load<i32>(column, Column.coding) === Coding.indices;
  if (form === Form.strings)
    return isIndexed ? addIndexedStrings(column, count, room) : addPlainStrings(column, count, room);
  const width = form === Form.bigEndians ? 8 : load<i32>(column, Column.width);
  const to = Region.values + load<i32>(Count.values) * width;
  if (form === Form.flags) return readBytes(column + Column.values, to, count) ? count : Status.declined;
  return isIndexed ? addIndexedNumbers(column, count, width, to) : readPlainNumbers(column, count, to);
}
