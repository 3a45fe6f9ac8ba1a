import { allocate, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { flat, take } from '../../vector/gather.js';
import { bothValid, validityOf } from '../../vector/nulls.js';
import {
  type FixedVector,
  fixedVector,
  type FlatVector,
  type NumberArray,
  selectionOf,
  type Validity,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import type { Kernel, RowFunction, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';

/**
 * An operand as a loop reads it. Row `i` is at `i & mask`: the mask is 0 for a constant and -1 otherwise, so one
 * loop serves both without a branch.
 */
export interface Lane<T> {
  readonly values: T;
  readonly mask: number;
}

/** Whole numbers of any width as 32-bit words, lowest first. */
export type Words = Lane<Int32Array>;
export type Doubles = Lane<Float64Array>;

/** Whole numbers below this size are exact as doubles. */
export const EXACT = 2 ** 53;

export function laneOf<T extends FlatVector>(vector: Vector): Lane<T> {
  return vector.kind === 'constant' ? { values: vector.base as T, mask: 0 } : { values: flat<T>(vector), mask: -1 };
}

export const validityOfLane = (vector: Vector): Validity =>
  vector.kind === 'constant' ? validityOf(vector) : flat(vector).valid;

/** Narrow types are widened, so that each loop only ever sees one class of array. */
export function wordLane(vector: Vector): Words {
  const { values: fixed, mask } = laneOf<FixedVector>(vector);
  return { values: fixed.width < 4 ? new Int32Array(fixed.values as NumberArray) : wordsOf(fixed.values), mask };
}

export function doubleLane(vector: Vector): Doubles {
  const { values: fixed, mask } = laneOf<FixedVector<NumberArray>>(vector);
  return { values: fixed.values instanceof Float64Array ? fixed.values : new Float64Array(fixed.values), mask };
}

/** The 64-bit integer at a word position, rounded if it is past {@link EXACT}. */
export const longAt = (words: Int32Array, at: number): number => words[at + 1] * 2 ** 32 + (words[at] >>> 0);

/** Stores a whole number that is below {@link EXACT}. */
export function putLong(words: Int32Array, at: number, value: number): void {
  words[at] = value;
  words[at + 1] = Math.floor(value * 2 ** -32);
}

/** Fills `out`, and lists in `hard` the rows that it cannot settle: overflows, zero divisors, huge values. */
export type Loop<T> = (left: Lane<T>, right: Lane<T>, out: T, hard: number[]) => void;
export type FastPath = { readonly words: Loop<Int32Array> } | { readonly doubles: Loop<Float64Array> };

function runLoop(path: FastPath, [left, right = left]: readonly Vector[], layout: FixedLayout, hard: number[]) {
  const { length } = left;
  const result = allocate(layout.Class, (length * layout.width) / layout.Class.BYTES_PER_ELEMENT);
  if ('doubles' in path) {
    const out = result instanceof Float64Array ? result : allocate(Float64Array, length);
    const lane = doubleLane(left);
    path.doubles(lane, right === left ? lane : doubleLane(right), out, hard);
    if (out !== result) (result as Float32Array).set(out);
    return result;
  }
  const out = layout.width < 4 ? allocate(Int32Array, length) : wordsOf(result);
  path.words(wordLane(left), wordLane(right), out, hard);
  if (layout.width < 4) {
    (result as NumberArray).set(out);
    for (let i = 0; i < length; i++) if (result[i] !== out[i]) hard.push(i);
  }
  return result;
}

const bytesOf = ({ values }: FixedVector): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** Writes `patch` over the given rows of a vector that nothing else has seen yet. */
function overwrite(target: FixedVector, rows: Int32Array, patch: FixedVector): FixedVector {
  const [to, from, { width }] = [bytesOf(target), bytesOf(patch), target];
  for (let i = 0; i < rows.length; i++) {
    for (let byte = 0; byte < width; byte++) to[rows[i] * width + byte] = from[i * width + byte];
  }
  if (!patch.valid) return target;
  const valid = target.valid?.slice() ?? allocate(Uint8Array, target.length).fill(1);
  for (let i = 0; i < rows.length; i++) valid[rows[i]] = patch.valid[i];
  return { ...target, valid };
}

/**
 * A kernel of one or two fixed-width operands. The loop settles ordinary rows; `exact` is the whole rule, errors
 * included, and sees only the rest.
 */
export function fastKernel(call: TypedCall, path: FastPath | undefined, exact: RowFunction): Kernel {
  const slow = lift(call, exact);
  if (!path) return slow;
  const layout = fixedLayoutOf(call.type) as FixedLayout;
  return (args) => {
    const hard: number[] = [];
    const values = runLoop(path, args, layout, hard);
    const valid = args.map(validityOfLane).reduce(bothValid);
    const result = fixedVector(values, valid, layout.width);
    if (hard.length === 0) return result;
    const rows = selectionOf(Int32Array.from(valid ? hard.filter((row) => valid[row]) : hard));
    const operands = args.map((arg) => take(arg, rows));
    return overwrite(result, rows.indices, flat(slow(operands, rows.indices.length)));
  };
}
