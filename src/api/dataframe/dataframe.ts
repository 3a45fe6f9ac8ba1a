import { Column, type ColumnOrName, type Operand } from '../../column/column.js';
import type { ColumnList } from '../../column/window.js';
import { argumentError } from '../../errors/errors.js';
import { parseColumnName } from '../../plan/column-name.js';
import { aliased, literal } from '../../plan/expression.js';
import type { Plan, PlanOf } from '../../plan/plan.js';
import { toDataType, type TypeLike } from '../../rows/type-conversion.js';
import { parseExpression } from '../../sql/parse.js';
import { type Field, INT, type Metadata } from '../../types/data-type.js';
import { DataFrameActions } from './actions.js';
import {
  arrayArgument,
  columnArgument,
  columnList,
  conditionOf,
  entriesOf,
  functionArgument,
  named,
  textArgument,
  wholeNumber,
} from '../arguments.js';
import type { Names } from './frame-columns.js';
import { type Aggregates, GroupedData } from './grouped-data.js';
import { type BatchMapper, mappedSource } from './map-in-arrow.js';
import { DataFrameNaFunctions, type DropArguments, type FillArguments, type ReplaceArguments } from './missing.js';
import {
  dropPlan,
  hintPlan,
  joinPlan,
  keyExpression,
  partitionCount,
  repartitionPlan,
  samplePlan,
  sortPlan,
  splitPlans,
  unpivotPlan,
} from './plans.js';
import type { DataFramePlot } from '../charts/options.js';
import { plotsOf } from '../charts/plot.js';
import type { SparkSession } from '../session/session.js';
import { DataFrameStatFunctions, type QuantileArguments, type Quantiles } from '../statistics/statistics.js';
import { describe, summary } from '../statistics/summary.js';
import { transpose } from './transpose.js';
import { DataFrameWriter } from '../files/writer.js';
import type { Derived, Named, NameIn, NameList } from '../../column/static-column.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import type { DdlColumns } from '../../rows/static-ddl.js';
import type { Untyped } from '../../rows/static-values.js';
import type {
  ByName,
  CorrelationArguments,
  HintName,
  JoinArguments,
  Keys,
  LateralJoinHow,
  NamesOf,
  PartitionArguments,
  SampleArguments,
  SortArguments,
  SplitArguments,
  Statistic,
  SubsetArguments,
  UnpivotArguments,
} from './argument-types.js';
import type * as Typed from '../typing/frames.js';
import type { AggregatedNames, Having, KeysOfPairs, Keyword } from '../typing/strict.js';
import { flatten, type FlattenOptions } from '../nested/flatten.js';
import { type PathProfile, profile } from '../nested/profile.js';
import { relationalize, type RelationalizeOptions } from '../nested/relationalize.js';

/** @internal */
export function planOf(other: DataFrame, frame: Pick<DataFrame, 'backend'>): Plan {
  if (!(other instanceof DataFrame))
    throw argumentError('NOT_EXPECTED_TYPE', `Expected a DataFrame, but got ${typeof other}.`);
  if (other.backend !== frame.backend)
    throw argumentError('SESSION_NOT_SAME', 'The two DataFrames belong to different sessions.');
  return other.plan;
}

function fieldsOf(schema: TypeLike): readonly Field[] {
  const type = toDataType(schema);
  if (type.kind !== 'struct')
    throw argumentError('NOT_EXPECTED_TYPE', 'A schema is a StructType, or text such as `a int, b string`.');
  return type.fields;
}

/**
 * Rows with named, typed columns. Each method gives a new DataFrame, and nothing is computed until an action runs.
 * @typeParam T What TypeScript knows of the columns. Any DataFrame can be assigned to any other, so that
 * `df = df.select(…)` compiles.
 */
export class DataFrame<T = Untyped> extends DataFrameActions {
  /** The session that it belongs to. */
  readonly sparkSession: SparkSession;

  /** @internal */
  constructor(session: SparkSession, plan: Plan) {
    super(session.backend, plan);
    this.sparkSession = session;
  }

