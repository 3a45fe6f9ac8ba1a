import { type DataType, itemType } from '../types/data-type.js';
import { decodeExactly, mayHaveLostBytes } from '../values/exact-text.js';
import { decodeUtf8 } from '../values/utf8.js';
import type { Value } from '../values/value.js';
import { flat, take } from './gather.js';
import { elementsOf } from './nested.js';
import { runsOf } from './runs.js';
import { slice } from './slice.js';
import { type BytesVector, type FixedVector, type FlatVector, type Vector, wordsOf } from './vector.js';

type Decode = (bytes: Uint8Array) => string;

/** Longer text is decoded value by value, since a JavaScript string has a limit. */
const MOST_DECODED_AT_ONCE = 1 << 26;

/** Reads row `i` of a string vector. ASCII text is decoded in one call and then cut up. */
function stringReader({ offsets, data, length }: BytesVector, decode: Decode): (row: number) => string {
  const first = offsets[0];
  const size = offsets[length] - first;
  const text = size <= MOST_DECODED_AT_ONCE ? decodeUtf8(data.subarray(first, first + size)) : '';
  if (text.length === size && !mayHaveLostBytes(text))
    return (row) => text.slice(offsets[row] - first, offsets[row + 1] - first);
  return (row) => decode(data.subarray(offsets[row], offsets[row + 1]));
}

function fixedReader({ values, width }: FixedVector, type: DataType): (row: number) => Value {
  if (type.kind === 'boolean') return (row) => values[row] === 1;
  if (width < 16) return (row) => values[row];
  const halves = values as BigInt64Array;
  const words = wordsOf(values);
  if (type.kind === 'calendarInterval') {
    return (row) => ({ months: words[4 * row], days: words[4 * row + 1], micros: halves[2 * row + 1] });
  }
  return (row) => {
    const sign = words[4 * row + 1] >> 31;
    if (words[4 * row + 2] === sign && words[4 * row + 3] === sign) return halves[2 * row];
    return (halves[2 * row + 1] << 64n) | BigInt.asUintN(64, halves[2 * row]);
  };
}

function readerOf(vector: FlatVector, type: DataType, decode: Decode): (row: number) => Value {
  if (vector.kind === 'fixed') return fixedReader(vector, type);
  if (vector.kind === 'bytes') {
    const { data, offsets } = vector;
    return type.kind === 'string'
      ? stringReader(vector, decode)
      : (row) => data.subarray(offsets[row], offsets[row + 1]);
  }
  if (vector.kind === 'struct' && type.kind === 'struct') {
    const fields = vector.children.map((child, i) => valuesOf(child, type.fields[i].type, decode));
    return (row) => fields.map((values) => values[row]);
  }
  if (vector.kind === 'list' && (type.kind === 'array' || type.kind === 'map')) {
    const { offsets } = vector;
    const items = valuesOf(elementsOf(vector), itemType(type), decode);
    return (row) => items.slice(offsets[row] - offsets[0], offsets[row + 1] - offsets[0]);
  }
  throw new TypeError(`A ${vector.kind} vector cannot hold ${type.kind}`);
}

/** Every row as one of the engine's own values. Rows may share a value, so never change one. */
export function valuesOf<T extends Value = Value>(vector: Vector, type: DataType, decode: Decode = decodeExactly): T[] {
  const result = new Array<T>(vector.length);
  if (vector.kind === 'constant') return result.fill(valuesOf<T>(vector.base, type, decode)[0]);
  if (vector.kind === 'indexed' && vector.selection.repeats && vector.base.kind !== 'fixed') {
    const { heads, members } = runsOf(vector.selection);
    const distinct = valuesOf<T>(take(vector.base, heads), type, decode);
    for (let i = 0; i < result.length; i++) result[i] = distinct[members.indices[i]];
    return result;
  }
  const rows = flat(vector);
  const read = readerOf(rows, type, decode);
  const { valid } = rows;
  for (let i = 0; i < result.length; i++) result[i] = (valid && !valid[i] ? null : read(i)) as T;
  return result;
}

/** The same with U+FFFD for bytes that are not UTF-8, as a user or a function that works on characters sees them. */
export const readableValuesOf = <T extends Value = Value>(vector: Vector, type: DataType): T[] =>
  valuesOf<T>(vector, type, decodeUtf8);

export const valueAt = (vector: Vector, type: DataType, row: number): Value =>
  valuesOf(slice(vector, row, row + 1), type)[0];
