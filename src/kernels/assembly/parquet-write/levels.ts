// Definition levels, a byte for each slot. A slot has a value if its level is the `highest`.

/** Lowers to the highest level all that are above it. */
export function closeLevels(levels: i32, slots: i32, highest: i32): void {
  const limit = i8x16.splat(i8(highest));
  for (let at = levels; at < levels + slots; at += 16) v128.store(at, i8x16.min_u(v128.load(at), limit));
}

export function countValues(levels: i32, slots: i32, highest: i32): i32 {
  const wanted = i8x16.splat(i8(highest));
  let count = 0;
  for (let done = 0; done < slots; done += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(levels + done), wanted));
    count += popcnt(found & ((1 << min(slots - done, 16)) - 1));
  }
  return count;
}

/** The most of the slots that hold no more than `values` values. */
export function slotsHolding(levels: i32, slots: i32, highest: i32, values: i32): i32 {
  if (countValues(levels, slots, highest) <= values) return slots;
  let slot = 0;
  while (values >= 0) values -= i32(i32(load<u8>(levels + slot++)) === highest);
  return slot - 1;
}
