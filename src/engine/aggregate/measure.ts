import type { Accumulator, Evaluator } from '../../expressions/definition.js';
import { compile, evaluateOn, typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import type { Bound } from '../../plan/bound.js';
import type { Measure } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { INT, isNumeric } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { gatherInts, take } from '../../vector/gather.js';
import { firstRowsOf, KeyTable } from '../../vector/keys/key-table.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { bytesOf } from '../../vector/size.js';
import { fixedVector, selectionOf } from '../../vector/vector.js';
import type { Pace } from '../pace.js';

/** Aggregates that keep their rows, and so grow with the input rather than with the groups. */
const HOLDS_ROWS =
  /^(collect_list|array_agg|listagg|percentile|percentile_cont|percentile_disc|median|mode|percentile_approx|histogram_numeric)$/;
/** Aggregates whose state is a few numbers, and never a part of what they were given. */
const KEEPS_NUMBERS = /^(count|count_if|(try_)?(sum|avg)|min|max|(stddev|var)_(pop|samp)|bool_(and|or))$/;
/** A generous guess at the state of one aggregate in one group. */
export const GROUP_BYTES = 24;

export const keepsNoVectors = ({ call }: Measure): boolean =>
  KEEPS_NUMBERS.test(call.function) &&
  (call.function === 'count' || call.args.every(({ type }) => isNumeric(type) || type.kind === 'boolean'));

/** An accumulator, with the FILTER and DISTINCT that choose its rows. */
export class RunningMeasure {
  readonly accumulator: Accumulator;
  private readonly args: readonly Evaluator[];
  private readonly filter?: Evaluator;
  private readonly seen?: KeyTable;
  private readonly holdsRows: boolean;
  private heldBytes = 0;

  constructor({ call, filter }: Measure, settings: Settings, pace?: Pace) {
    this.accumulator = definitionOf<'aggregate'>(call).accumulator(typedCallOf(call, settings));
    const evaluatorOf = pace?.compile ?? ((bound: Bound) => compile(bound, settings));
    this.args = call.args.map(evaluatorOf);
    this.filter = filter && evaluatorOf(filter);
    this.holdsRows = HOLDS_ROWS.test(call.function);
    if (call.modifiers?.distinct) this.seen = new KeyTable([INT, ...call.args.map(({ type }) => type)]);
  }

  get bytes(): number {
    return this.heldBytes + (this.seen?.bytes ?? 0);
  }

  add(batch: Batch, allGroups: Int32Array): void {
    const rows = this.filter && rowsWhere(truthOf(this.filter.run(batch)));
    let groups = rows ? gatherInts(allGroups, rows.indices) : allGroups;
    if (groups.length === 0) return;
    let args = this.args.map((arg) => (rows ? evaluateOn(arg, batch, rows) : arg.run(batch)));
    if (this.seen) {
      const known = this.seen.size;
      const ids = this.seen.encode([fixedVector(groups), ...args], groups.length);
      const fresh = selectionOf(firstRowsOf(ids, known, this.seen.size));
      groups = gatherInts(groups, fresh.indices);
      args = args.map((arg) => take(arg, fresh));
    }
    if (this.holdsRows) this.heldBytes += 2 * bytesOf(args[0]) + 8 * groups.length;
    if (groups.length > 0) this.accumulator.add(groups, args);
  }
}
