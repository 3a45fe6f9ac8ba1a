import { Column } from '../../column/column.js';
import { invoke, invokeDistinct } from '../../column/invoke.js';
import { argumentError } from '../../errors/errors.js';
import { isNumeric, STRING } from '../../types/data-type.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import {
  castAs,
  fieldsOf,
  listOfNames,
  columnCalled,
  type Names,
  numbered,
  placeName,
} from '../dataframe/frame-columns.js';

/** An aggregate of a column, which is also given as a number: strings are read as doubles where they can be. */
type Statistic = (column: Column, number: Column) => Column;

const STATISTICS = new Map<string, Statistic>([
  ['count', (column) => invoke('count', column)],
  ['count_distinct', (column) => invokeDistinct('count', column)],
  ['approx_count_distinct', (column) => invoke('approx_count_distinct', column)],
  ['mean', (_, number) => invoke('avg', number)],
  ['stddev', (_, number) => invoke('stddev', number)],
  ['min', (column) => invoke('min', column)],
  ['max', (column) => invoke('max', column)],
]);

const DESCRIBED = ['count', 'mean', 'stddev', 'min', 'max'];
const SUMMARIZED = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];

function fractionOf(name: string): number {
  const percent = Number.parseFloat(name) === Number(name.slice(0, -1)) ? Number.parseFloat(name) : NaN;
  if (percent >= 0 && percent <= 100) return percent / 100;
  throw argumentError('UNRECOGNIZED_STATISTIC', `'${name}' is not a percentile from 0% to 100%.`);
}

function statisticsOf(names: readonly string[]): Statistic[] {
  const percentiles = names.filter((name) => name.endsWith('%'));
  const fractions = percentiles.map(fractionOf);
  return names.map((name) => {
    // Every percentile reads the same aggregate, so that it is worked out once.
    const place = percentiles.indexOf(name);
    if (place >= 0)
      return (_, number) => invoke('get', invoke('percentile_approx', number, invoke('array', ...fractions)), place);
    const statistic = STATISTICS.get(name.toLowerCase());
    if (statistic) return statistic;
    const known = [...STATISTICS.keys()].join(', ');
    throw argumentError(
      'UNRECOGNIZED_STATISTIC',
      `There is no statistic '${name}'. Choose from ${known}, or say '75%'.`,
    );
  });
}

/** A row of text for each statistic, with a column for each numeric or string column of `df`. */
export function summary(df: DataFrame, statistics: readonly Names[] = []): DataFrame {
  const given = listOfNames(statistics.flat(), 'statistics');
  const names = given.length > 0 ? given : SUMMARIZED;
  const measured = fieldsOf(df).flatMap(({ name, type }, i) => {
    const column = columnCalled(placeName(i));
    if (type.kind === 'string') return [{ name, column, number: column.try_cast('double') }];
    return isNumeric(type) ? [{ name, column, number: column }] : [];
  });
  const rows = statisticsOf(names).map((statistic, i) => {
    const cells = measured.map(({ column, number }) => castAs(statistic(column, number), STRING));
    return invoke('array', Column.literal(names[i]), ...cells);
  });
  // The count keeps this an aggregation, of one row, when no column is measured.
  return numbered(df)
    .agg(invoke('array', ...rows).alias('rows'), invoke('count', 1))
    .select(invoke('explode', 'rows').alias('row'))
    .select(...['summary', ...measured.map(({ name }) => name)].map((name, i) => invoke('get', 'row', i).alias(name)));
}

/** The count, mean, standard deviation, minimum and maximum of some columns, or of all. */
export function describe(df: DataFrame, columns: readonly Names[] = []): DataFrame {
  const names = listOfNames(columns.flat(), 'cols');
  return summary(names.length > 0 ? df.select(...names) : df, DESCRIBED);
}
