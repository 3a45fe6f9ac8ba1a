import type { Accumulator, WindowLayout } from '../../expressions/definition.js';
import type { Frame } from '../../plan/relation.js';
import { sequenceOf } from '../../vector/allocate.js';
import type { Batch } from '../../vector/batch.js';
import { take } from '../../vector/gather.js';
import { selectionOf, type Vector } from '../../vector/vector.js';
import type { RunningMeasure } from '../aggregate/measure.js';

function overPartitions(measure: RunningMeasure, rows: Batch, { partitionStart }: WindowLayout): Vector {
  let count = 0;
  const groups = partitionStart.map((start, row) => (count += Number(start === row)) - 1);
  measure.accumulator.grow(count);
  measure.add(rows, groups);
  return take(measure.accumulator.finish(0, count), selectionOf(groups, false, true));
}

/** Each result is the one before it, and the rows that the frame has gained. */
function combineGrowing(accumulator: Accumulator, { length, frameStart, frameEnd }: WindowLayout): void {
  accumulator.grow(2 * length);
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
  accumulator.grow(4 * length);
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

/** An aggregate over each row's frame. Group `i` holds row `i` alone, and group `length + i` its result. */
export function aggregateFrames(measure: RunningMeasure, frame: Frame, rows: Batch, layout: WindowLayout): Vector {
  if (frame.start === 'unbounded' && frame.end === 'unbounded') return overPartitions(measure, rows, layout);
  const { accumulator } = measure;
  accumulator.grow(rows.length);
  measure.add(rows, sequenceOf(rows.length));
  (frame.start === 'unbounded' ? combineGrowing : combineSliding)(accumulator, layout);
  return accumulator.finish(rows.length, 2 * rows.length);
}
