// Vectors as the kernels of `kernels/assembly/vectors/operators` take them.
import { flat } from './gather.js';
import { Scratch } from './scratch.js';
import { withTwin } from './twins.js';
import { type BytesVector, type FixedArray, type FixedVector, type Vector, wordsOf } from './vector.js';

/** What a kernel gives where it cannot run. */
export const DECLINED = -1;

/** Whether it is worth allocating the result of a kernel. */
export const mayRunKernels = (): boolean => Scratch.current !== undefined;

/** A kernel whose caller has its own way to do without it. It writes its first `written` arguments. */
export const optionalKernel = (name: string, written = 1): ((...args: (FixedArray | number)[]) => number) =>
  withTwin(name, written, () => DECLINED);

/**
 * Fills `result` from two operands, and counts the rows that are not null and that it could not settle. Those are listed
 * in `hard`, if there is one.
 */
export type Settler = (
  result: FixedArray,
  hard: Int32Array | 0,
  valid: Uint8Array | 0,
  count: number,
  left: Operand,
  right: Operand,
  constant: ConstantWords,
) => number;

/** `operation` and `digits` tell the kernel what to work out. */
export function settlerOf(name: string, operation: number, digits = 0): Settler {
  const [counting, listing] = [optionalKernel(name), optionalKernel(name, 2)];
  return (result, hard, valid, count, x, y, words) =>
    (hard ? listing : counting)(
      result,
      hard,
      valid,
      count,
      operation,
      x,
      y,
      words[0],
      words[1],
      words[2],
      words[3],
      digits,
    );
}

/** The values of a column, or 0 for a constant. */
type Operand = FixedArray | 0;
/** A constant's value, repeated to fill sixteen bytes if it has four or more. */
type ConstantWords = readonly [number, number, number, number];

const NO_WORDS: ConstantWords = [0, 0, 0, 0];

export const operandOf = (vector: Vector): Operand =>
  vector.kind === 'constant' ? 0 : flat<FixedVector>(vector).values;

export function constantWordsOf(vector: Vector): ConstantWords {
  if (vector.kind !== 'constant') return NO_WORDS;
  const { values, width } = vector.base as FixedVector;
  if (width < 4) return [Number(values[0]), 0, 0, 0];
  const words = wordsOf(values);
  const last = words.length - 1;
  return [words[0], words[1 & last], words[2 & last], words[last]];
}

/** The bytes from the first string to the last. */
export const textOf = ({ data, offsets, length }: BytesVector): Uint8Array =>
  data.subarray(offsets[0], offsets[length]);
