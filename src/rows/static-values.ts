// What TypeScript knows of values. A table or a struct is described as a plain object type, and becomes a Row on the way out.
import type { Decimal } from './decimal.js';
import type { CalendarInterval, DayTimeInterval, YearMonthInterval } from './intervals.js';
import type { Row } from './row.js';
import type { VariantVal } from './variant.js';

/** Columns of which TypeScript knows nothing: any name may be read, and its value is `unknown`. */
export type Untyped = Record<string, unknown>;

/** Objects that stand for one value. */
export type Atom = Date | Uint8Array | Decimal | VariantVal | CalendarInterval | DayTimeInterval | YearMonthInterval;

type StructsIn<V> =
  V extends Row<infer Fields> ? Fields : V extends Atom | ArrayBuffer | Iterable<unknown> ? never : V & object;
type DataKeys<S> = S extends unknown
  ? keyof { [K in keyof S as S[K] extends CallableFunction ? (unknown extends S[K] ? K : never) : K]: 0 }
  : never;
type FieldIn<S, K> = S extends unknown ? (K extends keyof S ? S[K] : null) : never;
/** Objects of several shapes make one struct, with null for what some of them lack. */
type Merged<S> = [S] extends [never] ? never : { [K in DataKeys<S>]: Stored<FieldIn<S, K>> };

type ListsIn<V> = V extends string | Atom | Row<object> | ReadonlyMap<unknown, unknown>
  ? never
  : Extract<V, Iterable<unknown>>;
type Listed<Lists> = [Lists] extends [never] ? never : Stored<Lists extends Iterable<infer Item> ? Item : never>[];

type StoredOther<V> = V extends undefined
  ? null
  : V extends bigint
    ? number | bigint
    : V extends string | number | boolean | null
      ? V
      : V extends Row<object>
        ? never
        : V extends Atom
          ? V
          : V extends ArrayBuffer
            ? Uint8Array
            : V extends ReadonlyMap<infer Key, infer Item>
              ? Map<Stored<Key>, Stored<Item>>
              : never;

/** The type that a JavaScript value has once it is in a column. */
export type Stored<V> = unknown extends V ? unknown : StoredOther<V> | Listed<ListsIn<V>> | Merged<StructsIn<V>>;

/** The columns that objects or Rows of this type make. */
export type ColumnsFrom<Item> = unknown extends Item
  ? Untyped
  : [Item] extends [never]
    ? Untyped
    : [StoredOther<Item> | ListsIn<Item>] extends [null]
      ? string extends DataKeys<StructsIn<Item>>
        ? Untyped
        : Merged<StructsIn<Item>>
      : Untyped;

type Returned<V> = V extends Atom
  ? V
  : V extends readonly (infer Item)[]
    ? Returned<Item>[]
    : V extends ReadonlyMap<infer Key, infer Item>
      ? Map<Returned<Key>, Returned<Item>>
      : V extends object
        ? RowOf<V>
        : V;

/** The row that an action gives for these columns. Structs inside it are Rows too. */
export type RowOf<T> = Row<{ [Name in keyof T]: Returned<T[Name]> }>;

type Plain<V> = V extends Atom
  ? V
  : V extends readonly (infer Item)[]
    ? Plain<Item>[]
    : V extends ReadonlyMap<infer Key, infer Item>
      ? [Key] extends [string]
        ? Record<string, Plain<Item>>
        : Map<Plain<Key>, Plain<Item>>
      : V extends object
        ? ObjectOf<V>
        : V;

/** The plain object that `toObjects` gives for these columns. */
export type ObjectOf<T> = { -readonly [Name in keyof T]: Plain<T[Name]> };
