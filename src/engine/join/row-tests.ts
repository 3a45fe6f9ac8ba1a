import type { Evaluator } from '../../expressions/definition.js';
import type { Bound } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch, takeRows } from '../../vector/batch.js';
import { joinArrays } from '../../vector/concat.js';
import { gatherInts } from '../../vector/gather.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { selectionOf } from '../../vector/vector.js';
import { withinBytes } from '../batch-bytes.js';
import { Pace } from '../pace.js';

/** Conditions that must all hold, tested on rows that may repeat wide values, as a join's pairs do. */
export class RowTests {
  readonly length: number;
  /** The columns that they read. */
  readonly inputs: ReadonlySet<number>;
  private readonly tests: readonly Evaluator[];
  private readonly pace: Pace;

  constructor(conditions: readonly Bound[], settings: Settings) {
    this.pace = new Pace(conditions, settings);
    this.tests = conditions.map(this.pace.compile);
    this.length = conditions.length;
    this.inputs = new Set(this.tests.flatMap(({ inputs }) => inputs));
  }

  /** Those of `rows` that pass every test. Each test sees only what passed the one before. */
  passing(batch: Batch, rows: Int32Array): Int32Array {
    return this.tests.reduce((kept, test) => (kept.length === 0 ? kept : this.narrow(batch, kept, test)), rows);
  }

  private narrow(batch: Batch, rows: Int32Array, { run, inputs }: Evaluator): Int32Array {
    const truths: Uint8Array[] = [];
    for (const some of withinBytes(takeRows(batch, selectionOf(rows), inputs), inputs))
      for (const piece of this.pace.cut(some)) truths.push(truthOf(run(piece)));
    return gatherInts(rows, rowsWhere(truths.length === 1 ? truths[0] : joinArrays(truths)).indices);
  }
}
