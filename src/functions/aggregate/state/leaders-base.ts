import type { DataType } from '../../../types/data-type.js';
import { copyOf } from '../../../vector/allocate.js';
import type { Validity, Vector } from '../../../vector/vector.js';

/** 1 seeks the greatest value and -1 the least. */
export type Sign = 1 | -1;

/** The greatest or least value of each group so far. Nulls never lead. */
export abstract class Leaders {
  protected abstract readonly seen: Uint8Array;
  /** The least margin by which a value takes the lead: 0 if a tie is enough. */
  protected readonly margin: number;

  constructor(
    protected readonly type: DataType,
    protected readonly sign: Sign,
    tiesWin: boolean,
  ) {
    this.margin = tiesWin ? 0 : 1;
  }

  /** What it holds beyond a few numbers a group. */
  get bytes(): number {
    return 0;
  }

  abstract grow(count: number): void;
  clear?(): void;

  /** Lets each row try for the lead of its group, and sets `won[i]` for those that took it. */
  abstract challenge(groups: Int32Array, vector: Vector, won?: Uint8Array): void;
  abstract finish(start: number, end: number): Vector;
  protected abstract compare(a: number, b: number): number;
  protected abstract copy(target: number, source: number): void;

  /** Whether the leader of `source` took the lead of `target`. */
  combine(target: number, source: number): boolean {
    if (!this.seen[source] || (this.seen[target] && this.sign * this.compare(source, target) < this.margin)) {
      return false;
    }
    this.copy(target, source);
    this.seen[target] = 1;
    return true;
  }

  protected validity(start: number, end: number): Validity {
    const valid = copyOf(this.seen.subarray(start), end - start);
    return valid.includes(0) ? valid : null;
  }
}
