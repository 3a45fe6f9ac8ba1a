import { allocate, allocateToFill, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { flat, take } from '../../vector/gather.js';
import { bothValid, validityOf } from '../../vector/nulls.js';
import { constantWordsOf, DECLINED, mayRunKernels, operandOf, type Settler } from '../../vector/operands.js';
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

/** Works out the `hard` rows of a result again. */
function mended(result: FixedVector, hard: Int32Array, args: readonly Vector[], slow: Kernel): FixedVector {
  const rows = selectionOf(hard);
  const operands = args.map((arg) => take(arg, rows));
  return overwrite(result, hard, flat(slow(operands, hard.length)));
}

/** It gives `undefined` where the kernel cannot run. */
function runSettler(settle: Settler, args: readonly Vector[], { Class, width }: FixedLayout, slow: Kernel) {
  const left = args[0];
  const right = left.kind === 'constant' ? flat(args[1]) : args[1];
  const { length } = left;
  const valid = bothValid(validityOfLane(left), validityOfLane(right));
  const values = allocateToFill(Class, (length * width) / Class.BYTES_PER_ELEMENT);
  const x = operandOf(left);
  const y = operandOf(right);
  const constant = constantWordsOf(x ? right : left);
  const count = settle(values, 0, valid ?? 0, length, x, y, constant);
  if (count === DECLINED) return undefined;
  const result = fixedVector(values, valid, width);
  if (count === 0) return result;
  const hard = allocateToFill(Int32Array, length);
  if (settle(values, hard, valid ?? 0, length, x, y, constant) === DECLINED) return undefined;
  return mended(result, hard.subarray(0, count), args, slow);
}

/**
 * A kernel of one or two fixed-width operands. `settle` does the ordinary rows, or else the loop; `exact` is the whole
 * rule, errors included, and sees only the rest.
 */
export function fastKernel(call: TypedCall, path: FastPath | undefined, exact: RowFunction, settle?: Settler): Kernel {
  const slow = lift(call, exact);
  if (!path && !settle) return slow;
  const layout = fixedLayoutOf(call.type) as FixedLayout;
  return (args, length) => {
    const settled = settle && mayRunKernels() ? runSettler(settle, args, layout, slow) : undefined;
    if (settled || !path) return settled ?? slow(args, length);
    const hard: number[] = [];
    const values = runLoop(path, args, layout, hard);
    const valid = args.map(validityOfLane).reduce(bothValid);
    const result = fixedVector(values, valid, layout.width);
    if (hard.length === 0) return result;
    return mended(result, Int32Array.from(valid ? hard.filter((row) => valid[row]) : hard), args, slow);
  };
}
