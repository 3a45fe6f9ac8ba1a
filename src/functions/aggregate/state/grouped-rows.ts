import { runtimeError } from '../../../errors/errors.js';
import type { DataType } from '../../../types/data-type.js';
import { allocate, withRoom } from '../../../vector/allocate.js';
import { nullVector } from '../../../vector/build.js';
import { joinArrays } from '../../../vector/concat.js';
import { flat, gatherInts, take } from '../../../vector/gather.js';
import { type Kept, kept, keptTogether } from '../../../vector/kept.js';
import { rowsWhere } from '../../../vector/nulls.js';
import { allocatingIn } from '../../../vector/scratch.js';
import { bytesOf } from '../../../vector/size.js';
import {
  type ListVector,
  listVector,
  type Selection,
  selectionOf,
  structVector,
  type StructVector,
  type Validity,
  type Vector,
} from '../../../vector/vector.js';
import type { Accumulator } from '../../../expressions/definition.js';
import { elementsOf, parentsOf } from '../../../vector/nested.js';
import { RefilledMemory } from './refilled.js';
import { roughOrder } from './rough-order.js';
import { countRuns, placeRuns, type RowRuns } from './row-runs.js';

/** Overlapping window frames can ask for the square of their rows. */
const MOST_HELD = 2 ** 28;
const CACHED_ROWS = 1 << 17;
/** Fewer rows do not repay arranging, and fewer groups are read quickly as they lie. */
const [LEAST_ARRANGED, LEAST_SCATTERED] = [1 << 10, 4];

function checkHeld(count: number): number {
  if (count <= MOST_HELD) return count;
  throw runtimeError(
    'COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION',
    `An aggregate would hold over ${MOST_HELD} values at once. Filter first, or narrow the window's frame.`,
  );
}

/**
 * Every row of every group, for aggregates that need them all. Rows are stored batch by batch and numbered as they
 * lie; a counting sort then makes each group a range of row numbers.
 *
 *   groups [1, 0, 1]  →  order [1, 0, 2], group 0 at [0, 1), group 1 at [1, 3)
 */
export class GroupedRows {
  private readonly parts: Kept[][];
  private partBytes = 0;
  private readonly memory = new RefilledMemory();
  /** The groups of the rows that are not sorted yet. */
  private pending: RowRuns[] = [];
  private sortedCount = 0;
  private rowCount = 0;
  private groupCount = 0;
  /** Only ever appended to, so that groups can share a range. */
  private order = new Int32Array(0);
  private used = 0;
  private starts = new Int32Array(0);
  private ends = new Int32Array(0);

  constructor(private readonly types: readonly DataType[]) {
    this.parts = types.map(() => []);
  }

  /** With the copy that joining the parts makes, and each row's group and place. */
  get bytes(): number {
    return 2 * this.partBytes + 8 * this.rowCount + 8 * this.groupCount;
  }

  grow(count: number): void {
    this.groupCount = Math.max(this.groupCount, count);
    this.starts = withRoom(this.starts, count);
    this.ends = withRoom(this.ends, count);
  }

  /** Forgets all groups. No vector that it gave may be read afterwards. */
  clear(): void {
    for (const parts of this.parts) parts.length = 0;
    for (const bounds of [this.starts, this.ends]) bounds.fill(0);
    this.pending = [];
    this.partBytes = this.sortedCount = this.rowCount = this.groupCount = this.used = 0;
    this.memory.clear();
  }

  /** Stores the rows that `keep` marks; `null` marks them all. */
  add(groups: Int32Array, vectors: readonly Vector[], keep: Validity): void {
    const chosen = this.arranged(groups, keep?.includes(0) ? rowsWhere(keep) : undefined);
    const runs = { groups: this.lasting(chosen ? gatherInts(groups, chosen.indices) : groups) };
    this.store(runs, chosen ? vectors.map((vector) => take(vector, chosen)) : vectors, runs.groups.length);
  }

  /** Stores the rows of some `states`, which lie together already. */
  private absorb(groups: Int32Array, states: Vector): void {
    const lists = flat<ListVector>(states);
    const { children, length } = flat<StructVector>(elementsOf(lists));
    this.store({ groups: this.lasting(groups), offsets: this.lasting(lists.offsets) }, children, length);
  }

  private lasting(numbers: Int32Array): Int32Array {
    return joinArrays([numbers], this.memory.allocate);
  }

  private store(runs: RowRuns, vectors: readonly Vector[], length: number): void {
    if (length === 0) return;
    this.rowCount = checkHeld(this.rowCount + length);
    this.pending.push(runs);
    this.parts.forEach((parts, i) => {
      const part = kept(vectors[i], this.memory.allocate);
      this.partBytes += bytesOf(part);
      parts.push(part);
    });
  }

  /**
   * The chosen rows, roughly by group once the store has outgrown the cache. Reading the groups in turn then runs through
   * each batch from start to end, where it would make a trip to memory for every value.
   */
  private arranged(groups: Int32Array, chosen: Selection | undefined): Selection | undefined {
    if (this.rowCount < CACHED_ROWS || groups.length < LEAST_ARRANGED || this.groupCount < LEAST_SCATTERED)
      return chosen;
    if (!chosen) return selectionOf(roughOrder(groups, this.groupCount));
    return selectionOf(gatherInts(chosen.indices, roughOrder(gatherInts(groups, chosen.indices), this.groupCount)));
  }