  /** @internal */
  derive(plan: Plan): DataFrame {
    return new DataFrame(this.sparkSession, plan);
  }

  /** A column of this very DataFrame, which tells it from one of the same name after a join. PySpark's `df['a']`. */
  col<Name extends NameIn<T>>(this: Having<T, Name>, name: Name): Column<Derived<'own', Named<Name>>> {
    const column = new Column({ ...parseColumnName(textArgument('The name', name)), origin: this.plan });
    this.select(column);
    return column;
  }

  /** The columns whose names match a Java regular expression in backticks. As in Spark, they are those of wherever it is used. */
  colRegex(colName: string): Column {
    const pattern = /^`(.+)`$/s.exec(colName)?.[1];
    return pattern ? new Column({ kind: 'star', path: [], pattern }) : this.col(colName);
  }

  /** Computes columns. One of them may be a generator such as `explode`. */
  select<const Cols extends ColumnList>(
    this: Having<T, Cols>,
    ...cols: Cols | ColumnList<T>
  ): DataFrame<Typed.Selected<T, Cols>> {
    return this.derive({ kind: 'select', input: this.plan, items: columnList(cols) });
  }

  /** Like {@link select}, with each column written in SQL. */
  selectExpr(...expr: (string | readonly string[])[]): DataFrame {
    return this.derive({ kind: 'select', input: this.plan, items: expr.flat().map(parseExpression) });
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<Name extends NameIn<T>, Col extends Column>(
    this: Having<T, Col>,
    colName: Name,
    col: Col,
  ): DataFrame<Typed.WithColumn<T, Name, Col>> {
    return this.withColumns(new Map([[textArgument('colName', colName), col]]));
  }

  /** Adds or replaces several columns. */
  withColumns<Pairs extends ByName<Column>>(
    this: Having<T, Pairs[KeysOfPairs<Pairs>], KeysOfPairs<Pairs>>,
    colsMap: Pairs,
  ): DataFrame<Typed.WithColumns<T, Pairs>> {
    const columns = entriesOf(colsMap).map(([name, col]) => aliased(columnArgument(`The value of ${name}`, col), name));
    return this.derive({ kind: 'withColumns', input: this.plan, columns });
  }

  /** Sets the metadata of a column. */
  withMetadata<Name extends string>(
    this: Having<T, Name>,
    columnName: Name | NameIn<T>,
    metadata: Metadata,
  ): DataFrame<T> {
    return this.derive({
      kind: 'withColumns',
      input: this.plan,
      columns: [
        { ...aliased({ kind: 'column', path: [textArgument('columnName', columnName)] }, columnName), metadata },
      ],
    });
  }

  /** Renames a column, if there is one of that name. */
  withColumnRenamed<From extends NameIn<T>, To extends string>(
    this: Having<T, From>,
    existing: From,
    newName: To,
  ): DataFrame<Typed.Renamed<T, Record<From, To>>> {
    return this.withColumnsRenamed(new Map([[existing, newName]]));
  }

  /** Renames several columns, one after another. */
  withColumnsRenamed<const Pairs extends ByName<string>>(
    this: Having<T, KeysOfPairs<Pairs>, Pairs[KeysOfPairs<Pairs>]>,
    colsMap: Pairs,
  ): DataFrame<Typed.Renamed<T, Pairs>> {
    const renames = entriesOf(colsMap).map(
      ([from, to]) => [textArgument('The old name', from), textArgument('The new name', to)] as const,
    );
    return this.derive({ kind: 'rename', input: this.plan, renames });
  }

  /** Renames every column, by position. */
  toDF<const Given extends readonly Names[]>(...cols: Given): DataFrame<Typed.RenamedAll<NameList<Given>>> {
    return this.derive({
      kind: 'toDF',
      input: this.plan,
      names: cols.flat().map((name) => textArgument('A name', name)),
    });
  }

  /** Picks, orders and casts columns and their fields by name to fit a schema. What is missing becomes null. */
  to<Schema extends TypeLike>(schema: Schema): DataFrame<DdlColumns<Schema>> {
    return this.derive({ kind: 'toSchema', input: this.plan, fields: fieldsOf(schema) });
  }

  /**
   * Opens all nested data. A struct's fields become columns that are named by their path, such as `a_b_id`. Arrays and
   * maps are exploded the outer way, so no row is lost. Sibling arrays multiply the rows: see {@link relationalize}.
   * @example spark.createDataFrame([{ id: 1, a: { b: [7, 8] } }]).flatten() // [[1, 7], [1, 8]]
   */
  flatten(options?: FlattenOptions): DataFrame {
    return flatten(this, options);
  }

  /**
   * Turns nested data into linked tables, parents first: one for the rows, and one for each array and map. Structs open in
   * place. A table repeats its parent's link columns and adds its own position, so tables join with `USING`.
   * @example spark.createDataFrame([{ id: 7, tags: ['a', 'b'] }]).relationalize().root_tags // [[0, 0, 'a'], [0, 1, 'b']]
   */
  relationalize(options?: RelationalizeOptions): Record<string, DataFrame> {
    return relationalize(this, options);
  }

  /**
   * A first look at nested data: a row for each path, with its type, how often it is filled, a sample value, and the
   * least, mean and greatest size of a list. It reads all the rows at once, and from a cluster they stream to this program.
   * @example spark.createDataFrame([{ a: [7, 8] }]).profile().select('path', 'count', 'max_size') // [['a', 1, 2], ['a[]', 2, null]]
   */
  profile(): DataFrame<PathProfile> {
    return profile(this);
  }

  /** Leaves columns out. A name is taken as it stands, dots and all, and an unknown one is passed over. */
  drop<const Cols extends ColumnList>(
    this: Having<T, Cols>,
    ...cols: Cols | ColumnList<T>
  ): DataFrame<Typed.Dropped<T, Cols>> {
    return this.derive(dropPlan(this.plan, cols.flat()));
  }
  /** Names the DataFrame, so that its columns can be written `name.column`. */
  alias(alias: string): DataFrame<T> {
    return this.derive({ kind: 'alias', input: this.plan, name: textArgument('alias', alias) });
  }
  /** Keeps the rows for which a Column, or SQL text, is true. */
  where(condition: Column | string): DataFrame<T> {
    return this.derive({ kind: 'where', input: this.plan, condition: conditionOf(condition) });
  }
  /** The same as {@link where}. */
  filter(condition: Column | string): DataFrame<T> {
    return this.where(condition);
  }
  /** Keeps the first `num` rows. */
  limit(num: number): DataFrame<T> {
    return this.derive(this.firstRowsPlan(num));
  }
  /** Skips the first `num` rows. */
  offset(num: number): DataFrame<T> {
    return this.derive({ kind: 'offset', input: this.plan, count: literal(wholeNumber('num', num), INT) });
  }
  /** Keeps one of each set of equal rows. */
  distinct(): DataFrame<T> {
    return this.derive({ kind: 'distinct', input: this.plan });
  }

  /** Keeps the first of the rows that are equal in these columns, or in all. */
  dropDuplicates<const Given extends SubsetArguments>(
    this: Having<T, Given | Keyword<Given, 'subset'>>,
    ...subset: Given | SubsetArguments<T>
  ): DataFrame<T> {
    const names = subset
      .flat()
      .flatMap((name) =>
        typeof name === 'object' && name !== null && 'subset' in name ? name.subset : textArgument('A name', name),
      );
    return this.derive({ kind: 'distinct', input: this.plan, subset: subset.length > 0 ? names : undefined });
  }

  /** Keeps each row by chance. The same seed keeps the same rows. */
  sample(...args: SampleArguments): DataFrame<T> {
    return this.derive(samplePlan(this.plan, args));
  }

  /** Deals the rows out by chance, in proportion to the weights. */
  randomSplit(...args: SplitArguments): DataFrame<T>[] {
    return splitPlans(this.plan, args).map((plan) => this.derive(plan));
  }

  /** Sorts the rows. Those that tie keep their order. */
  sort<const Cols extends SortArguments>(this: Having<T, Cols>, ...cols: Cols | SortArguments<T>): DataFrame<T> {
    return this.derive(sortPlan(this.plan, cols, () => this.columns));
  }
  /** The same as {@link sort}. */
  orderBy<const Cols extends SortArguments>(this: Having<T, Cols>, ...cols: Cols | SortArguments<T>): DataFrame<T> {
    return this.sort(...cols);
  }
  /** Sorts each partition on a cluster, and all rows here. */
  sortWithinPartitions<const Cols extends SortArguments>(
    this: Having<T, Cols>,
    ...cols: Cols | SortArguments<T>
  ): DataFrame<T> {
    return this.derive(sortPlan(this.plan, cols, () => this.columns, true));
  }

  #grouped(cols: Keys, sets?: PlanOf<'aggregate'>['sets']): GroupedData {
    const keys = cols.flat().map((key) => keyExpression(key, () => this.columns));
    this.backend.check({ kind: 'select', input: this.plan, items: keys });
    return new GroupedData(this, { keys, sets });
  }

