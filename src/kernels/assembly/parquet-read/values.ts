// The values of a page, added to those of the batch. Each reader gives how many it took, or `Status.declined`.
import { copyBytes } from '../decompress/copy.js';
import { Batch, Coding, Column, Count, Form, Region, Runs, Status } from './layout.js';
import { readBytes, readIndices } from './runs.js';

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

/** Lays out the dictionary page `[at, end)` at `to`, which has room for it and for an offset to each value. */
export function setDictionary(column: i32, at: i32, end: i32, count: i32, to: i32): bool {
  const text = to + ((count + 1) << 2);
  store<i32>(column, at, Column.values + Runs.at);
  store<i32>(column, end, Column.values + Runs.end);
  store<i32>(column, to, Column.dictionary);
  store<i32>(column, text, Column.dictionaryText);
  store<i32>(column, count, Column.dictionaryLength);
  store<i32>(to, 0);
  const form = load<i32>(column, Column.form);
  if (form === Form.strings) return readPlainText(column, count, to, text, end - at + 1, end - at) === count;
  return (
    form === Form.numbers && readFixed(column + Column.values, count, load<i32>(column, Column.width), to) === count
  );
}

/** Copies out the strings of the batch that are still indices. */
export function layOutStrings(column: i32): void {
  const dictionary = load<i32>(column, Column.dictionary);
  const text = load<i32>(column, Column.dictionaryText);
  const end = load<i32>(Count.values) << 2;
  let at = load<i32>(Count.flat) << 2;
  for (let size = load<i32>(at, Region.values); at < end; at += 4) {
    const entry = dictionary + (load<i32>(at, Region.indices) << 2);
    const start = load<i32>(entry);
    const length = load<i32>(entry, 4) - start;
    copyBytes(Region.text + size, text + start, length);
    size += length;
    store<i32>(at, size, Region.values + 4);
  }
  store<i32>(Count.flat, end >> 2);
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

function addIndexedNumbers(column: i32, count: i32, width: i32, to: i32): i32 {
  if (!readIndices(column + Column.values, Region.indices, count)) return Status.declined;
  const dictionary = load<i32>(column, Column.dictionary);
  const end = count << 2;
  if (width === 4) {
    for (let at = 0; at < end; at += 4)
      store<i32>(to + at, load<i32>(dictionary + (load<i32>(at, Region.indices) << 2)));
  } else {
    for (let at = 0; at < end; at += 4)
      store<i64>(to + (at << 1), load<i64>(dictionary + (load<i32>(at, Region.indices) << 3)));
  }
  return count;
}

/** Adds `count` values or, of strings, those up to the one with which the batch's reach `room` bytes. */
export function addValues(column: i32, count: i32, room: i32): i32 {
  const form = load<i32>(column, Column.form);
  const isIndexed = load<i32>(column, Column.coding) === Coding.indices;
  if (form === Form.strings)
    return isIndexed ? addIndexedStrings(column, count, room) : addPlainStrings(column, count, room);
  const width = load<i32>(column, Column.width);
  const to = Region.values + load<i32>(Count.values) * width;
  if (form === Form.flags) return readBytes(column + Column.values, to, count) ? count : Status.declined;
  return isIndexed ? addIndexedNumbers(column, count, width, to) : readFixed(column + Column.values, count, width, to);
}
