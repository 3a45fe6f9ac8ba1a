import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { STRING } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { zeroBased } from '../../vector/nested.js';
import { bytesVector, type BytesVector, type Vector } from '../../vector/vector.js';
import type { Kernel, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { defineScalar } from '../../expressions/registry.js';
import { viewOf } from '../../values/byte.js';
import { characterTopic } from './character-topic.js';
import { everyByte, isAscii } from './byte-text.js';

/** Flips the case of the 26 ASCII letters from `first` on, four bytes at a time. */
function flipAscii({ data, offsets, length, valid }: BytesVector, first: number): Vector {
  const size = offsets[length] - offsets[0];
  const bytes = allocate(Uint8Array, size + 3);
  bytes.set(data.subarray(offsets[0], offsets[length]));
  const words = viewOf(bytes);
  // Adding these sets the top bit of each byte that has reached the first letter, or has passed the last.
  const reached = everyByte(0x80 - first);
  const passed = everyByte(0x80 - first - 26);
  for (let at = 0; at < size; at += 4) {
    const word = words.getInt32(at, true);
    words.setInt32(at, word ^ ((((word + reached) ^ (word + passed)) & 0x80808080) >>> 2), true);
  }
  return bytesVector(zeroBased(offsets), bytes.subarray(0, size), valid);
}

const caseKernel =
  (firstLetter: string, convert: (value: string) => string) =>
  (call: TypedCall): Kernel => {
    const general = lift(call, convert);
    return (args, length) => {
      const strings = flat<BytesVector>(args[0]);
      return isAscii(strings) ? flipAscii(strings, firstLetter.charCodeAt(0)) : general(args, length);
    };
  };

const UPPER = characterTopic((letter) => letter.toUpperCase());
/** Sigma alone depends on the letters around it. */
const LOWER = characterTopic((letter) => (letter === 'Σ' ? undefined : letter.toLowerCase()));
const TITLE = characterTopic(titleCase);

const RECASE = { parameters: [STRING], returns: STRING };

defineScalar({
  ...RECASE,
  name: 'upper',
  aliases: ['ucase'],
  vector: caseKernel('a', (value) => value.toUpperCase()),
  routine: () => ({ name: 'recase', given: ['a'.charCodeAt(0), UPPER] }),
});
/**
 * The string in upper case, by Unicode's rules.
 * @example upper(lit('Straße')) // 'STRASSE'
 */
export const upper = (col: ColumnOrName): Column<string | null> => invoke('upper', col);
/**
 * The same as {@link upper}.
 * @example ucase(lit('Flint')) // 'FLINT'
 */
export const ucase = (str: ColumnOrName): Column<string | null> => invoke('ucase', str);

defineScalar({
  ...RECASE,
  name: 'lower',
  aliases: ['lcase'],
  vector: caseKernel('A', (value) => value.toLowerCase()),
  routine: () => ({ name: 'recase', given: ['A'.charCodeAt(0), LOWER] }),
});
/**
 * The string in lower case, by Unicode's rules.
 * @example lower(lit('ÉCOLE')) // 'école'
 */
export const lower = (col: ColumnOrName): Column<string | null> => invoke('lower', col);
/**
 * The same as {@link lower}.
 * @example lcase(lit('Flint')) // 'flint'
 */
export const lcase = (str: ColumnOrName): Column<string | null> => invoke('lcase', str);

/** Title case differs from upper case for digraphs and ligatures, and Georgian has none. */
function titleCase(letter: string): string {
  const digraph = 'ǄǅǆǇǈǉǊǋǌǱǲǳ'.indexOf(letter);
  if (digraph >= 0) return 'ǅǈǋǲ'[Math.floor(digraph / 3)];
  if (letter >= '\u10d0' && letter <= '\u10ff') return letter;
  const [first, ...rest] = letter.toUpperCase();
  return first + rest.join('').toLowerCase();
}

function capitalize(word: string): string {
  const [first] = word;
  // The whole word is lowered at once, because a final sigma depends on the letters before it.
  return titleCase(first) + word.toLowerCase().slice(first.toLowerCase().length);
}

defineScalar({
  ...RECASE,
  name: 'initcap',
  value: (value: string) => value.replace(/[^ ]+/g, capitalize),
  routine: () => ({ name: 'initcap', given: [TITLE, LOWER] }),
});
/**
 * Each word with a capital first letter and the rest in lower case. Only spaces part words.
 * @example initcap(lit('hELLO wide-world')) // 'Hello Wide-world'
 */
export const initcap = (col: ColumnOrName): Column<string | null> => invoke('initcap', col);
