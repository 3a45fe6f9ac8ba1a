// Reads values into columns. Each function returns where its value ends, or zero for whatever is not the ordinary case:
// bad syntax, a value that does not fit, a key that comes twice.
import { Byte } from '../../../values/byte.js';
import { DATE_LENGTH, dateAt, hasOffset, micros, NO_DATE, readTimestamp } from '../text/datetimes.js';
import { asDecimal, asDouble, asLong, fitsLong, isDigit, isWhole, NO_DECIMAL, readNumber } from '../text/numbers.js';
import { Column, hasOffsets, seek, widen } from './column.js';
import { afterKey, findKey, isShortKeyAt, Key } from './keys.js';
import { Kind, Validity } from './layout.js';
import { Node } from './nodes.js';
import { byteAt, isFalse, NULL_WORD, plainBytes, skipColon, skipSpace, TRUE_WORD, valueEnd } from './scan.js';
import { compact, OUT_OF_ROOM, unescape, written } from './strings.js';

/** The cells that the elements of lists have filled. */
export let cells: i64 = 0;

export function setCells(count: i64): void {
  cells = count;
}

/** A string with escapes, one that needs more room, or the JSON of another kind of value. */
function readUnusualString(column: Column, at: i32, row: i32): i32 {
  const size = load<i32>(column.values + (row << 2));
  const isString = byteAt(at) === Byte.quote;
  let end = isString && size < column.room ? unescape(at, column.data + size, column.data + column.room) : OUT_OF_ROOM;
  let length = written - column.data - size;
  if (end === OUT_OF_ROOM) {
    end = valueEnd(at);
    length = end - at;
    if (end === 0 || (size + length > column.room && !widen(column, size, length))) return 0;
    const to = column.data + size;
    if (isString) unescape(at, to, to + length);
    else if (column.kind === Kind.string) memory.copy(to, at, length);
    else if (!compact(at, end, to)) return 0;
    if (isString || column.kind !== Kind.string) length = written - to;
  }
  store<i32>(column.values + (row << 2), size + length, 4);
  return end;
}

// @inline
function readString(column: Column, at: i32, row: i32): i32 {
  if (byteAt(at) === Byte.quote) {
    let size = load<i32>(column.values + (row << 2));
    // Whole blocks are copied, and the bytes past the string's end are later overwritten.
    for (let from = at + 1; size < column.room; from += 16) {
      const block = v128.load(from);
      v128.store(column.data + size, block);
      const plain = plainBytes(block);
      if (plain < 16) {
        if (byteAt(from + plain) !== Byte.quote) break;
        store<i32>(column.values + (row << 2), size + plain, 4);
        return from + plain + 1;
      }
      size += 16;
    }
  }
  return readUnusualString(column, at, row);
}

// @inline
function readNumeric(column: Column, at: i32, row: i32): i32 {
  const first = at + i32(byteAt(at) === Byte.minus);
  if (i32(byteAt(first) === Byte.zero) & i32(isDigit(byteAt(first + 1)))) return 0;
  const end = readNumber(at);
  const kind = column.kind;
  if (kind === Kind.double) {
    // `-0` is an integer, and so has no sign.
    const value = asDouble() + (isWhole ? 0.0 : -0.0);
    store<f64>(column.values + (row << 3), value);
    return isNaN(value) ? 0 : end;
  }
  if (kind === Kind.decimal) {
    const value = asDecimal(column.first, column.second);
    // A narrow decimal's next row overwrites the high half.
    store<i64>(column.values + row * column.width, value);
    store<i64>(column.values + row * column.width, value >> 63, 8);
    return value === NO_DECIMAL ? 0 : end;
  }
  const value = asLong();
  if (kind === Kind.long) store<i64>(column.values + (row << 3), value);
  else if (value < column.first || value > column.second) return 0;
  else store<i32>(column.values + (row << 2), i32(value));
  return fitsLong() ? end : 0;
}

