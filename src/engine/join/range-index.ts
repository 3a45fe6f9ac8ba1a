// A join on inequalities looks only at the built rows that can pass one or two of them. Values are compared as doubles,
// which keep their order but may tie. That only lets a few more pairs through, and the conditions are still tested.
import type { Evaluator } from '../../expressions/definition.js';
import { compile } from '../../expressions/evaluate.js';
import { SparkError } from '../../errors/errors.js';
import { doublesOf } from '../../functions/aggregate/state/inputs.js';
import type { Bound } from '../../plan/bound.js';
import { conjunctsOf, isFoldable, readsAny, readsOnly } from '../../plan/bound-tree.js';
import type { Settings } from '../../settings/settings.js';
import { type DataType, DOUBLE, INT, sameType } from '../../types/data-type.js';
import { comparatorOf } from '../../values/compare.js';
import type { Value } from '../../values/value.js';
import { fixedLayoutOf } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { gatherInts, take } from '../../vector/gather.js';
import { validityOf } from '../../vector/nulls.js';
import { valuesOf } from '../../vector/read.js';
import { sortRows } from '../../vector/sort.js';
import { fixedVector, selectionOf, type Vector } from '../../vector/vector.js';
import { needCaller } from '../planner.js';
import type { Candidates } from './candidates.js';

/** `sign × built ≤ sign × probe`, or perhaps `<`. */
interface Inequality {
  readonly built: Bound;
  readonly probe: Bound;
  readonly sign: 1 | -1;
}

const isNumberLike = (type: DataType): boolean =>
  fixedLayoutOf(type) !== undefined && type.kind !== 'calendarInterval' && type.kind !== 'void';

function inequalityOf(condition: Bound, builtIds: ReadonlySet<number>): Inequality[] {
  if (condition.kind !== 'call' || !/^[<>]=?$/.test(condition.function) || needCaller([condition])) return [];
  const place = condition.args.findIndex((arg) => !isFoldable(arg) && readsOnly(arg, builtIds));
  const [built, probe] = [condition.args[place], condition.args[1 - place]];
  if (place < 0 || readsAny(probe, builtIds) || !sameType(built.type, probe.type)) return [];
  if (!isNumberLike(built.type) && built.type.kind !== 'string') return [];
  return [{ built, probe, sign: (condition.function[0] === '<') === (place === 0) ? 1 : -1 }];
}

/** A bound from each direction if there are such, since those make a band. */
function chosenOf(conditions: readonly Bound[], builtIds: ReadonlySet<number>): Inequality[] {
  const all = conditions.flatMap(conjunctsOf).flatMap((condition) => inequalityOf(condition, builtIds));
  const opposite = (one: Inequality): Inequality | undefined =>
    all.find(({ sign, built }) => sign !== one.sign && sameType(built.type, one.built.type));
  const first = all.find(opposite);
  return first ? [first, opposite(first) as Inequality] : all.slice(0, 2);
}

