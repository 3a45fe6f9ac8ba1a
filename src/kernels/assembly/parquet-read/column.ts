// Takes whole rows from a column's pages, and leaves their levels and their values in the regions of the batch.
import { Batch, Coding, Column, Count, Form, Region, Runs, Status } from './layout.js';
import { MOST_INDEX_BITS, readBytes, startRuns } from './runs.js';
import { addValues } from './values.js';

/** The most entries that are decoded in one step. */
const STEP = 1 << 12;

export function startColumn(column: i32, form: i32, width: i32, depth: i32, defined: i32): void {
  memory.fill(column, 0, Column.size);
  store<i32>(column, form, Column.form);
  store<i32>(column, width, Column.width);
  store<i32>(column, depth, Column.repetitions + Runs.most);
  store<i32>(column, defined, Column.definitions + Runs.most);
}

/** Starts on the levels at `at`, and gives what follows them. With a `size` of -1 they begin with their own. */
function startLevels(runs: i32, at: i32, end: i32, size: i32): i32 {
  const most = load<i32>(runs, Runs.most);
  if (at < 0 || most === 0) return at < 0 ? at : at + max(size, 0);
  if (size < 0) {
    size = load<i32>(at);
    at += 4;
  }
  if (size < 0 || size > end - at) return Status.declined;
  startRuns(runs, at, at + size, 32 - clz(most), most);
  return at + size;
}

/** For each of Parquet's encodings, by its number. */
// prettier-ignore
const CODINGS = i32(memory.data<i32>([
  Coding.plain, -1, Coding.indices, Coding.flagRuns, -1,
  Coding.deltas, Coding.deltaLengths, Coding.deltaStrings, Coding.indices, Coding.split,
]));
const OLD_LEVELS = 4;

/** Writers also name that encoding for levels that a column does not have. */
export function hasOldLevels(column: i32, repetitions: i32, definitions: i32): bool {
  if (repetitions === OLD_LEVELS && load<i32>(column, Column.repetitions + Runs.most) > 0) return true;
  return definitions === OLD_LEVELS && load<i32>(column, Column.definitions + Runs.most) > 0;
}

/** `first` and `second` are the sizes of its two kinds of levels. */
export function startPage(column: i32, at: i32, end: i32, count: i32, encoding: i32, first: i32, second: i32): bool {
  const coding = u32(encoding) < 10 ? load<i32>(CODINGS + 4 * encoding) : -1;
  at = startLevels(column + Column.repetitions, at, end, first);
  at = startLevels(column + Column.definitions, at, end, second);
  if (at < 0 || coding < 0) return false;
  store<i32>(column, count, Column.leftInPage);
  store<i32>(column, coding, Column.coding);
  const values = column + Column.values;
  const areFlags = load<i32>(column, Column.form) === Form.flags;
  if (coding === Coding.indices) {
    const length = load<i32>(column, Column.dictionaryLength);
    const width = at < end ? i32(load<u8>(at)) : 0;
    // Without a dictionary the page can hold only nulls, so it is given no values.
    startRuns(values, length > 0 ? at + 1 : end, end, width, length - 1);
    return !areFlags && width <= MOST_INDEX_BITS;
  }
  startRuns(values, coding === Coding.flagRuns ? at + 4 : at, end, 1, 1);
  if (!areFlags) return coding !== Coding.flagRuns;
  // Plain booleans are one packed run without a header.
  if (coding === Coding.plain) v128.store(values, i32x4(at, 0, count, -1));
  return coding <= Coding.flagRuns;
}

export function startBatch(): void {
  v128.store(Count.rows, i32x4.splat(0));
  store<i32>(Count.flat, 0);
  store<i32>(Region.values, 0);
}

/** How many of the levels that were last looked for lie before the place that was given. */
let found = 0;

