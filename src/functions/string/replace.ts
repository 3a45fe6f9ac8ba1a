import { Column, type ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { constant } from '../../plan/bound.js';
import { STRING } from '../../types/data-type.js';
import { ByteSink } from '../../values/byte-sink.js';
import { decodeUtf8 } from '../../values/utf8.js';
import { allocate, checkedSize } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { allValid } from '../../vector/nulls.js';
import { bytesVector, type BytesVector, type Vector } from '../../vector/vector.js';
import { mismatch, requireConstant } from '../../expressions/checks.js';
import type { Call, RowFunction } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { characterTopic } from './character-topic.js';
import { operandOf } from './byte-kernels.js';
import { findBytes } from './byte-text.js';
import { cacheLast, checkedLength, MAX_TEXT_LENGTH, readableConstant } from './text-support.js';

function replaceBytes(args: readonly Vector[], length: number): Vector {
  const { data, offsets } = flat<BytesVector>(args[0]);
  const [searches, replacements] = args.slice(1).map((arg) => operandOf<BytesVector>(arg));
  const valid = allValid(args);
  const ends = allocate(Int32Array, length + 1);
  const sink = new ByteSink();
  sink.reserve(offsets[length] - offsets[0]);
  for (let i = 0; i < length; ends[++i] = sink.size) {
    if (valid && !valid[i]) continue;
    const from = searches.rows.offsets[i & searches.mask];
    const to = searches.rows.offsets[(i & searches.mask) + 1];
    const row = i & replacements.mask;
    const growth = replacements.rows.offsets[row + 1] - replacements.rows.offsets[row] - (to - from);
    // Matches are counted ahead only where they could pass the limit, so that such a call fails before it builds much.
    if (from < to && growth * (offsets[i + 1] - offsets[i]) > MAX_TEXT_LENGTH) {
      const strings = [data.subarray(offsets[i], offsets[i + 1]), searches.rows.data.subarray(from, to)].map(
        decodeUtf8,
      );
      checkedLength('replace', growth * (strings[0].split(strings[1]).length - 1));
    }
    let at = offsets[i];
    while (from < to) {
      const found = findBytes(data, at, offsets[i + 1], searches.rows.data, from, to);
      if (found < 0) break;
      sink.append(data, at, found);
      sink.append(replacements.rows.data, replacements.rows.offsets[row], replacements.rows.offsets[row + 1]);
      at = found + to - from;
    }
    sink.append(data, at, offsets[i + 1]);
    checkedSize(sink.size);
  }
  return bytesVector(ends, sink.bytes.subarray(0, sink.size), valid);
}

defineScalar({
  name: 'replace',
  parameters: [STRING, STRING, STRING],
  defaults: [constant('', STRING)],
  returns: STRING,
  vector: () => replaceBytes,
  routine: () => ({ name: 'replace' }),
});
/**
 * Replaces each occurrence of a plain text, or removes it if `replace` is absent.
 * @example replace(lit('a.b.c'), lit('.'), lit('::')) // 'a::b::c'
 */
export const replace = (src: ColumnOrName, search: ColumnOrName, replace?: ColumnOrName): Column<string | null> =>
  invoke('replace', src, search, replace);

function mapCharacters(value: string, convert: (character: string) => string): string {
  let result = '';
  for (const character of value) result += convert(character);
  return result;
}

function translationOf(matching: string, replacements: string): (character: string) => string {
  const targets = [...replacements];
  // Reversed, so that the first mention of a character wins.
  const table = new Map([...matching].map((character, i) => [character, targets[i] ?? ''] as const).reverse());
  return (character) => table.get(character) ?? character;
}

function translatingRoutine(call: Call): Routine | undefined {
  const [matching, replacements] = [1, 2].map((index) => readableConstant(call, index));
  if (matching === undefined || replacements === undefined) return undefined;
  const convert = translationOf(matching, replacements);
  const ascii = Int8Array.from({ length: 128 }, (_, code) => {
    const target = convert(String.fromCharCode(code)).charCodeAt(0);
    return target < 128 ? target : -1;
  });
  return { name: 'translate', reads: [0], given: [ascii, characterTopic(convert)] };
}

defineScalar({
  name: 'translate',
  parameters: [STRING, STRING, STRING],
  returns: STRING,
  prepare(): RowFunction {
    const translations = cacheLast((matching) => cacheLast((replacements) => translationOf(matching, replacements)));
    return (value: string, matching: string, replacements: string) =>
      mapCharacters(value, translations(matching)(replacements));
  },
  routine: translatingRoutine,
});
/**
 * Swaps each character of `matching` for the one at the same place in `replace`, or drops it if there is none.
 * @example translate(lit('a-b_c'), 'ab_', 'AB') // 'A-Bc'
 */
export const translate = (
  srcCol: ColumnOrName,
  matching: Column | string,
  replace: Column | string,
): Column<string | null> => invoke('translate', srcCol, text(matching), text(replace));

const MASKED_KINDS = [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u, /[^]/u];

function masker(call: Call): RowFunction {
  const masks = MASKED_KINDS.map((_, i) => call.constant(i + 1) as string | null);
  const maskOne = (character: string): string =>
    masks[MASKED_KINDS.findIndex((kind) => kind.test(character))] ?? character;
  return (value: string | null) => value && mapCharacters(value, maskOne);
}

defineScalar({
  name: 'mask',
  parameters: [STRING, STRING, STRING, STRING, STRING],
  parameterNames: ['str', 'upperChar', 'lowerChar', 'digitChar', 'otherChar'],
  defaults: ['X', 'x', 'n', null].map((mask) => constant(mask, STRING)),
  check(call): void {
    for (let i = 1; i < call.args.length; i++) {
      const mask = requireConstant(call, i) as string | null;
      if (mask !== null && [...mask].length !== 1) {
        throw mismatch(call, 'INPUT_SIZE_NOT_ONE', `argument ${i + 1} must be one character, or null`);
      }
    }
  },
  strict: true,
  returns: STRING,
  nullable: true,
  acceptsNulls: true,
  prepare: masker,
});
/**
 * Hides capitals, small letters, digits and other characters behind one character each. Null keeps a kind as it is.
 * @example mask(lit('Ab-12')) // 'Xx-nn'
 */
export const mask = (
  col: ColumnOrName,
  upperChar: ColumnOrName = Column.literal('X'),
  lowerChar: ColumnOrName = Column.literal('x'),
  digitChar: ColumnOrName = Column.literal('n'),
  otherChar: ColumnOrName = Column.literal(null),
): Column<string | null> => invoke('mask', col, upperChar, lowerChar, digitChar, otherChar);

defineScalar({
  name: 'quote',
  parameters: [STRING],
  returns: STRING,
  nullable: true,
  value: (value: string) => `'${value.replaceAll("'", "\\'")}'`,
});
/**
 * The string in single quotes, with a backslash before each quote inside it.
 * @example quote(lit("it's")) // "'it\\'s'"
 */
export const quote = (col: ColumnOrName): Column<string | null> => invoke('quote', col);
