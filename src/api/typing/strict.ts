// Finds the names that a DataFrame with the columns `T` cannot have. Wherever there is doubt, a name passes.
import type { Column } from '../../column/column.js';
import type { Aliased, Derived, Named } from '../../column/static-column.js';
import type { Atom } from '../../rows/static-values.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import type { Entries, ValueNamed } from './entries.js';
import type { Path } from './expressions.js';

/**
 * Options for the compiler alone. Add one from any file of your project:
 *
 * ```ts
 * declare module 'flintframe' {
 *   interface TypeOptions {
 *     strictColumns: true;
 *   }
 * }
 * ```
 *
 * With `strictColumns`, a name that a typed DataFrame lacks does not compile.
 */
export interface TypeOptions {
  /** @internal Only the source has this, and not the declarations that users get. */
  isSource: true;
}

/** Spark takes these for calls where there is no such column. */
type Implicit = `current_${'date' | 'timestamp' | 'user'}` | 'user' | 'session_user' | 'grouping__id';

/** The names that a recipe reads. A DataFrame's own column has been checked against that DataFrame. */
type NamesRead<Of, Depth extends 0[] = []> = Depth['length'] extends 10
  ? never
  : Of extends Named<infer Name>
    ? Name
    : Of extends Aliased<unknown, infer Inner>
      ? NamesRead<Inner, [...Depth, 0]>
      : Of extends Derived<infer How, infer From, unknown>
        ? NamesRead<How extends 'own' ? never : From, [...Depth, 0]>
        : never;

/** The strings and the recipes among some arguments. */
type NamesGiven<Given> = unknown extends Given
  ? never
  : Given extends string
    ? Given
    : Given extends readonly (infer Item)[]
      ? NamesGiven<Item>
      : Given extends Column<infer Of>
        ? NamesRead<Of>
        : never;

/** A column can read the aliases beside it. */
type AliasesGiven<Given> = unknown extends Given
  ? never
  : Given extends readonly (infer Item)[]
    ? AliasesGiven<Item>
    : Given extends Column<infer Of>
      ? Of extends Aliased<readonly (infer Name)[], unknown>
        ? Name
        : never
      : never;

/** Whether a path may lead somewhere from a value. It gives true among others if any member of a union allows it. */
type Reaches<V, Parts> = Parts extends [infer Part, ...infer Rest]
  ? unknown extends V
    ? true
    : V extends readonly (infer Item)[]
      ? Reaches<Item, Parts>
      : V extends ReadonlyMap<unknown, unknown> | Atom
        ? true
        : V extends object
          ? string extends keyof V
            ? true
            : Reaches<ValueNamed<Entries<V>, Part>, Rest>
          : false
  : [V] extends [never]
    ? false
    : true;

/** The first parts of a path may be qualifiers, such as an alias, of which the types know nothing. */
type ReachesQualified<T, Parts> = Parts extends [unknown, ...infer Rest]
  ? Reaches<T, Parts> | ReachesQualified<T, Rest>
  : false;

/** `string` and `id_${number}` stand for many names. */
type IsWide<Name extends string> = Record<never, never> extends Record<Name, 0> ? true : false;

/** Each member of a union `T`, as the two sides of a join are, must have the name. */
type Missing<T, Name, Also> = T extends unknown ? MissingIn<T, Name, Also> : never;

type MissingIn<T, Name, Also> = Name extends string
  ? Name extends keyof T | `${string}*` | `${string}\`\`${string}` | `\`${string}${'*' | '|' | '+' | '?'}${string}\``
    ? never
    : true extends IsWide<Name> | Reaches<T, [Name]> | ReachesQualified<T, Path<Name>>
      ? never
      : Lowercase<Path<Name>[0] & string> extends Lowercase<Also & string> | Implicit
        ? never
        : Name
  : never;

/**
 * The `this` of a method that takes names. With `strictColumns` it has an optional member for each name that is missing,
 * and the compiler refuses an object that has none of them. A conditional type would refuse a generic `T` too.
 * @typeParam Also Names that the call itself makes.
 * @typeParam Self What the method's own body needs. It is not asked of users, who may have bound or picked the method.
 * @typeParam Options A parameter only so that the compiler's message shows the members, and not this alias.
 */
export type Having<T, Given, Also = never, Self = DataFrame, Options = TypeOptions> = Options extends {
  strictColumns: true;
}
  ? { [Problem in `There is no column \`${Missing<T, NamesGiven<Given>, Also | AliasesGiven<Given>>}\``]?: unknown }
  : Options extends { isSource: true }
    ? Self
    : unknown;

/** Aggregates name columns in recipes, and as the keys of `{ price: 'sum' }`. */
export type AggregatedNames<Exprs extends readonly unknown[]> = Exprs | KeysOfPairs<Exprs[number]>;

/** The keys of what stands for a Python dict, where they are known. */
export type KeysOfPairs<Pairs> = Pairs extends Column | Iterable<unknown> ? never : keyof Pairs;

/** What the objects among some arguments give for one keyword. */
export type Keyword<Given extends readonly unknown[], Key extends string> = Extract<
  Given[number],
  Record<Key, unknown>
>[Key];
