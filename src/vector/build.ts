import { type DataType, itemType } from '../types/data-type.js';
import { encodeExactly, hasEscapes } from '../values/exact-text.js';
import { writeUtf8 } from '../values/utf8.js';
import type { CalendarInterval, Value } from '../values/value.js';
import { allocate, checkedSize, type FixedLayout, fixedLayoutOf, withRoom } from './allocate.js';
import { allocatingIn } from './scratch.js';
import {
  bytesVector,
  constantVector,
  type FixedArray,
  fixedVector,
  type FlatVector,
  listVector,
  structVector,
  type Validity,
  type Vector,
  wordsOf,
} from './vector.js';

function validityFrom(values: readonly Value[]): Validity {
  if (!values.includes(null)) return null;
  const valid = allocate(Uint8Array, values.length);
  for (let i = 0; i < values.length; i++) if (values[i] !== null) valid[i] = 1;
  return valid;
}

function fixedFrom(type: DataType, { Class, width }: FixedLayout, values: readonly Value[]): FixedArray {
  const array = allocate(Class, (values.length * width) / Class.BYTES_PER_ELEMENT);
  const words = type.kind === 'calendarInterval' ? wordsOf(array) : undefined;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === null) continue;
    if (width < 16) {
      array[i] = value as never;
    } else if (words) {
      const { months, days, micros } = value as CalendarInterval;
      words[4 * i] = months;
      words[4 * i + 1] = days;
      array[2 * i + 1] = micros;
    } else {
      array[2 * i] = value as bigint;
      array[2 * i + 1] = (value as bigint) >> 64n;
    }
  }
  return array;
}

function rewritten(text: string, data: Uint8Array, start: number): number {
  const bytes = encodeExactly(text);
  data.set(bytes, start);
  return start + bytes.length;
}

function bytesFrom(values: readonly (string | Uint8Array | null)[], valid: Validity): FlatVector {
  const offsets = allocate(Int32Array, values.length + 1);
  let data: Uint8Array = allocate(
    Uint8Array,
    checkedSize(values.reduce((sum, value) => sum + (value?.length ?? 0), 96)),
  );
  let size = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'string') {
      data = withRoom(data, size + 3 * value.length);
      const end = writeUtf8(value, data, size);
      // Text that took a byte a unit is ASCII.
      size = end - size > value.length && hasEscapes(value) ? rewritten(value, data, size) : end;
    } else if (value) {
      data.set(value, size);
      size += value.length;
    }
    offsets[i + 1] = size;
  }
  return bytesVector(offsets, data.subarray(0, checkedSize(size)), valid);
}

/** A vector from the engine's own values. */
export function vectorOf(type: DataType, values: readonly Value[]): FlatVector {
  const valid = validityFrom(values);
  const layout = fixedLayoutOf(type);
  if (layout) return fixedVector(fixedFrom(type, layout, values), valid, layout.width);
  const lists = values as readonly (readonly Value[] | null)[];
  if (type.kind === 'struct') {
    const children = type.fields.map((field, i) =>
      vectorOf(
        field.type,
        lists.map((fields) => fields && fields[i]),
      ),
    );
    return structVector(values.length, children, valid);
  }
  if (type.kind !== 'array' && type.kind !== 'map') return bytesFrom(values as (string | Uint8Array | null)[], valid);
  const offsets = allocate(Int32Array, values.length + 1);
  const items: Value[] = [];
  for (let i = 0; i < lists.length; i++) {
    for (const item of lists[i] ?? []) items.push(item);
    offsets[i + 1] = items.length;
  }
  return listVector(offsets, vectorOf(itemType(type), items), valid);
}

export const repeated = (type: DataType, value: Value, length: number): Vector =>
  constantVector(vectorOf(type, [value]), length);

/** A scan asks for these in every batch, for each column that it leaves out. */
const NULL_ROWS = new WeakMap<DataType, FlatVector>();

export function nullVector(type: DataType, length: number): Vector {
  let row = NULL_ROWS.get(type);
  if (!row) NULL_ROWS.set(type, (row = allocatingIn(undefined, () => vectorOf(type, [null]))));
  return constantVector(row, length);
}
