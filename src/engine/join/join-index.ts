import type { Evaluator } from '../../expressions/definition.js';
import { compile } from '../../expressions/evaluate.js';
import type { Bound } from '../../plan/bound.js';
import { inputsOf, readsAny } from '../../plan/bound-tree.js';
import { idsOf, type Join } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { sameType } from '../../types/data-type.js';
import { runningSum } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { KeyTable } from '../../vector/keys/key-table.js';
import { validityOf } from '../../vector/nulls.js';
import type { Pace } from '../pace.js';

interface JoinKey {
  readonly left: Bound;
  readonly right: Bound;
  readonly nullsMatch: boolean;
}

/** A join's conditions, sorted by how they can be checked. */
interface JoinConditions {
  readonly keys: JoinKey[];
  /** Those that read only the left row. */
  readonly guards: Bound[];
  /** Those that need each pair of rows. */
  readonly residual: Bound[];
}

export function sortConditions({ conditions, rightColumns }: Join): JoinConditions {
  const rightIds = new Set(idsOf(rightColumns));
  const sorted: JoinConditions = { keys: [], guards: [], residual: [] };
  for (const condition of conditions) {
    const isEquality = condition.kind === 'call' && (condition.function === '=' || condition.function === '<=>');
    const left = isEquality ? condition.args.find((arg) => !readsAny(arg, rightIds)) : undefined;
    const right = isEquality
      ? condition.args.find((arg) => arg !== left && [...inputsOf(arg)].every((id) => rightIds.has(id)))
      : undefined;
    if (!readsAny(condition, rightIds)) sorted.guards.push(condition);
    else if (isEquality && left && right && sameType(left.type, right.type, false))
      sorted.keys.push({ left, right, nullsMatch: condition.function === '<=>' });
    else sorted.residual.push(condition);
  }
  return sorted;
}

/** The right side's rows by key. Without keys, all of them are one group. */
export class JoinIndex {
  /** The rows of group `g` are `members[starts[g], starts[g + 1])`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
  private readonly table: KeyTable;
  private readonly probes: readonly Evaluator[];

  constructor(
    readonly rows: Batch,
    private readonly keys: readonly JoinKey[],
    settings: Settings,
    /** That of the left rows. */
    pace: Pace,
  ) {
    this.table = new KeyTable(keys.map(({ right }) => right.type));
    this.probes = keys.map(({ left }) => pace.compile(left));
    const groups =
      rows.length > 0
        ? this.table.encode(
            keys.map(({ right }) => compile(right, settings).run(rows)),
            rows.length,
          )
        : new Int32Array(0);
    const starts = (this.starts = new Int32Array(this.table.size + 1));
    const members = (this.members = new Int32Array(rows.length));
    for (let row = 0; row < groups.length; row++) starts[groups[row]]++;
    runningSum(starts);
    for (let row = groups.length - 1; row >= 0; row--) members[--starts[groups[row]]] = row;
  }

  get bytes(): number {
    return this.table.bytes;
  }

  /** Whether no key has two rows. A row's group is then the row itself. */
  get isUnique(): boolean {
    return this.table.size === this.rows.length;
  }

  /** The group that each left row matches, or -1. */
  probe(batch: Batch): Int32Array {
    const vectors = this.probes.map(({ run }) => run(batch));
    const groups = this.table.lookUp(vectors, batch.length);
    for (const [i, { nullsMatch }] of this.keys.entries()) {
      const valid = nullsMatch ? null : validityOf(vectors[i]);
      if (valid) for (let row = 0; row < groups.length; row++) groups[row] |= valid[row] - 1;
    }
    return groups;
  }
}
