import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { analysisError, runtimeError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import { decimalType, type DecimalType, isDatetime, MAX_PRECISION, STRING } from '../../types/data-type.js';
import { bindCall } from '../../expressions/bind.js';
import { requireConstant } from '../../expressions/checks.js';
import type { Call, RowFunction, ScalarDefinition } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { type NumberTemplate, parseNumberTemplate, templateReader, writeTemplate } from './format/number-template.js';

/** `undefined` for a null format, which makes every row null. */
function templateOf(call: Call): NumberTemplate | undefined {
  const format = requireConstant(call, 1) as string | null;
  return format === null ? undefined : parseNumberTemplate(format);
}

function parsedType(call: Call): DecimalType {
  const { wholeDigits = 10, scale = 0 } = templateOf(call) ?? {};
  if (wholeDigits + scale <= MAX_PRECISION) return decimalType(wholeDigits + scale, scale);
  throw analysisError(
    'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
    `The number format has ${wholeDigits + scale} digits, and a decimal holds at most ${MAX_PRECISION}.`,
  );
}

const numberParsing = (name: string, isTry: boolean): ScalarDefinition => ({
  name,
  parameters: [STRING, STRING],
  returns: parsedType,
  nullable: isTry || undefined,
  prepare(call): RowFunction {
    const template = templateOf(call);
    const read = template && templateReader(template);
    return (value: string, format: string) => {
      const number = read?.(value) ?? null;
      if (number !== null || isTry) return number;
      throw runtimeError(
        'INVALID_FORMAT.MISMATCH_INPUT',
        `'${value}' does not fit the number format '${format}'. try_to_number gives null for such text.`,
      );
    };
  },
});

defineScalar(numberParsing('to_number', false));
/**
 * Reads text as a decimal by a constant format: `9` and `0` for digits, `,` or `G`, `.` or `D`, `$`, and `S`, `MI`
 * or `PR` for the sign.
 * @example to_number(lit('$1,234.50-'), lit('$9,999.99MI')) // '-1234.50'
 */
export const to_number = (col: ColumnOrName, format: ColumnOrName): Column => invoke('to_number', col, format);

defineScalar(numberParsing('try_to_number', true));
/**
 * Like {@link to_number}, but gives null for text that does not fit.
 * @example try_to_number(lit('12x'), lit('999')) // null
 */
export const try_to_number = (col: ColumnOrName, format: ColumnOrName): Column => invoke('try_to_number', col, format);

defineScalar({
  name: '__to_char',
  parameters: ['decimal', STRING],
  check: templateOf,
  label: (labels) => `to_char(${labels.join(', ')})`,
  returns: STRING,
  prepare(call): RowFunction {
    const template = templateOf(call) as NumberTemplate;
    const { scale } = call.types[0] as DecimalType;
    return (unscaled: bigint) => writeTemplate({ unscaled, scale }, template);
  },
});

function binaryAsText(call: Call): Bound {
  const written = call.constant(1);
  const format = typeof written === 'string' ? written.trim().toLowerCase() : undefined;
  if (written === undefined || call.types[1].kind !== 'string')
    throw analysisError('NON_FOLDABLE_ARGUMENT', `The format of ${call.name} must be a constant.`);
  if (format === 'hex' || format === 'base64') return bindCall(format, [call.args[0]], call.settings);
  if (format === 'utf-8') return bindCall('decode', call.args, call.settings);
  throw analysisError(
    `INVALID_PARAMETER_VALUE.${written === null ? 'NULL' : 'BINARY_FORMAT'}`,
    `${call.name} writes binary as 'hex', 'base64' or 'utf-8', not as ${call.args[1].label}.`,
  );
}

function asText(call: Call): Bound {
  if (call.types[0].kind === 'binary') return binaryAsText(call);
  return bindCall(isDatetime(call.types[0]) ? 'date_format' : '__to_char', call.args, call.settings);
}

defineRewrite({
  name: 'to_char',
  aliases: ['to_varchar'],
  parameters: ['any', 'any'],
  // The column is named after the function that does the work, which for binary takes on the alias.
  label: (_, call) =>
    asText(call).label.replace(/^(base64|hex|decode)/, (name) => (call.name === 'to_char' ? name : call.name)),
  rewrite: asText,
});
/**
 * Writes a number by a format as in {@link to_number}, a date or timestamp by a pattern as in `date_format`, or binary
 * as `hex`, `base64` or `utf-8`.
 * @example to_char(lit(-1234), lit('9,999.00MI')) // '1,234.00-'
 */
export const to_char = (col: ColumnOrName, format: ColumnOrName): Column<string | null> =>
  invoke('to_char', col, format);
/**
 * The same as {@link to_char}.
 * @example to_varchar(lit(42), lit('0000')) // '0042'
 */
export const to_varchar = (col: ColumnOrName, format: ColumnOrName): Column<string | null> =>
  invoke('to_varchar', col, format);
