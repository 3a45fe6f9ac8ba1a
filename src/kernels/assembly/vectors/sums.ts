import { intAt } from './rows.js';

// @inline
function addAt(address: i32, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

// @inline
function isNull(valid: i32, row: i32): bool {
  return (i32(valid !== 0) & ~load<u8>(valid + row)) !== 0;
}

export function addDoubles(state: i32, groups: i32, values: i32, valid: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    if (isNull(valid, i)) continue;
    const at = state + (intAt(groups, i) << 4);
    addAt(at, 1);
    addAt(at + 8, load<f64>(values + (i << 3)));
  }
}

export function addWideDecimals(state: i32, groups: i32, words: i32, valid: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    if (isNull(valid, i)) continue;
    const at = state + intAt(groups, i) * 48;
    const row = words + (i << 4);
    addAt(at, 1);
    addAt(at + 8, f64(load<u32>(row)));
    if (load<i64>(row, 8) === load<i64>(row) >> 63) {
      addAt(at + 16, f64(load<i32>(row, 4)));
    } else {
      addAt(at + 16, f64(load<u32>(row, 4)));
      addAt(at + 24, f64(load<u32>(row, 8)));
      addAt(at + 32, f64(load<i32>(row, 12)));
    }
  }
}
