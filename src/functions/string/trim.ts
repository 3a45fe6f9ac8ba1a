import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { STRING } from '../../types/data-type.js';
import { flat } from '../../vector/gather.js';
import type { BytesVector, Vector } from '../../vector/vector.js';
import type { ScalarDefinition } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { Side as Sides } from '../../kernels/assembly/routines/layout.js';
import { boundsFor, piecesOf } from './byte-kernels.js';
import { charactersOf, sliceCharacters } from './text-support.js';

type Side = 'BOTH' | 'LEADING' | 'TRAILING';

const SPACE = 0x20;
const SIDES = { BOTH: Sides.leading | Sides.trailing, LEADING: Sides.leading, TRAILING: Sides.trailing };

function trimSpaces(vector: Vector, side: Side): Vector {
  const { data, offsets, length, valid } = flat<BytesVector>(vector);
  const [leading, trailing] = [side !== 'TRAILING', side !== 'LEADING'];
  const bounds = boundsFor(length);
  for (let i = 0; i < length; i++) {
    let start = offsets[i];
    let end = offsets[i + 1];
    if (leading) while (start < end && data[start] === SPACE) start++;
    if (trailing) while (start < end && data[end - 1] === SPACE) end--;
    bounds[2 * i] = start;
    bounds[2 * i + 1] = end;
  }
  return piecesOf(data, bounds, valid);
}

function trimCharacters(value: string, unwanted: string, side: Side): string {
  const characters = charactersOf(value);
  let start = 0;
  let end = characters.length;
  if (side !== 'TRAILING') while (start < end && unwanted.includes(characters[start])) start++;
  if (side !== 'LEADING') while (start < end && unwanted.includes(characters[end - 1])) end--;
  return sliceCharacters(value, start, end);
}

/** With two arguments, SQL names the unwanted characters first. */
const trimming = (name: string, side: Side): ScalarDefinition => ({
  name,
  parameters: [STRING, STRING],
  required: 1,
  label: ([first, second]) => (second === undefined ? `${name}(${first})` : `TRIM(${side} ${first} FROM ${second})`),
  returns: STRING,
  vector: ({ args }) => (args.length === 1 ? ([strings]) => trimSpaces(strings, side) : undefined),
  keepsBytes: true,
  value: (unwanted: string, value: string) => trimCharacters(value, unwanted, side),
  routine: ({ args }) => ({ name: 'trim', reads: args.length === 1 ? [0] : [1, 0], given: [SIDES[side]] }),
});

const invokeTrim = (name: string, col: ColumnOrName, unwanted?: ColumnOrName): Column =>
  unwanted === undefined ? invoke(name, col) : invoke(name, unwanted, col);

defineScalar(trimming('trim', 'BOTH'));
/**
 * Removes spaces, or any of the characters in `trim`, from both ends.
 * @example trim(lit('  a b ')) // 'a b'
 */
export const trim = (col: ColumnOrName, trim?: ColumnOrName): Column<string | null> => invokeTrim('trim', col, trim);

defineScalar(trimming('ltrim', 'LEADING'));
/**
 * Like `trim`, at the start only.
 * @example ltrim(lit('00120'), lit('0')) // '120'
 */
export const ltrim = (col: ColumnOrName, trim?: ColumnOrName): Column<string | null> => invokeTrim('ltrim', col, trim);

defineScalar(trimming('rtrim', 'TRAILING'));
/**
 * Like `trim`, at the end only.
 * @example rtrim(lit(' a  ')) // ' a'
 */
export const rtrim = (col: ColumnOrName, trim?: ColumnOrName): Column<string | null> => invokeTrim('rtrim', col, trim);

defineScalar({
  ...trimming('btrim', 'BOTH'),
  label: undefined,
  value: (value: string, unwanted: string) => trimCharacters(value, unwanted, 'BOTH'),
  routine: () => ({ name: 'trim', given: [SIDES.BOTH] }),
});
/**
 * The same as `trim`.
 * @example btrim(lit('<<a>'), lit('<>')) // 'a'
 */
export const btrim = (str: ColumnOrName, trim?: ColumnOrName): Column<string | null> => invoke('btrim', str, trim);
