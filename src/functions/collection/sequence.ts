import type { Column, Operand } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { arrayType, type DataType, isAnsiInterval, isDatetime, isIntegral } from '../../types/data-type.js';
import { commonType } from '../../types/widening.js';
import { allocate, classOf } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import {
  fixedVector,
  type FixedVector,
  listVector,
  type NumberArray,
  type Validity,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { mismatch } from '../core/checks.js';
import type { Call } from '../core/definition.js';
import { defineScalar } from '../core/registry.js';
import { allValid, checkNewElements } from './lists.js';

function sequenceLength<T extends number | bigint>(start: T, stop: T, step: T): number {
  if (start === stop) return 1;
  if (start < stop ? step <= 0 : step >= 0) {
    throw runtimeError(
      '_LEGACY_ERROR_TEMP_3243',
      `A sequence from ${start} never reaches ${stop} in steps of ${step}.`,
    );
  }
  return Math.floor(Number((stop - start) / step)) + 1;
}

function offsetsFor(length: number, valid: Validity, lengthAt: (row: number) => number): Int32Array {
  const offsets = allocate(Int32Array, length + 1);
  for (let row = 0; row < length; row++) {
    offsets[row + 1] = valid && !valid[row] ? offsets[row] : checkNewElements('sequence', offsets[row] + lengthAt(row));
  }
  return offsets;
}

function narrowSequences([starts, stops, steps]: readonly NumberArray[], valid: Validity): Vector {
  const stepAt = (row: number): number => (steps ? steps[row] : starts[row] <= stops[row] ? 1 : -1);
  const offsets = offsetsFor(starts.length, valid, (row) => sequenceLength(starts[row], stops[row], stepAt(row)));
  const values = allocate(classOf(starts), offsets[starts.length]);
  for (let row = 0, i = 0; row < starts.length; row++) {
    const [step, end] = [stepAt(row), offsets[row + 1]];
    for (let value = starts[row]; i < end; value += step) values[i++] = value;
  }
  return listVector(offsets, fixedVector(values), valid);
}

/** Counts in pairs of 32-bit words, so that no element makes a `BigInt`. */
function wideSequences([starts, stops, given]: readonly BigInt64Array[], valid: Validity): Vector {
  const steps = given ?? starts.map((start, row) => (start <= stops[row] ? 1n : -1n));
  const offsets = offsetsFor(starts.length, valid, (row) => sequenceLength(starts[row], stops[row], steps[row]));
  const values = allocate(BigInt64Array, offsets[starts.length]);
  const [words, startWords, stepWords] = [values, starts, steps].map(wordsOf);
  for (let row = 0, i = 0; row < starts.length; row++) {
    const [lowStep, highStep] = [stepWords[2 * row], stepWords[2 * row + 1]];
    let [low, high] = [startWords[2 * row], startWords[2 * row + 1]];
    for (const end = offsets[row + 1]; i < end; i++) {
      words[2 * i] = low;
      words[2 * i + 1] = high;
      low = (low + lowStep) | 0;
      high = (high + highStep + (low >>> 0 < lowStep >>> 0 ? 1 : 0)) | 0;
    }
  }
  return listVector(offsets, fixedVector(values), valid);
}

function integerSequences(args: readonly Vector[]): Vector {
  const columns = args.map((arg) => flat<FixedVector>(arg).values);
  return columns[0] instanceof BigInt64Array
    ? wideSequences(columns as BigInt64Array[], allValid(args))
    : narrowSequences(columns as NumberArray[], allValid(args));
}

const isInterval = (type: DataType): boolean => isAnsiInterval(type) || type.kind === 'calendarInterval';

function sequenceTypes(call: Call): (DataType | undefined)[] {
  const { types, settings } = call;
  const hasInterval = types.length === 3 && isInterval(types[2]);
  const type = commonType(hasInterval ? types.slice(0, 2) : types, settings.ansi);
  if (type && (isIntegral(type) ? !hasInterval : isDatetime(type) && (hasInterval || types.length === 2))) {
    return [type, type, hasInterval ? undefined : type];
  }
  const problem = 'it counts through integers by an integer, or through dates or timestamps by an interval';
  throw mismatch(call, 'SEQUENCE_WRONG_INPUT_TYPES', problem);
}

defineScalar({
  name: 'sequence',
  parameters: ['any', 'any', 'any'],
  required: 2,
  coerce: sequenceTypes,
  returns: ({ types }) => arrayType(types[0], false),
  vector: () => integerSequences,
});
/**
 * The integers, dates or timestamps from `start` to `stop`, both included. The step is one, or one day, up or down,
 * unless given.
 * @example sequence(lit(1), lit(7), lit(3)) // [1, 4, 7]
 */
export const sequence = (start: Operand, stop: Operand, step?: Operand): Column =>
  invoke('sequence', start, stop, step);
