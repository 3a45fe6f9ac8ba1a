import { Column, columnExpression, type ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { Window } from '../../column/window.js';
import { analysisError } from '../../errors/errors.js';
import { type DataType, type Field, isAtomic, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { commonType } from '../../types/widening.js';
import type { DataFrame } from './dataframe.js';
import { castAs, columnCalled, fieldsOf } from './frame-columns.js';

const LIMIT_SETTING = 'spark.sql.transposeMaxValues';
const DEFAULT_LIMIT = '500';

function cellTypeOf(fields: readonly Field[]): DataType {
  const types = fields.map((field) => field.type);
  const common = types.length === 0 ? STRING : commonType(types, true, false);
  if (common) return common;
  const names = [...new Set(types.map(typeName))].join(', ');
  throw analysisError(
    'TRANSPOSE_NO_LEAST_COMMON_TYPE',
    `The columns to transpose (${names}) have no common type. Cast them first.`,
  );
}

/** The index values in order, as text. Reading them is what makes `transpose` eager. */
function headingsOf(indexed: DataFrame): string[] {
  const limit = Number(indexed.sparkSession.conf.get(LIMIT_SETTING, DEFAULT_LIMIT));
  const rows = indexed
    .orderBy('index')
    .limit(limit + 1)
    .select(castAs(columnCalled('index'), STRING))
    .collect();
  if (rows.length <= limit) return rows.map((row) => row.get(0) as string);
  throw analysisError(
    'TRANSPOSE_EXCEED_ROW_LIMIT',
    `transpose would make over ${limit} columns. Filter first, or raise ${LIMIT_SETTING}.`,
  );
}

/**
 * Turns rows into columns, named by the values of the index column (the first, unless given) and in their order.
 *
 *   id  a  b        key  x  y
 *   x   1  2   →    a    1  3
 *   y   3  4        b    2  4
 */
export function transpose(df: DataFrame, indexColumn?: ColumnOrName | null): DataFrame {
  const index = new Column(columnExpression(indexColumn ?? columnCalled(df.columns[0])));
  const [indexField] = fieldsOf(df.select(index));
  if (index.expression.kind !== 'column' || !isAtomic(indexField.type)) {
    throw analysisError(
      'TRANSPOSE_INVALID_INDEX_COLUMN',
      'The index of transpose must be a column of a simple type, not an expression.',
    );
  }
  const fields = fieldsOf(df.drop(index));
  const cellType = cellTypeOf(fields);
  const cells = invoke('array', ...fields.map(({ name }) => castAs(columnCalled(name), cellType)));
  const indexed = df.select(index.alias('index'), cells.alias('cells')).filter(columnCalled('index').isNotNull());
  const columns = headingsOf(indexed).map((heading, i) =>
    castAs(invoke('get', columnCalled('rows').getItem(i + 1), 'pos'), cellType).alias(heading),
  );
  const keys = invoke('array', ...fields.map(({ name }) => Column.literal(name)));
  return indexed
    .select(invoke('row_number').over(Window.orderBy('index')).alias('place'), 'cells')
    .agg(invoke('map_from_entries', invoke('collect_list', invoke('struct', 'place', 'cells'))).alias('rows'))
    .select('rows', invoke('posexplode', keys))
    .select(castAs(columnCalled('col'), STRING).alias('key'), ...columns);
}
