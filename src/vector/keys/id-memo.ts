import { allocate, allocateToFill } from '../allocate.js';
import { take } from '../gather.js';
import { learnIds, listUnknown, recallIds } from '../loops.js';
import { type FlatVector, selectionOf, type Vector } from '../vector.js';

/** Past this many values, remembering their ids costs as much as finding them. */
const MOST_REMEMBERED = 1 << 18;

/** The id of each row. Without `insert`, -1 for a key that is not there. */
export type Encode = (vector: Vector, insert: boolean) => Int32Array;

/** The ids of one vector's rows, each found when it is first referred to. */
class IdMemo {
  /** By row plus one, so that the row -1, a null, has a place. */
  private readonly known: Int32Array;

  constructor(
    readonly base: FlatVector,
    readonly insert: boolean,
  ) {
    this.known = new Int32Array(base.length + 1);
  }

  /** `find` gives the ids of rows that have not been asked for before, which come in order of first appearance. */
  idsOf(rows: Int32Array, find: (rows: Int32Array) => Int32Array): Int32Array {
    const ids = allocateToFill(Int32Array, rows.length);
    const { known } = this;
    if (recallIds(ids, known, rows, rows.length)) return ids;
    const unknown = ids.subarray(0, listUnknown(ids, known, rows, rows.length));
    learnIds(known, unknown, find(unknown), unknown.length);
    recallIds(ids, known, rows, rows.length);
    return ids;
  }
}

/** Rows that are chosen from a few values (parents, a dictionary, a join's right side) share one look-up a value. */
export function remembering(encode: Encode): Encode {
  let memo: IdMemo | undefined;
  let lastBase: Vector | undefined;
  return (vector, insert) => {
    if (vector.length === 0) return new Int32Array(0);
    if (vector.kind === 'constant') return allocate(Int32Array, vector.length).fill(encode(vector.base, insert)[0]);
    if (vector.kind !== 'indexed') return encode(vector, insert);
    const { base, selection } = vector;
    const isReused =
      base === lastBase
        ? base.length <= MOST_REMEMBERED
        : base.length <= vector.length * (selection.repeats ? 16 : 0.5);
    lastBase = base;
    if (!isReused) return encode(vector, insert);
    if (memo?.base !== base || memo.insert !== insert) memo = new IdMemo(base, insert);
    return memo.idsOf(selection.indices, (rows) => encode(take(base, selectionOf(rows, selection.hasNulls)), insert));
  };
}
