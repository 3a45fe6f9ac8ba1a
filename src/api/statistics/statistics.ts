import { wrongType } from '../../column/checks.js';
import { Column, columnExpression, type ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import { DOUBLE, isNumeric, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { named, randomSeed } from '../arguments.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import {
  castAs,
  pairsIn,
  fieldsOf,
  type Keywords,
  listOfNames,
  columnCalled,
  type Names,
  requireName,
} from '../dataframe/frame-columns.js';

/** The share of rows to keep for each value. An object's keys are strings, which are cast to the column's type. */
export type Fractions =
  Readonly<Record<string, number>> | ReadonlyMap<string | number | bigint | boolean | null, number>;

/** `probabilities` and `relativeError`, by position or by name. */
export type QuantileArguments = [
  probabilities: readonly number[] | { probabilities: readonly number[]; relativeError: number },
  relativeError?: number | { relativeError: number },
];
/** The quantiles of one column, or an array of them for each of several. */
export type Quantiles<Cols extends Names> = Cols extends string ? number[] : number[][];

const MOST_ACCURACY = 2 ** 31 - 1;
const LEAST_SUPPORT = 1e-4;

function requireBetween(value: unknown, least: number, most: number, parameter: string): number {
  if (typeof value !== 'number') throw wrongType(parameter, 'a number');
  if (value >= least && value <= most) return value;
  throw argumentError('VALUE_NOT_BETWEEN', `\`${parameter}\` must be from ${least} to ${most}, but it is ${value}.`);
}

/** Statistics over a whole DataFrame, reached as `df.stat`. */
export class DataFrameStatFunctions {
  readonly #df: DataFrame;

  /** @internal */
  constructor(df: DataFrame) {
    this.#df = df;
  }

  #numbers(name: string): Column {
    const [{ type }] = fieldsOf(this.#df.select(name));
    if (isNumeric(type)) return castAs(this.#df.col(name), DOUBLE);
    throw argumentError('UNSUPPORTED_DATATYPE', `\`${name}\` must be numeric, but it is ${typeName(type)}.`);
  }

  /** Spark's `corr` and `cov` methods read a null as zero, where its functions skip the row. */
  #ofPair(aggregate: string, col1: string, col2: string): number | null {
    const columns = [requireName(col1, 'col1'), requireName(col2, 'col2')].map((name) =>
      invoke('coalesce', this.#numbers(name), 0),
    );
    return this.#df
      .agg(invoke(aggregate, ...columns))
      .collect()[0]
      .get(0) as number | null;
  }

  /**
   * For each probability, a value whose rank is within `relativeError` of that share of the way through a numeric
   * column. Nulls and NaN are passed over. An array of columns gives an array for each.
   * @example spark.range(1, 5).stat.approxQuantile('id', [0, 0.5, 1], 0) // [1, 2, 4]
   */
  approxQuantile<Cols extends Names>(col: Cols, ...args: QuantileArguments): Quantiles<Cols>;
  approxQuantile(col: Names, ...args: unknown[]): number[] | number[][] {
    const { probabilities, relativeError } = named<Keywords>(
      'approxQuantile',
      ['probabilities', 'relativeError'],
      args,
    );
    const isShare = (share: unknown): boolean => typeof share === 'number' && share >= 0 && share <= 1;
    if (!Array.isArray(probabilities) || !probabilities.every(isShare))
      throw wrongType('probabilities', 'an array of numbers from 0 to 1');
    const fractions = invoke('array', ...(probabilities as number[]));
    if (typeof relativeError !== 'number') throw wrongType('relativeError', 'a number');
    if (!(relativeError >= 0)) throw argumentError('NEGATIVE_VALUE', '`relativeError` must be zero or more.');
    const accuracy = Math.max(1, Math.min(Math.round(1 / relativeError), MOST_ACCURACY));
    const [first, ...others] = listOfNames(col, 'col').map((name) =>
      invoke('percentile_approx', invoke('nanvl', this.#numbers(name), null), fractions, accuracy),
    );
    if (!first) return [];
    const quantiles = [...this.#df.agg(first, ...others).collect()[0]].map((values) => (values ?? []) as number[]);
    return typeof col === 'string' ? quantiles[0] : quantiles;
  }

  /**
   * Pearson's correlation of two numeric columns, or NaN where there is none. A null counts as zero.
   * @example spark.sql('VALUES (1, 6), (2, 4), (3, 2)').stat.corr('col1', 'col2') // -1
   */
  corr(col1: string, col2: string, method?: 'pearson' | null | { method?: 'pearson' }): number;
  corr(col1: string, col2: string, ...args: unknown[]): number {
    if ((named<Keywords>('corr', ['method'], args).method ?? 'pearson') !== 'pearson') {
      throw argumentError('VALUE_NOT_ALLOWED', "The only `method` of corr is 'pearson'.");
    }
    return this.#ofPair('corr', col1, col2) ?? NaN;
  }

  /**
   * The sample covariance of two numeric columns. A null counts as zero.
   * @example spark.sql('VALUES (1, 6), (2, 4), (3, 2)').stat.cov('col1', 'col2') // -2
   */
  cov(col1: string, col2: string): number {
    return this.#ofPair('covar_samp', col1, col2) ?? 0;
  }

  /**
   * How often each pair of values occurs: a row for each value of `col1`, and a column for each value of `col2`.
   * @example spark.sql("VALUES (1, 'a'), (1, 'a'), (1, 'b')").stat.crosstab('col1', 'col2') // [['1', 2, 1]]
   */
  crosstab(col1: string, col2: string): DataFrame {
    const textOf = (name: string): Column =>
      invoke('when', this.#df.col(name).isNull(), Column.literal('null'), castAs(this.#df.col(name), STRING));
    const title = `${requireName(col1, 'col1')}_${requireName(col2, 'col2')}`;
    const headings = invoke('replace', textOf(col2), Column.literal('`'));
    const pairs = this.#df.select(textOf(col1).alias('row'), headings.alias('heading'));
    const counts = pairs.groupBy('row').pivot('heading').count();
    return counts.toDF(title, ...counts.columns.slice(1)).na.fill(0);
  }

  /**
   * One row that lists, for each column, the values found in at least a share `support` of the rows (1% by default).
   * @example spark.sql('VALUES (1), (1), (2)').stat.freqItems(['col1'], 0.5) // [[[1]]]
   */
  freqItems(cols: readonly string[], support?: number | null | { support?: number }): DataFrame;
  freqItems(cols: readonly string[], ...args: unknown[]): DataFrame {
    const support = requireBetween(
      named<Keywords>('freqItems', ['support'], args).support ?? 0.01,
      LEAST_SUPPORT,
      1,
      'support',
    );
    const names = listOfNames(cols, 'cols');
    if (names.length === 0) throw argumentError('CANNOT_BE_EMPTY', 'freqItems needs at least one column.');
    const rowCount = this.#df.agg(invoke('count', 1).alias('total'));
    const frequentIn = (name: string): DataFrame =>
      this.#df
        .groupBy(this.#df.col(name).alias('item'))
        .count()
        .crossJoin(rowCount)
        .filter(columnCalled('count').divide(columnCalled('total')).geq(support))
        // Inside a struct, a null is collected too.
        .agg(invoke('collect_list', invoke('struct', 'item')).getField('item').alias(`${name}_freqItems`));
    return names.map(frequentIn).reduce((left, right) => left.crossJoin(right));
  }

  /**
   * A random sample that keeps a different share of the rows for each value of a column. Other values are dropped.
   * @example spark.range(4).stat.sampleBy(col('id').mod(2), new Map([[1, 1]]), 7) // [[1], [3]]
   */
  sampleBy(
    col: ColumnOrName,
    fractions: Fractions | { fractions: Fractions; seed?: number | bigint },
    seed?: number | bigint | null | { seed?: number | bigint },
  ): DataFrame;
  sampleBy(col: ColumnOrName, ...args: unknown[]): DataFrame {
    // A lone object holds the fractions themselves, unless they are inside it.
    const isBare = args.length === 1 && !pairsIn((args[0] as Keywords | null)?.fractions);
    const { fractions, seed = randomSeed() } = named<Keywords>(
      'sampleBy',
      ['fractions', 'seed'],
      isBare ? [args[0], null] : args,
    );
    const stratum = new Column(columnExpression(col));
    const entries = pairsIn(fractions);
    if (!entries) throw wrongType('fractions', 'a Map or an object');
    const cases = entries.flatMap(([value, share]) => [
      stratum.eqNullSafe(Column.literal(value)),
      requireBetween(share, 0, 1, 'fractions'),
    ]);
    return this.#df.filter(invoke('rand', Column.literal(seed)).lt(cases.length > 0 ? invoke('when', ...cases, 0) : 0));
  }
}
withEntryPoints(DataFrameStatFunctions.prototype);
