import { spellOutControls } from '../errors/controls.js';
import { thrownBy } from '../errors/entry-point.js';
import { argumentError } from '../errors/errors.js';
import { suggest } from '../errors/suggest.js';
import { isDate, isMap, isUint8Array } from '../errors/realms.js';
import { base64Text } from '../values/variant-text.js';
import { INSPECT } from './inspect.js';

/** What a row can do, besides holding a property for each field. */
export type RowMethods<T extends object = Record<string, unknown>> = {
  /** The field at a position. */
  readonly [position: number]: unknown;
  /** How many fields there are, unless one of them is called `length`. */
  readonly length: T extends { length: infer Field } ? Field : number;
  /** The first field with this name. It also reaches a field that is named like a method, such as `get`. */
  get<Name extends keyof T & string>(name: Name): T[Name];
  /** The field at a position, which counts from the end when negative. */
  get(positionOrName: number | string): unknown;
  /** The fields as a plain object. With `recursive`, the rows inside it become plain objects too. */
  asDict(recursive?: boolean): T;
  /** What `JSON.stringify` writes: maps become objects, binary becomes base64 and a `bigint` its digits. */
  toJSON(): unknown;
  /** The row as text: `Row(id=1, name='a')`. */
  toString(): string;
  /** The fields in order. */
  [Symbol.iterator](): Iterator<unknown>;
};

/** One row of a result, or one struct. Read a field as `row.name`, `row[0]` or `row.get('name')`. */
export type Row<T extends object = Record<string, unknown>> = RowMethods<T> & Readonly<T>;

/** The ways to make a {@link Row}. */
export interface RowConstructor {
  /** A row with named fields: `Row({ id: 1 })`. */
  <T extends Record<string, unknown>>(fields: T): Row<T>;
  /** A row whose fields a schema will name: `Row(1, 'a')`. */
  (...values: unknown[]): Row;
  new <T extends Record<string, unknown>>(fields: T): Row<T>;
  new (...values: unknown[]): Row;
  /** What every row inherits. */
  readonly prototype: Row;
}

/** @internal */
export type Slots = Record<PropertyKey, unknown>;

/**
 * What rows with the same names share. Fields are own properties, so that spreading and `Object.keys` work.
 * @internal
 */
export interface RowLayout {
  readonly names: readonly string[] | undefined;
  /** The property of each field: its name where that is free, and else a symbol. */
  readonly keys: readonly PropertyKey[];
  readonly Blank: new () => Slots;
}

const LAYOUT = Symbol('layout');
const MOST_LAYOUTS = 4096;
const layouts = new Map<string | number, RowLayout>();

/** @internal */
export const layoutOf = (row: object): RowLayout | undefined => (row as Slots)[LAYOUT] as RowLayout | undefined;

const valuesIn = (row: Slots): unknown[] => (row[LAYOUT] as RowLayout).keys.map((key) => row[key]);
const namesIn = (row: Slots): RowLayout['names'] => (row[LAYOUT] as RowLayout).names;

