import type { Accumulator, Evaluator } from '../../expressions/definition.js';
import { compile, evaluateOn, typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import { GroupedRows, rowsOfStates } from '../../functions/aggregate/state/grouped-rows.js';
import type { Bound } from '../../plan/bound.js';
import type { Measure } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { INT } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { gatherInts, take } from '../../vector/gather.js';
import { firstRowsOf, KeyTable } from '../../vector/keys/key-table.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { fixedVector, selectionOf, type Vector } from '../../vector/vector.js';
import type { Pace } from '../pace.js';

/** A generous guess at the few numbers of one aggregate in one group. */
const GROUP_BYTES = 32;

/** An accumulator, with the FILTER and DISTINCT that choose its rows. */
export class RunningMeasure {
  accumulator!: Accumulator;
  private readonly args: readonly Evaluator[];
  private readonly filter?: Evaluator;
  private seen?: KeyTable;
  /** What the accumulator was given, where that must stand in for its states. */
  private rows?: GroupedRows;
  private count = 0;

  /** Only one that `givesStates` can be merged into another. */
  constructor(
    private readonly measure: Measure,
    private readonly settings: Settings,
    pace?: Pace,
    private readonly givesStates = false,
  ) {
    const evaluatorOf = pace?.compile ?? ((bound: Bound) => compile(bound, settings));
    this.args = measure.call.args.map(evaluatorOf);
    this.filter = measure.filter && evaluatorOf(measure.filter);
    this.clear();
  }

  get bytes(): number {
    return GROUP_BYTES * this.count + (this.accumulator.bytes ?? 0) + (this.seen?.bytes ?? 0) + (this.rows?.bytes ?? 0);
  }

  get dependsOnOrder(): boolean {
    const { partial } = this.accumulator;
    return !partial || partial.dependsOnOrder === true;
  }

  /** Forgets all groups. */
  clear(): void {
    const { call } = this.measure;
    const types = call.args.map(({ type }) => type);
    this.accumulator = definitionOf<'aggregate'>(call).accumulator(typedCallOf(call, this.settings));
    this.seen?.release();
    this.seen = call.modifiers?.distinct ? new KeyTable([INT, ...types]) : undefined;
    this.rows = this.givesStates && (this.seen || !this.accumulator.partial) ? new GroupedRows(types) : undefined;
    this.count = 0;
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
    return (this.rows ?? (this.accumulator.partial as NonNullable<Accumulator['partial']>)).states(start, end);
  }

  absorb(groups: Int32Array, states: Vector): void {
    const { partial } = this.accumulator;
    if (partial && !this.seen) partial.absorb(groups, states);
    else this.addRows(...rowsOfStates(groups, states));
  }

  private addRows(groups: Int32Array, args: readonly Vector[]): void {
    if (this.seen && groups.length > 0) {
      const known = this.seen.size;
      const ids = this.seen.encode([fixedVector(groups), ...args], groups.length);
      const fresh = selectionOf(firstRowsOf(ids, known, this.seen.size));
      groups = gatherInts(groups, fresh.indices);
      args = args.map((arg) => take(arg, fresh));
    }
    if (groups.length === 0) return;
    this.accumulator.add(groups, args);
    this.rows?.add(groups, args, null);
  }
}
