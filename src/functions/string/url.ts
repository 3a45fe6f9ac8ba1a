import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { STRING } from '../../types/data-type.js';
import { decodeUtf8 } from '../../values/utf8.js';
import type { RowFunction } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { compileJavaRegex, firstMatch } from './regex/translate.js';
import { cacheLast } from './text-support.js';
import { BAD_ESCAPE, parseUri, type Uri } from './uri.js';

const URL_PARTS = new Map<string, (uri: Uri) => string | undefined>([
  ['PROTOCOL', (uri) => uri.scheme],
  ['AUTHORITY', (uri) => uri.authority],
  ['USERINFO', (uri) => uri.userInfo],
  ['HOST', (uri) => uri.host],
  ['PATH', (uri) => uri.path],
  ['QUERY', (uri) => uri.query],
  ['FILE', ({ path, query }) => (query === undefined ? path : `${path}?${query}`)],
  ['REF', (uri) => uri.fragment],
]);

function urlReader(failsOnError: boolean): RowFunction {
  // As in Spark, a key is a regular expression.
  const parameterOf = cacheLast((key) => compileJavaRegex(`(&|^)${key}=([^&]*)`));
  return (url: string, part: string, key?: string) => {
    if (key !== undefined && part !== 'QUERY') return null;
    const uri = parseUri(url);
    if (!uri && failsOnError) {
      throw runtimeError('INVALID_URL', `'${url}' is not a valid URL. try_parse_url gives null for such text.`);
    }
    const found = uri && URL_PARTS.get(part)?.(uri);
    if (found === undefined || key === undefined) return found ?? null;
    const regex = parameterOf(key);
    return firstMatch(regex, found)?.[regex.groups[2]] ?? null;
  };
}

const PARSE_URL = { parameters: [STRING, STRING, STRING], required: 2, returns: STRING, nullable: true };

defineScalar({ ...PARSE_URL, name: 'parse_url', prepare: ({ settings }) => urlReader(settings.ansi) });
/**
 * One part of a URL: `PROTOCOL`, `AUTHORITY`, `USERINFO`, `HOST`, `PATH`, `QUERY`, `FILE` or `REF`. With `QUERY`,
 * `key` picks one parameter.
 * @example parse_url(lit('https://example.com/a?x=1&y=2'), lit('QUERY'), lit('y')) // '2'
 */
export const parse_url = (url: ColumnOrName, partToExtract: ColumnOrName, key?: ColumnOrName): Column<string | null> =>
  invoke('parse_url', url, partToExtract, key);

defineScalar({ ...PARSE_URL, name: 'try_parse_url', prepare: () => urlReader(false) });
/**
 * Like {@link parse_url}, but gives null for text that is no URL.
 * @example try_parse_url(lit('not a url'), lit('HOST')) // null
 */
export const try_parse_url = (
  url: ColumnOrName,
  partToExtract: ColumnOrName,
  key?: ColumnOrName,
): Column<string | null> => invoke('try_parse_url', url, partToExtract, key);

const FORM_CODING = { parameters: [STRING], returns: STRING, nullable: true };

defineScalar({
  ...FORM_CODING,
  name: 'url_encode',
  value: (value: string) => new URLSearchParams([['', value]]).toString().slice(1),
});
/**
 * The string as an HTML form sends it: a space becomes `+`, and other unsafe bytes `%XX`.
 * @example url_encode(lit('a b&é')) // 'a+b%26%C3%A9'
 */
export const url_encode = (str: ColumnOrName): Column<string | null> => invoke('url_encode', str);

function formDecoded(value: string): string | null {
  if (BAD_ESCAPE.test(value)) return null;
  const bytesOf = (run: string): Uint8Array => Uint8Array.from(run.slice(1).split('%'), (pair) => parseInt(pair, 16));
  return value.replaceAll('+', ' ').replace(/(?:%..)+/g, (run) => decodeUtf8(bytesOf(run)));
}

defineScalar({
  ...FORM_CODING,
  name: 'url_decode',
  value(value: string): string {
    const decoded = formDecoded(value);
    if (decoded !== null) return decoded;
    throw runtimeError('CANNOT_DECODE_URL', `In '${value}', a % is not followed by two hexadecimal digits.`);
  },
});
/**
 * The inverse of {@link url_encode}.
 * @example url_decode(lit('a+b%26c')) // 'a b&c'
 */
export const url_decode = (str: ColumnOrName): Column<string | null> => invoke('url_decode', str);

defineScalar({ ...FORM_CODING, name: 'try_url_decode', value: formDecoded });
/**
 * Like {@link url_decode}, but gives null for a broken escape.
 * @example try_url_decode(lit('100%')) // null
 */
export const try_url_decode = (str: ColumnOrName): Column<string | null> => invoke('try_url_decode', str);
