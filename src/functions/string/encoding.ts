import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { isUnrepeatable } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { BINARY, BOOLEAN, STRING } from '../../types/data-type.js';
import { decodeUtf8 } from '../../values/utf8.js';
import { hexPairs } from '../../values/value-text.js';
import { bindCall } from '../../expressions/bind.js';
import type { Call } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { shareValue } from '../operators/share.js';
import { onBytes } from './byte-kernels.js';
import { decodeText, encodeText, strictUtf8 } from '../../values/charsets.js';

defineScalar({
  name: 'encode',
  parameters: [STRING, STRING],
  returns: BINARY,
  nullable: true,
  value: encodeText,
});
/**
 * The bytes of a string in US-ASCII, ISO-8859-1, UTF-8, UTF-16, UTF-16BE, UTF-16LE or UTF-32.
 * @example hex(encode(lit('é'), 'UTF-16LE')) // 'E900'
 */
export const encode = (col: ColumnOrName, charset: Column | string): Column<Uint8Array | null> =>
  invoke('encode', col, text(charset));

defineScalar({ name: '__decode', parameters: [BINARY, STRING], returns: STRING, nullable: true, value: decodeText });

/** `decode(x, a, b, c)` → `CASE WHEN x <=> a THEN b ELSE c END` */
function decodeAsCase({ args: [subject, ...rest], settings }: Call): Bound {
  const isSearch = (i: number): boolean => i % 2 === 0 && i + 1 < rest.length;
  const caseOf = (value: Bound): Bound =>
    bindCall(
      'when',
      rest.map((arg, i) => (isSearch(i) ? bindCall('<=>', [value, arg], settings) : arg)),
      settings,
    );
  // As in CASE, Spark draws a built-in function anew for each comparison.
  return isUnrepeatable(subject) ? shareValue(subject, settings, caseOf) : caseOf(subject);
}

defineRewrite({
  name: 'decode',
  parameters: ['any', 'any'],
  rest: 'any',
  rewrite: (call) => (call.args.length === 2 ? bindCall('__decode', call.args, call.settings) : decodeAsCase(call)),
});
/**
 * The string that bytes stand for in a charset: the inverse of {@link encode}.
 * @example decode(unhex(lit('E9')), 'ISO-8859-1') // 'é'
 */
export const decode = (col: ColumnOrName, charset: Column | string): Column<string | null> =>
  invoke('decode', col, text(charset));

const UTF8_CHECK = { parameters: [STRING], returns: STRING, nullable: true };

const isValid = (bytes: Uint8Array): boolean => strictUtf8(bytes) !== undefined;

defineScalar({ ...UTF8_CHECK, name: 'is_valid_utf8', returns: BOOLEAN, vector: onBytes(isValid) });
/**
 * Whether the bytes of a string are valid UTF-8. A cast from binary can make one that is not.
 * @example is_valid_utf8(unhex(lit('C3'))) // false
 */
export const is_valid_utf8 = (str: ColumnOrName): Column<boolean | null> => invoke('is_valid_utf8', str);

defineScalar({ ...UTF8_CHECK, name: 'make_valid_utf8', vector: onBytes(decodeUtf8) });
/**
 * The string with U+FFFD in place of each invalid sequence of bytes.
 * @example make_valid_utf8(unhex(lit('61C3'))) // 'a\ufffd'
 */
export const make_valid_utf8 = (str: ColumnOrName): Column<string | null> => invoke('make_valid_utf8', str);

defineScalar({
  ...UTF8_CHECK,
  name: 'validate_utf8',
  vector: onBytes((bytes: Uint8Array) => {
    if (isValid(bytes)) return bytes;
    const start = hexPairs(bytes.subarray(0, 32)).join(' ');
    throw runtimeError('INVALID_UTF8_STRING', `The string that begins with the bytes ${start} is not valid UTF-8.`);
  }),
});
/**
 * The string itself if it is valid UTF-8, and otherwise an error.
 * @example validate_utf8(unhex(lit('C3A9'))) // 'é'
 */
export const validate_utf8 = (str: ColumnOrName): Column<string | null> => invoke('validate_utf8', str);

defineScalar({
  ...UTF8_CHECK,
  name: 'try_validate_utf8',
  vector: onBytes((bytes: Uint8Array) => (isValid(bytes) ? bytes : null)),
});
/**
 * Like {@link validate_utf8}, but gives null in place of the error.
 * @example try_validate_utf8(unhex(lit('C3'))) // null
 */
export const try_validate_utf8 = (str: ColumnOrName): Column<string | null> => invoke('try_validate_utf8', str);
