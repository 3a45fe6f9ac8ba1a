import { intAt } from './rows.js';

export function compareInts(result: i32, values: i32, count: i32, constant: i32, accepted: i32): void {
  for (let i = 0; i < count; i++) {
    const value = intAt(values, i);
    store<u8>(result + i, (accepted >> (i32(value >= constant) + i32(value > constant))) & 1);
  }
}

export function compareLongs(result: i32, values: i32, count: i32, low: i32, high: i32, accepted: i32): void {
  const constant = (i64(high) << 32) | i64(u32(low));
  for (let i = 0; i < count; i++) {
    const value = load<i64>(values + (i << 3));
    store<u8>(result + i, (accepted >> (i32(value >= constant) + i32(value > constant))) & 1);
  }
}

export function longsToDoubles(result: i32, values: i32, count: i32): void {
  for (let at = 0; at < count << 3; at += 8) store<f64>(result + at, f64(load<i64>(values + at)));
}

export function widenInts(result: i32, values: i32, count: i32): void {
  for (let i = 0; i < count; i++) store<i64>(result + (i << 3), intAt(values, i));
}
