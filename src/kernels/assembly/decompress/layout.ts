export const enum Zstd {
  /** The most that a block holds, packed or not. */
  blockBytes = 1 << 17,
}

/** What a decoder gives for data that is damaged, does not fit, or is of a kind that it leaves to the general code. */
export const enum Unpacked {
  declined = -1,
}
