import {
  type Column,
  type ColumnOrName,
  columnExpression,
  type Operand,
  valueExpression,
} from '../../column/column.js';
import { expressionText } from '../../column/expression-text.js';
import { analysisError, argumentError } from '../../errors/errors.js';
import { parseColumnName } from '../../plan/column-name.js';
import { aliased, call, type Expression, literal, ordering } from '../../plan/expression.js';
import type { Plan, PlanOf } from '../../plan/plan.js';
import { INSPECT } from '../../rows/inspect.js';
import { isPlainObject } from '../../rows/row.js';
import { INT, isNumeric } from '../../types/data-type.js';
import { valuesOf } from '../../vector/read.js';
import { arrayArgument, columnArgument, named, textArgument } from '../arguments.js';
import type { DataFrame } from './dataframe.js';
import type { NameIn } from '../../column/static-column.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import type { Untyped } from '../../rows/static-values.js';
import type { Aggregated, AndMore, Counted } from '../typing/frames.js';
import type { AggregatedNames, Having } from '../typing/strict.js';

/** Aggregates as Columns, or as an object from a column's name to a function's: `{ price: 'sum' }`. */
export type Aggregates = readonly (Column | readonly Column[] | Readonly<Record<string, string>>)[];

interface Grouping extends Pick<PlanOf<'aggregate'>, 'keys' | 'sets'> {
  readonly pivot?: Pick<PlanOf<'pivot'>, 'column' | 'values'>;
}

function aggregatesOf(given: Aggregates): Expression[] {
  const byName = ([column, name]: [string, unknown]): Expression => {
    const lower = String(name).toLowerCase();
    return call({ mean: 'avg', average: 'avg', std: 'stddev', size: 'count' }[lower] ?? lower, parseColumnName(column));
  };
  return given
    .flat()
    .flatMap((item) => (isPlainObject(item) ? Object.entries(item).map(byName) : columnArgument('An aggregate', item)));
}

/** Rows with the columns `T`, in groups by the columns `By`, waiting for their aggregates. */
export class GroupedData<T = Untyped, By = Untyped> {
  readonly #frame: DataFrame;
  readonly #grouping: Grouping;

  /** @internal */
  constructor(frame: DataFrame, grouping: Grouping) {
    this.#frame = frame;
    this.#grouping = grouping;
  }

