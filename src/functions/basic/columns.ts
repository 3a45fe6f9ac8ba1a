import { Column, columnExpression, type ColumnOrName, type Operand } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { parseExpression } from '../../sql/parse.js';
import type { AsValue, ColumnFrom, Named } from '../../column/static-column.js';

/**
 * The column of this name. Dots reach into structs, backticks quote, and `*` means every column.
 * @example spark.sql("SELECT named_struct('a', 1) AS s").select(col('s.a')) // [[1]]
 */
export const col = <Name extends string>(col: Name): Column<Named<Name>> => new Column(columnExpression(col));

/**
 * The same as {@link col}.
 * @example spark.range(1).select(column('id')) // [[0]]
 */
export const column = col;

/**
 * A constant.
 * @example lit('a') // 'a'
 */
export const lit = <Value extends Operand>(col: Value): Column<AsValue<Value>> => Column.literal(col);

/**
 * An expression written in SQL.
 * @example expr('1 + 2') // 3
 */
export const expr = (str: string): Column => new Column(parseExpression(str));

/**
 * Sorts upwards, nulls first.
 * @example spark.range(2).orderBy(asc('id')) // [[0], [1]]
 */
export const asc = <Col extends ColumnOrName>(col: Col): ColumnFrom<'order', Col> =>
  new Column(columnExpression(col)).asc();

/**
 * The same as {@link asc}.
 * @example spark.sql('VALUES 1, NULL').orderBy(asc_nulls_first('col1')) // [[null], [1]]
 */
export const asc_nulls_first = <Col extends ColumnOrName>(col: Col): ColumnFrom<'order', Col> => asc(col);

/**
 * Sorts upwards, nulls last.
 * @example spark.sql('VALUES NULL, 1').orderBy(asc_nulls_last('col1')) // [[1], [null]]
 */
export const asc_nulls_last = <Col extends ColumnOrName>(col: Col): ColumnFrom<'order', Col> =>
  asc(col).asc_nulls_last();

/**
 * Sorts downwards, nulls last.
 * @example spark.range(2).orderBy(desc('id')) // [[1], [0]]
 */
export const desc = <Col extends ColumnOrName>(col: Col): ColumnFrom<'order', Col> => asc(col).desc();

/**
 * Sorts downwards, nulls first.
 * @example spark.sql('VALUES 1, NULL').orderBy(desc_nulls_first('col1')) // [[null], [1]]
 */
export const desc_nulls_first = <Col extends ColumnOrName>(col: Col): ColumnFrom<'order', Col> =>
  asc(col).desc_nulls_first();

/**
 * The same as {@link desc}.
 * @example spark.sql('VALUES NULL, 1').orderBy(desc_nulls_last('col1')) // [[1], [null]]
 */
export const desc_nulls_last = <Col extends ColumnOrName>(col: Col): ColumnFrom<'order', Col> => desc(col);

/**
 * Calls any SQL function by name, built in or registered.
 * @example call_function('upper', lit('a')) // 'A'
 */
export const call_function = (funcName: string, ...cols: ColumnOrName[]): Column => invoke(funcName, ...cols);

/**
 * The same as {@link call_function}.
 * @example call_udf('abs', lit(-1)) // 1
 */
export const call_udf = (udfName: string, ...cols: ColumnOrName[]): Column => invoke(udfName, ...cols);

/**
 * Asks a cluster to send the whole DataFrame to every machine for a join. The rows are the same.
 * @example broadcast(spark.range(1)) // [[0]]
 */
export const broadcast = <Frame>(df: { hint(name: string): Frame }): Frame => df.hint('broadcast');
