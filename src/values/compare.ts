import { type DataType, itemType } from '../types/data-type.js';
import { encodeExactly, mayBeEscape } from './exact-text.js';
import type { CalendarInterval, Value } from './value.js';

type Comparator = (a: Value, b: Value) => number;

/** NaN equals itself and is above every other number; the two zeros are equal. */
export function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(a !== a) - Number(b !== b);
}

/** By code point, which is the order of UTF-8 bytes but not of UTF-16 units. */
export function compareStrings(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const left = a.charCodeAt(i);
    const right = b.charCodeAt(i);
    if (left === right) continue;
    if (mayBeEscape(left) || mayBeEscape(right)) return compareBytes(encodeExactly(a), encodeExactly(b));
    return (a.codePointAt(i) as number) - (b.codePointAt(i) as number);
  }
  return a.length - b.length;
}

/** Compares `a[aStart, aEnd)` with `b[bStart, bEnd)`. */
export function compareByteRanges(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  const shared = Math.min(aEnd - aStart, bEnd - bStart);
  for (let i = 0; i < shared; i++) {
    const difference = a[aStart + i] - b[bStart + i];
    if (difference !== 0) return difference;
  }
  return aEnd - aStart - (bEnd - bStart);
}

const compareBytes = (a: Uint8Array, b: Uint8Array): number => compareByteRanges(a, 0, a.length, b, 0, b.length);

const compareIntervals = (a: CalendarInterval, b: CalendarInterval): number =>
  a.months - b.months || a.days - b.days || compareNumbers(a.micros, b.micros);

const inTurn =
  (comparatorAt: (index: number) => Comparator) =>
  (a: readonly Value[], b: readonly Value[]): number => {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = comparatorAt(i)(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  };

function comparePresent(type: DataType): (a: never, b: never) => number {
  switch (type.kind) {
    case 'string':
      return compareStrings;
    case 'binary':
    case 'variant':
      return compareBytes;
    case 'calendarInterval':
      return compareIntervals;
    case 'array':
    case 'map': {
      const item = comparatorOf(itemType(type));
      return inTurn(() => item);
    }
    case 'struct': {
      const fields = type.fields.map((field) => comparatorOf(field.type));
      return inTurn((index) => fields[index]);
    }
    default:
      return compareNumbers;
  }
}

/** Spark's ascending order for a type, with nulls first at every level. */
export function comparatorOf(type: DataType): Comparator {
  const compare = comparePresent(type) as Comparator;
  return (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b));
}
