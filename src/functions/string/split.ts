import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { arrayType, INT, STRING } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { flat } from '../../vector/gather.js';
import { allValid } from '../../vector/nulls.js';
import type { BytesVector, FixedVector, Vector } from '../../vector/vector.js';
import type { Call, Kernel, RowFunction, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { defineScalar } from '../../expressions/registry.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { Search } from '../../kernels/assembly/routines/layout.js';
import { matcherOf, matchesByBytes, regexRoutine } from './regex/routine.js';
import { boundsFor, operandOf, piecesOf } from './byte-kernels.js';
import { findBytes, isAscii } from './byte-text.js';
import { compileJavaRegex, firstMatch, type JavaRegex, nextMatch } from './regex/translate.js';
import { classSplitter, plainSplitter, splitBytes } from './split-bytes.js';
import { cacheLast, intDefault, readableConstant } from './text-support.js';

/** The one text that a pattern matches, where that is plain to see: `, ` or `\|` or `[.]`. */
function plainSeparator(pattern: string): string | undefined {
  if (/^\[[^\\^[\]]\]$/.test(pattern)) return pattern[1];
  if (!/^(?:[^\\.$|()[{^?*+]|\\[^a-zA-Z\d]|\\[tnr])+$/.test(pattern)) return undefined;
  return pattern.replace(/\\([^])/g, (_, escaped: string) => ({ t: '\t', n: '\n', r: '\r' })[escaped] ?? escaped);
}

/** One character class such as `\s` or `[,;]`, perhaps with a `+`. */
const ONE_CLASS = /^(?:\\[dsw]|\[\^?(?:[^\\[\]]|\\[^Q])+\]| )(\+)?$/i;

function asciiClassKernel(call: TypedCall, pattern: string, takesRuns: boolean): Kernel {
  const regex = compileJavaRegex(pattern);
  const members = Uint8Array.from({ length: 128 }, (_, code) => Number(!!firstMatch(regex, String.fromCharCode(code))));
  const splitter = classSplitter(members, takesRuns);
  const general = lift(call, regexSplitter());
  return (args, length) => {
    const strings = flat<BytesVector>(args[0]);
    return isAscii(strings) ? splitBytes(strings, splitter) : general(args, length);
  };
}

function byteKernel(call: TypedCall): Kernel | undefined {
  const [pattern, limit] = [call.constant(1), call.constant(2)];
  if (typeof pattern !== 'string' || typeof limit !== 'number') return undefined;
  const separator = plainSeparator(pattern);
  const oneClass = limit <= 0 && ONE_CLASS.exec(pattern);
  if (!separator) return oneClass ? asciiClassKernel(call, pattern, oneClass[1] !== undefined) : undefined;
  const splitter = plainSplitter(encodeUtf8(separator), limit);
  return ([strings]) => splitBytes(flat<BytesVector>(strings), splitter);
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

function regexSplitter(): RowFunction {
  const regexOf = cacheLast(compileJavaRegex);
  return (value: string, pattern: string, limit: number) =>
    pattern === '' && value !== '' ? splitCharacters(value, limit) : splitAtMatches(value, regexOf(pattern), limit);
}

function splittingRoutine(call: Call): Routine | undefined {
  const [pattern, limit] = [readableConstant(call, 1), call.constant(2)];
  if (!pattern || typeof limit !== 'number') return undefined;
  const separator = plainSeparator(pattern);
  const matcher = matcherOf(pattern);
  if (matcher && limit <= 0 && matchesByBytes(matcher)) {
    const given = [matcher.sets, matcher.search === Search.run, Boolean(separator)];
    return { name: 'splitAtMembers', reads: [0], given };
  }
  if (!separator) return regexRoutine('splitAtMatches', matcher, [limit]);
  const bytes = encodeUtf8(separator);
  return { name: 'splitAtText', reads: [0], given: [bytes, bytes.length, limit] };
}

defineScalar({
  name: 'split',
  parameters: [STRING, STRING, INT],
  defaults: [intDefault(-1)],
  returns: arrayType(STRING, false),
  vector: byteKernel,
  prepare: regexSplitter,
  routine: splittingRoutine,
});
/**
 * The pieces between the matches of a regular expression. With a `limit` above zero, the last piece keeps the rest.
 * @example split(lit('a1b22c'), '\\d+') // ['a', 'b', 'c']
 */
export const split = (
  str: ColumnOrName,
  pattern: Column | string,
  limit: ColumnOrName | number = -1,
): Column<string[] | null> => invoke('split', str, text(pattern), limit);

function partsOf(args: readonly Vector[], length: number): Vector {
  const { data, offsets } = flat<BytesVector>(args[0]);
  const delimiters = operandOf<BytesVector>(args[1]);
  const parts = operandOf<FixedVector<Int32Array>>(args[2]);
  const valid = allValid(args);
  const bounds = boundsFor(length);
  /** Where each piece of the row begins, as far as is needed, and then where one more would. */
  const starts: number[] = [];
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) continue;
    const part = parts.rows.values[i & parts.mask];
    if (part === 0) throw runtimeError('INVALID_INDEX_OF_ZERO', 'split_part counts from 1, or from -1 at the end.');
    const from = delimiters.rows.offsets[i & delimiters.mask];
    const size = delimiters.rows.offsets[(i & delimiters.mask) + 1] - from;
    let count = 0;
    starts[0] = offsets[i];
    for (let found = 0; found >= 0 && count !== part;) {
      found = size ? findBytes(data, starts[count], offsets[i + 1], delimiters.rows.data, from, from + size) : -1;
      starts[++count] = (found < 0 ? offsets[i + 1] : found) + size;
    }
    if (Math.abs(part) > count) continue;
    const index = part > 0 ? part - 1 : count + part;
    bounds[2 * i] = starts[index];
    bounds[2 * i + 1] = starts[index + 1] - size;
  }
  return piecesOf(data, bounds, valid);
}

defineScalar({
  name: 'split_part',
  parameters: [STRING, STRING, INT],
  returns: STRING,
  nullable: true,
  vector: () => partsOf,
  routine: () => ({ name: 'splitPart' }),
});
/**
 * Piece `partNum` between plain delimiters, counting from one or from the end. Past the last piece it is empty.
 * @example split_part(lit('a.b.c'), lit('.'), lit(-1)) // 'c'
 */
export const split_part = (
  src: ColumnOrName,
  delimiter: ColumnOrName,
  partNum: ColumnOrName | number,
): Column<string | null> => invoke('split_part', src, delimiter, partNum);
