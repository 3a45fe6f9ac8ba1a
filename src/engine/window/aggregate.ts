import type { Accumulator, Evaluator, TypedCall, WindowLayout } from '../../expressions/definition.js';
import { compile, evaluateOn, typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import { type QuickAggregate, quickAggregateOf } from '../../functions/window/quick-frames.js';
import type { Window } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { allocate, allocateToFill, sequenceOf } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { gatherInts, take } from '../../vector/gather.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { slice } from '../../vector/slice.js';
import { selectionOf, type Vector } from '../../vector/vector.js';

function numberPartitions({ length, partitionStart }: WindowLayout): Int32Array {
  const groups = allocateToFill(Int32Array, length);
  for (let row = 0, group = -1; row < length; row++) groups[row] = group += Number(partitionStart[row] === row);
  return groups;
}

/** Each result is the one before it, and the rows that the frame has gained. */
function combineGrowing(accumulator: Accumulator, { length, frameStart, frameEnd }: WindowLayout): void {
  for (let row = 0; row < length; row++) {
    const continues = frameStart[row] < row;
    if (continues) accumulator.combine(length + row, length + row - 1);
    for (let next = continues ? frameEnd[row - 1] : row; next < frameEnd[row]; next++)
      accumulator.combine(length + row, next);
  }
}

/**
 * A frame is a tail of the rows before `middle` and then all the rows from `middle`. When a frame starts past
 * `middle`, its own rows become the tails. So each row is combined a few times, however wide the frames are.
 */
function combineSliding(accumulator: Accumulator, { length, frameStart, frameEnd }: WindowLayout): void {
  const [results, tails, rests] = [length, 2 * length, 3 * length - 1];
  for (let row = 0, middle = 0, restEnd = 0; row < length; row++) {
    const start = frameStart[row];
    const end = frameEnd[row];
    if (start >= end) continue;
    if (start >= middle) {
      middle = restEnd = end;
      for (let at = end - 1; at >= start; at--) {
        accumulator.combine(tails + at, at);
        if (at + 1 < end) accumulator.combine(tails + at, tails + at + 1);
      }
    }
    while (restEnd < end) accumulator.combine(rests + middle, restEnd++);
    accumulator.combine(results + row, tails + start);
    accumulator.combine(results + row, rests + middle);
  }
}

/** The rows of a partition that came before those at hand. The accumulator has them as its one group. */
interface Carried {
  readonly accumulator: Accumulator;
  quick?: QuickAggregate;
}

/** An aggregate over each row's frame. */
export class FrameAggregate {
  private readonly call: TypedCall;
  private readonly args: readonly Evaluator[];
  private readonly filter?: Evaluator;
  private readonly quick?: QuickAggregate;

  constructor(
    private readonly measure: Window['measures'][number],
    settings: Settings,
  ) {
    this.call = typedCallOf(measure.call, settings);
    this.args = measure.call.args.map((arg) => compile(arg, settings));
    this.filter = measure.filter && compile(measure.filter, settings);
    this.quick = this.newQuick();
  }

  newAccumulator(groups: number): Accumulator {
    const accumulator = definitionOf<'aggregate'>(this.measure.call).accumulator(this.call);
    accumulator.grow(groups);
    return accumulator;
  }

  newCarried(): Carried {
    return { accumulator: this.newAccumulator(1), quick: this.newQuick() };
  }

  add(accumulator: Accumulator, rows: Batch, groups: Int32Array = allocate(Int32Array, rows.length)): void {
    const chosen = this.filter && rowsWhere(truthOf(this.filter.run(rows)));
    if ((chosen?.indices ?? groups).length === 0) return;
    const args = this.args.map((arg) => (chosen ? evaluateOn(arg, rows, chosen) : arg.run(rows)));
    accumulator.add(chosen ? gatherInts(groups, chosen.indices) : groups, args);
  }

  carry(carried: Carried, rows: Batch): void {
    this.add(carried.accumulator, rows);
    if (!carried.quick?.carry(this.argsOf(rows))) carried.quick = undefined;
  }

  /** The results of rows `[from, to)`. With `carried`, every frame begins at the start of one partition. */
  over(rows: Batch, layout: WindowLayout, from = 0, to = rows.length, carried?: Carried): Vector {
    const { start, end } = this.measure.frame;
    if (start === 'unbounded' && end === 'unbounded') return slice(this.overPartitions(rows, layout), from, to);
    const { quick } = carried ?? { quick: this.quick };
    const results = quick?.over(this.argsOf(rows), { starts: layout.frameStart, ends: layout.frameEnd });
    if (results) return slice(results, from, to);
    // Group `i` holds row `i` alone, and group `length + i` its result. A sliding frame needs twice as many.
    const { length } = rows;
    const accumulator = this.newAccumulator((start === 'unbounded' ? 2 : 4) * length);
    this.add(accumulator, rows, sequenceOf(length));
    const before = carried?.accumulator.partial?.states(0, 1);
    if (before) accumulator.partial?.absorb(Int32Array.of(length), before);
    (start === 'unbounded' ? combineGrowing : combineSliding)(accumulator, layout);
    return accumulator.finish(length + from, length + to);
  }

  private overPartitions(rows: Batch, layout: WindowLayout): Vector {
    const groups = numberPartitions(layout);
    const count = groups[rows.length - 1] + 1;
    const accumulator = this.newAccumulator(count);
    this.add(accumulator, rows, groups);
    return take(accumulator.finish(0, count), selectionOf(groups, false, true));
  }

  private argsOf(rows: Batch): Vector[] {
    return this.args.map((arg) => arg.run(rows));
  }

  private newQuick(): QuickAggregate | undefined {
    return this.filter ? undefined : quickAggregateOf(this.measure.call.function, this.call);
  }
}
