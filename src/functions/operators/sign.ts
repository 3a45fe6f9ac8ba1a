import type { ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { isAnsiInterval, isFloating } from '../../types/data-type.js';
import { absolute } from '../../values/decimal.js';
import type { CalendarInterval } from '../../values/value.js';
import { firstType } from '../../expressions/checks.js';
import type { Kernel, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { fastKernel, type Loop } from './lanes.js';
import { NUMBER_OR_INTERVAL } from './operations.js';
import { bitsOf, modeOf, narrowing, overflow, partByPart } from './overflow.js';
import type { ColumnFrom } from '../../column/static-column.js';

const LEAST_INT = -0x80000000;

/** Negates every row, or with `onlyNegatives` those below zero. `flip` is -1 for such a row and 0 for the others. */
function flipLoop(wordsPerRow: number, onlyNegatives: boolean): Loop<Int32Array> {
  const always = onlyNegatives ? 0 : -1;
  return ({ values, mask }, _, out, hard) => {
    for (let at = 0; at < out.length; at += wordsPerRow) {
      const from = at & mask;
      const top = values[from + wordsPerRow - 1];
      const flip = always | (top >> 31);
      let carry = flip & 1;
      for (let word = 0; word < wordsPerRow; word++) {
        const flipped = (out[at + word] = ((values[from + word] ^ flip) + carry) | 0);
        carry &= +(flipped === 0);
      }
      if (top === LEAST_INT) hard.push(at / wordsPerRow);
    }
  };
}

const negateDoubles: Loop<Float64Array> = ({ values, mask }, _, out) => {
  for (let i = 0; i < out.length; i++) out[i] = -values[i & mask];
};

const absoluteDoubles: Loop<Float64Array> = ({ values, mask }, _, out) => {
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(values[i & mask]);
};

function signKernel(call: TypedCall, isAbsolute: boolean): Kernel {
  const { type, settings } = call;
  if (isFloating(type)) return fastKernel(call, { doubles: isAbsolute ? absoluteDoubles : negateDoubles }, Math.abs);
  const exact = isAbsolute ? absolute : (value: bigint): bigint => -value;
  if (type.kind === 'calendarInterval') {
    const negate = partByPart(exact, modeOf(settings));
    return lift(call, (interval: CalendarInterval) => negate(interval, interval));
  }
  const condition = isAnsiInterval(type) && !isAbsolute ? 'INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION' : undefined;
  const narrow = narrowing(type, isAnsiInterval(type) ? 'ansi' : modeOf(settings), () => overflow(type, condition));
  const words = flipLoop(Math.max(bitsOf(type) >> 5, 1), isAbsolute);
  return fastKernel(call, { words }, (value: number | bigint) => narrow(exact(BigInt(value))));
}

defineScalar({
  name: 'negative',
  parameters: [NUMBER_OR_INTERVAL],
  returns: firstType,
  vector: (call) => signKernel(call, false),
});
/**
 * The value with its sign turned round.
 * @example negative(lit(3)) // -3
 */
export const negative = <Col extends ColumnOrName>(col: Col): ColumnFrom<'arithmetic', Col> => invoke('negative', col);
/**
 * The same as {@link negative}.
 * @example negate(lit(-1.5)) // 1.5
 */
export const negate = <Col extends ColumnOrName>(col: Col): ColumnFrom<'arithmetic', Col> => negative(col);

defineRewrite({
  name: 'positive',
  parameters: [NUMBER_OR_INTERVAL],
  label: ([operand]) => `(+ ${operand})`,
  rewrite: ({ args }) => args[0],
});
/**
 * The value as it is, once it is known to be a number or an interval.
 * @example positive(lit(-3)) // -3
 */
export const positive = <Col extends ColumnOrName>(col: Col): ColumnFrom<'arithmetic', Col> => invoke('positive', col);

defineScalar({
  name: 'abs',
  parameters: [['numeric', 'dayTime', 'yearMonth']],
  returns: firstType,
  vector: (call) => signKernel(call, true),
});
/**
 * A number or an interval without its sign.
 * @example abs(lit(-3)) // 3
 */
export const abs = <Col extends ColumnOrName>(col: Col): ColumnFrom<'arithmetic', Col> => invoke('abs', col);
