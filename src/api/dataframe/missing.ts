import { wrongType } from '../../column/checks.js';
import { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import { pathOf } from '../../plan/column-name.js';
import { type DataType, DOUBLE, type Field, INT, isFloating, isNumeric } from '../../types/data-type.js';
import { named } from '../arguments.js';
import type { Having } from '../typing/strict.js';
import type { NamesOf } from './argument-types.js';
import type { DataFrame } from './dataframe.js';
import {
  castAs,
  pairsIn,
  fieldsOf,
  type Keywords,
  listOfNames,
  columnCalled,
  type Names,
  numbered,
  placeName,
} from './frame-columns.js';
import { isPlainObject } from '../../rows/row.js';
import type { Untyped } from '../../rows/static-values.js';

/** A value that can fill a gap or replace another. */
export type Scalar = string | number | bigint | boolean;
/** The value to fill in, or one for each column by name. */
export type Filling = Scalar | Readonly<Record<string, Scalar>> | ReadonlyMap<string, Scalar>;
/** The values to look for, or what each of them becomes. An object's keys are strings; use a `Map` for numbers. */
export type Sought =
  Scalar | readonly Scalar[] | Readonly<Record<string, Scalar | null>> | ReadonlyMap<Scalar, Scalar | null>;
/** What the values that are found become: one for them all, or one for each. */
export type Replacement = Scalar | null | readonly (Scalar | null)[];

/** The keyword arguments of {@link DataFrameNaFunctions.fill}. */
export interface SubsetOptions<Subset = Names> {
  /** The columns to look at: all of them unless given. */
  readonly subset?: Subset | null;
}

/** The keyword arguments of {@link DataFrameNaFunctions.drop}. */
export interface DropOptions<Subset = Names> extends SubsetOptions<Subset> {
  /** Whether a row goes when any of its values is missing (the default), or only when all are. */
  readonly how?: 'any' | 'all';
  /** Keeps the rows that have at least this many values, whatever `how` says. */
  readonly thresh?: number | null;
}

/** The keyword arguments of {@link DataFrameNaFunctions.replace}. */
export interface ReplaceOptions<Subset = Names> extends SubsetOptions<Subset> {
  /** What the values that are found become. */
  readonly value?: Replacement;
}

/** `how`, `thresh` and `subset`, by position or by name. */
export type DropArguments<Subset = Names> = [
  how?: DropOptions['how'] | DropOptions<Subset>,
  thresh?: number | null | DropOptions<Subset>,
  subset?: Subset | null | DropOptions<Subset>,
];

/** `value` and `subset`, by position or by name. */
export type FillArguments<Subset = Names> = [
  value: Filling | { readonly value: Filling; readonly subset: Subset },
  subset?: Subset | null | SubsetOptions<Subset>,
];

/** `to_replace`, `value` and `subset`, by position or by name. */
export type ReplaceArguments<Subset = Names> = [
  to_replace: Sought | (ReplaceOptions<Subset> & { readonly to_replace: Sought }),
  value?: Replacement | ReplaceOptions<Subset>,
  subset?: Subset | null | SubsetOptions<Subset>,
];

type Kind = 'number' | 'string' | 'boolean';

function kindOf(value: unknown, parameter: string): Kind {
  const kind = typeof value === 'bigint' ? 'number' : typeof value;
  if (kind === 'number' || kind === 'string' || kind === 'boolean') return kind;
  throw wrongType(parameter, 'made of numbers, strings or booleans');
}

const holds = (type: DataType, kind: Kind): boolean => (kind === 'number' ? isNumeric(type) : type.kind === kind);

/** A column with a null in place of each NaN. */
const withoutNaN = (column: Column, type: DataType): Column =>
  isFloating(type) ? invoke('nanvl', column, castAs(Column.literal(null), type)) : column;

const filled = (column: Column, type: DataType, value: unknown): Column =>
  invoke('coalesce', withoutNaN(column, type), castAs(Column.literal(value), type));

/** Adds by halves, so that a thousand columns do not make an expression a thousand deep. */
function total(terms: readonly Column[]): Column {
  if (terms.length < 2) return terms[0] ?? Column.literal(0);
  const half = terms.length >> 1;
  return total(terms.slice(0, half)).plus(total(terms.slice(half)));
}

/** Runs `change` with a way to name each column, even where two share a name. */
function withColumnsOf(df: DataFrame, change: (df: DataFrame, names: readonly string[]) => DataFrame): DataFrame {
  const { columns } = df;
  if (new Set(columns.map((name) => name.toLowerCase())).size === columns.length) return change(df, columns);
  return change(
    numbered(df),
    columns.map((_, i) => placeName(i)),
  ).toDF(...columns);
}

/** Rewrites the columns for which `change` has an answer, and leaves the others as they are. */
function rewriteColumns(df: DataFrame, change: (column: Column, field: Field) => Column | undefined): DataFrame {
  const fields = fieldsOf(df);
  return withColumnsOf(df, (source, names) => {
    const columns = names.map((name, i) => change(columnCalled(name), fields[i])?.alias(name) ?? columnCalled(name));
    return source.select(...columns);
  });
}

/** The top-level column that a name means, as the schema spells it. A nested field gives nothing, nor does `*`. */
function spelling(df: DataFrame, name: string): string | undefined {
  if (name === '*') return undefined;
  const [found] = df.select(name).columns;
  const path = pathOf(name);
  const isField = path.length > 1 && df.columns.some((column) => column.toLowerCase() === path[0].toLowerCase());
  if (isField) return undefined;
  return df.columns.includes(found) ? found : df.columns.find((column) => column.toLowerCase() === found.toLowerCase());
}

function subsetTest(df: DataFrame, subset: unknown): (field: Field) => boolean {
  const names = listOfNames(subset ?? [], 'subset');
  if (names.length === 0) return () => true;
  const chosen = new Set(names.map((name) => spelling(df, name)));
  return (field) => chosen.has(field.name);
}

function replacementPairs(sought: unknown, value: unknown): [unknown, unknown][] {
  const entries = pairsIn(sought);
  if (entries) return entries;
  if (value === undefined)
    throw argumentError('ARGUMENT_REQUIRED', 'replace needs a `value`, unless it is given a map.');
  const keys: unknown[] = [sought].flat();
  if (!Array.isArray(value)) return keys.map((key) => [key, value]);
  if (value.length === keys.length) return keys.map((key, i) => [key, value[i]]);
  throw argumentError(
    'LENGTH_SHOULD_BE_THE_SAME',
    `replace has ${keys.length} values to find, but ${value.length} to put in.`,
  );
}

/** Ways to deal with missing values, reached as `df.na`. In a float or double column, NaN counts as missing too. */
export class DataFrameNaFunctions<T = Untyped> {
  readonly #df: DataFrame;

  /** @internal */
  constructor(df: DataFrame) {
    this.#df = df;
  }

  /**
   * Leaves out the rows that have missing values.
   * @example spark.sql('VALUES (1, NULL), (2, 3)').na.drop() // [[2, 3]]
   */
  drop<const Subset extends Names = never>(
    this: Having<T, Subset, never, DataFrameNaFunctions>,
    ...args: DropArguments<Subset | NamesOf<T>>
  ): DataFrame<T> {
    const { how = 'any', thresh, subset } = named<Keywords>('drop', ['how', 'thresh', 'subset'], args);
    if (how !== 'any' && how !== 'all') throw argumentError('VALUE_NOT_ALLOWED', "`how` must be 'any' or 'all'.");
    if (!Number.isInteger(thresh ?? 0)) throw wrongType('thresh', 'a whole number');

    function keepFullRows(df: DataFrame, columns: readonly Column[]): DataFrame<T> {
      const fields = fieldsOf(df.select(...columns));
      const present = columns.map((column, i) => castAs(withoutNaN(column, fields[i].type).isNotNull(), INT));
      return df.filter(total(present).geq((thresh as number | undefined) ?? (how === 'any' ? columns.length : 1)));
    }

    const chosen = listOfNames(subset ?? [], 'subset');
    if (chosen.length > 0)
      return keepFullRows(
        this.#df,
        chosen.map((name) => this.#df.col(name)),
      );
    return withColumnsOf(this.#df, (df, names) => keepFullRows(df, names.map(columnCalled)));
  }

  /**
   * Fills in missing values. One value goes to every column of its kind: numeric, string or boolean. An object gives
   * a value for each column that it names. Values are cast to their columns' types.
   * @example spark.sql("VALUES (1, NULL), (NULL, 'b')").na.fill(0).na.fill({ col2: '?' }) // [[1, '?'], [0, 'b']]
   */
  fill<const Subset extends Names = never>(
    this: Having<T, Subset, never, DataFrameNaFunctions>,
    ...args: FillArguments<Subset | NamesOf<T>>
  ): DataFrame<T> {
    // An object fills the columns that it names, unless its `subset` cannot be the filling of a column.
    const names = isPlainObject(args[0]) ? args[0].subset : undefined;
    const isByName =
      Array.isArray(names) || (names !== undefined && !this.#df.columns.some((name) => /^subset$/i.test(name)));
    const { value, subset } = named<Keywords>('fill', ['value', 'subset'], isByName ? args : [args[0], args[1]]);
    const entries = pairsIn(value);
    if (entries) return this.#fillEach(entries);
    const kind = kindOf(value, 'value');
    const isChosen = subsetTest(this.#df, subset);
    return rewriteColumns(this.#df, (column, field) =>
      isChosen(field) && holds(field.type, kind) ? filled(column, field.type, value) : undefined,
    );
  }

  #fillEach(entries: readonly [unknown, unknown][]): DataFrame<T> {
    if (entries.length === 0) throw argumentError('CANNOT_BE_EMPTY', 'fill needs a value for at least one column.');
    for (const [, value] of entries) kindOf(value, 'value');
    const values = new Map(entries.map(([name, value]) => [spelling(this.#df, String(name)), value]));
    return rewriteColumns(this.#df, (column, { name, type }) =>
      values.has(name) ? filled(column, type, values.get(name)) : undefined,
    );
  }

  /**
   * Swaps some values for others, or for null, in every column of their kind: numeric, string or boolean.
   * @example spark.sql("VALUES (1, 'a'), (2, 'b')").na.replace([1], [9]).na.replace({ b: null }) // [[9, 'a'], [2, null]]
   */
  replace<const Subset extends Names = never>(
    this: Having<T, Subset, never, DataFrameNaFunctions>,
    ...args: ReplaceArguments<Subset | NamesOf<T>>
  ): DataFrame<T> {
    // A lone object maps old values to new ones, unless it has the key `to_replace`.
    const isMap = args.length === 1 && !(isPlainObject(args[0]) && 'to_replace' in args[0]);
    const names = ['to_replace', 'value', 'subset'];
    const { to_replace: sought, value, subset } = named<Keywords>('replace', names, isMap ? [args[0], null] : args);
    // Null is a value here, not an argument left out.
    const becomesNull = args[1] === null || (args.at(-1) as ReplaceOptions | null)?.value === null;
    const pairs = replacementPairs(sought, becomesNull ? null : value);
    const kinds = new Set(pairs.flatMap(([from, to]) => [kindOf(from, 'to_replace'), kindOf(to ?? from, 'value')]));
    if (kinds.size > 1) {
      throw argumentError('MIXED_TYPE_REPLACEMENT', 'replace takes all numbers, all strings or all booleans.');
    }
    const [kind] = kinds;
    const isChosen = subsetTest(this.#df, subset);
    // Numbers are compared as doubles, as in Spark, except for bigints, which a double might not hold.
    const literal = (item: unknown): Column =>
      typeof item === 'number' ? castAs(Column.literal(item), DOUBLE) : Column.literal(item ?? null);
    return rewriteColumns(this.#df, (column, field) => {
      if (!isChosen(field) || !holds(field.type, kind)) return undefined;
      const cases = [...new Map(pairs)].flatMap(([from, to]) => [
        column.equalTo(literal(from)),
        castAs(literal(to), field.type),
      ]);
      return invoke('when', ...cases, column);
    });
  }
}
withEntryPoints(DataFrameNaFunctions.prototype);
