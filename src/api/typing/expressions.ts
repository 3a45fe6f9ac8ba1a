// Works out the recipe of a Column (column/static-column.ts) against the columns `T` of a DataFrame.
import type { Aliased, AsColumn, Derived, Named } from '../../column/static-column.js';
import type { Atom } from '../../rows/static-values.js';
import type { Entries, MoreColumns, Paired } from './entries.js';

type NullIn<V> = null extends V ? null : never;

type FieldOf<V, Name> = V extends null | undefined
  ? null
  : V extends readonly (infer Item)[]
    ? Name extends string
      ? FieldOf<Item, Name>[]
      : Name extends number
        ? Item | null
        : unknown
    : V extends ReadonlyMap<unknown, infer Item>
      ? Item | null
      : V extends Atom | string | number | bigint | boolean
        ? unknown
        : Name extends keyof V
          ? V[Name]
          : unknown;

/** `a.b` → ['a', 'b']. A part in backticks may hold dots. */
export type Path<Name> = Name extends `\`${infer Part}\`.${infer Rest}`
  ? [Part, ...Path<Rest>]
  : Name extends `\`${infer Part}\``
    ? [Part]
    : Name extends `${infer Part}.${infer Rest}`
      ? [Part, ...Path<Rest>]
      : [Name];

type At<V, Parts> = Parts extends [infer Part, ...infer Rest] ? At<FieldOf<V, Part>, Rest> : V;

type FieldEntries<V> = unknown extends V
  ? MoreColumns
  : Entries<NonNullable<V>> extends infer Entry
    ? Entry extends [infer Name, infer Item]
      ? [Name, Item | NullIn<V>]
      : never
    : never;

type NamedEntries<T, Name> =
  Path<Name> extends [...infer Above, infer Last]
    ? Last extends '*'
      ? FieldEntries<At<T, Above>>
      : [Last extends `${string}\`${string}` ? string : Last, At<T, Path<Name>>]
    : never;

type Explode = `${'pos' | ''}explode${'_outer' | ''}`;
type OuterNull<How> = How extends `${string}_outer` ? null : never;
type ItemOf<V> = V extends readonly (infer Item)[] ? Item : V extends null ? never : unknown;

type ExplodedNames<How, V> = [
  ...(How extends `pos${string}` ? ['pos'] : []),
  ...([V] extends [readonly unknown[] | null]
    ? ['col']
    : [V] extends [ReadonlyMap<unknown, unknown> | null]
      ? ['key', 'value']
      : [string]),
];
type ExplodedValues<How, V> = [
  ...(How extends `pos${string}` ? [number] : []),
  ...([V] extends [ReadonlyMap<infer Key, infer Item> | null] ? [Key, Item] : [ItemOf<V>]),
];

type NumberLike<V> = [V] extends [number | bigint | null] ? number | Extract<V, bigint | null> : unknown;

/** The rules: the values that come from an input of type `V`. */
type Applied<How, V, With> = How extends 'own'
  ? V
  : How extends 'cases'
    ? V | With
    : How extends 'cast'
      ? With | NullIn<V>
      : How extends 'arithmetic'
        ? NumberLike<V>
        : How extends 'item'
          ? FieldOf<V, With>
          : How extends 'element'
            ? FieldOf<V, 0>
            : How extends 'text'
              ? [V] extends [string | null]
                ? string | null
                : unknown
              : How extends 'oneOf'
                ? V | null
                : How extends 'sum'
                  ? NumberLike<V> | null
                  : How extends 'mean'
                    ? [V] extends [number | bigint | null]
                      ? number | null
                      : unknown
                    : How extends 'list'
                      ? Exclude<V, null>[]
                      : How extends 'explode' | 'explode_outer'
                        ? ItemOf<V> | OuterNull<How>
                        : unknown;

/** The type of a Column's values. Past ten levels it gives up, well before the compiler would. */
export type ValueOf<T, Of, Depth extends 0[] = []> = Depth['length'] extends 10
  ? unknown
  : Of extends Named<infer Name>
    ? At<T, Path<Name>>
    : Of extends Aliased<unknown, infer Inner>
      ? ValueOf<T, Inner, [...Depth, 0]>
      : Of extends Derived<infer How, infer From, infer With>
        ? Applied<How, ValueOf<T, From, [...Depth, 0]>, With>
        : Of;

type AliasedEntries<T, Names, Of> =
  Of extends Derived<infer How extends Explode, infer From>
    ? Paired<Names, ExplodedValues<How, ValueOf<T, From>>, OuterNull<How>>
    : Paired<Names, [ValueOf<T, Of>]>;

type DerivedEntries<T, How, From, With> = How extends 'own'
  ? EntriesOf<T, From>
  : How extends Explode
    ? Paired<ExplodedNames<How, ValueOf<T, From>>, ExplodedValues<How, ValueOf<T, From>>, OuterNull<How>>
    : How extends 'inline' | 'inline_outer'
      ? FieldEntries<ItemOf<ValueOf<T, From>> | OuterNull<How>>
      : // A cast keeps the name of a plain column.
        [How, From] extends ['cast', Named<infer Name>]
        ? Name extends `${string}${'.' | '`'}${string}`
          ? MoreColumns
          : [Name, Applied<How, ValueOf<T, From>, With>]
        : MoreColumns;

type EntriesOf<T, Of> =
  Of extends Named<infer Name>
    ? NamedEntries<T, Name>
    : Of extends Aliased<infer Names, infer Inner>
      ? AliasedEntries<T, Names, Inner>
      : Of extends Derived<infer How, infer From, infer With>
        ? DerivedEntries<T, How, From, With>
        : MoreColumns;

/** The columns that the arguments of a select make. Of an array of unknown length, nothing is known. */
export type SelectedEntries<T, Given> = Given extends readonly (infer Item)[]
  ? number extends Given['length']
    ? MoreColumns
    : SelectedEntries<T, Item>
  : EntriesOf<T, AsColumn<Given>>;
