// What the type argument of a Column says. It is the type of the column's values, or else one of the three recipes
// below, which a DataFrame works out against its own columns (api/typing). None of this exists at run time.
import type { Stored } from '../rows/static-values.js';
import type { Column } from './column.js';

/** A Column that reads the column of this name. */
export type Named<Name> = { readonly '~name': Name };
/** A Column that has been given names. */
export type Aliased<Names, Of> = { readonly '~names': Names; readonly '~of': Of };
/** A Column whose type follows from that of others, by the rule `How`. */
export type Derived<How, From, With = never> = { readonly '~how': How; readonly '~from': From; readonly '~with': With };

/** A name that editors complete from `T`. Any other string serves too. */
export type NameIn<T> = (keyof T & string) | (string & {});

/** An argument where a string is a value. */
export type AsValue<Argument> = Argument extends string
  ? string
  : Argument extends number
    ? number
    : Argument extends boolean
      ? boolean
      : Argument extends Column<infer Of>
        ? Of
        : Stored<Argument>;

/** An argument where a string names a column. */
export type AsColumn<Argument> = Argument extends string ? Named<Argument> : AsValue<Argument>;

/** What a function of one column gives, by the rule `How`. */
export type ColumnFrom<How, Argument> = Column<Derived<How, AsColumn<Argument>>>;

/** The inputs of a chain such as `a + b * c` are kept side by side, so that a long one does not nest. */
export type InputsOf<How, Of> = Of extends Derived<How, infer From, unknown> ? From : Of;

/** What `+`, `-`, `*`, `/` and `%` give. */
export type Arithmetic<Of, Other> = Column<Derived<'arithmetic', InputsOf<'arithmetic', Of> | AsValue<Other>>>;

/** A key of a sort. It keeps its recipe, so that the names in it can be checked. */
export type Ordered<Of> = Column<Derived<'order', Of>>;

/** Names that were given one by one or as an array, perhaps with options after them. */
export type NameList<Given> = Given extends readonly string[]
  ? Given
  : Given extends readonly [infer Names extends readonly string[], ...unknown[]]
    ? Names
    : Given extends readonly [...infer Names extends readonly string[], { readonly metadata: unknown }]
      ? Names
      : string[];
