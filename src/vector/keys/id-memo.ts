import { allocateToFill } from '../allocate.js';
import type { FlatVector } from '../vector.js';

/** What `known` holds is an id plus this, which leaves zero for "not asked yet" and one for "being asked". */
const BIAS = 3;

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
    if (this.recall(rows, ids)) return ids;
    const { known } = this;
    let count = 0;
    for (let i = 0; i < rows.length; i++) {
      const state = known[rows[i] + 1];
      const isNew = (state - 1) >>> 31;
      known[rows[i] + 1] = state | isNew;
      ids[count] = rows[i];
      count += isNew;
    }
    const found = find(ids.subarray(0, count));
    for (let i = 0; i < count; i++) known[ids[i] + 1] = found[i] + BIAS;
    this.recall(rows, ids);
    return ids;
  }

  /** Fills `ids`, unless it meets a row that is not known. */
  private recall(rows: Int32Array, ids: Int32Array): boolean {
    const { known } = this;
    let i = 0;
    for (const end = rows.length - 3; i < end; i += 4) {
      const a = (ids[i] = (known[(rows[i] + 1) | 0] - BIAS) | 0);
      const b = (ids[i + 1] = (known[(rows[i + 1] + 1) | 0] - BIAS) | 0);
      const c = (ids[i + 2] = (known[(rows[i + 2] + 1) | 0] - BIAS) | 0);
      const d = (ids[i + 3] = (known[(rows[i + 3] + 1) | 0] - BIAS) | 0);
      if ((a | b | c | d) < 0 && Math.min(a, b, c, d) === -BIAS) return false;
    }
    for (; i < rows.length; i++) if ((ids[i] = known[rows[i] + 1] - BIAS) === -BIAS) return false;
    return true;
  }
}
