/** Returns where the copy ends. It may write up to sixteen bytes past that. */
// @inline
export function copy(to: i32, from: i32, length: i32): i32 {
  v128.store(to, v128.load(from));
  for (let done = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
  return to + length;
}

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
