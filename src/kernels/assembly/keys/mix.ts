/** Lets each bit sway many others, and loses none. */
// @inline
export function stirred(word: u64): u64 {
  const product = word * 0x9e3779b97f4a7c15;
  return product ^ (product >> 32);
}
