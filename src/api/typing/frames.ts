// The columns that each method of DataFrame gives, from the columns `T` that it starts with.
import type { Column } from '../../column/column.js';
import type { AsValue, Named } from '../../column/static-column.js';
import type { Stored, Untyped } from '../../rows/static-values.js';
import type { Columns, Entries, MoreColumns, OrNull, Paired, Unknowns, ValueNamed, Without } from './entries.js';
import type { SelectedEntries, ValueOf } from './expressions.js';

export type Selected<T, Cols> = Columns<SelectedEntries<T, Cols> | Unknowns<T>>;

export type WithColumn<T, Name, Value> = string extends Name
  ? Untyped
  : Columns<Without<Entries<T>, Name> | [Name, ValueOf<T, AsValue<Value>>]>;

type Fixed<Pairs> = Pairs extends ReadonlyMap<unknown, unknown> ? false : string extends keyof Pairs ? false : true;

export type WithColumns<T, Pairs> =
  Fixed<Pairs> extends true
    ? Columns<
        | Without<Entries<T>, keyof Pairs>
        | { [Name in keyof Pairs]: [Name, ValueOf<T, AsValue<Pairs[Name]>>] }[keyof Pairs]
      >
    : Untyped;

/** A column that is not known to be there may be one that an earlier pair has named. */
type Moved<T, From, To> = [ValueNamed<Entries<T>, From>] extends [never]
  ? [To, unknown]
  : [To, string extends To ? unknown : ValueNamed<Entries<T>, From>];

export type Renamed<T, Pairs> =
  Fixed<Pairs> extends true
    ? Columns<Without<Entries<T>, keyof Pairs> | { [From in keyof Pairs]: Moved<T, From, Pairs[From]> }[keyof Pairs]>
    : Untyped;

/** `df.col('id')` drops only one of a join's two, so the name stays. */
type DroppedNames<Given> = Given extends readonly (infer Item)[]
  ? number extends Given['length']
    ? never
    : DroppedNames<Item>
  : Given extends string
    ? string extends Given
      ? never
      : Given
    : Given extends Column<infer Of>
      ? Of extends Named<infer Name>
        ? DroppedNames<Name>
        : never
      : never;

export type Dropped<T, Cols> = Columns<Without<Entries<T>, DroppedNames<Cols>>>;

/** The keys of rollups and cubes are null in the rows of totals. */
export type Subtotals<T, Cols> = Columns<OrNull<SelectedEntries<T, Cols>> | Unknowns<T>>;

export type Aggregated<T, Keys, Exprs> = Columns<Entries<Keys> | SelectedEntries<T, Exprs> | Unknowns<T>>;
export type Counted<Keys> = Columns<Entries<Keys> | ['count', number]>;
export type AndMore<T> = Columns<Entries<T> | MoreColumns>;

type HowIn<Given> = Given extends readonly [unknown, infer How extends string]
  ? How
  : Given extends readonly [...unknown[], { readonly how: infer How extends string }]
    ? How
    : Given extends readonly [unknown?]
      ? 'inner'
      : string;

export type NamesIn<On> = On extends { readonly on: infer Inner }
  ? NamesIn<Inner>
  : On extends readonly (infer Name)[]
    ? NamesIn<Name>
    : On extends string
      ? string extends On
        ? never
        : On
      : never;

type JoinedEntries<Left, Right, How, Using> = How extends `${string}${'semi' | 'anti'}`
  ? Left
  : How extends 'inner' | 'cross'
    ? Left | Without<Right, Using>
    : How extends `left${string}`
      ? Left | OrNull<Without<Right, Using>>
      : How extends `right${string}`
        ? OrNull<Without<Left, Using>> | Right
        : OrNull<Left | Right, Using>;

export type Joined<T, Other, Given extends readonly unknown[]> = Columns<
  JoinedEntries<Entries<T>, Entries<Other>, Lowercase<HowIn<Given>>, NamesIn<Given[0]>>
>;

type Padded<T, Other> = OrNull<Entries<T>, keyof Other>;

export type UnitedByName<T, Other> = Columns<Padded<T, Other> | Padded<Other, T>>;

type HasMore<Item, Names extends readonly unknown[]> = Item extends { readonly length: Names['length'] }
  ? never
  : MoreColumns;

/** Rows that are arrays, under the given names. */
export type NamedColumns<Item, Names extends readonly unknown[]> = Columns<
  | Paired<Names, Item extends readonly unknown[] ? { -readonly [At in keyof Item]: Stored<Item[At]> } : []>
  | HasMore<Item, Names>
>;

export type RenamedAll<Names> = Columns<Paired<Names, []>>;
