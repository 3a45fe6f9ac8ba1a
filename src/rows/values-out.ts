import { analysisError } from '../errors/errors.js';
import type { Settings } from '../settings/settings.js';
import { containsType, type DataType, type Field, type MapType, structType } from '../types/data-type.js';
import type { CalendarInterval as Parts, Value } from '../values/value.js';
import { splitVariant } from '../values/variant.js';
import type { Chunk } from '../vector/batch.js';
import { flat, take } from '../vector/gather.js';
import { elementsOf, fieldOf } from '../vector/nested.js';
import { readableValuesOf } from '../vector/read.js';
import { runsOf } from '../vector/runs.js';
import { type FixedVector, type ListVector, type Validity, type Vector, wordsOf } from '../vector/vector.js';
import { Decimal } from './decimal.js';
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from './intervals.js';
import { type Row, rowLayout } from './row.js';
import { MILLIS_PER_DAY, millisOf } from './time.js';
import { VariantVal } from './variant.js';

/** Whether a struct is a Row and a map a Map, or both are plain objects where their keys allow. */
type Form = 'rows' | 'plain';

/** A 64-bit integer whose high word lies strictly within this is exact as a number. */
const SAFE_HIGH_WORD = 2 ** 21 - 1;

/** Reads 64-bit integers by their two words, making a `BigInt` only for the few that need one. */
function longsOf({ values, valid, length }: FixedVector): (number | bigint | null)[] {
  const words = wordsOf(values);
  const result = new Array<number | bigint | null>(length);
  for (let i = 0; i < length; i++) {
    const low = words[2 * i];
    const high = words[2 * i + 1];
    if (valid && !valid[i]) result[i] = null;
    else if (high === low >> 31) result[i] = low;
    else if (Math.abs(high) < SAFE_HIGH_WORD) result[i] = high * 2 ** 32 + (low >>> 0);
    else result[i] = Number.isSafeInteger(Number(values[i])) ? Number(values[i]) : values[i];
  }
  return result;
}

function listsOf(list: ListVector, element: DataType, settings: Settings, form: Form): unknown[] {
  const { offsets, valid, length } = list;
  const items = publicValues(elementsOf(list), element, settings, form);
  const first = offsets[0];
  const result = new Array<unknown>(length);
  for (let i = 0; i < length; i++) {
    result[i] = valid && !valid[i] ? null : items.slice(offsets[i] - first, offsets[i + 1] - first);
  }
  return result;
}

function mapsOf(list: ListVector, type: MapType, settings: Settings, form: Form): unknown[] {
  const { offsets, valid, length } = list;
  const entries = elementsOf(list);
  const keys = publicValues(fieldOf(entries, 0), type.key, settings, form);
  const values = publicValues(fieldOf(entries, 1), type.value, settings, form);
  const result = new Array<unknown>(length);
  const isObject = form === 'plain' && type.key.kind === 'string';
  for (let i = 0, at = 0; i < length; i++) {
    const map = valid && !valid[i] ? null : new Map<unknown, unknown>();
    for (const end = offsets[i + 1] - offsets[0]; at < end; at++) map?.set(keys[at], values[at]);
    result[i] = map && isObject ? Object.fromEntries(map as Map<string, unknown>) : map;
  }
  return result;
}

function structsOf({ length, columns }: Chunk, valid: Validity, fields: readonly Field[], settings: Settings): Row[] {
  const { keys, Blank } = rowLayout(fields.map(({ name }) => name));
  const values = columns.map((vector, i) => publicValues(vector, fields[i].type, settings));
  const rows = new Array<unknown>(length);
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) {
      rows[i] = null;
      continue;
    }
    const row = (rows[i] = new Blank());
    for (let field = 0; field < keys.length; field++) row[keys[field]] = values[field][i];
  }
  return rows as Row[];
}

