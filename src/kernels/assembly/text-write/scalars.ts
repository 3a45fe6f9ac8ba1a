import { copyNull, isNull, putAny } from './copy.js';
import { floorDivide, putDate, putInstant, putWallClock } from './datetimes.js';
import { putDecimal, putInteger } from './digits.js';
import { putDouble, putFloat } from './floats.js';
import { Scalar } from './layout.js';

/** `true` and `false`, with the first letter lowest. */
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;

/** A signed integer of `width` bytes, or the low half of a wider one. */
// @inline
function integerAt(place: i32, width: i32): i64 {
  const unused = i64(64 - (min(width, 8) << 3));
  return (load<i64>(place) << unused) >> unused;
}

/** Returns where the text ends, or zero for a value that is left to the general writer. */
// @inline
function putScalar(at: i32, kind: Scalar, place: i32, width: i32, detail: i32, row: i32): i32 {
  const value = integerAt(place, width);
  switch (kind) {
    case Scalar.boolean:
      store<u64>(at, value === 1 ? TRUE : FALSE);
      return at + 5 - i32(value === 1);
    case Scalar.integer:
      return putInteger(at, value);
    case Scalar.decimal:
      return putDecimal(at, value, width === 16 ? load<i64>(place, 8) : value >> 63, detail);
    case Scalar.float:
      return putFloat(at, load<f32>(place));
    case Scalar.double:
      return putDouble(at, value);
    case Scalar.date:
      return putDate(at, i32(value));
    case Scalar.timestamp:
      return putInstant(at, value, detail === 0 ? 0 : i32(load<f64>(detail + (row << 3))));
    default:
      return putWallClock(at, value);
  }
}

/** `detail` is a decimal's scale, or the address of each timestamp's offset from UTC if they have any. */
export function scalars(
  row: i32,
  rows: i32,
  ends: i32,
  valid: i32,
  values: i32,
  kind: Scalar,
  width: i32,
  detail: i32,
  quote: i32,
): i32 {
  for (let at = load<i32>(ends + (row << 2)); row < rows; row++) {
    if (isNull(valid, row)) at = copyNull(at, ends);
    else {
      const end = putScalar(putAny(at, quote), kind, values + row * width, width, detail, row);
      if (end === 0) break;
      at = putAny(end, quote);
    }
    store<i32>(ends + (row << 2), at, 4);
  }
  return row;
}

/** Each timestamp in whole seconds, as a double. */
export function seconds(rows: i32, values: i32, to: i32): void {
  for (let at = 0; at < rows << 3; at += 8) store<f64>(to + at, f64(floorDivide(load<i64>(values + at), 1000000)));
}
