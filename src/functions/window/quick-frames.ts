// The commonest aggregates over frames, without a state for each row. Their accumulators define what they give, and
// serve wherever these decline.
import type { TypedCall } from '../../expressions/definition.js';
import { KeyKind } from '../../kernels/assembly/sort/layout.js';
import { type DecimalType, isIntegral } from '../../types/data-type.js';
import { allocateToFill, fixedLayoutOf } from '../../vector/allocate.js';
import { concat } from '../../vector/concat.js';
import { flat, take } from '../../vector/gather.js';
import { kept } from '../../vector/kept.js';
import { validityOf } from '../../vector/nulls.js';
import { DECLINED, optionalKernel } from '../../vector/operands.js';
import { keyKindOf } from '../../vector/sort-keys.js';
import {
  fixedVector,
  type FixedVector,
  selectionOf,
  type Validity,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { skipsNulls } from '../aggregate/ignore-nulls.js';
import { completeRows } from '../aggregate/state/inputs.js';
import { stepperOver } from './stepper.js';

/** Frame `i` is the rows `[starts[i], ends[i])`. Neither edge ever moves back. */
export interface Frames {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export interface QuickAggregate {
  /** A result for each frame, or `undefined`. */
  over(args: readonly Vector[], frames: Frames): Vector | undefined;
  /** Counts these rows into all later frames, which must start at zero. If it could not, it may not be used again. */
  carry(args: readonly Vector[]): boolean;
}

const countFrames = optionalKernel('countFrames', 2);
const sumIntegerFrames = optionalKernel('sumIntegerFrames');
const sumDoubleFrames = optionalKernel('sumDoubleFrames');
const averageDoubles = optionalKernel('averageDoubles');
const averageDecimals = optionalKernel('averageDecimals');
const putDecimals = optionalKernel('putDecimals');
const findFrameLeaders = optionalKernel('findFrameLeaders');

const workFor = (length: number): Float64Array => allocateToFill(Float64Array, length + 1);

/** One frame of all the rows, many times over: a kernel declines to copy a long array for the sake of a short one. */
const allOf = ({ length }: Vector): Frames => ({
  starts: allocateToFill(Int32Array, 1 + (length >> 4)).fill(0),
  ends: allocateToFill(Int32Array, 1 + (length >> 4)).fill(length),
});

interface Counts {
  readonly counts: BigInt64Array;
  readonly present: Uint8Array;
}

function countsOf(valid: Validity, length: number, { starts, ends }: Frames, seed: number): Counts | undefined {
  const [counts, present] = [allocateToFill(BigInt64Array, ends.length), allocateToFill(Uint8Array, ends.length)];
  const status = countFrames(counts, present, workFor(length), valid ?? 0, length, starts, ends, ends.length, seed);
  return status === DECLINED ? undefined : { counts, present };
}

function counting(): QuickAggregate {
  let seed = 0;
  return {
    over(args, frames): Vector | undefined {
      const found = countsOf(completeRows(args), args[0].length, frames, seed);
      return found && fixedVector(found.counts);
    },
    carry(args): boolean {
      const found = countsOf(completeRows(args), args[0].length, allOf(args[0]), seed);
      seed = Number(found?.counts[0]);
      return found !== undefined;
    },
  };
}

/** 64-bit integers or doubles, as the values are. */
type Totals = Counts & { readonly totals: Float64Array };

function decimalsOf({ totals, present }: Totals, type: DecimalType): Vector | undefined {
  const width = fixedLayoutOf(type)?.width as number;
  const values = allocateToFill(BigInt64Array, (totals.length * width) / 8);
  const status = putDecimals(values, totals, totals.length, width, type.precision);
  return status === DECLINED ? undefined : fixedVector(values, present, width);
}

function sumsOf(found: Totals, { type }: TypedCall): Vector | undefined {
  const { totals, present } = found;
  if (type.kind === 'decimal') return decimalsOf(found, type);
  const { buffer, byteOffset, length } = totals;
  return fixedVector(type.kind === 'double' ? totals : new BigInt64Array(buffer, byteOffset, length), present);
}

function averagesOf(found: Totals, { type, types: [input] }: TypedCall): Vector | undefined {
  const { totals, counts, present } = found;
  if (type.kind !== 'decimal') {
    const status = averageDoubles(totals, counts, totals.length, Number(input.kind !== 'double'));
    return status === DECLINED ? undefined : fixedVector(totals, present);
  }
  const unit = 10 ** (type.scale - (input as DecimalType).scale);
  return averageDecimals(totals, counts, totals.length, unit) === DECLINED ? undefined : decimalsOf(found, type);
}

function adding(call: TypedCall, finish: typeof sumsOf): QuickAggregate | undefined {
  const [input] = call.types;
  const isExact = input.kind === 'decimal' || (isIntegral(input) && (fixedLayoutOf(input)?.width ?? 0) >= 4);
  if (!isExact && input.kind !== 'double') return undefined;
  const seed = new Float64Array(1);
  const seedWords = wordsOf(seed);
  let seedCount = 0;
  function totalsOf(vector: Vector, frames: Frames): Totals | undefined {
    const { values, valid, width, length } = flat<FixedVector>(vector);
    const { starts, ends } = frames;
    const [totals, work] = [allocateToFill(Float64Array, ends.length), workFor(length)];
    const status = isExact
      ? sumIntegerFrames(totals, work, values, width, valid ?? 0, length, starts, ends, ends.length, ...seedWords)
      : sumDoubleFrames(totals, work, values, valid ?? 0, starts, ends, ends.length, seed[0]);
    const counts = status === DECLINED ? undefined : countsOf(valid, length, frames, seedCount);
    return counts && { ...counts, totals };
  }
  return {
    over([vector], frames): Vector | undefined {
      const found = totalsOf(vector, frames);
      return found && finish(found, call);
    },
    carry([vector]): boolean {
      const found = totalsOf(vector, allOf(vector));
      if (found) seedWords.set(wordsOf(found.totals).subarray(0, 2));
      seedCount = Number(found?.counts[0]);
      return found !== undefined;
    },
  };
}

/** An aggregate that gives one of its frame's values. `rowsOf` says which, with -1 for none. */
function picking(rowsOf: (vector: Vector, frames: Frames) => Int32Array | undefined): QuickAggregate {
  /** The pick of the carried rows stands for them, as one more row before the rest. */
  let carried: Vector | undefined;
  function over([given]: readonly Vector[], { starts, ends }: Frames): Vector | undefined {
    const vector = carried ? concat([carried, given]) : given;
    const rows = rowsOf(vector, { starts, ends: carried ? ends.map((end) => end + 1) : ends });
    return rows && take(vector, selectionOf(rows, true));
  }
  return {
    over,
    carry(args): boolean {
      const picks = over(args, allOf(args[0]));
      carried = picks && kept(take(picks, selectionOf(Int32Array.of(0))));
      return picks !== undefined;
    },
  };
}

function seeking({ type }: TypedCall, seeksLeast: boolean): QuickAggregate | undefined {
  const kind = keyKindOf(type);
  const isNarrow = type.kind === 'float' || (fixedLayoutOf(type)?.width ?? 0) < 4;
  if (kind === undefined || kind === KeyKind.text || isNarrow) return undefined;
  return picking((vector, { starts, ends }) => {
    const { values, valid, length } = flat<FixedVector>(vector);
    const rows = allocateToFill(Int32Array, ends.length);
    const work = workFor(length);
    const status = findFrameLeaders(
      rows,
      work,
      values,
      kind,
      valid ?? 0,
      starts,
      ends,
      ends.length,
      Number(seeksLeast),
    );
    return status === DECLINED ? undefined : rows;
  });
}

const pickingAtEdge = (call: TypedCall, isLast: boolean): QuickAggregate =>
  picking((vector, { starts, ends }) => {
    const step = stepperOver(skipsNulls(call, 1) ? validityOf(vector) : null);
    const rows = allocateToFill(Int32Array, ends.length);
    for (let i = 0; i < rows.length; i++) {
      const row = isLast ? step(ends[i], -1) : step(starts[i], 0);
      rows[i] = row >= starts[i] && row < ends[i] ? row : -1;
    }
    return rows;
  });

const MAKERS: Readonly<Partial<Record<string, (call: TypedCall) => QuickAggregate | undefined>>> = {
  count: counting,
  sum: (call) => adding(call, sumsOf),
  avg: (call) => adding(call, averagesOf),
  min: (call) => seeking(call, true),
  max: (call) => seeking(call, false),
  first: (call) => pickingAtEdge(call, false),
  last: (call) => pickingAtEdge(call, true),
};

/** `name` is the aggregate's own, never an alias. */
export const quickAggregateOf = (name: string, call: TypedCall): QuickAggregate | undefined => MAKERS[name]?.(call);
