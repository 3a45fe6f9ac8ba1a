// Text `n` lies from `data + offsets[n]` to `data + offsets[n + 1]`. A column is a list of picks, each such an `n`.

// @inline
export function startOf(offsets: i32, text: i32): i32 {
  return load<i32>(offsets + (text << 2));
}

// @inline
export function lengthOf(offsets: i32, text: i32): i32 {
  return load<i32>(offsets + (text << 2), 4) - startOf(offsets, text);
}

/** How many bytes are the same from the start. It is `most` or more if all are. */
// @inline
export function sharedLength(a: i32, b: i32, most: i32): i32 {
  let shared = 0;
  let same: i32;
  do {
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(a + shared), v128.load(b + shared))));
    shared += same;
  } while (same === 16 && shared < most);
  return shared;
}
