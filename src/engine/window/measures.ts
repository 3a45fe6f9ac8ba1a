import type { Reach, WindowLayout } from '../../expressions/definition.js';
import { compile, typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import type { Frame, Window } from '../../plan/relation.js';
import { naming } from '../../plan/written.js';
import type { Settings } from '../../settings/settings.js';
import type { Batch } from '../../vector/batch.js';
import type { Vector } from '../../vector/vector.js';
import { FrameAggregate } from './aggregate.js';
import { Groups, type LayoutMaker, layoutMakerOf } from './layout.js';

/** A window without its input. */
export type WindowShape = Pick<Window, 'partitionBy' | 'orderBy' | 'measures'>;

/** One of a window's columns, compiled. */
export interface WindowMeasure {
  readonly id: number;
  readonly frame: Frame;
  readonly layoutOf: LayoutMaker;
  readonly compute: (rows: Batch, layout: WindowLayout) => Vector;
  readonly aggregate?: FrameAggregate;
  /** Whether it reads no values, only the places of rows. */
  readonly isRanking?: boolean;
  /** For a function that reads other rows than those of its frame. */
  readonly reachIn?: (rows: Batch) => Reach;
}

export function compileMeasures({ measures, orderBy }: WindowShape, settings: Settings): WindowMeasure[] {
  return measures.map((measure): WindowMeasure => {
    const { attribute, call, frame } = measure;
    const definition = definitionOf<'window' | 'aggregate'>(call);
    const common = { id: attribute.id, frame, layoutOf: layoutMakerOf(frame, orderBy, settings) };
    if (definition.kind === 'aggregate') {
      const aggregate = new FrameAggregate(measure, settings);
      return { ...common, aggregate, compute: (rows, layout) => naming(call, () => aggregate.over(rows, layout)) };
    }
    const typed = typedCallOf(call, settings);
    const args = call.args.map((arg) => compile(arg, settings));
    const argsOf = (rows: Batch): Vector[] => args.map((arg) => arg.run(rows));
    const [compute, { reach }] = [definition.compute(typed), definition];
    return {
      ...common,
      compute: (rows, layout) => compute(layout, argsOf(rows)),
      isRanking: definition.frame !== undefined && !reach,
      reachIn: reach && ((rows): Reach => reach(typed, argsOf(rows))),
    };
  });
}

/** Some sorted rows. `ties` has the number of leading keys in which each equals the row before it. */
export interface Block {
  readonly rows: Batch;
  readonly ties: Int32Array;
}

/** Adds the window's columns to some whole partitions. */
export function withMeasures({ rows, ties }: Block, window: WindowShape, measures: readonly WindowMeasure[]): Batch {
  const groups = new Groups(ties, window);
  const columns = new Map(rows.columns);
  for (const { id, compute, layoutOf } of measures) columns.set(id, compute(rows, layoutOf(rows, groups)));
  return { length: rows.length, columns };
}
