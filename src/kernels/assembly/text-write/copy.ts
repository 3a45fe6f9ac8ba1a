import { copy } from '../output.js';

// @inline
export function isNull(valid: i32, row: i32): bool {
  return valid !== 0 && load<u8>(valid + row) === 0;
}

// @inline
export function nullLength(ends: i32): i32 {
  return load<i32>(ends) - load<i32>(ends - 4);
}

// @inline
export function copyNull(to: i32, ends: i32): i32 {
  return copy(to, load<i32>(ends - 4), nullLength(ends));
}

// @inline
export function put(at: i32, byte: i32): i32 {
  store<u8>(at, byte);
  return at + 1;
}

/** Zero stands for no byte. */
// @inline
export function putAny(at: i32, byte: i32): i32 {
  store<u8>(at, byte);
  return at + i32(byte !== 0);
}
