// The pairs of rows that a join must look at.
import { allocate, allocateToFill } from '../../vector/allocate.js';
import { compareIntsWith } from '../../vector/loops.js';

/** Rows of the probing batch and built rows, side by side. A built row of -1 stands for none. */
export type Pairs = readonly [probing: Int32Array, built: Int32Array];

/** For each probing row, the built rows `members[firsts[row], ends[row])`. */
export interface Candidates {
  readonly firsts: Int32Array;
  readonly ends: Int32Array;
  readonly members: Int32Array;
  /** The first place from `at` that is worth a look, or the row's end. With this, members are not in their own order. */
  readonly skip?: (row: number, at: number) => number;
}

const GREATER = 0b100;

/** 0 for each -1, and 1 for anything else. */
export function flagsOfMatches(rows: Int32Array): Uint8Array {
  const flags = allocateToFill(Uint8Array, rows.length);
  compareIntsWith(flags, rows, rows.length, -1, GREATER);
  return flags;
}

export function candidatesIn(groups: Int32Array, starts: Int32Array, members: Int32Array): Candidates {
  const [firsts, ends] = [allocate(Int32Array, groups.length), allocate(Int32Array, groups.length)];
  for (let row = 0; row < groups.length; row++) {
    if (groups[row] < 0) continue;
    firsts[row] = starts[groups[row]];
    ends[row] = starts[groups[row] + 1];
  }
  return { firsts, ends, members };
}

/** Walks through all pairs, in the order of the probing rows and then of the built ones. */
class PairWalk {
  private row = -1;
  private list: Int32Array;
  private at = 0;
  private end = 0;
  /** Whether the row still owes the pair that closes it. */
  private isOpen = false;

  constructor(
    private readonly candidates: Candidates,
    private readonly padded: boolean,
  ) {
    this.list = candidates.members;
  }

  /** Fills as much of the arrays as it can, and tells how much. */
  fill(probing: Int32Array, built: Int32Array): number {
    const { firsts, ends, skip } = this.candidates;
    let { row, at, end } = this;
    let count = 0;
    for (const size = probing.length; count < size;) {
      for (const { list } = this; at < end && count < size; count++) {
        probing[count] = row;
        built[count] = list[at++];
      }
      if (count === size) break;
      if (this.isOpen) {
        probing[count] = row;
        built[count++] = -1;
        this.isOpen = false;
      }
      if (row + 1 === firsts.length) break;
      row++;
      at = skip ? 0 : firsts[row];
      end = skip ? (this.list = this.sortedMembers(row, skip)).length : ends[row];
      this.isOpen = this.padded;
    }
    [this.row, this.at, this.end] = [row, at, end];
    return count;
  }

  private sortedMembers(row: number, skip: NonNullable<Candidates['skip']>): Int32Array {
    const { firsts, ends, members } = this.candidates;
    const found: number[] = [];
    for (let at = skip(row, firsts[row]); at < ends[row]; at = skip(row, at + 1)) found.push(members[at]);
    return Int32Array.from(found).sort();
  }
}

function countOf({ firsts, ends }: Candidates): number {
  let count = 0;
  for (let row = 0; row < firsts.length; row++) count += ends[row] - firsts[row];
  return count;
}

/** All pairs, `size` at a time. With `padded`, one more pair closes each probing row. */
export function* allPairs(candidates: Candidates, padded: boolean, size: number): Generator<Pairs> {
  const walk = new PairWalk(candidates, padded);
  for (let left = countOf(candidates) + (padded ? candidates.firsts.length : 0), count; left > 0; left -= count) {
    const [probing, built] = [0, 1].map(() => allocateToFill(Int32Array, Math.min(size, left)));
    if ((count = walk.fill(probing, built)) === 0) return;
    yield [probing.subarray(0, count), built.subarray(0, count)];
  }
}

/** Takes up to `most` more pairs of each row from `first`, while there is room. It gives the next row and the count. */
function takeRound(
  { firsts, ends, members, skip }: Candidates,
  done: Uint8Array,
  first: number,
  most: number,
  [probing, built]: Pairs,
): [number, number] {
  let [row, count] = [first, 0];
  for (; row < firsts.length && count + most <= probing.length; row++) {
    if (done[row] === 1) continue;
    let at = firsts[row];
    for (let taken = 0; taken < most && (at = skip ? skip(row, at) : at) < ends[row]; taken++) {
      probing[count] = row;
      built[count++] = members[at++];
    }
    firsts[row] = at;
  }
  return [row, count];
}

/** Pairs until each probing row is `done` or has none left. Each round tries more, since one match is enough. */
export function* pairsUntil(candidates: Candidates, done: Uint8Array, size: number): Generator<Pairs> {
  for (let most = 1, found = true; found; most = Math.min(size, 4 * most)) {
    found = false;
    for (let row = 0, count; row < done.length;) {
      const room = Math.min(size, most * done.length);
      const pairs = [allocateToFill(Int32Array, room), allocateToFill(Int32Array, room)] as const;
      [row, count] = takeRound(candidates, done, row, most, pairs);
      if (count > 0) yield [pairs[0].subarray(0, count), pairs[1].subarray(0, count)];
      found ||= count > 0;
    }
  }
}
