import { BINARY, type DataType } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { flat, take } from '../../vector/gather.js';
import { evenOffsets } from '../../vector/nested.js';
import { allValid } from '../../vector/nulls.js';
import {
  bytesVector,
  type BytesVector,
  type FixedVector,
  fixedVector,
  selectionOf,
  type Validity,
  type Vector,
} from '../../vector/vector.js';
import type { Kernel, RowFunction, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { viewOf } from '../../values/byte.js';
import { everyByte, findBytes, type RangeTest, zeroBytes } from './byte-text.js';

/** An argument that is often a constant, read without repeating it: row `i` is row `i & mask` of `rows`. */
export function operandOf<T extends BytesVector | FixedVector>(vector: Vector): { rows: T; mask: number } {
  return vector.kind === 'constant' ? { rows: vector.base as T, mask: 0 } : { rows: flat<T>(vector), mask: -1 };
}

/**
 * One piece of each row, given where each begins and ends.
 *
 *   data "abcdef", bounds [0, 2, 3, 4]  →  ["ab", "d"]
 */
export function piecesOf(data: Uint8Array, bounds: Int32Array, valid: Validity): Vector {
  // Between the two ends of the data, the bounds are offsets that describe the gaps and the pieces in turn.
  const offsets = allocate(Int32Array, bounds.length + 2);
  offsets.set(bounds, 1);
  offsets[bounds.length + 1] = data.length;
  const oddRows = evenOffsets(bounds.length >> 1, 2)
    .subarray(0, -1)
    .map((row) => row + 1);
  return { ...flat<BytesVector>(take(bytesVector(offsets, data), selectionOf(oddRows))), valid };
}

/** Room for the `bounds` of {@link piecesOf}. */
export const boundsFor = (rows: number): Int32Array => allocate(Int32Array, 2 * rows);

/** Tests the bytes of each row of `subject` against those of `other`. */
export function testRanges(subject: Vector, other: Vector, test: RangeTest): Vector {
  const { data, offsets, length } = flat<BytesVector>(subject);
  const { rows, mask } = operandOf<BytesVector>(other);
  const { data: part, offsets: partOffsets } = rows;
  const valid = allValid([subject, other]);
  const result = allocate(Uint8Array, length);
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) continue;
    const row = i & mask;
    if (test(data, offsets[i], offsets[i + 1], part, partOffsets[row], partOffsets[row + 1])) result[i] = 1;
  }
  return fixedVector(result, valid);
}

/** Which rows contain a text that is not empty. It sweeps the whole vector, four places at a step. */
export function rowsContaining(subject: Vector, part: Uint8Array): Vector {
  const { data, offsets, length, valid } = flat<BytesVector>(subject);
  const words = viewOf(data);
  const span = part.length - 1;
  const first = everyByte(part[0]);
  const last = everyByte(part[span]);
  const end = offsets[length];
  const lastWhole = end - span - 4;
  const result = allocate(Uint8Array, length);
  for (let at = offsets[0], row = 0; at < end; at = offsets[++row]) {
    while (
      at <= lastWhole &&
      !zeroBytes((words.getInt32(at, true) ^ first) | (words.getInt32(at + span, true) ^ last))
    ) {
      at += 4;
    }
    while (row < length - 1 && offsets[row + 1] <= at) row++;
    if (findBytes(data, at, offsets[row + 1], part, 0, part.length) >= 0) result[row] = 1;
  }
  return fixedVector(result, valid);
}

const asBytes = (type: DataType): DataType => (type.kind === 'string' ? BINARY : type);

/** A `vector` hook for a function of one row that sees strings as bytes, which need not be valid UTF-8. */
export const onBytes =
  (perRow: RowFunction) =>
  ({ types, type }: TypedCall): Kernel =>
    lift({ types: types.map(asBytes), type }, perRow);
