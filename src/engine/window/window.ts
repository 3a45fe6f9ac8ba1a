import { compile, typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import { type Window } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch } from '../../vector/batch.js';
import { RunningMeasure } from '../aggregate/measure.js';
import { aggregateFrames } from './aggregate.js';
import { groupsOf, layoutOf } from './layout.js';

/** Adds the window's columns to some whole partitions, which are sorted. */
export function withMeasures(
  { partitionBy, orderBy, measures }: Omit<Window, 'input'>,
  rows: Batch,
  ties: Int32Array,
  settings: Settings,
): Batch {
  const groups = groupsOf(ties, partitionBy.length, partitionBy.length + orderBy.length);
  const columns = new Map(rows.columns);
  for (const measure of measures) {
    const { attribute, call, frame } = measure;
    const definition = definitionOf<'window' | 'aggregate'>(call);
    const layout = layoutOf(frame, orderBy, rows, groups, settings);
    const vector =
      definition.kind === 'aggregate'
        ? aggregateFrames(new RunningMeasure(measure, settings), frame, rows, layout)
        : definition.compute(typedCallOf(call, settings))(
            layout,
            call.args.map((arg) => compile(arg, settings).run(rows)),
          );
    columns.set(attribute.id, vector);
  }
  return { length: rows.length, columns };
}