  /** Groups the rows that are equal in these columns. */
  groupBy<const Cols extends Keys>(
    this: Having<T, Cols>,
    ...cols: Cols | Keys<T>
  ): GroupedData<T, Typed.Selected<T, Cols>> {
    return this.#grouped(cols);
  }
  /** The same as {@link groupBy}. */
  groupby<const Cols extends Keys>(
    this: Having<T, Cols>,
    ...cols: Cols | Keys<T>
  ): GroupedData<T, Typed.Selected<T, Cols>> {
    return this.#grouped(cols);
  }
  /** Groups by all the columns, then by all but the last, and so on down to none. */
  rollup<const Cols extends Keys>(
    this: Having<T, Cols>,
    ...cols: Cols | Keys<T>
  ): GroupedData<T, Typed.Subtotals<T, Cols>> {
    return this.#grouped(cols, 'rollup');
  }
  /** Groups by every subset of the columns. */
  cube<const Cols extends Keys>(
    this: Having<T, Cols>,
    ...cols: Cols | Keys<T>
  ): GroupedData<T, Typed.Subtotals<T, Cols>> {
    return this.#grouped(cols, 'cube');
  }
  /** Groups by each of the given subsets of `cols`. */
  groupingSets<const Cols extends Keys>(
    this: Having<T, Cols>,
    groupingSets: readonly (readonly ColumnOrName<T>[])[],
    ...cols: Cols | Keys<T>
  ): GroupedData<T, Typed.Subtotals<T, Cols>> {
    return this.#grouped(
      cols,
      arrayArgument('groupingSets', groupingSets).map((set) => columnList([set])),
    );
  }
  /** Aggregates all rows into one. */
  agg<const Exprs extends Aggregates>(
    this: Having<T, AggregatedNames<Exprs>>,
    ...exprs: Exprs
  ): DataFrame<Typed.Selected<T, Exprs>> {
    return this.groupBy().agg(...exprs);
  }
  /** Turns columns into rows: one for each of `values`, with its name and its value beside the `ids`. */
  unpivot(...args: UnpivotArguments): DataFrame {
    return this.derive(unpivotPlan(this.plan, args));
  }
  /** The same as {@link unpivot}. */
  melt(...args: UnpivotArguments): DataFrame {
    return this.unpivot(...args);
  }

  /** Joins. `how` is inner (the default), cross, left, right, full, semi or anti. */
  join<Other, const Given extends JoinArguments<T>>(
    this: Having<T | Other, Typed.NamesIn<Given[0]>>,
    other: DataFrame<Other>,
    ...args: Given | JoinArguments<T>
  ): DataFrame<Typed.Joined<T, Other, Given>> {
    return this.derive(joinPlan(this.plan, planOf(other, this), args));
  }
  /** Every row with every row of `other`. */
  crossJoin<Other>(other: DataFrame<Other>): DataFrame<Typed.Joined<T, Other, []>> {
    return this.join(other, null, 'cross');
  }
  /** Joins each row to a DataFrame that reads it through `col('a').outer()`. `how` is inner, cross or left. */
  lateralJoin<Other, const Given extends JoinArguments<T, LateralJoinHow>>(
    other: DataFrame<Other>,
    ...args: Given | JoinArguments<T, LateralJoinHow>
  ): DataFrame<Typed.Joined<T, Other, Given>> {
    return this.derive(joinPlan(this.plan, planOf(other, this), args, true));
  }

  #combine(
    operator: PlanOf<'setOperation'>['operator'],
    all: boolean,
    other: DataFrame,
    more: Partial<PlanOf<'setOperation'>> = {},
  ): DataFrame {
    return this.derive({ ...more, kind: 'setOperation', operator, all, left: this.plan, right: planOf(other, this) });
  }

  /** These rows and then those of `other`, with columns matched by position. Repeats stay. */
  union(other: DataFrame): DataFrame<T> {
    return this.#combine('union', true, other);
  }
  /** The same as {@link union}. */
  unionAll(other: DataFrame): DataFrame<T> {
    return this.union(other);
  }

  /** Like {@link union}, with columns and fields matched by name. */
  unionByName<Other>(
    other: DataFrame<Other>,
    allowMissingColumns?: boolean | { allowMissingColumns?: boolean },
  ): DataFrame<Typed.UnitedByName<T, Other>> {
    return this.#combine('union', true, other, {
      byName: true,
      ...named<PlanOf<'setOperation'>>('unionByName', ['allowMissingColumns'], [allowMissingColumns]),
    });
  }

  /** The distinct rows that `other` has too. */
  intersect(other: DataFrame): DataFrame<T> {
    return this.#combine('intersect', false, other);
  }
  /** The rows that `other` has too, as often as both have them. */
  intersectAll(other: DataFrame): DataFrame<T> {
    return this.#combine('intersect', true, other);
  }
  /** The distinct rows that `other` lacks. */
  subtract(other: DataFrame): DataFrame<T> {
    return this.#combine('except', false, other);
  }
  /** The rows that are left when each row of `other` cancels one. */
  exceptAll(other: DataFrame): DataFrame<T> {
    return this.#combine('except', true, other);
  }

  /** The one value of this DataFrame, or null if it has no row, for use in another. */
  scalar(): Column {
    return new Column({ kind: 'subquery', form: 'scalar', plan: this.plan, values: [] });
  }
  /** Whether this DataFrame has a row, for use in another. */
  exists(): Column<boolean> {
    return new Column({ kind: 'subquery', form: 'exists', plan: this.plan, values: [] });
  }

  /** Passes the DataFrame to a function, so that your own steps chain like methods. */
  transform<Args extends unknown[], Result>(func: (df: this, ...args: Args) => Result, ...args: Args): Result {
    return functionArgument('func', func)(this, ...args);
  }

  /** Passes the rows, as Arrow batches, through a function that gives batches of `schema`. */
  mapInArrow<Schema extends TypeLike>(func: BatchMapper, schema: Schema): DataFrame<DdlColumns<Schema>> {
    return this.derive({ kind: 'local', source: mappedSource(this, func, fieldsOf(schema)) });
  }

  /** Ways to drop, fill and replace missing values. */
  get na(): DataFrameNaFunctions<T> {
    return new DataFrameNaFunctions(this);
  }
  /** Charts: area, bar, barh, box, hist, kde, line, pie and scatter. */
  get plot(): DataFramePlot<T> {
    return plotsOf(this);
  }
  /** Saves the rows in files or a table. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this.backend, this.plan);
  }
  /** The same as {@link DataFrameNaFunctions.drop}. */
  dropna<const Subset extends Names = never>(
    this: Having<T, Subset>,
    ...args: DropArguments<Subset | NamesOf<T>>
  ): DataFrame<T> {
    return this.na.drop(...args);
  }
  /** The same as {@link DataFrameNaFunctions.fill}. */
  fillna<const Subset extends Names = never>(
    this: Having<T, Subset>,
    ...args: FillArguments<Subset | NamesOf<T>>
  ): DataFrame<T> {
    return this.na.fill(...args);
  }
  /** The same as {@link DataFrameNaFunctions.replace}. */
  replace<const Subset extends Names = never>(
    this: Having<T, Subset>,
    ...args: ReplaceArguments<Subset | NamesOf<T>>
  ): DataFrame<T> {
    return this.na.replace(...args);
  }

  /** Quantiles, correlations, frequent values and stratified samples. */
  get stat(): DataFrameStatFunctions {
    return new DataFrameStatFunctions(this);
  }
  /** The same as {@link DataFrameStatFunctions.approxQuantile}. */
  approxQuantile<const Cols extends Names>(
    this: Having<T, Cols>,
    col: Cols,
    ...args: QuantileArguments
  ): Quantiles<Cols> {
    return this.stat.approxQuantile(col, ...args);
  }
  /** The same as {@link DataFrameStatFunctions.corr}. */
  corr<Name extends string>(this: Having<T, Name>, ...args: CorrelationArguments<Name | NameIn<T>>): number {
    return this.stat.corr(...args);
  }
  /** The same as {@link DataFrameStatFunctions.cov}. */
  cov<Name extends string>(this: Having<T, Name>, col1: Name | NameIn<T>, col2: Name | NameIn<T>): number {
    return this.stat.cov(col1, col2);
  }
  /** The same as {@link DataFrameStatFunctions.crosstab}. */
  crosstab<Name extends string>(this: Having<T, Name>, col1: Name | NameIn<T>, col2: Name | NameIn<T>): DataFrame {
    return this.stat.crosstab(col1, col2);
  }
  /** The same as {@link DataFrameStatFunctions.freqItems}. */
  freqItems(...args: Parameters<DataFrameStatFunctions['freqItems']>): DataFrame {
    return this.stat.freqItems(...args);
  }
  /** The same as {@link DataFrameStatFunctions.sampleBy}. */
  sampleBy(...args: Parameters<DataFrameStatFunctions['sampleBy']>): DataFrame<T> {
    return this.stat.sampleBy(...args);
  }
  /** The count, mean, standard deviation, minimum and maximum of numeric and string columns, as text. */
  describe<const Cols extends readonly Names[]>(
    this: Having<T, Cols>,
    ...cols: Cols | readonly NamesOf<T>[]
  ): DataFrame {
    return describe(this, [...cols]);
  }
  /** Like {@link describe} with quartiles, or else the statistics that are named: `'mean'`, `'90%'`, `'count_distinct'`. */
  summary(...statistics: (Statistic | readonly Statistic[])[]): DataFrame {
    return summary(this, statistics);
  }
  /** Turns rows into columns, named by the values of `indexColumn` (the first column unless given). It reads those at once. */
  transpose<Col extends ColumnOrName = never>(
    this: Having<T, Col>,
    indexColumn?: Col | NameIn<T> | { indexColumn?: Col },
  ): DataFrame {
    return transpose(
      this,
      named<{ indexColumn: ColumnOrName }>('transpose', ['indexColumn'], [indexColumn]).indexColumn,
    );
  }

  /** Spreads the rows over a cluster, by number or by columns. Here it changes nothing. */
  repartition<const Given extends PartitionArguments>(
    this: Having<T, Given>,
    ...args: Given | PartitionArguments<T>
  ): DataFrame<T> {
    return this.derive(repartitionPlan(this.plan, args, false));
  }
  /** Spreads the rows over a cluster by ranges of these columns. Here it changes nothing. */
  repartitionByRange<const Given extends PartitionArguments>(
    this: Having<T, Given>,
    ...args: Given | PartitionArguments<T>
  ): DataFrame<T> {
    return this.derive(repartitionPlan(this.plan, args, true));
  }
  /** Merges partitions on a cluster. Here it changes nothing. */
  coalesce(numPartitions: number): DataFrame<T> {
    return this.derive({
      kind: 'repartition',
      input: this.plan,
      count: partitionCount(numPartitions),
      by: [],
      shuffle: false,
    });
  }
  /** Advises a cluster's planner. Here it changes nothing. */
  hint(name: HintName, ...parameters: Operand[]): DataFrame<T> {
    return this.derive(hintPlan(this.plan, name, parameters));
  }
}
withEntryPoints(DataFrame.prototype);