function readRareScalar(column: Column, at: i32, row: i32): i32 {
  const kind = column.kind;
  if (kind === Kind.boolean) {
    const isTrue = load<i32>(at) === TRUE_WORD;
    store<u8>(column.values + row, isTrue);
    return isTrue ? at + 4 : isFalse(at) ? at + 5 : 0;
  }
  if (byteAt(at++) !== Byte.quote) return 0;
  if (kind === Kind.date) {
    const days = dateAt(at);
    store<i32>(column.values + (row << 2), days);
    at = days === NO_DATE ? 0 : at + DATE_LENGTH;
  } else {
    at = readTimestamp(at);
    if (kind === Kind.timestampNtz && hasOffset) return 0;
    store<i64>(column.values + (row << 3), micros);
    if (kind === Kind.timestamp && !hasOffset) store<u8>(column.valid + row, Validity.local);
  }
  return byteAt(at) === Byte.quote ? at + 1 : 0;
}

// @inline
function beginRow(column: Column, row: i32): bool {
  if (i32(row !== column.length) | i32(row >= column.capacity)) if (!seek(column, row)) return false;
  column.length = row + 1;
  store<u8>(column.valid + row, 1);
  return true;
}

// @inline
function readNull(column: Column, at: i32, row: i32): i32 {
  store<u8>(column.valid + row, 0);
  column.hasNulls = true;
  if (hasOffsets(column.kind)) store<i32>(column.values + (row << 2), load<i32>(column.values + (row << 2)), 4);
  return at + 4;
}

/** Its callers tell scalars from the rest themselves, since the compiler inlines no function that leads back to itself. */
// @inline
function readScalar(column: Column, at: i32, row: i32): i32 {
  if (!beginRow(column, row)) return 0;
  if (load<i32>(at) === NULL_WORD) return readNull(column, at, row);
  if (column.kind <= Kind.compactString) return readString(column, at, row);
  return column.kind <= Kind.decimal ? readNumeric(column, at, row) : readRareScalar(column, at, row);
}

function skipsValue(_owner: i32, _length: i32): i32 {
  return 0;
}

export function readObject(struct: Column, at: i32, row: i32): i32 {
  if (!beginRow(struct, row)) return 0;
  if (byteAt(at) !== Byte.openObject) return load<i32>(at) === NULL_WORD ? readNull(struct, at, row) : 0;
  at++;
  let previous: Node = struct;
  while (byteAt(at) !== Byte.closeObject) {
    let key = changetype<Key>(previous.next);
    if (isShortKeyAt(key, at)) {
      at = skipSpace(at + key.length);
    } else {
      key = changetype<Key>(findKey(changetype<i32>(struct), previous, at, skipsValue));
      if (changetype<i32>(key) === 0) return afterKey;
      at = afterKey;
    }
    const field = changetype<Column>(key.target);
    if (key.target === 0) at = valueEnd(at);
    else if (field.kind < Kind.struct) at = readScalar(field, at, row);
    else at = field.kind === Kind.struct ? readObject(field, at, row) : readList(field, at, row);
    previous = key;
  }
  return at + 1;
}

function readMapKey(keys: Column, at: i32, row: i32): i32 {
  return byteAt(at) === Byte.quote && beginRow(keys, row) ? skipColon(readString(keys, at, row)) : 0;
}

/** An array or a map. */
export function readList(list: Column, at: i32, row: i32): i32 {
  if (!beginRow(list, row)) return 0;
  const open = list.kind === Kind.map ? Byte.openObject : Byte.openArray;
  if (byteAt(at) !== open) return load<i32>(at) === NULL_WORD ? readNull(list, at, row) : 0;
  const elements = changetype<Column>(list.child);
  const first = load<i32>(list.values + (row << 2));
  let count = first;
  at = skipSpace(at + 1);
  if (byteAt(at) !== open + 2) {
    while (true) {
      if (open === Byte.openObject) at = readMapKey(changetype<Column>(elements.sibling), at, count);
      if (elements.kind < Kind.struct) at = readScalar(elements, at, count);
      else at = elements.kind === Kind.struct ? readObject(elements, at, count) : readList(elements, at, count);
      at = skipSpace(at);
      count++;
      if (byteAt(at) !== Byte.comma) break;
      at = skipSpace(at + 1);
    }
  }
  store<i32>(list.values + (row << 2), count, 4);
  cells += i64(count - first) * elements.cells;
  return byteAt(at) === open + 2 ? at + 1 : 0;
}
