import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { INT } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { type BytesVector, fixedVector, type Vector } from '../../vector/vector.js';
import { defineScalar } from '../../expressions/registry.js';
import { isSurelyUtf8 } from '../../platform/platform.js';
import { viewOf } from '../../values/byte.js';
import { countCharacters, isAscii } from './byte-text.js';
import { STRING_OR_BINARY } from './text-support.js';

function sizesOf(vector: Vector, unitsInByte: number): Vector {
  const { offsets, length, valid } = flat<BytesVector>(vector);
  const sizes = allocate(Int32Array, length);
  for (let i = 0; i < length; i++) sizes[i] = (offsets[i + 1] - offsets[i]) * unitsInByte;
  return fixedVector(sizes, valid);
}

/** The bytes that do not continue a character, four at a time. */
function countLeadBytes(view: DataView, start: number, end: number): number {
  let count = end - start;
  for (; start + 4 <= end; start += 4) {
    const word = view.getInt32(start, true);
    count -= Math.imul(((word & ~(word << 1)) >>> 7) & 0x01010101, 0x01010101) >>> 24;
  }
  for (; start < end; start++) if (view.getUint8(start) >> 6 === 2) count--;
  return count;
}

function characterCounts(vector: Vector): Vector {
  const strings = flat<BytesVector>(vector);
  if (isAscii(strings)) return sizesOf(strings, 1);
  const { data, offsets, length, valid } = strings;
  const counts = allocate(Int32Array, length);
  const view = viewOf(data);
  const isValid = isSurelyUtf8(data.subarray(offsets[0], offsets[length]));
  for (let i = 0; i < length; i++) {
    const start = offsets[i];
    const end = offsets[i + 1];
    // Text that is valid as a whole may still be cut inside a character.
    counts[i] =
      isValid && data[start] >> 6 !== 2 ? countLeadBytes(view, start, end) : countCharacters(data, start, end);
  }
  return fixedVector(counts, valid);
}

const MEASURE = { parameters: [STRING_OR_BINARY], returns: INT };

defineScalar({
  ...MEASURE,
  name: 'length',
  aliases: ['len', 'char_length', 'character_length'],
  vector:
    ({ types }) =>
    ([value]) =>
      types[0].kind === 'binary' ? sizesOf(value, 1) : characterCounts(value),
  routine: ({ types }) => (types[0].kind === 'string' ? { name: 'length' } : undefined),
});
/**
 * The number of characters (code points) in a string, or of bytes in a binary value.
 * @example length(lit('né😀')) // 3
 */
export const length = (col: ColumnOrName): Column<number | null> => invoke('length', col);
/**
 * The same as {@link length}.
 * @example char_length(lit('abc ')) // 4
 */
export const char_length = (str: ColumnOrName): Column<number | null> => invoke('char_length', str);
/**
 * The same as {@link length}.
 * @example character_length(lit('abc')) // 3
 */
export const character_length = (str: ColumnOrName): Column<number | null> => invoke('character_length', str);

defineScalar({ ...MEASURE, name: 'octet_length', vector: () => (args) => sizesOf(args[0], 1) });
/**
 * The number of bytes in a binary value, or in a string as UTF-8.
 * @example octet_length(lit('né')) // 3
 */
export const octet_length = (col: ColumnOrName): Column<number | null> => invoke('octet_length', col);

defineScalar({ ...MEASURE, name: 'bit_length', vector: () => (args) => sizesOf(args[0], 8) });
/**
 * Eight times {@link octet_length}.
 * @example bit_length(lit('né')) // 24
 */
export const bit_length = (col: ColumnOrName): Column<number | null> => invoke('bit_length', col);
