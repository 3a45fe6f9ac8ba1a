import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { BIGINT, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { implicitType } from '../../types/parameters.js';
import { randomSeed, XorShift } from '../../values/xorshift.js';
import { checkedSize } from '../../vector/allocate.js';
import { evenOffsets } from '../../vector/nested.js';
import { bytesVector } from '../../vector/vector.js';
import { mismatch, requireConstant, unexpectedType } from '../../expressions/checks.js';
import type { Kernel, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { checkedLength } from './text-support.js';

defineScalar({
  name: 'ascii',
  parameters: [STRING],
  returns: INT,
  value: (value: string) => value.codePointAt(0) ?? 0,
});
/**
 * The code point of the first character, or 0 for the empty string.
 * @example ascii(lit('Abc')) // 65
 */
export const ascii = (col: ColumnOrName): Column<number | null> => invoke('ascii', col);

defineScalar({
  name: 'char',
  aliases: ['chr'],
  parameters: [BIGINT],
  returns: STRING,
  value: (code: bigint) => (code < 0n ? '' : String.fromCharCode(Number(code & 255n))),
});
/**
 * The character whose code is the number modulo 256. A negative number gives the empty string.
 * @example char(lit(65)) // 'A'
 */
export const char = (col: ColumnOrName): Column<string | null> => invoke('char', col);

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let i = 0; i < digits.length; i++) {
    const weighted = Number(digits[digits.length - 1 - i]) * (1 + (i % 2));
    sum += weighted > 9 ? weighted - 9 : weighted;
  }
  return sum % 10 === 0;
}

defineScalar({
  name: 'luhn_check',
  parameters: [STRING],
  returns: BOOLEAN,
  nullable: true,
  value: (value: string) => /^\d+$/.test(value) && passesLuhn(value),
});

const SEED = [INT, BIGINT];
const ALPHANUMERIC = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

function randomStrings(call: TypedCall): Kernel {
  const size = checkedLength('randstr', Number(call.constant(0)));
  const random = new XorShift(BigInt((call.constant(1) as number | bigint | null) ?? 0));
  return (_, length) => {
    const bytes = new Uint8Array(checkedSize(size * length));
    for (let i = 0; i < bytes.length; i++) bytes[i] = ALPHANUMERIC.charCodeAt(Math.abs(random.nextInt() % 62));
    return bytesVector(evenOffsets(length, size), bytes);
  };
}

defineScalar({
  name: 'randstr',
  parameters: [INT, 'any'],
  required: 1,
  check(call): void {
    const [size] = call.args.map((_, i) => requireConstant(call, i));
    if ((size as number) < 0) throw mismatch(call, 'VALUE_OUT_OF_RANGE', 'the length must not be negative');
    if (call.args.length > 1 && !implicitType(call.types[1], SEED, true)) throw unexpectedType(call, 1, SEED);
  },
  returns: STRING,
  nullable: false,
  volatile: true,
  seedAt: 1,
  vector: randomStrings,
});
/**
 * A random string of letters and digits. A seed makes it repeatable.
 * @example length(randstr(8)) // 8
 */
export const randstr = (length: Column | number, seed: Column | number | bigint = randomSeed()): Column<string> =>
  invoke('randstr', length, seed);

/**
 * The same as {@link char}.
 * @example chr(lit(65)) // 'A'
 */
export const chr = (n: ColumnOrName): Column<string | null> => invoke('chr', n);
