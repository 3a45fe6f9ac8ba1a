/** What an `IdMemo` holds for a row. */
export const enum Known {
  notAsked,
  beingAsked,
  /** Added to an id, which may be -1. */
  bias = 3,
}
