// A window's measures over one partition, of which only some rows are at hand at a time.
import type { Accumulator, Reach, WindowLayout } from '../../expressions/definition.js';
import type { Frame } from '../../plan/relation.js';
import type { Batch } from '../../vector/batch.js';
import { concat } from '../../vector/concat.js';
import { flat } from '../../vector/gather.js';
import { kept } from '../../vector/kept.js';
import { slice } from '../../vector/slice.js';
import { constantVector, type FlatVector, type Vector } from '../../vector/vector.js';
import type { FrameAggregate } from './aggregate.js';
import type { Bounds } from './layout.js';
import type { WindowMeasure } from './measures.js';

/** The rows at hand. */
interface View {
  readonly rows: Batch;
  /** As if these rows were the whole partition. */
  readonly groups: Bounds;
  /** As they really are. */
  readonly outerGroups: () => Bounds;
  /** Whether the last row has peers that are still to come. */
  readonly isOpen: boolean;
}

/** Adds up rows ahead of their turn. */
export interface Scout {
  add(rows: Batch): void;
  finish(): void;
  readonly accumulator: Accumulator;
}

export interface Streamed {
  readonly id: number;
  /** `resultsOf` gives those of rows `[from, to)`, which have all that they reach. */
  look(view: View): { readonly reach?: Reach; readonly resultsOf: (from: number, to: number) => Vector };
  /** Hears of the rows that are let go, in order. */
  readonly drop?: (rows: Batch) => void;
  /** Before the first view, it must see every row. */
  readonly scoutAll?: () => Scout;
  /** Before a group of peers that comes in several blocks, it must see the rows still held, and then that group. */
  readonly scoutPeers?: () => Scout;
  /** What it holds of the rows that were let go. */
  readonly accumulator?: Accumulator;
}

function scoutOf(aggregate: FrameAggregate, accumulator: Accumulator, hear: (result: FlatVector) => void): Scout {
  return {
    accumulator,
    add: (rows) => aggregate.add(accumulator, rows),
    finish: () => hear(flat(kept(accumulator.finish(0, 1)))),
  };
}

/** The row after the last that a row's frame may have. */
function frameEndOf({ unit, end }: Frame, { length, frameEnd }: WindowLayout, isOpen: boolean, row: number): number {
  if (end === 'unbounded') return Infinity;
  if (unit === 'rows') return row + 1 + (typeof end === 'number' ? end : 0);
  return frameEnd[row] === length && (isOpen || end !== 'current') ? Infinity : frameEnd[row];
}

function whole({ id }: WindowMeasure, aggregate: FrameAggregate): Streamed {
  let total: FlatVector;
  return {
    id,
    scoutAll: () => scoutOf(aggregate, aggregate.newAccumulator(1), (result) => (total = result)),
    look: () => ({ resultsOf: (from, to) => constantVector(total, to - from) }),
  };
}

/** Frames from the start of the partition. `undefined` if the aggregate cannot hand its state on. */
function running({ id, frame, layoutOf }: WindowMeasure, aggregate: FrameAggregate): Streamed | undefined {
  const carried = aggregate.newCarried();
  const { partial } = carried.accumulator;
  if (!partial) return undefined;
  const endsWithPeers = frame.unit === 'range' && frame.end === 'current';
  let ofOpenPeers: FlatVector;
  function scoutPeers(): Scout {
    const accumulator = aggregate.newAccumulator(1);
    accumulator.partial?.absorb(Int32Array.of(0), partial?.states(0, 1) as Vector);
    return scoutOf(aggregate, accumulator, (result) => (ofOpenPeers = result));
  }
  return {
    id,
    accumulator: carried.accumulator,
    drop: (rows) => aggregate.carry(carried, rows),
    scoutPeers: endsWithPeers ? scoutPeers : undefined,
    look({ rows, groups, isOpen }): ReturnType<Streamed['look']> {
      const layout = layoutOf(rows, groups);
      const firstOpen = endsWithPeers && isOpen ? groups.peerStart[rows.length - 1] : rows.length;
      return {
        reach: (row) => [layout.frameEnd[row], frameEndOf(frame, layout, false, row)],
        resultsOf(from, to): Vector {
          if (from >= firstOpen) return constantVector(ofOpenPeers, to - from);
          const closed = aggregate.over(rows, layout, from, Math.min(to, firstOpen), carried);
          return to > firstOpen ? concat([closed, constantVector(ofOpenPeers, to - firstOpen)]) : closed;
        },
      };
    },
  };
}

/** A measure whose result comes from the rows at hand alone. */
const nearby = ({ id, frame, layoutOf, compute, aggregate, isRanking, reachIn }: WindowMeasure): Streamed => ({
  id,
  look({ rows, groups, outerGroups, isOpen }): ReturnType<Streamed['look']> {
    const layout = layoutOf(rows, isRanking ? outerGroups() : groups);
    const ofFrame: Reach = (row) => [layout.frameStart[row], frameEndOf(frame, layout, isOpen, row)];
    return {
      reach: isRanking ? undefined : (reachIn?.(rows) ?? ofFrame),
      resultsOf: (from, to) => aggregate?.over(rows, layout, from, to) ?? slice(compute(rows, layout), from, to),
    };
  },
});

export function streamed(measure: WindowMeasure): Streamed {
  const { aggregate, frame } = measure;
  if (!aggregate || frame.start !== 'unbounded') return nearby(measure);
  return frame.end === 'unbounded' ? whole(measure, aggregate) : (running(measure, aggregate) ?? nearby(measure));
}
