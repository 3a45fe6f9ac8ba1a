import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { type DataType, INT, isFloating, STRING } from '../../types/data-type.js';
import type { Scaled } from '../../values/decimal.js';
import type { Value } from '../../values/value.js';
import type { RowFunction, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { type DecimalFormat, formatDecimal, parseDecimalFormat } from './format/decimal-format.js';
import { compilePrintf } from './format/printf.js';
import { cacheLast, checkedLength } from './text-support.js';

defineScalar({
  name: 'format_string',
  aliases: ['printf'],
  parameters: [STRING],
  rest: 'any',
  check(call): void {
    if (!(call.constant(0) as string | null | undefined)?.includes('%0$')) return;
    throw analysisError('INVALID_PARAMETER_VALUE.ZERO_INDEX', `${call.name} counts its arguments from %1$, not %0$.`);
  },
  returns: STRING,
  nullable: ({ args }) => args[0].nullable,
  acceptsNulls: true,
  prepare({ types }): RowFunction {
    const writerOf = cacheLast((format) => compilePrintf(format, types.slice(1)));
    return (format: string | null, ...values: Value[]) => (format === null ? null : writerOf(format)(values));
  },
});
/**
 * Writes values into a format in the manner of `printf`, with Java's conversions.
 * @example format_string('%s: %05d', lit('id'), lit(42)) // 'id: 00042'
 */
export const format_string = (format: Column | string, ...cols: ColumnOrName[]): Column<string | null> =>
  invoke('format_string', text(format), ...cols);
/**
 * Like {@link format_string}, with the format as a column.
 * @example printf(lit('%x'), lit(255)) // 'ff'
 */
export const printf = (format: ColumnOrName, ...cols: ColumnOrName[]): Column<string | null> =>
  invoke('printf', format, ...cols);

const WITH_COMMAS = '#,##0';
/** Java writes no more places of a double than this. */
const MOST_PLACES = 340;

function exactOrDouble(value: number | bigint, type: DataType): number | Scaled {
  if (isFloating(type)) return value as number;
  return { unscaled: BigInt(value), scale: type.kind === 'decimal' ? type.scale : 0 };
}

function numberFormatter({ types }: TypedCall): RowFunction {
  const formatOf = cacheLast((pattern) => parseDecimalFormat(pattern || WITH_COMMAS));
  const withPlaces = (places: number): DecimalFormat => {
    const fraction = isFloating(types[0]) ? Math.min(places, MOST_PLACES) : checkedLength('format_number', places);
    return { ...formatOf(WITH_COMMAS), leastFraction: fraction, mostFraction: fraction };
  };
  return (value: number | bigint, form: number | string) => {
    if (typeof form === 'number' && form < 0) return null;
    return formatDecimal(exactOrDouble(value, types[0]), typeof form === 'string' ? formatOf(form) : withPlaces(form));
  };
}

defineScalar({
  name: 'format_number',
  parameters: ['numeric', [INT, STRING]],
  strict: true,
  returns: STRING,
  nullable: true,
  prepare: numberFormatter,
});
/**
 * A number with commas between thousands and `d` places, rounded half to even. A string is a pattern like `#,##0.0#`.
 * @example format_number(lit(1234567.891), 2) // '1,234,567.89'
 */
export const format_number = (col: ColumnOrName, d: Column | number | string): Column<string | null> =>
  invoke('format_number', col, text(d));
