import { type DataType, type DecimalType, isIntegral } from '../../types/data-type.js';
import { asDecimalType } from '../../types/widening.js';
import { allocate, allocateToFill } from '../../vector/allocate.js';
import { digitsAt, putDigits, quotientOf, reachOf, restrided, strideOf, unitOf } from '../../vector/decimal-words.js';
import { flat } from '../../vector/gather.js';
import { fixedVector, type FixedVector, type NumberArray, type Vector, wordsOf } from '../../vector/vector.js';

/** Gives `undefined` for a batch that it cannot do exactly, which then goes value by value. */
type CastLoop = (vector: Vector) => Vector | undefined;

/** Integers of any width as words. */
function wordsIn({ values, width }: FixedVector): [words: Int32Array, stride: number] {
  return width < 4 ? [new Int32Array(values as NumberArray), 1] : [wordsOf(values), width >> 2];
}

/** The same digits, in a type that has room for them. */
const widening =
  (to: DecimalType): CastLoop =>
  (vector) => {
    const stride = strideOf(to);
    const base = ('base' in vector ? vector.base : vector) as FixedVector;
    if (base.width === 4 * stride) return vector;
    const rows = flat<FixedVector>(vector);
    return fixedVector(restrided(...wordsIn(rows), stride), rows.valid, 4 * stride);
  };

/** The digits with `zeros` more at the end, if all are then smaller than `limit`. */
function padded(rows: FixedVector, zeros: number, stride: number, limit: number): Vector | undefined {
  const { length, valid } = rows;
  const [source, from] = wordsIn(rows);
  const { low, near } = unitOf(zeros);
  const result = allocateToFill(BigInt64Array, (length * stride) / 2);
  const words = wordsOf(result);
  for (let i = 0, at = 0; i < length; i++, at += from) {
    const digits = (from === 1 ? source[at] : digitsAt(source, at, from)) * near;
    if (!(Math.abs(digits) < limit) && (valid === null || valid[i] !== 0)) return undefined;
    putDigits(words, i * stride, stride, Math.imul(source[at], low), digits);
  }
  return fixedVector(result, valid, 4 * stride);
}

/** The digits with the last `dropped` rounded away, if all are then smaller than `limit`. */
function shortened(rows: FixedVector, dropped: number, stride: number, limit: number): Vector | undefined {
  const { length, valid } = rows;
  const [source, from] = wordsIn(rows);
  const divisor = unitOf(dropped).near;
  const result = allocate(BigInt64Array, (length * stride) / 2);
  const words = wordsOf(result);
  for (let i = 0; i < length; i++) {
    if (valid !== null && valid[i] === 0) continue;
    const digits = digitsAt(source, i * from, from);
    const rounded = quotientOf(digits, divisor, 'halfUp');
    if (!(Math.abs(digits) <= Number.MAX_SAFE_INTEGER && Math.abs(rounded) < limit)) return undefined;
    putDigits(words, i * stride, stride, rounded | 0, rounded);
  }
  return fixedVector(result, valid, 4 * stride);
}

/** A loop for a cast from an integer or a decimal to a decimal, if that is what the types are. */
export function decimalLoop(from: DataType, to: DataType): CastLoop | undefined {
  if (to.kind !== 'decimal' || !(from.kind === 'decimal' || isIntegral(from))) return undefined;
  const { precision, scale } = asDecimalType(from);
  const [zeros, stride] = [to.scale - scale, strideOf(to)];
  const hasRoom = zeros >= 0 && precision + zeros <= to.precision;
  if (hasRoom && zeros === 0) return widening(to);
  // The margin keeps out a number that only rounding brought below the power of ten.
  const limit = Math.min(reachOf(stride), hasRoom ? Infinity : unitOf(to.precision).near * (1 - 2 ** -50));
  const rescaled = zeros < 0 ? shortened : padded;
  return (vector) => rescaled(flat(vector), Math.abs(zeros), stride, limit);
}
