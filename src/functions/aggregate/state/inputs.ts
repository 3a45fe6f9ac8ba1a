import { numberLoop } from '../../../expressions/cast/number-loops.js';
import { type DataType, DOUBLE } from '../../../types/data-type.js';
import { decimalOfNumber, decimalToNumber, rescale } from '../../../values/decimal.js';
import type { Value } from '../../../values/value.js';
import { allocate } from '../../../vector/allocate.js';
import { flat } from '../../../vector/gather.js';
import { bothValid, validityOf } from '../../../vector/nulls.js';
import { valuesOf } from '../../../vector/read.js';
import { type FixedVector, type NumberArray, type Validity, type Vector, wordsOf } from '../../../vector/vector.js';
import { WORD } from './excess.js';
import { significantWords } from './sums.js';

/** Marks the rows where no argument is null. */
export const completeRows = (args: readonly Vector[]): Validity => args.map(validityOf).reduce(bothValid, null);

/** Numbers, dates, timestamps or intervals as the nearest doubles. */
export function doublesOf(vector: Vector, type: DataType): Float64Array {
  if (type.kind === 'decimal') {
    const doubles = numberLoop(type, DOUBLE)?.(vector);
    if (doubles) return flat<FixedVector<Float64Array>>(doubles).values;
    return Float64Array.from(valuesOf<bigint | null>(vector, type), (value) =>
      decimalToNumber(value ?? 0n, type.scale),
    );
  }
  const { values } = flat<FixedVector>(vector);
  if (values instanceof Float64Array) return values;
  if (significantWords(type) === 1) return new Float64Array(values as NumberArray);
  const words = wordsOf(values);
  const doubles = allocate(Float64Array, values.length);
  for (let i = 0; i < doubles.length; i++) doubles[i] = words[2 * i + 1] * WORD + (words[2 * i] >>> 0);
  return doubles;
}

const clamped = (value: bigint, most: bigint): bigint =>
  value > most ? most : value < -most - 1n ? -most - 1n : value;

/** The way back from {@link doublesOf}. Whole types drop the fraction. */
export function valueOfDouble(value: number, type: DataType): Value {
  if (type.kind === 'double' || type.kind === 'float') return value;
  if (type.kind !== 'decimal') {
    return significantWords(type) === 1 ? Math.trunc(value) : clamped(BigInt(Math.trunc(value)), 2n ** 63n - 1n);
  }
  const exact = decimalOfNumber(value);
  return exact ? rescale(exact.unscaled, exact.scale, type.scale) : null;
}