  #aggregate(aggregates: readonly Expression[]): DataFrame {
    const { keys, sets, pivot } = this.#grouping;
    const input = this.#frame.plan;
    return this.#frame.derive(
      pivot
        ? { kind: 'pivot', input, keys, aggregates, ...pivot }
        : { kind: 'aggregate', input, keys, sets, aggregates },
    );
  }

  #overNumbers(name: string, cols: readonly string[]): DataFrame {
    const frame = cols.length > 0 ? this.#frame.select(cols.map((col) => textArgument('A column', col))) : this.#frame;
    const other = cols.length > 0 && frame.fields.find(({ type }) => !isNumeric(type));
    if (other)
      throw analysisError(
        'NOT_NUMERIC_COLUMNS',
        `${name}() takes columns of numbers, and \`${other.name}\` is not one. Use agg() for other types.`,
      );
    const all = (): Expression[] =>
      frame.fields.filter(({ type }) => isNumeric(type)).map((field) => ({ kind: 'column', path: [field.name] }));
    return this.#aggregate((cols.length > 0 ? cols.map(parseColumnName) : all()).map((column) => call(name, column)));
  }

  /** One row for each group: its keys, then these aggregates. */
  agg<const Exprs extends Aggregates>(
    this: Having<T, AggregatedNames<Exprs>, keyof By, GroupedData>,
    ...exprs: Exprs
  ): DataFrame<Aggregated<T, By, Exprs>> {
    if (exprs.length === 0) throw argumentError('CANNOT_BE_EMPTY', 'agg needs at least one aggregate.');
    return this.#aggregate(aggregatesOf(exprs));
  }

  /** The number of rows in each group, as `count`. */
  count(): DataFrame<Counted<By>> {
    return this.#aggregate([aliased(call('count', literal(1, INT)), 'count')]);
  }
  /** The sum of these columns, or of every column of numbers. */
  sum<Name extends string = never>(
    this: Having<T, Name, never, GroupedData>,
    ...cols: (Name | NameIn<T>)[]
  ): DataFrame<AndMore<By>> {
    return this.#overNumbers('sum', cols);
  }
  /** The mean of these columns, or of every column of numbers. */
  avg<Name extends string = never>(
    this: Having<T, Name, never, GroupedData>,
    ...cols: (Name | NameIn<T>)[]
  ): DataFrame<AndMore<By>> {
    return this.#overNumbers('avg', cols);
  }
  /** The same as {@link avg}. */
  mean<Name extends string = never>(
    this: Having<T, Name, never, GroupedData>,
    ...cols: (Name | NameIn<T>)[]
  ): DataFrame<AndMore<By>> {
    return this.avg(...cols);
  }
  /** The least value of these columns, or of every column of numbers. */
  min<Name extends string = never>(
    this: Having<T, Name, never, GroupedData>,
    ...cols: (Name | NameIn<T>)[]
  ): DataFrame<AndMore<By>> {
    return this.#overNumbers('min', cols);
  }
  /** The greatest value of these columns, or of every column of numbers. */
  max<Name extends string = never>(
    this: Having<T, Name, never, GroupedData>,
    ...cols: (Name | NameIn<T>)[]
  ): DataFrame<AndMore<By>> {
    return this.#overNumbers('max', cols);
  }

  /** Gives each value of a column its own aggregates. Without `values`, it runs a query to find them. */
  pivot<Col extends ColumnOrName>(
    this: Having<T, Col, never, GroupedData>,
    pivotCol: Col | NameIn<T> | { pivot_col: Col; values?: readonly Operand[] },
    values?: readonly Operand[] | { values: readonly Operand[] },
  ): GroupedData {
    if (this.#grouping.pivot) throw analysisError('REPEATED_CLAUSE', 'pivot can be called only once.');
    if (this.#grouping.sets)
      throw analysisError('UNSUPPORTED_OPERATION', 'pivot must follow groupBy, not rollup or cube.');
    const args = values === undefined ? [pivotCol] : [pivotCol, values];
    const given = named<{ pivot_col: unknown; values: readonly Operand[] }>('pivot', ['pivot_col', 'values'], args);
    const column = columnExpression(given.pivot_col);
    return new GroupedData(this.#frame, {
      ...this.#grouping,
      pivot: {
        column,
        values: given.values ? arrayArgument('values', given.values).map(valueExpression) : this.#valuesOf(column),
      },
    });
  }

  #valuesOf(column: Expression): Expression[] {
    const { backend, plan: input } = this.#frame;
    const most = Number(backend.getSetting('spark.sql.pivotMaxValues') ?? 10000);
    const distinct: Plan = { kind: 'distinct', input: { kind: 'select', input, items: [aliased(column, 'value')] } };
    const sorted = this.#frame.derive({ kind: 'sort', input: distinct, keys: [ordering(parseColumnName('value'))] });
    const [{ type }] = sorted.fields;
    const values = [...backend.chunks(sorted.firstRowsPlan(most + 1))].flatMap((chunk) =>
      valuesOf(chunk.columns[0], type),
    );
    if (values.length > most) {
      throw analysisError(
        'PIVOT_VALUE_LIMIT_EXCEEDED',
        `The pivot would make over ${most} columns. List the values, or raise spark.sql.pivotMaxValues.`,
      );
    }
    return values.map((value) => literal(value, type));
  }

  /** @internal */
  [INSPECT](): string {
    return `GroupedData[${this.#grouping.keys.map(expressionText).join(', ')}]`;
  }
}
withEntryPoints(GroupedData.prototype);
