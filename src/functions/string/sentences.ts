import { Column, type ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { constant } from '../../plan/bound.js';
import { arrayType, STRING } from '../../types/data-type.js';
import type { RowFunction } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';

// Java's word breaks, which differ from Unicode's: a hyphen joins letters, and a percent sign belongs to its number.
const LETTERS = String.raw`(?:\p{L}\p{M}*)+`;
const WORD = String.raw`${LETTERS}(?:[\p{Pd}\p{Pc}\xad\u2027"'.]${LETTERS})*`;
const NUMBER = String.raw`\p{N}+(?:["',\u066b.]\p{N}+)*`;
const BEFORE_NUMBER = String.raw`[\p{Sc}#.](?=\p{N})`;
const AFTER_NUMBER = String.raw`(?<=\p{N})[%&\xa2\u066a\u2030\u2031]`;

function sentenceSplitter(): RowFunction {
  const segmenter = new Intl.Segmenter('en-US', { granularity: 'sentence' });
  const tokens = new RegExp(`(?:${BEFORE_NUMBER})?(?:${WORD}|${NUMBER})+(?:${AFTER_NUMBER})?`, 'gu');
  // Spark keeps what begins with a letter or a digit, so it drops `$5`.
  const wordsOf = ({ segment }: Intl.SegmentData): string[] =>
    (segment.match(tokens) ?? []).filter((token) => /^[\p{L}\p{Nd}]/u.test(token));
  // Unlike Unicode's rules, Java's do not end a sentence at a line break.
  return (value: string | null) =>
    value === null ? null : Array.from(segmenter.segment(value.replace(/[\r\n]/g, ' ')), wordsOf);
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
/**
 * The words of each sentence in a text. The language and the country make no difference.
 * @example sentences(lit('Hi there! Good day.')) // [['Hi', 'there'], ['Good', 'day']]
 */
export const sentences = (
  string: ColumnOrName,
  language?: ColumnOrName,
  country?: ColumnOrName,
): Column<string[][] | null> => invoke('sentences', string, language ?? Column.literal(''), country);
