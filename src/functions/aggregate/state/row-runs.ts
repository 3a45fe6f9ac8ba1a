/** The groups of some stored rows: one for each row or, with `offsets`, one for each run of rows. */
export interface RowRuns {
  readonly groups: Int32Array;
  readonly offsets?: Int32Array;
}

/** Adds to each group's count of rows. */
export function countRuns(counts: Int32Array, { groups, offsets }: RowRuns): void {
  if (!offsets) for (let i = 0; i < groups.length; i++) counts[groups[i]]++;
  else for (let i = 0; i < groups.length; i++) counts[groups[i]] += offsets[i + 1] - offsets[i];
}

/** Writes the number of each row, from `first`, at its group's `next` place. It gives the number after the last. */
export function placeRuns(order: Int32Array, next: Int32Array, { groups, offsets }: RowRuns, first: number): number {
  if (!offsets) {
    for (let i = 0; i < groups.length; i++) order[next[groups[i]]++] = first + i;
    return first + groups.length;
  }
  let row = first;
  for (let i = 0; i < groups.length; i++) {
    let at = next[groups[i]];
    for (const end = (next[groups[i]] = at + offsets[i + 1] - offsets[i]); at < end; at++) order[at] = row++;
  }
  return row;
}
