import { Found, Order } from './layout.js';
import { lengthOf, sharedLength, startOf } from './texts.js';

function report(least: i32, greatest: i32): void {
  store<i32>(Found.least, least);
  store<i32>(Found.greatest, greatest);
}

function bound<T>(values: i32, count: i32): void {
  let least = 0;
  let greatest = 0;
  let low = load<T>(values);
  let high = low;
  for (let i = 0; i < count; i++) {
    const value = load<T>(values + i * sizeof<T>());
    if (value >= low && value <= high) continue;
    if (value < low) {
      low = value;
      least = i;
    } else if (value > high) {
      high = value;
      greatest = i;
    } else {
      report(i, i);
      return;
    }
  }
  report(least, greatest);
}

// @inline
function isWideLess(a: i32, b: i32): bool {
  const high = load<i64>(a, 8);
  return high === load<i64>(b, 8) ? load<u64>(a) < load<u64>(b) : high < load<i64>(b, 8);
}

function boundWide(values: i32, count: i32): void {
  let least = values;
  let greatest = values;
  for (let at = values; at < values + (count << 4); at += 16) {
    if (isWideLess(at, least)) least = at;
    if (isWideLess(greatest, at)) greatest = at;
  }
  report((least - values) >> 4, (greatest - values) >> 4);
}

/** Finds the least and the greatest of one or more numbers. A NaN among them is both. */
export function boundNumbers(values: i32, count: i32, order: Order): void {
  if (order === Order.byte) bound<u8>(values, count);
  else if (order === Order.int32) bound<i32>(values, count);
  else if (order === Order.int64) bound<i64>(values, count);
  else if (order === Order.float) bound<f32>(values, count);
  else if (order === Order.double) bound<f64>(values, count);
  else boundWide(values, count);
}

// @inline
function isTextLess(offsets: i32, data: i32, a: i32, b: i32): bool {
  const left = data + startOf(offsets, a);
  const right = data + startOf(offsets, b);
  const shorter = min(lengthOf(offsets, a), lengthOf(offsets, b));
  const shared = sharedLength(left, right, shorter);
  return shared < shorter ? load<u8>(left + shared) < load<u8>(right + shared) : shorter < lengthOf(offsets, b);
}

/** Widens the bounds that have been found, to take in these picks. Bytes are unsigned. */
export function boundTexts(offsets: i32, data: i32, picks: i32, count: i32): void {
  let least = load<i32>(Found.least);
  let greatest = load<i32>(Found.greatest);
  for (let i = 0, previous = -1; i < count; i++) {
    const text = load<i32>(picks + (i << 2));
    if (text === previous) continue;
    previous = text;
    if (isTextLess(offsets, data, greatest, text)) greatest = text;
    else if (isTextLess(offsets, data, text, least)) least = text;
  }
  report(least, greatest);
}
