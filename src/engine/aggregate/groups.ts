import type { Evaluator } from '../../expressions/definition.js';
import type { Bound } from '../../plan/bound.js';
import type { Assignment, Measure } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { allocate } from '../../vector/allocate.js';
import { type Batch, columnOf } from '../../vector/batch.js';
import { KeyTable } from '../../vector/keys/key-table.js';
import { type Vector } from '../../vector/vector.js';
import { Pace } from '../pace.js';
import { RunningMeasure } from './measure.js';

export interface Grouping {
  readonly keys: readonly Assignment[];
  readonly measures: readonly Measure[];
}

export const valuesOf = ({ keys, measures }: Grouping): Bound[] => [
  ...keys.map(({ value }) => value),
  ...measures.flatMap(({ call, filter }) => [...call.args, ...(filter ? [filter] : [])]),
];

/** The groups so far, numbered in the order in which they first came. */
export class Groups {
  readonly measures: readonly RunningMeasure[];
  readonly pace: Pace;
  private readonly keyIds: readonly number[];
  private readonly evaluators: readonly Evaluator[];
  private readonly table: KeyTable;

  constructor(
    private readonly grouping: Grouping,
    settings: Settings,
    givesStates: boolean,
  ) {
    const { keys, measures } = grouping;
    const pace = (this.pace = new Pace(valuesOf(grouping), settings));
    this.keyIds = keys.map(({ attribute }) => attribute.id);
    this.evaluators = keys.map(({ value }) => pace.compile(value));
    this.table = new KeyTable(
      keys.map(({ value }) => value.type),
      { givesKeys: true },
    );
    this.measures = measures.map((measure) => new RunningMeasure(measure, settings, pace, givesStates));
  }

  get count(): number {
    return this.keyIds.length > 0 ? this.table.size : 1;
  }

  get bytes(): number {
    return this.measures.reduce((sum, { bytes }) => sum + bytes, this.table.bytes);
  }

  /** Adds rows of the input. */
  add(batch: Batch): void {
    const groups = this.groupsOf(
      this.evaluators.map(({ run }) => run(batch)),
      batch.length,
    );
    for (const measure of this.measures) measure.add(batch, groups);
  }

  /** The group of each row of a batch that has the keys as its columns. */
  groupsIn(batch: Batch): Int32Array {
    return this.groupsOf(
      this.keyIds.map((id) => columnOf(batch, id)),
      batch.length,
    );
  }

  /** The keys of groups `[start, end)`, with each measure's result or its state. */
  rows(start: number, end: number, form: 'results' | 'states'): Batch {
    const keys = this.keyIds.length > 0 ? this.table.keys(start, end) : [];
    const columns = new Map(this.keyIds.map((id, i) => [id, keys[i]]));
    this.measures.forEach((measure, i) => {
      measure.grow(this.count);
      const vector = form === 'states' ? measure.states(start, end) : measure.accumulator.finish(start, end);
      columns.set(this.grouping.measures[i].attribute.id, vector);
    });
    return { length: end - start, columns };
  }

  /** Gives the results of the groups from `first`. */
  *results(batchSize: number, first = 0): Generator<Batch> {
    for (let start = first; start < this.count; start += batchSize)
      yield this.rows(start, Math.min(this.count, start + batchSize), 'results');
  }

  /** Forgets all groups, and keeps its memory for the next. */
  clear(): void {
    this.table.clear();
    for (const measure of this.measures) measure.clear();
  }

  /** Forgets all groups, and lets other tables have its memory. */
  release(): void {
    this.table.release();
    for (const measure of this.measures) measure.clear();
  }

  private groupsOf(vectors: readonly Vector[], length: number): Int32Array {
    const groups = vectors.length > 0 ? this.table.encode(vectors, length) : allocate(Int32Array, length);
    for (const measure of this.measures) measure.grow(this.count);
    return groups;
  }
}
