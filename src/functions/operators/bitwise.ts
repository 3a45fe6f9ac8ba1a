import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { argumentError } from '../../errors/errors.js';
import { BIGINT, BOOLEAN, type DataType, INT, TINYINT } from '../../types/data-type.js';
import { firstType, infix } from '../../expressions/checks.js';
import type { Call, Kernel, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { operandTypes, promoteStrings, sharedOperandType } from './coercion.js';
import { fastKernel, type Loop } from './lanes.js';
import { bitsOf } from './overflow.js';

/** The loops here have no hard rows, so there is no rule to fall back on. */
const loopKernel = (call: TypedCall, words: Loop<Int32Array>): Kernel => fastKernel(call, { words }, () => null);

/** Each operator is `((a & b) & keepBoth) ^ ((a ^ b) & keepOne)`. A constant's mask keeps a word's place in its row. */
function logicLoop(keepBoth: number, keepOne: number, wordInRow: number): Loop<Int32Array> {
  return ({ values: a, mask: m }, { values: b, mask: n }, out) => {
    for (let i = 0; i < out.length; i++) {
      const x = a[i & (m | wordInRow)];
      const y = b[i & (n | wordInRow)];
      out[i] = (x & y & keepBoth) ^ ((x ^ y) & keepOne);
    }
  };
}

const wordInRow = (type: DataType): number => (type.kind === 'bigint' ? 1 : 0);

for (const [name, keepBoth, keepOne] of [
  ['&', -1, 0],
  ['|', -1, -1],
  ['^', 0, -1],
] as const) {
  defineScalar({
    name,
    parameters: ['any', 'any'],
    coerce(call: Call): DataType[] {
      const type = sharedOperandType(
        call,
        promoteStrings(operandTypes(call.args[0], call.args[1]), call.settings.ansi),
        'integral',
      );
      return [type, type];
    },
    label: infix(name),
    returns: firstType,
    vector: (call) => loopKernel(call, logicLoop(keepBoth, keepOne, wordInRow(call.type))),
  });
}

defineScalar({
  name: '~',
  parameters: ['integral'],
  label: ([operand]) => `~${operand}`,
  returns: firstType,
  vector: (call) =>
    loopKernel(call, ({ values, mask }, _, out) => {
      const wordMask = mask | wordInRow(call.type);
      for (let i = 0; i < out.length; i++) out[i] = ~values[i & wordMask];
    }),
});
/**
 * The number with every bit flipped.
 * @example bitwise_not(lit(0)) // -1
 */
export const bitwise_not = (col: ColumnOrName): Column => invoke('~', col);

type Shift = '<<' | '>>' | '>>>';

function shiftInts(shift: Shift): Loop<Int32Array> {
  return ({ values: a, mask: m }, { values: counts, mask: n }, out) => {
    if (shift === '<<') for (let i = 0; i < out.length; i++) out[i] = a[i & m] << counts[i & n];
    else if (shift === '>>') for (let i = 0; i < out.length; i++) out[i] = a[i & m] >> counts[i & n];
    else for (let i = 0; i < out.length; i++) out[i] = a[i & m] >>> counts[i & n];
  };
}

// JavaScript takes a count modulo 32, so the bits that cross between words move by 1 and then by `~count`.
const shiftLongsLeft: Loop<Int32Array> = ({ values: a, mask: m }, { values: counts, mask: n }, out) => {
  for (let at = 0; at < out.length; at += 2) {
    const count = counts[(at >> 1) & n];
    const low = count & 32 ? 0 : a[at & m];
    const high = a[(at & m) + (count & 32 ? 0 : 1)];
    out[at] = low << count;
    out[at + 1] = (high << count) | ((low >>> 1) >>> ~count);
  }
};

function shiftLongsRight(signMask: number): Loop<Int32Array> {
  return ({ values: a, mask: m }, { values: counts, mask: n }, out) => {
    for (let at = 0; at < out.length; at += 2) {
      const count = counts[(at >> 1) & n];
      const top = a[(at & m) + 1];
      const fill = (top >> 31) & signMask;
      const low = count & 32 ? top : a[at & m];
      const high = count & 32 ? fill : top;
      out[at] = (low >>> count) | ((high << 1) << ~count);
      out[at + 1] = (high >>> count) | ((fill << 1) << ~count);
    }
  };
}

function defineShift(shift: Shift, alias: string, longs: Loop<Int32Array>): void {
  defineScalar({
    name: shift,
    aliases: [alias],
    parameters: [[INT, BIGINT], INT],
    label: (labels, { name }) => (name === shift ? infix(shift)(labels) : `${name}(${labels.join(', ')})`),
    returns: firstType,
    vector: (call) => loopKernel(call, call.type.kind === 'bigint' ? longs : shiftInts(shift)),
  });
}

defineShift('<<', 'shiftleft', shiftLongsLeft);
/**
 * Moves the bits left, filling with zeros.
 * @example shiftleft(lit(21), 1) // 42
 */
export const shiftleft = (col: ColumnOrName, numBits: Column | number): Column => invoke('shiftleft', col, numBits);

defineShift('>>', 'shiftright', shiftLongsRight(-1));
/**
 * Moves the bits right, keeping the sign.
 * @example shiftright(lit(-42), 1) // -21
 */
export const shiftright = (col: ColumnOrName, numBits: Column | number): Column => invoke('shiftright', col, numBits);

defineShift('>>>', 'shiftrightunsigned', shiftLongsRight(0));
/**
 * Moves the bits right, filling with zeros.
 * @example shiftrightunsigned(lit(-1), 28) // 15
 */
export const shiftrightunsigned = (col: ColumnOrName, numBits: Column | number): Column =>
  invoke('shiftrightunsigned', col, numBits);

defineScalar({
  name: 'bit_count',
  parameters: [['integral', BOOLEAN]],
  strict: true,
  returns: INT,
  value: (value: number | bigint | boolean) => BigInt.asUintN(64, BigInt(value)).toString(2).replaceAll('0', '').length,
});
/**
 * How many bits are set, once the number is widened to 64 bits.
 * @example bit_count(lit(7)) // 3
 */
export const bit_count = (col: ColumnOrName): Column<number | null> => invoke('bit_count', col);

defineScalar({
  name: 'bit_get',
  aliases: ['getbit'],
  parameters: ['integral', INT],
  returns: TINYINT,
  prepare({ types }) {
    const bits = bitsOf(types[0]);
    return (value: number | bigint, position: number) => {
      if (position >= 0 && position < bits) return Number((BigInt(value) >> BigInt(position)) & 1n);
      const problem = `There is no bit ${position}: positions run from 0 to ${bits - 1}.`;
      throw argumentError('INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE', problem);
    };
  },
});
/**
 * The bit at a position, counted from the lowest at zero.
 * @example bit_get(lit(4), lit(2)) // 1
 */
export const bit_get = (col: ColumnOrName, pos: ColumnOrName): Column<number | null> => invoke('bit_get', col, pos);
/**
 * The same as {@link bit_get}.
 * @example getbit(lit(4), lit(0)) // 0
 */
export const getbit = (col: ColumnOrName, pos: ColumnOrName): Column<number | null> => invoke('getbit', col, pos);
