// Seeded types and JavaScript values for the round-trip tests.
import { Decimal } from '../../src/rows/decimal.js';
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from '../../src/rows/intervals.js';
import { Row } from '../../src/rows/row.js';
import { VariantVal } from '../../src/rows/variant.js';
import * as T from '../../src/types/data-type.js';

export function randomOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const int = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  const list = (most, make) => Array.from({ length: int(most + 1) }, (_, i) => make(i));
  return { int, list, pick: (choices) => choices[int(choices.length)] };
}

const dates = (...millis) => millis.map((time) => new Date(time));
const INSTANTS = dates(0, -1, 1_700_000_000_123, -62_135_596_800_000, 8.64e15);
const SAMPLES = new Map([
  [T.BOOLEAN, [true, false]],
  [T.TINYINT, [0, -128, 127]],
  [T.SMALLINT, [1, -32768, 32767]],
  [T.INT, [0, 7, -(2 ** 31), 2 ** 31 - 1]],
  [T.BIGINT, [0, -1, 2 ** 31, -(2 ** 32) - 1, 2 ** 53 - 1, 1 - 2 ** 53, 2n ** 53n, -(2n ** 53n), -(2n ** 63n)]],
  [T.FLOAT, [0.5, -0, NaN, Infinity]],
  [T.DOUBLE, [0.1, -0, 3, NaN, 5e-324]],
  [T.STRING, ['', 'a', '\uFEFFé日本😀', 'long '.repeat(40)]],
  [T.BINARY, [Uint8Array.of(), Uint8Array.of(0, 255)]],
  [T.DATE, dates(0, -86_400_000, 1_580_428_800_000)],
  [T.TIMESTAMP, INSTANTS],
  [T.TIMESTAMP_NTZ, INSTANTS],
  [T.decimalType(38, 2), ['0.00', '-0.01', `-${'9'.repeat(36)}.99`].map((text) => new Decimal(text))],
  [T.YEAR_MONTH, [new YearMonthInterval(-14), new YearMonthInterval(3)]],
  [T.DAY_TIME, [new DayTimeInterval(-1), new DayTimeInterval(2n ** 62n)]],
  [T.CALENDAR_INTERVAL, [new CalendarInterval(1, -2, 3), new CalendarInterval(0, 0, -5)]],
  [T.VARIANT, [new VariantVal(Uint8Array.of(12, 7), Uint8Array.of(1, 0, 0))]],
  [T.VOID, [null]],
]);
const NAMES = ['a', 'get', 'length', '__proto__', 'constructor', 'b.c'];

export const randomFields = (random, depth) =>
  NAMES.filter((name) => name === 'a' || random.int(3) === 0).map((name) => T.field(name, randomType(random, depth)));

function randomType(random, depth) {
  const choice = depth > 0 ? random.int(5) : 4;
  if (choice === 0) return T.arrayType(randomType(random, depth - 1));
  if (choice === 1) return T.mapType(random.pick([T.STRING, T.BIGINT, T.DATE]), randomType(random, depth - 1));
  return choice === 2 ? T.structType(randomFields(random, depth - 1)) : random.pick([...SAMPLES.keys()]);
}

export const randomRow = (random, fields) =>
  Row(Object.fromEntries(fields.map(({ name, type }) => [name, randomValue(random, type)])));

function randomValue(random, type) {
  if (random.int(5) === 0) return null;
  if (type.kind === 'array') return random.list(4, () => randomValue(random, type.element));
  if (type.kind === 'struct') return randomRow(random, type.fields);
  if (type.kind !== 'map') return random.pick(SAMPLES.get(type));
  return new Map(random.list(3, () => [random.pick(SAMPLES.get(type.key)), randomValue(random, type.value)]));
}