  /** One argument of all the stored rows. It is the same object until rows are added. */
  column(index: number): Kept {
    const parts = this.parts[index];
    if (parts.length !== 1)
      this.parts[index] = [
        keptTogether(parts.length > 0 ? parts : [nullVector(this.types[index], 0)], this.memory.allocate),
      ];
    return this.parts[index][0];
  }

  /** The numbers of a group's rows, in order. Do not change them. */
  rowsOf(group: number): Int32Array {
    this.sortPending();
    return this.order.subarray(this.starts[group], this.ends[group]);
  }

  private reserve(count: number): number {
    const start = this.used;
    this.used = checkHeld(start + count);
    this.order = withRoom(this.order, this.used);
    return start;
  }

  /** Lengthens a group's range and returns where the new places begin. A running frame grows where it lies. */
  private extend(group: number, count: number): number {
    const { starts, ends } = this;
    if (ends[group] !== this.used) {
      const start = this.reserve(ends[group] - starts[group]);
      if (start < this.used) this.order.copyWithin(start, starts[group], ends[group]);
      starts[group] = start;
    }
    const free = this.reserve(count);
    ends[group] = this.used;
    return free;
  }

  private sortPending(): void {
    if (this.pending.length === 0) return;
    const next = allocate(Int32Array, this.groupCount);
    for (const runs of this.pending) countRuns(next, runs);
    this.order = withRoom(this.order, this.used + this.rowCount - this.sortedCount);
    for (let group = 0; group < next.length; group++)
      if (next[group] > 0) next[group] = this.extend(group, next[group]);
    for (const runs of this.pending) this.sortedCount = placeRuns(this.order, next, runs, this.sortedCount);
    this.pending = [];
  }

  append(group: number, rows: ArrayLike<number>): void {
    this.sortPending();
    if (rows.length === 0) return;
    const free = this.extend(group, rows.length);
    this.order.set(rows, free);
  }

  combine(target: number, source: number): void {
    this.sortPending();
    if (this.starts[target] === this.ends[target]) this.starts[target] = this.ends[target] = this.starts[source];
    // Neighbouring rows of a window lie side by side already.
    if (this.ends[target] === this.starts[source]) this.ends[target] = this.ends[source];
    else this.append(target, this.rowsOf(source));
  }

  /** The first argument of groups `[start, end)`, as one list a group. */
  lists(start: number, end: number): Vector {
    return this.listsOf(this.column(0), start, end);
  }

  /** The same with a struct of all arguments, which `rowsOfStates` takes apart again. */
  states(start: number, end: number): Vector {
    const columns = this.types.map((_, i) => this.column(i));
    return this.listsOf(structVector(columns[0].length, columns), start, end);
  }

  private listsOf(column: Vector, start: number, end: number): Vector {
    this.sortPending();
    const { starts, ends, order } = this;
    const offsets = allocate(Int32Array, end - start + 1);
    // Unless groups were combined, or added to after they were read, each begins where the one before ends.
    let [first, isInOrder] = [0, true];
    for (let group = start, i = 0; group < end; group++, i++) {
      offsets[i + 1] = checkHeld(offsets[i] + ends[group] - starts[group]);
      if (offsets[i] === 0) first = starts[group];
      else if (ends[group] > starts[group] && starts[group] !== first + offsets[i]) isInOrder = false;
    }
    const count = offsets[end - start];
    const rows = isInOrder ? order.subarray(first, first + count) : allocate(Int32Array, count);
    for (let group = start, at = 0; !isInOrder && group < end; group++) {
      for (let i = starts[group]; i < ends[group]; i++) rows[at++] = order[i];
    }
    return listVector(offsets, take(column, selectionOf(rows)));
  }

  /** An accumulator over this store. `keep` marks the rows that count, and `places` are the arguments to store, if not the first. */
  accumulator(
    keep: (args: readonly Vector[]) => Validity,
    finish: Accumulator['finish'],
    places?: readonly number[],
  ): Accumulator {
    const bytes = (): number => this.bytes;
    return {
      grow: (count) => this.grow(count),
      add: (groups, args) => {
        const stored = places?.map((place) => args[place]) ?? args;
        this.add(groups, stored, keep(stored));
      },
      combine: (target, source) => this.combine(target, source),
      finish,
      clear: () => this.clear(),
      partial: {
        states: (start, end) => this.states(start, end),
        absorb: (groups, states) => this.absorb(groups, states),
        dependsOnOrder: true,
        areRows: true,
      },
      get bytes(): number {
        return bytes();
      },
    };
  }
}

/** The group and the arguments of each row in some states of a `GroupedRows`. */
export function rowsOfStates(groups: Int32Array, states: Vector): [groups: Int32Array, args: readonly Vector[]] {
  const lists = flat<ListVector>(states);
  return [gatherInts(groups, parentsOf(lists.offsets).indices), flat<StructVector>(elementsOf(lists)).children];
}

/** Works something out from a stored column once, and again only after rows were added. */
export function perColumn<T>(rows: GroupedRows, index: number, derive: (column: Vector) => T): () => T {
  let known: { column: Vector; result: T } | undefined;
  return () => {
    const column = rows.column(index);
    if (known?.column !== column) known = { column, result: allocatingIn(undefined, () => derive(column)) };
    return known.result;
  };
}
