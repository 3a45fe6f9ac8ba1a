import { Operator } from '../../kernels/assembly/vectors/operators/layout.js';
import { BIGINT, CALENDAR_INTERVAL, type DataType } from '../../types/data-type.js';
import type { Parameter } from '../../types/parameters.js';
import * as loops from './arithmetic-loops.js';
import {
  DECIMAL_DIFFERENCE,
  DECIMAL_PRODUCT,
  DECIMAL_QUOTIENT,
  DECIMAL_SUM,
  decimalRemainder,
  type DecimalRule,
} from './decimal-arithmetic.js';
import type { Loop } from './lanes.js';

/** One arithmetic operator: its exact rule for each kind of number, and the loops that settle ordinary rows. */
export interface Operation {
  readonly name: string;
  readonly symbol: string;
  /** What the kernels call it. */
  readonly operator: Operator;
  readonly accepts: Parameter;
  /** The result's type, where it is not that of the operands. */
  readonly returns?: DataType;
  /** The condition for a right operand of zero. */
  readonly byZero?: string;
  /** The function that gives null where this one fails. */
  readonly lenient?: string;
  readonly whole: (a: bigint, b: bigint) => bigint;
  readonly real: (a: number, b: number) => number;
  readonly decimal?: DecimalRule;
  readonly ints?: Loop<Int32Array>;
  readonly longs?: Loop<Int32Array>;
  readonly doubles?: Loop<Float64Array>;
}

export const NUMBER_OR_INTERVAL: Parameter = ['numeric', 'dayTime', 'yearMonth', CALENDAR_INTERVAL];

export const ADD: Operation = {
  name: 'add',
  symbol: '+',
  operator: Operator.add,
  accepts: NUMBER_OR_INTERVAL,
  lenient: 'try_add',
  whole: (a, b) => a + b,
  real: (a, b) => a + b,
  decimal: DECIMAL_SUM,
  ints: loops.addInts,
  longs: loops.addLongs,
  doubles: loops.addDoubles,
};

export const SUBTRACT: Operation = {
  name: 'subtract',
  symbol: '-',
  operator: Operator.subtract,
  accepts: NUMBER_OR_INTERVAL,
  lenient: 'try_subtract',
  whole: (a, b) => a - b,
  real: (a, b) => a - b,
  decimal: DECIMAL_DIFFERENCE,
  ints: loops.subtractInts,
  longs: loops.subtractLongs,
  doubles: loops.subtractDoubles,
};

export const MULTIPLY: Operation = {
  name: 'multiply',
  symbol: '*',
  operator: Operator.multiply,
  accepts: 'numeric',
  lenient: 'try_multiply',
  whole: (a, b) => a * b,
  real: (a, b) => a * b,
  decimal: DECIMAL_PRODUCT,
  ints: loops.multiplyInts,
  longs: loops.multiplyLongs,
  doubles: loops.multiplyDoubles,
};

export const DIVIDE: Operation = {
  name: 'divide',
  symbol: '/',
  operator: Operator.divide,
  accepts: 'numeric',
  byZero: 'DIVIDE_BY_ZERO',
  lenient: 'try_divide',
  whole: (a, b) => a / b,
  real: (a, b) => a / b,
  decimal: DECIMAL_QUOTIENT,
  doubles: loops.divideDoubles,
};

export const QUOTIENT: Operation = {
  name: 'quotient',
  symbol: 'div',
  operator: Operator.divide,
  accepts: [BIGINT, 'decimal', 'yearMonth', 'dayTime'],
  returns: BIGINT,
  byZero: DIVIDE.byZero,
  lenient: DIVIDE.lenient,
  whole: DIVIDE.whole,
  real: DIVIDE.real,
  longs: loops.divideLongs,
};

const remainder = (a: bigint, b: bigint): bigint => a % b;

export const REMAINDER: Operation = {
  name: 'remainder',
  symbol: '%',
  operator: Operator.remainder,
  accepts: 'numeric',
  byZero: 'REMAINDER_BY_ZERO',
  lenient: 'try_mod',
  whole: remainder,
  real: (a, b) => a % b,
  decimal: decimalRemainder(remainder, Operator.remainder),
  ints: loops.remainderInts,
  longs: loops.remainderLongs,
  doubles: loops.remainderDoubles,
};

const positiveRemainder = (a: bigint, b: bigint): bigint => (a % b < 0n ? ((a % b) + b) % b : a % b);

export const PMOD: Operation = {
  name: 'pmod',
  symbol: 'pmod',
  operator: Operator.pmod,
  accepts: 'numeric',
  byZero: REMAINDER.byZero,
  whole: positiveRemainder,
  real: (a, b) => (a % b < 0 ? ((a % b) + b) % b : a % b),
  decimal: decimalRemainder(positiveRemainder),
  ints: loops.pmodInts,
  longs: loops.pmodLongs,
};
