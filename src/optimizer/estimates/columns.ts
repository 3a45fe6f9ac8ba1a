// Guesses at the values of columns, and of expressions over them.
import type { Bound, Constant } from '../../plan/bound.js';
import { inputsOf } from '../../plan/bound-tree.js';
import { fieldUsage, type Usage } from '../../plan/source.js';
import { type ColumnStatistics, valuesBetween } from '../../plan/statistics.js';
import { type DataType, isNumeric, itemType } from '../../types/data-type.js';

/** The table or the grouping that a column comes from. Its columns have no more combinations than it has rows. */
export interface Origin {
  readonly rows: number;
}

export interface ColumnEstimate extends ColumnStatistics {
  readonly distinct: number;
  /** How many values it had before tests of other columns thinned them. */
  readonly domain: number;
  readonly nulls: number;
  readonly origin: Origin;
}

export interface Estimate {
  readonly rows: number;
  /** The rows that there might be if no test dropped any. */
  readonly unfiltered: number;
  /** The bytes of a row. */
  readonly width: number;
  readonly column: (id: number) => ColumnEstimate;
}

export const USUAL_LENGTH = 4;
const USUAL_TEXT_BYTES = 24;
const DAYS_IN_YEAR = 365.25;

/** How many values these functions have at most. */
const FEW_RESULTS: Readonly<Record<string, number>> = { quarter: 4, month: 12, day: 31, dayofweek: 7, hour: 24 };

export function widthOf(type: DataType, usage: Usage = true): number {
  if (!usage) return 0;
  if (type.kind === 'struct')
    return type.fields.reduce((sum, field, i) => sum + widthOf(field.type, fieldUsage(usage, i)), 0);
  if (type.kind === 'array' || type.kind === 'map') return 4 + USUAL_LENGTH * widthOf(itemType(type), usage);
  return type.kind === 'string' || type.kind === 'binary' || type.kind === 'variant' ? USUAL_TEXT_BYTES : 8;
}

export function columnOf(statistics: ColumnStatistics, origin: Origin): ColumnEstimate {
  const distinct = Math.max(1, Math.min(statistics.distinct ?? Infinity, origin.rows));
  return { ...statistics, distinct, domain: distinct, nulls: statistics.nulls ?? 0, origin };
}

/** What is left of a column when `share` of its `rows` are kept, without regard to it. */
export function thinned(column: ColumnEstimate, rows: number, share: number): ColumnEstimate {
  if (share >= 1) return column;
  const kept = -Math.expm1(Math.max(1, rows / column.distinct) * Math.log1p(-share));
  return { ...column, distinct: Math.max(1, column.distinct * kept) };
}

/** How many combinations the columns have among so many rows. */
export function combinationsOf(columns: readonly ColumnEstimate[], rows: number): number {
  const byOrigin = new Map<Origin, number>();
  for (const { origin, distinct } of columns) byOrigin.set(origin, (byOrigin.get(origin) ?? 1) * distinct);
  let combinations = 1;
  for (const [origin, product] of byOrigin) combinations *= Math.min(product, origin.rows);
  return Math.max(1, Math.min(combinations, rows));
}

const withAtMost = (column: ColumnEstimate, most: number): ColumnEstimate => ({
  ...column,
  distinct: Math.min(column.distinct, most),
  domain: Math.min(column.domain, most),
  isCounted: column.isCounted || most < column.domain,
});

export function valueOf(value: Bound, input: Pick<Estimate, 'rows' | 'column'>): ColumnEstimate {
  if (value.kind === 'reference') return input.column(value.id);
  const [first, second] = value.kind === 'call' ? value.args : [];
  const name = value.kind === 'call' ? value.function : '';
  if (name === '__field') {
    const parent = valueOf(first, input);
    const field = columnOf(parent.part?.((second as Constant).value as number) ?? {}, parent.origin);
    return thinned(field, parent.origin.rows, input.rows / parent.origin.rows);
  }
  if (name === 'cast' && isNumeric(first.type) && isNumeric(value.type)) return valueOf(first, input);
  if (name === 'year' && first.type.kind === 'date') {
    const dates = valueOf(first, input);
    const [min, max] = [dates.min, dates.max].map((day) => day && 1970 + Math.floor(day / DAYS_IN_YEAR));
    return { ...withAtMost(dates, Math.min(valuesBetween(min, max, value.type), 100)), min, max };
  }
  const columns = Array.from(inputsOf(value), input.column);
  const isRandom = value.kind === 'call' && value.volatileId !== undefined;
  const distinct = isRandom ? input.rows : combinationsOf(columns, input.rows);
  const { origin, domain, nulls, isCounted } =
    columns.length === 1 && !isRandom
      ? columns[0]
      : { origin: { rows: distinct }, domain: distinct, nulls: 0, isCounted: columns.length === 0 };
  const divisor = (name === '__remainder' || name === 'pmod') && constantNumberIn(second);
  const most = value.type.kind === 'boolean' ? 2 : divisor || (Object.hasOwn(FEW_RESULTS, name) && FEW_RESULTS[name]);
  return withAtMost({ distinct, domain, nulls, origin, isCounted }, most || Infinity);
}

function constantNumberIn(value: Bound): number {
  if (value.kind === 'call') return value.function === 'cast' ? constantNumberIn(value.args[0]) : 0;
  return value.kind === 'constant' && isNumeric(value.type) ? Math.ceil(Math.abs(Number(value.value))) : 0;
}
