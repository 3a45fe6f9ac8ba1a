import { runtimeError } from '../../errors/errors.js';
import { allocate, classOf } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { allValid } from '../../vector/nulls.js';
import {
  fixedVector,
  type FixedVector,
  listVector,
  type NumberArray,
  type Validity,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { offsetsFor } from './lists.js';

export function sequenceLength<T extends number | bigint>(start: T, stop: T, step: T): number {
  if (start === stop) return 1;
  if (start < stop ? step <= 0 : step >= 0) {
    throw runtimeError(
      'INVALID_PARAMETER_VALUE.STEP',
      `A sequence from ${start} never reaches ${stop} in steps of ${step}.`,
    );
  }
  return Math.floor(Number((stop - start) / step)) + 1;
}

function narrowSequences([starts, stops, steps]: readonly NumberArray[], valid: Validity): Vector {
  const stepAt = (row: number): number => (steps ? steps[row] : starts[row] <= stops[row] ? 1 : -1);
  const offsets = offsetsFor('sequence', starts.length, valid, (row) =>
    sequenceLength(starts[row], stops[row], stepAt(row)),
  );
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
  const offsets = offsetsFor('sequence', starts.length, valid, (row) =>
    sequenceLength(starts[row], stops[row], steps[row]),
  );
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

export function integerSequences(args: readonly Vector[]): Vector {
  const columns = args.map((arg) => flat<FixedVector>(arg).values);
  return columns[0] instanceof BigInt64Array
    ? wideSequences(columns as BigInt64Array[], allValid(args))
    : narrowSequences(columns as NumberArray[], allValid(args));
}