/** The first place at which there are more than `most` of one level, or else `count`. */
function endOfLevels(levels: i32, count: i32, level: i32, most: i32): i32 {
  const wanted = i8x16.splat(i8(level));
  let at = 0;
  let seen = 0;
  for (; at + 16 <= count; at += 16) {
    const more = seen + popcnt(i8x16.bitmask(i8x16.eq(v128.load(levels + at), wanted)));
    if (more > most) break;
    seen = more;
  }
  for (; at < count; at++) {
    const more = seen + i32(i32(load<u8>(levels + at)) === level);
    if (more > most) break;
    seen = more;
  }
  found = seen;
  return at;
}

/** Goes back to a place, and takes fewer levels from there. */
function readAgain(runs: i32, place: v128, to: i32, count: i32): void {
  v128.store(runs, place);
  readBytes(runs, to, count);
}

// @inline
function add(count: i32, more: i32): void {
  store<i32>(count, load<i32>(count) + more);
}

/** Takes up to `most` entries, as far as they lie in the present row and `rows` more, and their strings fit `room`. */
function step(column: i32, most: i32, rows: i32, room: i32): i32 {
  const repetitions = Region.repetitions + load<i32>(Count.entries);
  const definitions = Region.definitions + load<i32>(Count.entries);
  const repetitionsPlace = v128.load(column, Column.repetitions);
  const definitionsPlace = v128.load(column, Column.definitions);
  const defined = load<i32>(column, Column.definitions + Runs.most);
  if (!readBytes(column + Column.repetitions, repetitions, most)) return Status.declined;
  let length = endOfLevels(repetitions, most, 0, rows);
  let begun = found;
  if (!readBytes(column + Column.definitions, definitions, length)) return Status.declined;
  endOfLevels(definitions, length, defined, length);
  const present = found;
  const taken = present > 0 ? addValues(column, present, room) : 0;
  if (present > 0 && taken <= 0) return Status.declined;
  if (taken < present) {
    length = endOfLevels(definitions, length, defined, taken);
    endOfLevels(repetitions, length, 0, length);
    begun = found;
    readAgain(column + Column.definitions, definitionsPlace, definitions, length);
  }
  if (length < most) readAgain(column + Column.repetitions, repetitionsPlace, repetitions, length);
  add(Count.rows, begun);
  add(Count.entries, length);
  add(Count.values, taken);
  add(column + Column.leftInPage, -length);
  return length;
}

/** Goes on until the batch has `rows` rows, or the row with which it has `room` bytes of text or its usual entries. */
export function decode(column: i32, rows: i32, room: i32): i32 {
  const hasLists = load<i32>(column, Column.repetitions + Runs.most) > 0;
  while (true) {
    const entries = load<i32>(Count.entries);
    const hasRoom = load<i32>(Count.text) < room;
    const wanted = hasRoom && entries < Batch.usualEntries ? min(STEP, rows - load<i32>(Count.rows)) : 0;
    if (wanted === 0 && !hasLists) return Status.done;
    const most = min(min(STEP, load<i32>(column, Column.leftInPage)), hasLists ? 8 * wanted + 64 : wanted);
    if (most === 0) return Status.needsPage;
    if (entries + most > Batch.mostEntries) return Status.declined;
    const length = step(column, most, wanted, hasRoom ? room : Batch.mostText);
    if (length <= 0) return length < 0 ? Status.declined : Status.done;
  }
}

/** Passes over the page that was just started, unless more than `rows` begin in it. It gives how many do. */
export function passPage(column: i32, rows: i32): i32 {
  const place = v128.load(column, Column.repetitions);
  let begun = 0;
  for (let left = load<i32>(column, Column.leftInPage); left > 0 && begun <= rows; left -= STEP) {
    if (!readBytes(column + Column.repetitions, Region.repetitions, min(left, STEP))) return Status.declined;
    endOfLevels(Region.repetitions, min(left, STEP), 0, STEP);
    begun += found;
  }
  v128.store(column, place, Column.repetitions);
  if (begun <= rows) store<i32>(column, 0, Column.leftInPage);
  return begun;
}
