import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { runtimeError, type SparkError } from '../../errors/errors.js';
import { type Bound, constant } from '../../plan/bound.js';
import { BINARY, STRING } from '../../types/data-type.js';
import { base64Text } from '../../values/variant-text.js';
import { bindCall, castTo } from '../../expressions/bind.js';
import { mismatch, requireConstant } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { latin1Bytes } from '../../values/charsets.js';

defineScalar({
  name: 'base64',
  parameters: [BINARY],
  returns: STRING,
  value: (bytes: Uint8Array) => base64Text(bytes).replace(/.{76}(?!$)/g, '$&\r\n'),
});
/**
 * Bytes as Base64 text, with a CRLF after every 76 characters.
 * @example base64(lit('flint')) // 'ZmxpbnQ='
 */
export const base64 = (col: ColumnOrName): Column<string | null> => invoke('base64', col);

const notConvertible = (value: string, format: string): SparkError =>
  runtimeError(
    'CONVERSION_INVALID_INPUT',
    `'${value.slice(0, 200)}' is not valid ${format}. try_to_binary gives null for such text.`,
  );

function fromBase64(digits: string): Uint8Array | null {
  try {
    return latin1Bytes(atob(digits));
  } catch {
    return null;
  }
}

defineScalar({
  name: 'unbase64',
  parameters: [STRING],
  returns: BINARY,
  value(value: string): Uint8Array {
    // Padding that is complete ends the text, and further padding is ignored.
    const [, digits, padding] = /^([^=]*)(.*)$/.exec(value.replace(/[^A-Za-z\d+/=]/g, '')) as RegExpExecArray;
    const bytes = fromBase64(digits + (/^=+$/.test(padding) ? padding.slice(0, 4 - (digits.length % 4)) : padding));
    if (!bytes) throw notConvertible(value, 'base64');
    return bytes;
  },
});
/**
 * The bytes that Base64 text stands for. Characters outside its alphabet are skipped.
 * @example unbase64(lit('ZmxpbnQ=')).cast('string') // 'flint'
 */
export const unbase64 = (col: ColumnOrName): Column<Uint8Array | null> => invoke('unbase64', col);

defineScalar({
  name: '__try_unbase64',
  parameters: [STRING],
  returns: BINARY,
  nullable: true,
  value: (value: string) => (/=\s/.test(value) ? null : fromBase64(value)),
});

defineScalar({
  name: '__require_converted',
  parameters: [BINARY, STRING, STRING],
  returns: BINARY,
  acceptsNulls: true,
  value(bytes: Uint8Array | null, value: string | null, format: string): Uint8Array | null {
    if (bytes === null && value !== null) throw notConvertible(value, format);
    return bytes;
  },
});

const NO_BYTES = constant(null, BINARY);

function formatOf(call: Call): string | undefined {
  return call.args.length < 2 ? 'hex' : (requireConstant(call, 1) as string | null)?.toLowerCase();
}

/** The conversion that gives null for bad text, or `undefined` if there is no such format. */
function conversionOf({ args: [value], settings }: Call, format: string | undefined): Bound | undefined {
  if (format === 'hex') return bindCall('unhex', [value], settings);
  if (format === 'base64') return bindCall('__try_unbase64', [value], settings);
  return format === 'utf-8' || format === 'utf8' ? castTo(value, BINARY) : undefined;
}

const TO_BINARY = { parameters: [STRING, STRING], required: 1 };

defineRewrite({
  ...TO_BINARY,
  name: 'to_binary',
  rewrite(call): Bound {
    const format = formatOf(call);
    if (format === undefined) return NO_BYTES;
    const bytes = conversionOf(call, format);
    if (!bytes) throw mismatch(call, 'INVALID_ARG_VALUE', "the format must be 'hex', 'base64' or 'utf-8'");
    const checked = bindCall('__require_converted', [bytes, call.args[0], constant(format, STRING)], call.settings);
    return { ...checked, nullable: format !== 'base64' || call.args[0].nullable };
  },
});
/**
 * The bytes that text stands for in a format: `hex` (unless given), `base64` or `utf-8`.
 * @example to_binary(lit('6869')).cast('string') // 'hi'
 */
export const to_binary = (col: ColumnOrName, format?: ColumnOrName): Column<Uint8Array | null> =>
  invoke('to_binary', col, format);

defineRewrite({
  ...TO_BINARY,
  name: 'try_to_binary',
  rewrite: (call) => ({ ...(conversionOf(call, formatOf(call)) ?? NO_BYTES), nullable: true }),
});
/**
 * Like {@link to_binary}, but gives null for bad text or an unknown format.
 * @example try_to_binary(lit('xyz')) // null
 */
export const try_to_binary = (col: ColumnOrName, format?: ColumnOrName): Column<Uint8Array | null> =>
  invoke('try_to_binary', col, format);
