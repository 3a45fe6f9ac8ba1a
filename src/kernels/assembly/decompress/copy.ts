// Copies that go sixteen bytes at a time, and so spill past their end into what is written next.

/** From this length on, the call to the runtime's own copy pays. */
const LONG_COPY = 256;

// @inline
export function copyBytes(to: i32, from: i32, length: i32): void {
  v128.store(to, v128.load(from));
  if (length <= 16) return;
  if (length >= LONG_COPY) memory.copy(to, from, length);
  else for (let at = 16; at < length; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Repeats earlier output. A match that overlaps itself doubles its distance until a whole step fits. */
// @inline
export function copyMatch(to: i32, distance: i32, length: i32): void {
  const end = to + length;
  v128.store(to, v128.load(to - distance));
  if (length <= min(distance, 16)) return;
  for (; distance < 16 && to < end; distance <<= 1) {
    v128.store(to, v128.load(to - distance));
    to += distance;
  }
  for (; to < end; to += 16) v128.store(to, v128.load(to - distance));
}
