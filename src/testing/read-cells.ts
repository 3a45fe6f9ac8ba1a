import { MAX_NESTING, tooDeep } from '../errors/limits.js';
import { wrongType } from '../column/checks.js';
import { itemsOf, kindOfObject } from '../rows/classify.js';
import { Decimal } from '../rows/decimal.js';
import { describe } from '../rows/describe.js';
import { layoutOf, type Row } from '../rows/row.js';
import { millisOf } from '../rows/time.js';
import { childTypes, type DataType, isIntegral, isTimestamp } from '../types/data-type.js';
import { compareStrings } from '../values/compare.js';
import { hexPairs } from '../values/value-text.js';
import { sortedByName } from './assert-schema.js';
import { type Cell, type Group, textOf } from './cells.js';

/** A position in the rows, such as the elements of one column. Both sides of a comparison share it. */
export class Place {
  /** The order in which an object's fields are read: that of the type, or else of the first struct that was met. */
  names?: readonly string[];
  readonly #children: Place[] = [];

  constructor(
    readonly type: DataType | undefined,
    /** Whether timestamps come as microseconds, which a `Date` would lose. */
    readonly hasMicros: boolean,
    readonly depth = 0,
  ) {
    if (depth > MAX_NESTING) throw tooDeep('A row', MAX_NESTING);
    if (type?.kind === 'struct') this.names = type.fields.map(({ name }) => name);
  }

  child(index: number): Place {
    return (this.#children[index] ??= new Place(
      this.type && childTypes(this.type)[index],
      this.hasMicros,
      this.depth + 1,
    ));
  }
}

interface Struct {
  readonly values: readonly unknown[];
  readonly names?: readonly string[];
  /** An object's fields are matched by name, and those of a Row or an array by position. */
  readonly isByName: boolean;
}

function structOf(value: object): Struct {
  const layout = layoutOf(value);
  if (layout || Array.isArray(value)) return { values: [...(value as Row)], names: layout?.names, isByName: false };
  return { values: Object.values(value), names: Object.keys(value), isByName: true };
}

function structCell({ values, names, isByName }: Struct, place: Place): Group {
  const order = (place.names ??= names);
  if (!isByName || !names || !order)
    return { kind: 'struct', labels: names, items: values.map((value, i) => cellOf(value, place.child(i))) };
  const known = order.filter((name) => names.includes(name));
  const isAsWanted = known.length === order.length && names.every((name) => order.includes(name));
  const labels = isAsWanted ? order : [...known, ...names.filter((name) => !order.includes(name)).sort()];
  const placeOf = (name: string): Place =>
    order.includes(name) ? place.child(order.indexOf(name)) : new Place(undefined, false, place.depth + 1);
  const items = labels.map((name) => cellOf(values[names.indexOf(name)], placeOf(name)));
  return { kind: isAsWanted ? 'struct' : 'object', labels, items };
}

function mapCell(entries: Iterable<[unknown, unknown]>, place: Place): Group {
  const keyText = (key: unknown): string =>
    key instanceof Decimal ? withoutTrailingZeros(key) : textOf(cellOf(key, place.child(0)));
  const sorted = Array.from(entries, ([key, value]) => [keyText(key), cellOf(value, place.child(1))] as const);
  sorted.sort(([a], [b]) => compareStrings(a, b));
  return { kind: 'map', labels: sorted.map(([key]) => key), items: sorted.map(([, value]) => value) };
}

const withoutTrailingZeros = (decimal: Decimal): string =>
  decimal.scale > 0 ? String(decimal).replace(/\.?0*$/, '') : String(decimal);

function instantText(micros: number | bigint): string {
  const millis = millisOf(micros);
  const rest = BigInt(micros) - BigInt(millis) * 1000n;
  const text = new Date(millis).toJSON() ?? `${millis} ms`;
  return rest === 0n ? text : text.replace(/Z?$/, (zone) => String(rest).padStart(3, '0') + zone);
}

function numberCell(original: number | bigint | Decimal, { type, hasMicros }: Place): Cell {
  const isDecimal = original instanceof Decimal;
  if (type && isTimestamp(type) && hasMicros && !isDecimal) return instantText(original);
  if (type && isIntegral(type))
    return isDecimal
      ? withoutTrailingZeros(original)
      : String(Number.isInteger(original) ? BigInt(original) : original);
  const value = isDecimal ? original.toNumber() : Number(original);
  if (!Number.isFinite(value)) return String(original);
  return { kind: 'amount', value, original, isInexact: type !== undefined || isDecimal || !Number.isInteger(value) };
}

function cellOf(value: unknown, place: Place): Cell {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string' || typeof value === 'boolean') return JSON.stringify(value);
  if (typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal)
    return numberCell(value, place);
  const wanted = place.type?.kind;
  switch (typeof value === 'object' ? (layoutOf(value) ? 'struct' : kindOfObject(value)) : undefined) {
    case undefined:
      throw wrongType('A value in a row', `one that a DataFrame can hold, not ${describe(value)}`);
    case 'array':
      if (wanted === 'struct') return structCell(structOf(itemsOf(value)), place);
      return { kind: 'array', items: Array.from(itemsOf(value), (item) => cellOf(item, place.child(0))) };
    case 'struct':
      return wanted === 'map' && !layoutOf(value)
        ? mapCell(Object.entries(value), place)
        : structCell(structOf(value), place);
    case 'map':
      return mapCell(value as Map<unknown, unknown>, place);
    case 'binary':
      return `X'${hexPairs(new Uint8Array(value as Uint8Array)).join('')}'`;
    case 'timestamp':
      return (value as Date).toJSON() ?? 'Invalid Date';
    case 'variant':
      return `Variant(${value})`;
    default:
      return String(value);
  }
}

/** One row, as a Row, an object or an array. */
export function rowCell(
  row: unknown,
  place: Place,
  options: { ignoreColumnOrder: boolean; ignoreColumnName: boolean },
): Cell {
  const isStruct =
    typeof row === 'object' && row && (layoutOf(row) || Array.isArray(row) || kindOfObject(row) === 'struct');
  if (!isStruct) return cellOf(row, place.child(0));
  let struct = structOf(row);
  if (options.ignoreColumnOrder) {
    const { names, values } = struct;
    if (!names) throw wrongType('With ignoreColumnOrder, each row', 'an object or a Row with names');
    const fields = sortedByName(names.map((name, i) => ({ name, value: values[i] })));
    struct = { ...struct, names: fields.map(({ name }) => name), values: fields.map(({ value }) => value) };
  }
  return structCell(options.ignoreColumnName ? { ...struct, isByName: false } : struct, place);
}