function plainStructsOf(
  { length, columns }: Chunk,
  valid: Validity,
  fields: readonly Field[],
  settings: Settings,
): unknown[] {
  const names = fields.map(({ name }) => name);
  const values = columns.map((vector, i) => publicValues(vector, fields[i].type, settings, 'plain'));
  // Copies of one object share its shape, and have even `__proto__` as a field of their own.
  const blank = Object.fromEntries(names.map((name) => [name, null]));
  const objects = new Array<unknown>(length);
  for (let i = 0; i < length; i++) {
    const object: Record<string, unknown> | null = (objects[i] = valid && !valid[i] ? null : { ...blank });
    for (let field = 0; object && field < names.length; field++) object[names[field]] = values[field][i];
  }
  return objects;
}

function variantOf(bytes: Uint8Array): VariantVal {
  const { metadata, value } = splitVariant(new Uint8Array(bytes));
  return new VariantVal(value, metadata);
}

function wrapped<T>(values: unknown[], wrap: (value: T) => unknown): unknown[] {
  const result = new Array<unknown>(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i] === null ? null : wrap(values[i] as T);
  return result;
}

/** Every row of a vector as the JavaScript value that users see. */
export function publicValues(vector: Vector, type: DataType, settings: Settings, form: Form = 'rows'): unknown[] {
  // Exploded rows share their parent's arrays and maps: a copy for each element would take quadratic memory.
  if (vector.kind === 'indexed' && vector.selection.repeats && vector.base.kind !== 'fixed') {
    const { heads, members } = runsOf(vector.selection);
    const distinct = publicValues(flat(take(vector.base, heads)), type, settings, form);
    const result = new Array<unknown>(vector.length);
    for (let i = 0; i < result.length; i++) result[i] = distinct[members.indices[i]];
    return result;
  }
  const each = <T extends Value>(wrap: (value: T) => unknown): unknown[] =>
    wrapped(readableValuesOf(vector, type), wrap);
  switch (type.kind) {
    case 'array':
      return listsOf(flat(vector), type.element, settings, form);
    case 'map':
      return mapsOf(flat(vector), type, settings, form);
    case 'struct': {
      const struct = flat(vector);
      const columns = type.fields.map((_, i) => fieldOf(struct, i));
      return (form === 'rows' ? structsOf : plainStructsOf)(
        { length: struct.length, columns },
        struct.valid,
        type.fields,
        settings,
      );
    }
    case 'bigint':
      return settings.alwaysBigInt ? readableValuesOf(vector, type) : longsOf(flat(vector));
    case 'timestamp':
    case 'timestamp_ntz':
      return wrapped(longsOf(flat(vector)), (micros: number | bigint) => new Date(millisOf(micros)));
    case 'date':
      return each((days: number) => new Date(days * MILLIS_PER_DAY));
    case 'decimal':
      return each((unscaled: bigint) => new Decimal(unscaled, type.scale));
    case 'binary':
      // A copy, so that changing it cannot change a DataFrame. On a Buffer, `slice` would not copy.
      return each((bytes: Uint8Array) => new Uint8Array(bytes));
    case 'variant':
      return each(variantOf);
    case 'yearMonth':
      return each((months: number) => new YearMonthInterval(months));
    case 'dayTime':
      return each((micros: bigint) => new DayTimeInterval(micros));
    case 'calendarInterval':
      return each(({ months, days, micros }: Parts) => new CalendarInterval(months, days, micros));
    default:
      return readableValuesOf(vector, type);
  }
}

export const rowsOf = (chunk: Chunk, fields: readonly Field[], settings: Settings): Row[] =>
  structsOf(chunk, null, fields, settings);

export const objectsOf = (chunk: Chunk, fields: readonly Field[], settings: Settings): unknown[] =>
  plainStructsOf(chunk, null, fields, settings);

/** An object could keep only one of two fields that share a name. */
export function checkKeysDiffer(fields: readonly Field[]): void {
  containsType(structType(fields), (type) => {
    const seen = new Set<string>();
    const repeated = type.kind === 'struct' && type.fields.find(({ name }, i) => seen.add(name).size <= i);
    if (!repeated) return false;
    const problem = `Two fields are named \`${repeated.name}\`, and an object holds only one. Rename one, or use collect().`;
    throw analysisError('COLUMN_ALREADY_EXISTS', problem);
  });
}