/** @internal */
export function isPlainObject(value: unknown): value is Slots {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Makes a row, with or without `new`. */
export const Row = function (...values: unknown[]): Slots {
  const fields = values.length === 1 && isPlainObject(values[0]) ? values[0] : undefined;
  const { keys, Blank } = rowLayout(fields ? Object.keys(fields) : values.length);
  const row = new Blank();
  const items = fields ? Object.values(fields) : values;
  for (let i = 0; i < keys.length; i++) row[keys[i]] = items[i] ?? null;
  return row;
} as unknown as RowConstructor;

/** Of two fields with one name, the first wins. */
function objectOf(names: readonly string[], values: readonly unknown[]): Slots {
  const entries = new Map<string, unknown>();
  for (const [i, name] of names.entries()) if (!entries.has(name)) entries.set(name, values[i]);
  return Object.fromEntries(entries);
}

function withoutRows(value: unknown): unknown {
  if (value instanceof Row) return value.asDict(true);
  if (Array.isArray(value)) return value.map(withoutRows);
  return isMap(value) ? new Map(Array.from(value, ([key, item]) => [key, withoutRows(item)])) : value;
}

function jsonOf(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (isUint8Array(value)) return base64Text(value);
  if (Array.isArray(value)) return value.map(jsonOf);
  if (isMap(value)) return Object.fromEntries(Array.from(value, ([key, item]) => [keyText(key), jsonOf(item)]));
  const { toJSON } = (value ?? {}) as { toJSON?: unknown };
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

function keyText(key: unknown): string {
  const json = jsonOf(key);
  return typeof json === 'object' ? JSON.stringify(json) : String(json);
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&')}'`;
  if (isDate(value)) return String(value.toJSON());
  if (Array.isArray(value) || isUint8Array(value)) return `[${Array.from(value, textOf).join(', ')}]`;
  const entries = isMap(value) ? [...value] : isPlainObject(value) && Object.entries(value);
  return entries ? `{${entries.map((entry) => entry.map(textOf).join(': ')).join(', ')}}` : String(value);
}

function labelled(row: Slots, text: (value: unknown) => string, label = (name: string) => name): string[] {
  const names = namesIn(row);
  return valuesIn(row).map((value, i) => (names ? `${label(names[i])}=${text(value)}` : text(value)));
}

const methods: ThisType<Slots> & object = {
  get(key: number | string): unknown {
    const { names, keys } = this[LAYOUT] as RowLayout;
    if (typeof key === 'number') {
      const found = Number.isInteger(key) ? keys.at(key) : undefined;
      if (found !== undefined) return this[found];
      throw thrownBy(
        Row.prototype.get,
        argumentError('INDEX_OUT_OF_RANGE', `A row of ${keys.length} fields has none at position ${key}.`),
      );
    }
    const position = names?.indexOf(key) ?? -1;
    if (position >= 0) return this[keys[position]];
    throw thrownBy(
      Row.prototype.get,
      argumentError('FIELD_NOT_FOUND', `The row has no field \`${key}\`.${suggest(String(key), names ?? [])}`),
    );
  },

  asDict(recursive = false): Slots {
    const names = namesIn(this);
    if (!names)
      throw thrownBy(
        Row.prototype.asDict,
        argumentError('CANNOT_CONVERT_TYPE', 'This row has no field names. Make it as Row({ a: 1 }).'),
      );
    return objectOf(names, recursive ? valuesIn(this).map(withoutRows) : valuesIn(this));
  },

  toJSON(): unknown {
    const [names, values] = [namesIn(this), valuesIn(this).map(jsonOf)];
    return names ? objectOf(names, values) : values;
  },

  toString(): string {
    return `Row(${labelled(this, textOf).join(', ')})`;
  },

  [Symbol.iterator](): Iterator<unknown> {
    return valuesIn(this).values();
  },

  // Nested data is the point of a row, so it is shown at every depth.
  [INSPECT](_: number, options: { breakLength?: number }, inspect: (value: unknown, options: object) => string) {
    const parts = labelled(this, (value) => inspect(value, { ...options, depth: null }), spellOutControls);
    const line = `Row(${parts.join(', ')})`;
    if (!line.includes('\n') && line.length <= (options.breakLength ?? 80) * 1.5) return line;
    return `Row(\n  ${parts.join(',\n').replaceAll('\n', '\n  ')}\n)`;
  },
};

for (const key of Reflect.ownKeys(methods)) {
  Object.defineProperty(Row.prototype, key, { value: (methods as Slots)[key], writable: true, configurable: true });
}
Object.defineProperty(Row, 'name', { value: 'Row' });

/** A name gives way to a method, to a position (`SELECT 1, 2` has a column called `1`) and to an earlier twin. */
function keysFor(names: readonly string[]): PropertyKey[] {
  const taken = new Set(names.map((_, position) => String(position)));
  return names.map((name, position) => {
    const isFree = !taken.has(name) && !(name in Row.prototype);
    taken.add(name);
    return isFree ? name : Symbol.for(`${name} (field ${position})`);
  });
}

function newLayout(fields: readonly string[] | number): RowLayout {
  const names = typeof fields === 'number' ? undefined : [...fields];
  const keys = names ? keysFor(names) : Array.from({ length: fields as number }, (_, position) => position);
  const Blank = function () {} as unknown as RowLayout['Blank'];
  const layout = { names, keys, Blank };
  Blank.prototype = Object.create(Row.prototype, {
    [LAYOUT]: { value: layout },
    length: { value: keys.length, writable: true },
  });
  if (!names) return layout;

  // V8 turns an object into a slow dictionary after a dozen computed stores, unless it has seen the shape before.
  const sample = new Blank();
  for (const [position, key] of keys.entries()) {
    Object.defineProperty(sample, key, { value: null, writable: true, enumerable: true, configurable: true });
    Object.defineProperty(Blank.prototype, position, {
      get(this: Slots) {
        return this[key];
      },
    });
  }
  return layout;
}

/**
 * The layout for some names, or for a count of unnamed fields.
 * @internal
 */
export function rowLayout(fields: readonly string[] | number): RowLayout {
  const id = typeof fields === 'number' ? fields : JSON.stringify(fields);
  let layout = layouts.get(id);
  if (!layout) {
    if (layouts.size >= MOST_LAYOUTS) layouts.clear();
    layouts.set(id, (layout = newLayout(fields)));
  }
  return layout;
}
