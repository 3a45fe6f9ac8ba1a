import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { constant } from '../../plan/bound.js';
import { arrayType, INT, STRING } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { flat } from '../../vector/gather.js';
import type { BytesVector } from '../../vector/vector.js';
import type { Kernel, RowFunction, TypedCall } from '../core/definition.js';
import { defineScalar } from '../core/registry.js';
import { compileJavaRegex, firstMatch, type JavaRegex, nextMatch } from './regex/translate.js';
import { splitBytes } from './split-bytes.js';
import { cacheLast, intDefault } from './text-support.js';

/** The one text that a pattern matches, where that is plain to see: `, ` or `\|` or `[.]`. */
function plainSeparator(pattern: string): string | undefined {
  if (/^\[[^\\^[\]]\]$/.test(pattern)) return pattern[1];
  if (!/^(?:[^\\.$|()[{^?*+]|\\[^a-zA-Z\d]|\\[tnr])+$/.test(pattern)) return undefined;
  return pattern.replace(/\\([^])/g, (_, escaped: string) => ({ t: '\t', n: '\n', r: '\r' })[escaped] ?? escaped);
}

function plainSplitKernel(call: TypedCall): Kernel | undefined {
  const [pattern, limit] = [call.constant(1), call.constant(2)];
  const separator = typeof pattern === 'string' && plainSeparator(pattern);
  if (!separator || typeof limit !== 'number') return undefined;
  const bytes = encodeUtf8(separator);
  return ([strings]) => splitBytes(flat<BytesVector>(strings), bytes, limit);
}

function splitAtMatches(value: string, regex: JavaRegex, limit: number): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let match = firstMatch(regex, value); match && pieces.length + 1 !== limit; match = nextMatch(regex, match)) {
    const end = match.index + match[0].length;
    if (end > 0) pieces.push(value.slice(start, match.index));
    start = end;
  }
  pieces.push(value.slice(start));
  return pieces;
}

function splitCharacters(value: string, limit: number): string[] {
  const characters = [...value];
  if (limit > 0 && limit < characters.length) characters.push(characters.splice(limit - 1).join(''));
  return characters;
}

defineScalar({
  name: 'split',
  parameters: [STRING, STRING, INT],
  defaults: [intDefault(-1)],
  returns: arrayType(STRING, false),
  vector: plainSplitKernel,
  prepare(): RowFunction {
    const regexOf = cacheLast(compileJavaRegex);
    return (value: string, pattern: string, limit: number) =>
      pattern === '' && value !== '' ? splitCharacters(value, limit) : splitAtMatches(value, regexOf(pattern), limit);
  },
});
/**
 * The pieces between the matches of a regular expression. With a `limit` above zero, the last piece keeps the rest.
 * @example split(lit('a1b22c'), '\\d+') // ['a', 'b', 'c']
 */
export const split = (str: ColumnOrName, pattern: Column | string, limit: ColumnOrName | number = -1): Column =>
  invoke('split', str, text(pattern), limit);

defineScalar({
  name: 'split_part',
  parameters: [STRING, STRING, INT],
  returns: STRING,
  value(value: string, delimiter: string, part: number): string {
    if (part === 0) throw runtimeError('INVALID_INDEX_OF_ZERO', 'split_part counts from 1, or from -1 at the end.');
    return (delimiter === '' ? [value] : value.split(delimiter)).at(part > 0 ? part - 1 : part) ?? '';
  },
});
/**
 * Piece `partNum` between plain delimiters, counting from one or from the end. Past the last piece it is empty.
 * @example split_part(lit('a.b.c'), lit('.'), lit(-1)) // 'c'
 */
export const split_part = (src: ColumnOrName, delimiter: ColumnOrName, partNum: ColumnOrName | number): Column =>
  invoke('split_part', src, delimiter, partNum);

/** Java's word breaks: a hyphen, a quote or a point joins letters, and a comma, a quote or a point joins digits. */
const WORD = String.raw`(?:(?:\p{L}\p{M}*)+(?:[\p{Pd}\p{Pc}\xad\u2027"'.](?:\p{L}\p{M}*)+)*|\p{N}+(?:["',\u066b.]\p{N}+)*)+(?:(?<=\p{N})[%&\xa2\u066a\u2030\u2031])?`;

function sentenceSplitter(): RowFunction {
  const segmenter = new Intl.Segmenter('en-US', { granularity: 'sentence' });
  const words = new RegExp(WORD, 'gu');
  // Unlike Unicode's rules, Java's do not end a sentence at a line break.
  return (value: string | null) =>
    value === null
      ? null
      : Array.from(segmenter.segment(value.replace(/[\r\n]/g, ' ')), ({ segment }) => segment.match(words) ?? []);
}

defineScalar({
  name: 'sentences',
  parameters: [STRING, STRING, STRING],
  defaults: [constant('', STRING), constant('', STRING)],
  returns: arrayType(arrayType(STRING, false), false),
  nullable: true,
  acceptsNulls: true,
  prepare: sentenceSplitter,
});
