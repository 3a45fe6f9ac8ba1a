// The twins of `functions/aggregate/state/sums.ts`.

export function writeWholes(words: i32, numbers: i32, count: i32, stride: i32): f64 {
  let greatest: i64 = 0;
  for (let i = 0; i < count; i++, words += stride << 2) {
    const whole = i64(load<f64>(numbers + (i << 3)));
    greatest = max(greatest, abs(whole));
    store<i64>(words, whole);
    if (stride === 4) store<i64>(words, whole >> 63, 8);
  }
  return f64(greatest);
}

export function markTotals(valid: i32, totals: i32, count: i32): i32 {
  let marked = 0;
  for (let i = 0; i < count; i++) {
    const hasValue = i32(load<i64>(totals + (i << 3)) !== i64.MIN_VALUE);
    store<u8>(valid + i, hasValue);
    marked += hasValue;
  }
  return marked;
}
