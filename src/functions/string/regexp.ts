import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { arrayType, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { mismatch, requireConstant } from '../../expressions/checks.js';
import type { Call, RowFunction } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { matcherOf, regexRoutine } from './regex/routine.js';
import { parseReplacement } from './regex/replacement.js';
import { compileJavaRegex, firstMatch, type JavaRegex, nextMatch } from './regex/translate.js';
import { cacheLast, checkedLength, intDefault, positionAt, readableConstant, sliceCharacters } from './text-support.js';

/** A `prepare` hook for a function of a string, a pattern and perhaps a group. */
const withRegex = (perRow: (value: string, regex: JavaRegex, group: number) => Value) => (): RowFunction => {
  const regexOf = cacheLast(compileJavaRegex);
  return (value: string, pattern: string, group: number) => perRow(value, regexOf(pattern), group);
};

/** A `routine` hook for the same. It takes a constant pattern, and a constant group that the pattern has. */
const routineNamed =
  (name: string) =>
  (call: Call): Routine | undefined => {
    const pattern = readableConstant(call, 1);
    const group = call.args.length > 2 ? call.constant(2) : 0;
    if (pattern === undefined || typeof group !== 'number' || !(group in compileJavaRegex(pattern).groups))
      return undefined;
    return regexRoutine(name, matcherOf(pattern), [group]);
  };

function groupText(match: RegExpExecArray, { groups }: JavaRegex, group: number): string {
  if (group >= 0 && group < groups.length) return match[groups[group]] ?? '';
  throw runtimeError(
    'INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX',
    `The pattern has no group ${group}: choose from 0 (the whole match) to ${groups.length - 1}.`,
  );
}

function extractAll(value: string, regex: JavaRegex, group: number): string[] {
  const texts: string[] = [];
  for (let match = firstMatch(regex, value); match; match = nextMatch(regex, match)) {
    texts.push(groupText(match, regex, group));
  }
  return texts;
}

defineScalar({
  name: 'rlike',
  aliases: ['regexp', 'regexp_like'],
  parameters: [STRING, STRING],
  label: (labels, { name }) => `${name.toUpperCase()}(${labels.join(', ')})`,
  returns: BOOLEAN,
  prepare: withRegex((value, { expression }) => {
    expression.lastIndex = 0;
    return expression.test(value);
  }),
  routine: routineNamed('rlike'),
});
/**
 * Whether a regular expression, in Java's syntax, matches anywhere in the string.
 * @example rlike(lit('order 66'), lit('\\d+')) // true
 */
export const rlike = (str: ColumnOrName, regexp: ColumnOrName): Column<boolean | null> => invoke('rlike', str, regexp);
/**
 * The same as {@link rlike}.
 * @example regexp(lit('Flint'), lit('(?i)^fl')) // true
 */
export const regexp = (str: ColumnOrName, regexp: ColumnOrName): Column<boolean | null> =>
  invoke('regexp', str, regexp);
/**
 * The same as {@link rlike}.
 * @example regexp_like(lit('flint'), lit('\\p{Upper}')) // false
 */
export const regexp_like = (str: ColumnOrName, regexp: ColumnOrName): Column<boolean | null> =>
  invoke('regexp_like', str, regexp);

defineScalar({
  name: 'regexp_extract',
  parameters: [STRING, STRING, INT],
  defaults: [intDefault(1)],
  returns: STRING,
  prepare: withRegex((value, regex, group) => {
    const match = firstMatch(regex, value);
    return match ? groupText(match, regex, group) : '';
  }),
  routine: routineNamed('regexpExtract'),
});
/**
 * Group `idx` of the first match (0 for all of it), or the empty string if there is none.
 * @example regexp_extract(lit('10-25'), '(\\d+)-(\\d+)', 2) // '25'
 */
export const regexp_extract = (
  str: ColumnOrName,
  pattern: Column | string,
  idx: Column | number,
): Column<string | null> => invoke('regexp_extract', str, text(pattern), idx);

defineScalar({
  name: 'regexp_extract_all',
  parameters: [STRING, STRING, INT],
  defaults: [intDefault(1)],
  returns: arrayType(STRING),
  prepare: withRegex(extractAll),
  routine: routineNamed('regexpExtractAll'),
});
/**
 * Group `idx` (1 unless given) of every match.
 * @example regexp_extract_all(lit('a1 b22'), lit('[a-z](\\d+)')) // ['1', '22']
 */
export const regexp_extract_all = (
  str: ColumnOrName,
  regexp: ColumnOrName,
  idx?: Column | number,
): Column<(string | null)[] | null> => invoke('regexp_extract_all', str, regexp, idx);

defineScalar({
  name: 'regexp_count',
  parameters: [STRING, STRING],
  returns: INT,
  prepare: withRegex((value, regex) => extractAll(value, regex, 0).length),
  routine: routineNamed('regexpCount'),
});
/**
 * How many times a regular expression matches.
 * @example regexp_count(lit('a1 b22'), lit('\\d')) // 3
 */
export const regexp_count = (str: ColumnOrName, regexp: ColumnOrName): Column<number | null> =>
  invoke('regexp_count', str, regexp);

defineScalar({
  name: 'regexp_substr',
  parameters: [STRING, STRING],
  returns: STRING,
  nullable: true,
  prepare: withRegex((value, regex) => firstMatch(regex, value)?.[0] || null),
});
/**
 * The first match, or null if there is none or it is empty.
 * @example regexp_substr(lit('a1 b22'), lit('\\d{2}')) // '22'
 */
export const regexp_substr = (str: ColumnOrName, regexp: ColumnOrName): Column<string | null> =>
  invoke('regexp_substr', str, regexp);

defineScalar({
  name: 'regexp_instr',
  parameters: [STRING, STRING, INT],
  defaults: [intDefault(0)],
  returns: INT,
  prepare: withRegex((value, regex) => positionAt(value, firstMatch(regex, value)?.index ?? -1)),
});
/**
 * Where the first match begins, counting from one, or 0 if there is none. As in Spark, `idx` has no effect.
 * @example regexp_instr(lit('a1 b22'), lit('\\d{2}')) // 5
 */
export const regexp_instr = (str: ColumnOrName, regexp: ColumnOrName, idx?: Column | number): Column<number | null> =>
  invoke('regexp_instr', str, regexp, idx);

function replacerOf(pattern: string): (value: string, replacement: string) => string {
  const regex = compileJavaRegex(pattern);
  const partsOf = cacheLast((replacement) => parseReplacement(replacement, regex));
  return (value, replacement) => {
    let result = '';
    let copied = 0;
    for (let match = firstMatch(regex, value); match; match = nextMatch(regex, match)) {
      result += value.slice(copied, match.index);
      for (const part of partsOf(replacement)) {
        result += typeof part === 'string' ? part : (match[part] ?? '');
        checkedLength('regexp_replace', result.length);
      }
      copied = match.index + match[0].length;
    }
    return result + value.slice(copied);
  };
}

function replacingRoutine(call: Call): Routine | undefined {
  const [pattern, replacement] = [1, 2].map((index) => readableConstant(call, index));
  if (pattern === undefined || replacement === undefined || call.constant(3) !== 1) return undefined;
  const parts = parseReplacement(replacement, compileJavaRegex(pattern));
  const codes = Int32Array.from(parts, (part) => (typeof part === 'number' ? part : ~encodeUtf8(part).length));
  const texts = parts.flatMap((part) => (typeof part === 'number' ? [] : [...encodeUtf8(part)]));
  return regexRoutine('regexpReplace', matcherOf(pattern), [codes, codes.length, Uint8Array.from(texts)]);
}

defineScalar({
  name: 'regexp_replace',
  parameters: [STRING, STRING, STRING, INT],
  defaults: [intDefault(1)],
  check(call): void {
    const position = requireConstant(call, 3) as number | null;
    if (position !== null && position < 1) throw mismatch(call, 'VALUE_OUT_OF_RANGE', 'the position counts from 1');
  },
  returns: STRING,
  prepare(): RowFunction {
    const replacerFor = cacheLast(replacerOf);
    return (value: string, pattern: string, replacement: string, position: number) => {
      const replaceIn = replacerFor(pattern);
      if (position === 1) return replaceIn(value, replacement);
      const head = sliceCharacters(value, 0, position - 1);
      return head === value ? value : head + replaceIn(value.slice(head.length), replacement);
    };
  },
  routine: replacingRoutine,
});
/**
 * Replaces every match, from `position` on if that is given. In the replacement, `$1` and `${name}` stand for groups.
 * @example regexp_replace(lit('10-25'), '(\\d+)-(\\d+)', '$2-$1') // '25-10'
 */
export const regexp_replace = (
  string: ColumnOrName,
  pattern: Column | string,
  replacement: Column | string,
  position?: Column | number,
): Column<string | null> => invoke('regexp_replace', string, text(pattern), text(replacement), position);
