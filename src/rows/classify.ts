import { Decimal } from './decimal.js';
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from './intervals.js';
import type { RowLayout } from './row.js';
import { VariantVal } from './variant.js';

type ObjectKind =
  | 'array'
  | 'map'
  | 'struct'
  | 'binary'
  | 'timestamp'
  | 'decimal'
  | 'yearMonth'
  | 'dayTime'
  | 'calendarInterval'
  | 'variant';

/** By tag and not by class, since a test runner or a frame may have its own `Date` and `Map`. */
const KIND_BY_TAG: Readonly<Record<string, ObjectKind>> = {
  '[object Date]': 'timestamp',
  '[object Map]': 'map',
  '[object Set]': 'array',
  '[object Uint8Array]': 'binary',
  '[object ArrayBuffer]': 'binary',
};

/** The kind of Spark type that an object stands for. Rows and instances of a user's classes are structs. */
export function kindOfObject(value: object): ObjectKind | undefined {
  if (Array.isArray(value)) return 'array';
  if (value.constructor === Object) return 'struct';
  if (value instanceof Date) return 'timestamp';
  if (value instanceof Map) return 'map';
  if (value instanceof Decimal) return 'decimal';
  if (value instanceof DayTimeInterval) return 'dayTime';
  if (value instanceof YearMonthInterval) return 'yearMonth';
  if (value instanceof CalendarInterval) return 'calendarInterval';
  if (value instanceof VariantVal) return 'variant';
  const tag = Object.prototype.toString.call(value);
  if (tag === '[object Object]') return 'struct';
  return KIND_BY_TAG[tag] ?? (ArrayBuffer.isView(value) && 'length' in value ? 'array' : undefined);
}

/** The elements of an object whose kind is `array`. */
export const itemsOf = (list: object): readonly unknown[] =>
  Array.isArray(list) ? list : Array.from(list as Iterable<unknown>);

/**
 * Names that tell twins apart, so that fields can be matched by name.
 *
 *   ['a', 'b', 'a']  →  ['a', 'b', 'a\0' + 2]
 */
export const distinctNames = (names: readonly string[]): string[] =>
  names.map((name, position) => (names.indexOf(name) === position ? name : `${name}\0${position}`));

/** The names of a row's fields, with Spark's `_1`, `_2`, … for a row that has none. */
export const namesOf = ({ names, keys }: RowLayout): readonly string[] => names ?? keys.map((_, i) => `_${i + 1}`);
