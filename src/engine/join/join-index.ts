import type { Attribute } from '../../plan/bound.js';
import { finished, type Working } from '../../plan/working.js';
import { allocate, runningSum } from '../../vector/allocate.js';
import { type Batch, columnOf } from '../../vector/batch.js';
import { gatherInts } from '../../vector/gather.js';
import { KeyTable } from '../../vector/keys/key-table.js';
import { validityOf } from '../../vector/nulls.js';
import { allocatingIn } from '../../vector/scratch.js';
import type { Vector } from '../../vector/vector.js';
import { type Bounds, boundsOf, DenseKeys, inSteps, isWhole } from './dense-keys.js';
import { dropNulls } from './dense-loops.js';

/** The rows of a build side, with its keys among their columns. Every thread reads the same ones. */
export interface Built {
  readonly rows: Batch;
  readonly keys: readonly Attribute[];
  readonly nullsMatch: readonly boolean[];
}

interface Members {
  /** The rows of group `g` are `members[starts[g], starts[g + 1])`, in their order. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

function membersOf(groups: Int32Array, size: number): Members {
  // Rows without a group are counted first, and lie before all the others.
  const starts = new Int32Array(size + 2);
  const members = new Int32Array(groups.length);
  for (let row = 0; row < groups.length; row++) starts[groups[row] + 1]++;
  runningSum(starts);
  for (let row = groups.length - 1; row >= 0; row--) members[--starts[groups[row] + 1]] = row;
  return { starts: starts.subarray(1), members };
}

function rises(rows: Int32Array): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] !== i) return false;
  return true;
}

/** One thread's way from a key to the built rows that have it. Without keys, all of them are one group. */
export class JoinIndex {
  /** Of each key that is a whole number. */
  readonly bounds: readonly (Bounds | undefined)[];
  readonly dense?: DenseKeys;
  private readonly vectors: readonly Vector[];
  private table?: KeyTable;
  private grouped?: Members;
  /** Whether each group's number is that of its row. */
  private isInOrder?: boolean;

  constructor(private readonly built: Built) {
    const { rows, keys, nullsMatch } = built;
    const vectors = (this.vectors = keys.map(({ id }) => columnOf(rows, id)));
    const bounds = (this.bounds = keys.map(({ type }, i) =>
      isWhole(type) && !(nullsMatch[i] && validityOf(vectors[i])?.includes(0)) ? boundsOf(vectors[i]) : undefined,
    ));
    if (keys.length > 0 && bounds.every(Boolean)) this.dense = DenseKeys.of(vectors, bounds as Bounds[]);
  }

  /** A filter needs only the keys, so these are found on first use. */
  get groups(): Members {
    return (this.grouped ??= finished(this.group()));
  }

  /** Finds the groups ahead of their first use, a step at a time. */
  *prepare(): Working {
    this.grouped ??= yield* this.group();
  }

  /** Whether no key has two rows. */
  get isUnique(): boolean {
    const { starts } = this.groups;
    return starts[starts.length - 1] - starts[0] === starts.length - 1;
  }

  /** Where keys are unique, the row of each group, or -1. */
  onlyRowsOf(groups: Int32Array): Int32Array {
    const { starts, members } = this.groups;
    this.isInOrder ??= starts[0] === 0 && rises(members);
    return this.isInOrder ? groups : gatherInts(members.subarray(starts[0]), groups, -1);
  }

  /** The group that each row's keys match, or -1. */
  lookUp(vectors: readonly Vector[], length: number): Int32Array {
    if (this.dense) return this.dense.lookUp(vectors);
    if (vectors.length === 0) return allocate(Int32Array, length);
    const groups = (this.groups && (this.table as KeyTable)).lookUp(vectors, length);
    for (const [i, matches] of this.built.nullsMatch.entries()) {
      const valid = matches ? null : validityOf(vectors[i]);
      if (valid) dropNulls(groups, valid, length);
    }
    return groups;
  }

  /** Lets other tables have its memory. */
  release(): void {
    this.table?.release();
  }

  private *group(): Working<Members> {
    const { dense, vectors } = this;
    const groups = new Int32Array(this.built.rows.length);
    if (vectors.length === 0) return membersOf(groups, 1);
    const keys = dense ?? (this.table = new KeyTable(this.built.keys.map(({ type }) => type)));
    yield* inSteps(vectors, (some, start) =>
      groups.set(keys instanceof KeyTable ? keys.encode(some, some[0].length) : keys.lookUp(some), start),
    );
    return membersOf(groups, keys.size);
  }
}

const indexes = new WeakMap<Built, JoinIndex>();

/** Each thread makes its own, once for the probe and the filters of a job. */
export function indexOf(built: Built): JoinIndex {
  if (!indexes.has(built))
    indexes.set(
      built,
      allocatingIn(undefined, () => new JoinIndex(built)),
    );
  return indexes.get(built) as JoinIndex;
}
