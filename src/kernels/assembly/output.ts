/** Copies bytes, and returns where the copy ends. It may write sixteen more, which is quicker than stopping short. */
// @inline
export function copy(to: i32, from: i32, size: i32): i32 {
  v128.store(to, v128.load(from));
  for (let done = 16; done < size; done += 16) v128.store(to + done, v128.load(from + done));
  return to + size;
}

/** Seven bits a byte, the lowest first. It returns where they end. */
export function writeVarint(out: i32, value: u32): i32 {
  for (; value >= 128; value >>= 7) store<u8>(out++, value | 128);
  store<u8>(out, value);
  return out + 1;
}
