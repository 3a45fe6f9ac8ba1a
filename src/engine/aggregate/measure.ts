import type { Accumulator, Evaluator } from '../../expressions/definition.js';
import { compile, evaluateOn, typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import { GroupedRows, rowsOfStates } from '../../functions/aggregate/state/grouped-rows.js';
import type { Bound } from '../../plan/bound.js';
import type { Measure } from '../../plan/relation.js';
import { naming } from '../../plan/written.js';
import type { Settings } from '../../settings/settings.js';
import { INT } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { flat, gatherInts, take } from '../../vector/gather.js';
import { firstRowsOf, KeyTable, withCanonicalFloats } from '../../vector/keys/key-table.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { fixedVector, type FixedVector, selectionOf, type Vector } from '../../vector/vector.js';
import type { Pace } from '../pace.js';

/** A generous guess at the few numbers of one aggregate in one group. */
const GROUP_BYTES = 32;

/** An accumulator, with the FILTER and DISTINCT that choose its rows. */
export class RunningMeasure {
  private accumulator: Accumulator;
  private readonly args: readonly Evaluator[];
  private readonly filter?: Evaluator;
  private readonly seen?: KeyTable;
  /** What the accumulator was given, where that must stand in for its states. Distinct rows come only once they must. */
  private readonly rows?: GroupedRows;
  private listed = 0;
  private count = 0;

  /** Only one that `givesStates` can be merged into another. */
  constructor(
    private readonly measure: Measure,
    private readonly settings: Settings,
    pace?: Pace,
    givesStates = false,
  ) {
    const evaluatorOf = pace?.compile ?? ((bound: Bound) => compile(bound, settings));
    this.args = measure.call.args.map(evaluatorOf);
    this.filter = measure.filter && evaluatorOf(measure.filter);
    this.accumulator = this.newAccumulator();
    const types = measure.call.args.map(({ type }) => type);
    if (measure.call.modifiers?.distinct) this.seen = new KeyTable([INT, ...types], { givesKeys: givesStates });
    if (givesStates && (this.seen || !this.accumulator.partial)) this.rows = new GroupedRows(types);
  }

  get bytes(): number {
    return GROUP_BYTES * this.count + (this.accumulator.bytes ?? 0) + (this.seen?.bytes ?? 0) + (this.rows?.bytes ?? 0);
  }

  /** How many of `given` rows its states hold as they are. */
  heldOf(given: number): number {
    const { partial } = this.accumulator;
    return this.seen?.size ?? (!partial || partial.areRows ? given : 0);
  }

  get dependsOnOrder(): boolean {
    const { partial } = this.accumulator;
    return !partial || partial.dependsOnOrder === true;
  }

  /** Forgets all groups, and keeps its memory for the next. */
  clear(): void {
    if (this.accumulator.clear) this.accumulator.clear();
    else this.accumulator = this.newAccumulator();
    this.seen?.clear();
    this.rows?.clear();
    this.count = this.listed = 0;
  }

  /** The same, but lets other tables have its memory. */
  release(): void {
    this.seen?.release();
    this.clear();
  }

  grow(count: number): void {
    this.count = count;
    this.accumulator.grow(count);
    this.rows?.grow(count);
  }

  add(batch: Batch, allGroups: Int32Array): void {
    const rows = this.filter && rowsWhere(truthOf(this.filter.run(batch)));
    const groups = rows ? gatherInts(allGroups, rows.indices) : allGroups;
    if (groups.length === 0) return;
    this.addRows(
      groups,
      this.args.map((arg) => (rows ? evaluateOn(arg, batch, rows) : arg.run(batch))),
    );
  }

  states(start: number, end: number): Vector {
    this.listDistinctRows();
    return (this.rows ?? (this.accumulator.partial as NonNullable<Accumulator['partial']>)).states(start, end);
  }

  absorb(groups: Int32Array, states: Vector): void {
    const { partial } = this.accumulator;
    if (partial && !this.seen) naming(this.measure.call, () => partial.absorb(groups, states));
    else this.addRows(...rowsOfStates(groups, states));
  }

  finish(start: number, end: number): Vector {
    return naming(this.measure.call, () => this.accumulator.finish(start, end));
  }

  private newAccumulator(): Accumulator {
    const { call } = this.measure;
    return definitionOf<'aggregate'>(call).accumulator(typedCallOf(call, this.settings));
  }

  private listDistinctRows(): void {
    const { seen, rows } = this;
    if (!seen || !rows) return;
    while (this.listed < seen.size) {
      const start = this.listed;
      const end = (this.listed = Math.min(seen.size, start + this.settings.batchSize));
      const [groups, ...args] = seen.keys(start, end);
      rows.add(flat<FixedVector<Int32Array>>(groups).values, args, null);
    }
  }

  private addRows(groups: Int32Array, args: readonly Vector[]): void {
    if (this.seen && groups.length > 0) {
      const known = this.seen.size;
      const ids = this.seen.encode([fixedVector(groups), ...args], groups.length);
      const fresh = selectionOf(firstRowsOf(ids, known, this.seen.size));
      groups = gatherInts(groups, fresh.indices);
      // Floats are as the table gives them back, so that merging changes no zero's sign.
      args = args.map((arg, i) => withCanonicalFloats(take(arg, fresh), this.measure.call.args[i].type));
    }
    if (groups.length === 0) return;
    naming(this.measure.call, () => this.accumulator.add(groups, args));
    if (!this.seen) this.rows?.add(groups, args, null);
  }
}
