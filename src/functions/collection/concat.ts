import type { Column, ColumnOrName, Operand } from '../../column/column.js';
import { invoke, type NonStruct, text } from '../../column/invoke.js';
import { arrayType, BINARY, type DataType, isNested, STRING } from '../../types/data-type.js';
import { isAssignable } from '../../types/parameters.js';
import { allocate, checkedSize } from '../../vector/allocate.js';
import { repeated } from '../../vector/build.js';
import { flat, take } from '../../vector/gather.js';
import { zeroBased } from '../../vector/nested.js';
import { allValid } from '../../vector/nulls.js';
import { bytesVector, type BytesVector, listVector, selectionOf, type Vector } from '../../vector/vector.js';
import { firstType, toCommonType, unexpectedType } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { operandOf } from '../string/byte-kernels.js';
import { characterWidth } from '../string/byte-text.js';
import { arrayAt } from './coercion.js';
import { joinLists, listsOf } from './lists.js';

/** Up to this many bytes, a loop beats a call to `set`. */
const SHORT_STRING = 48;

const sizeAt = ({ offsets }: BytesVector, row: number): number => offsets[row + 1] - offsets[row];

/** Copies one row's bytes to `target` at `to`, and returns where they end. */
function copyRow({ offsets, data }: BytesVector, row: number, target: Uint8Array, to: number): number {
  const start = offsets[row];
  const size = offsets[row + 1] - start;
  if (size > SHORT_STRING) target.set(data.subarray(start, start + size), to);
  else for (let i = 0; i < size; i++) target[to + i] = data[start + i];
  return to + size;
}

function joinBytes(args: readonly Vector[], length: number): Vector {
  const valid = allValid(args);
  const parts = args.map((arg) => operandOf<BytesVector>(arg));
  const offsets = allocate(Int32Array, length + 1);
  let size = 0;
  for (let row = 0; row < length; row++) {
    if (!valid || valid[row]) for (const { rows, mask } of parts) size += sizeAt(rows, row & mask);
    offsets[row + 1] = size;
  }
  const bytes = allocate(Uint8Array, checkedSize(size));
  const cursors = offsets.slice();
  for (const { rows, mask } of parts) {
    for (let row = 0; row < length; row++) {
      if (!valid || valid[row]) cursors[row] = copyRow(rows, row & mask, bytes, cursors[row]);
    }
  }
  return bytesVector(offsets, bytes, valid);
}

function concatTypes(call: Call): DataType[] {
  const { types } = call;
  const stray = types.findIndex((type) => type.kind === 'map' || type.kind === 'struct');
  if (stray >= 0) throw unexpectedType(call, stray, [STRING, BINARY, 'array']);
  if (!types.some(isNested)) return types.map(() => (types.every(({ kind }) => kind === 'binary') ? BINARY : STRING));
  // Beside an array, a bare NULL counts as a string.
  return toCommonType({ ...call, types: types.map((type) => (isNested(type) ? type : STRING)) });
}

defineScalar({
  name: 'concat',
  parameters: [],
  rest: 'any',
  coerce: concatTypes,
  returns: ({ types }) => types[0] ?? STRING,
  vector({ type, args }) {
    if (args.length === 0) return (_, length) => repeated(STRING, '', length);
    return type.kind === 'array' ? joinLists : joinBytes;
  },
  routine: ({ type, args }) => (type.kind === 'array' || args.length === 0 ? undefined : { name: 'concat' }),
});
/**
 * Joins strings, binary values or arrays end to end. If any is null, so is the result.
 * @example concat(lit('flint'), lit('frame')) // 'flintframe'
 */
export const concat = (...cols: Operand[]): Column => invoke('concat', ...cols);

function joinElements(args: readonly Vector[], length: number): Vector {
  const { offsets, child, valid } = listsOf(args[0], allValid(args.slice(1)));
  const words = flat<BytesVector>(child);
  const [delimiter, standIn] = args.slice(1).map((arg) => operandOf<BytesVector>(arg));
  let room = words.offsets[words.length] - words.offsets[0];
  for (let row = 0; row < length; row++) {
    const extra = standIn && words.valid ? sizeAt(standIn.rows, row & standIn.mask) : 0;
    room += (offsets[row + 1] - offsets[row]) * (sizeAt(delimiter.rows, row & delimiter.mask) + extra);
  }
  const bytes = allocate(Uint8Array, checkedSize(room));
  const ends = allocate(Int32Array, length + 1);
  let size = 0;
  for (let row = 0; row < length; row++) {
    for (let i = offsets[row], isFirst = true; i < offsets[row + 1]; i++) {
      const isNull = words.valid !== null && words.valid[i] === 0;
      if (isNull && !standIn) continue;
      if (!isFirst) size = copyRow(delimiter.rows, row & delimiter.mask, bytes, size);
      size = isNull ? copyRow(standIn.rows, row & standIn.mask, bytes, size) : copyRow(words, i, bytes, size);
      isFirst = false;
    }
    ends[row + 1] = size;
  }
  return bytesVector(ends, bytes.subarray(0, size), valid);
}

defineScalar({
  name: 'array_join',
  parameters: ['array', STRING, STRING],
  required: 2,
  strict: true,
  coerce(call) {
    const strings = arrayType(STRING, arrayAt(call, 0).containsNull);
    if (!isAssignable(call.types[0], strings)) throw unexpectedType(call, 0, strings);
    return [strings];
  },
  returns: STRING,
  vector: () => joinElements,
});
/**
 * The strings of an array with a delimiter between them. Nulls are left out, unless a replacement is given.
 * @example array_join(array(lit('a'), lit(null), lit('b')), '-', '?') // 'a-?-b'
 */
export const array_join = (
  col: ColumnOrName,
  delimiter: NonStruct,
  null_replacement?: NonStruct,
): Column<string | null> => invoke('array_join', col, text(delimiter), text(null_replacement ?? undefined));

function reverseLists([arrays]: readonly Vector[]): Vector {
  const { offsets, child, valid, length } = listsOf(arrays);
  const sources = allocate(Int32Array, child.length);
  for (let row = 0, to = 0; row < length; row++) {
    for (let from = offsets[row + 1]; from > offsets[row];) sources[to++] = --from;
  }
  return listVector(offsets, take(child, selectionOf(sources)), valid);
}

function reverseBytes(vector: Vector, byCharacter: boolean): Vector {
  const { offsets, data, valid, length } = flat<BytesVector>(vector);
  const ends = zeroBased(offsets);
  const bytes = allocate(Uint8Array, ends[length]);
  for (let row = 0; row < length; row++) {
    const end = offsets[row + 1];
    for (let from = offsets[row], to = ends[row + 1]; from < end;) {
      const width = byCharacter && data[from] >= 0x80 ? Math.min(characterWidth(data[from]), end - from) : 1;
      to -= width;
      for (let i = 0; i < width; i++) bytes[to + i] = data[from++];
    }
  }
  return bytesVector(ends, bytes, valid);
}

defineScalar({
  name: 'reverse',
  parameters: [[STRING, BINARY, 'array']],
  returns: firstType,
  vector: ({ type }) =>
    type.kind === 'array' ? reverseLists : (args) => reverseBytes(args[0], type.kind === 'string'),
});
/**
 * The characters of a string, the bytes of a binary value or the elements of an array, last first.
 * @example reverse(lit('abc')) // 'cba'
 */
export const reverse = (col: ColumnOrName): Column => invoke('reverse', col);
