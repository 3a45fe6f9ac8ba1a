import { allocateToFill } from '../allocate.js';
import { learnIds, listUnknown, recallIds } from '../loops.js';
import type { FlatVector } from '../vector.js';

/** The ids of one vector's rows, each found when it is first referred to. */
export class IdMemo {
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