/** The first place in `[low, high)` that is not `isBefore`. */
function firstNotBefore(low: number, high: number, isBefore: (place: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Turns values of a type into doubles in the same order. Text becomes its place among the built values. */
function scaleOf(built: Vector, type: DataType): (vector: Vector) => Float64Array {
  if (type.kind !== 'string') return (vector) => doublesOf(vector, type);
  const compare = comparatorOf(type);
  const order = sortRows([{ vector: built, type, descending: false, nullsFirst: true }], built.length);
  const sorted = valuesOf(take(built, selectionOf(order)), type).filter((value) => value !== null);
  const placeOf = (value: Value): number =>
    value === null ? 0 : firstNotBefore(0, sorted.length, (place) => compare(sorted[place], value) < 0);
  return (vector) => Float64Array.from(valuesOf(vector, type), placeOf);
}

/** One inequality, with the built rows' values. */
class Axis {
  readonly built: Float64Array;
  private readonly scale: (vector: Vector) => Float64Array;
  private readonly probe: Evaluator;

  constructor(
    private readonly inequality: Inequality,
    rows: Batch,
    settings: Settings,
  ) {
    const vector = compile(inequality.built, settings).run(rows);
    this.scale = scaleOf(vector, inequality.built.type);
    this.built = this.signed(vector, Infinity);
    this.probe = compile(inequality.probe, settings);
  }

  limitsOf(batch: Batch): Float64Array {
    return this.signed(this.probe.run(batch), -Infinity);
  }

  /** NaN is the greatest number. A null passes nothing, and so goes to the far end. */
  private signed(vector: Vector, ofNull: number): Float64Array {
    const { sign } = this.inequality;
    const valid = validityOf(vector);
    return this.scale(vector).map((value, row) =>
      valid?.[row] === 0 ? ofNull : sign * (value === value ? value : Infinity),
    );
  }
}

/** A value that fails for some row may be one that another condition guards. All pairs are then looked at. */
function unlessFailing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/** Each group's members are sorted by the first inequality, and a tree holds the least value of the second in each span. */
export class RangeIndex {
  private readonly members: Int32Array;
  private readonly values: Float64Array;
  /** Node `n` has the children `2n` and `2n + 1`, and the leaves are the second half. */
  private readonly tree: Float64Array;

  private constructor(
    private readonly axes: readonly Axis[],
    starts: Int32Array,
    members: Int32Array,
  ) {
    const groups = new Int32Array(members.length).fill(-1, 0, starts[0]);
    for (let group = 0; group + 1 < starts.length; group++) groups.fill(group, starts[group], starts[group + 1]);
    const values = Float64Array.from(members, (row) => axes[0].built[row]);
    const keys = [
      { vector: fixedVector(groups), type: INT },
      { vector: fixedVector(values), type: DOUBLE },
    ];
    const order = sortRows(
      keys.map((key) => ({ ...key, descending: false, nullsFirst: true })),
      members.length,
    );
    this.members = gatherInts(members, order);
    this.values = Float64Array.from(order, (place) => values[place]);
    const leaves = 2 ** Math.ceil(Math.log2(members.length + 1));
    const tree = (this.tree = new Float64Array(2 * leaves).fill(-Infinity));
    if (axes.length > 1) this.members.forEach((row, place) => (tree[leaves + place] = axes[1].built[row]));
    for (let node = leaves - 1; node > 0; node--) tree[node] = Math.min(tree[2 * node], tree[2 * node + 1]);
  }

  /** An index for some of the conditions, if any is an inequality between the two sides. */
  static of(
    conditions: readonly Bound[],
    rows: Batch,
    starts: Int32Array,
    members: Int32Array,
    settings: Settings,
  ): RangeIndex | undefined {
    const chosen = chosenOf(conditions, new Set(rows.columns.keys()));
    const axes = unlessFailing(() => chosen.map((inequality) => new Axis(inequality, rows, settings)));
    return axes?.length ? new RangeIndex(axes, starts, members) : undefined;
  }

  narrow(candidates: Candidates, batch: Batch): Candidates {
    const limits = unlessFailing(() => this.axes.map((axis) => axis.limitsOf(batch)));
    if (!limits) return candidates;
    const { firsts, ends } = candidates;
    const { values, members } = this;
    for (let row = 0; row < ends.length; row++) {
      const limit = limits[0][row];
      ends[row] = firstNotBefore(firsts[row], ends[row], (place) => values[place] <= limit);
    }
    const skip = (row: number, at: number): number =>
      limits.length === 1 || at >= ends[row] ? at : Math.min(ends[row], this.nextWithin(at, limits[1][row]));
    return { firsts, ends, members, skip };
  }

  /** The first place from `at` whose value is within the limit. The leaves after the last member always are. */
  private nextWithin(at: number, limit: number): number {
    const { tree } = this;
    const leaves = tree.length / 2;
    let node = leaves + at;
    while (tree[node] > limit) for (node++; (node & 1) === 0;) node >>= 1;
    while (node < leaves) node = tree[2 * node] <= limit ? 2 * node : 2 * node + 1;
    return node - leaves;
  }
}
