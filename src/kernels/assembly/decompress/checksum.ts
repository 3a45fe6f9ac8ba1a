// @inline
function mixed(lane: u64, at: i32): u64 {
  const first = (u64(0x9e3779b1) << 32) | u64(0x85ebca87);
  const second = (u64(0xc2b2ae3d) << 32) | u64(0x27d4eb4f);
  return rotl<u64>(lane + load<u64>(at) * second, 31) * first;
}

/** The inner loop of XXH64, which takes 32 bytes at a time into four lanes. */
export function addStripes(lanes: i32, from: i32, end: i32): void {
  let a = load<u64>(lanes);
  let b = load<u64>(lanes, 8);
  let c = load<u64>(lanes, 16);
  let d = load<u64>(lanes, 24);
  for (; from < end; from += 32) {
    a = mixed(a, from);
    b = mixed(b, from + 8);
    c = mixed(c, from + 16);
    d = mixed(d, from + 24);
  }
  store<u64>(lanes, a);
  store<u64>(lanes, b, 8);
  store<u64>(lanes, c, 16);
  store<u64>(lanes, d, 24);
}
