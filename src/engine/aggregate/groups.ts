import type { Evaluator } from '../../expressions/definition.js';
import type { Bound } from '../../plan/bound.js';
import type { Assignment, Measure } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { allocate, type Allocator } from '../../vector/allocate.js';
import { type Batch, columnOf } from '../../vector/batch.js';
import { KeyTable } from '../../vector/keys/key-table.js';
import { keptBatch } from '../../vector/kept.js';
import { withTemporaries } from '../../vector/scratch.js';
import { type Vector } from '../../vector/vector.js';
import { BATCH_BYTES, type Wanted } from '../execution.js';
import { Pace } from '../pace.js';
import { RunningMeasure } from './measure.js';

export interface Grouping {
  readonly keys: readonly Assignment[];
  readonly measures: readonly Measure[];
  /** The keys that are needed among the results, if not all. */
  readonly wanted?: Wanted;
}

export const valuesOf = ({ keys, measures }: Grouping): Bound[] => [
  ...keys.map(({ value }) => value),
  ...measures.flatMap(({ call, filter }) => [...call.args, ...(filter ? [filter] : [])]),
];

/** About what an accumulator holds of a row. */
const ROW_BYTES = 64;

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
    const isWanted = (key: number): boolean =>
      form === 'states' || (this.grouping.wanted?.has(this.keyIds[key]) ?? true);
    const keys = this.keyIds.length > 0 ? this.table.keys(start, end, isWanted) : [];
    const columns = new Map(this.keyIds.map((id, i) => [id, keys[i]]));
    this.measures.forEach((measure, i) => {
      measure.grow(this.count);
      const vector = form === 'states' ? measure.states(start, end) : measure.finish(start, end);
      columns.set(this.grouping.measures[i].attribute.id, vector);
    });
    return { length: end - start, columns };
  }

  /** About how many groups take that many bytes here. */
  countIn(bytes: number): number {
    return Math.ceil((this.count * bytes) / (this.bytes + 1));
  }

  /** Runs `work` on some groups with a scratch, if they or their rows are enough to repay that. */
  withScratch<T>(count: number, work: () => T): T {
    return withTemporaries(Math.max(count, (count * this.bytes) / this.count / ROW_BYTES), work);
  }

  /** Gives the results of the groups from `first`, laid out flat in `memory`. */
  *results(batchSize: number, memory: Allocator, first = 0): Generator<Batch> {
    const size = Math.min(batchSize, this.countIn(BATCH_BYTES) || 1);
    for (let start = first; start < this.count; start += size) {
      const end = Math.min(this.count, start + size);
      yield this.withScratch(end - start, () => {
        const rows = this.rows(start, end, 'results');
        return keptBatch([rows], [...rows.columns.keys()], memory);
      });
    }
  }

  /** Forgets all groups, and keeps its memory for the next. */
  clear(): void {
    this.table.clear();
    for (const measure of this.measures) measure.clear();
  }

  /** Forgets all groups, and lets other tables have its memory. */
  release(): void {
    this.table.release();
    for (const measure of this.measures) measure.release();
  }

  private groupsOf(vectors: readonly Vector[], length: number): Int32Array {
    const groups = vectors.length > 0 ? this.table.encode(vectors, length) : allocate(Int32Array, length);
    for (const measure of this.measures) measure.grow(this.count);
    return groups;
  }
}
