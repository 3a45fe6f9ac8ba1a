import { runtimeError } from '../../errors/errors.js';
import { Operator } from '../../kernels/assembly/vectors/operators/layout.js';
import {
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  isAnsiInterval,
  isFloating,
  isIntegral,
} from '../../types/data-type.js';
import { decimalOverflow, fitsPrecision } from '../../values/decimal.js';
import type { Value } from '../../values/value.js';
import { type Settler, settlerOf } from '../../vector/operands.js';
import type { Call, RowFunction, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { operandTypes, promoteStrings, sharedOperandType, type TypePair } from './coercion.js';
import { allowsPrecisionLoss, atOneScale } from './decimal-arithmetic.js';
import { fastKernel, type FastPath } from './lanes.js';
import { DIVIDE, type Operation, QUOTIENT } from './operations.js';
import { bitsOf, type Mode, modeOf, narrowing, overflow, partByPart } from './overflow.js';

type Decimals = [DecimalType, DecimalType];

function coerce(operation: Operation, written: Call): TypePair {
  const call = { ...written, name: operation.symbol };
  let types = promoteStrings(operandTypes(call.args[0], call.args[1]), call.settings.ansi);
  if (types.every(({ kind }) => kind === 'decimal')) return types;
  if (operation === QUOTIENT) types = types.map((type) => (isIntegral(type) ? BIGINT : type)) as TypePair;
  const shared = sharedOperandType(call, types, operation.accepts);
  return operation === DIVIDE && !(shared.kind === 'decimal' && types[0].kind === 'decimal')
    ? [DOUBLE, DOUBLE]
    : [shared, shared];
}

function resultType({ returns, decimal }: Operation, { types, settings }: Call): DataType {
  if (types[0].kind !== 'decimal' || !decimal) return returns ?? types[0];
  return decimal.type(...(types as Decimals), allowsPrecisionLoss(settings));
}

function decimalRow({ decimal, whole }: Operation, { types, type }: TypedCall, mode: Mode): RowFunction {
  if (!decimal || type.kind !== 'decimal') return atOneScale(...(types as Decimals), whole);
  const exact = decimal.exact(...(types as Decimals), type);
  return (a: bigint, b: bigint) => {
    const digits = exact(a, b);
    if (fitsPrecision(digits, type.precision)) return digits;
    if (mode !== 'ansi') return null;
    throw decimalOverflow(digits, type.scale, type);
  };
}

function wholeRow({ whole, lenient }: Operation, { type }: TypedCall, mode: Mode): RowFunction {
  const isInterval = isAnsiInterval(type);
  const plain = bitsOf(type) < 32 ? 'BINARY_ARITHMETIC_OVERFLOW' : 'ARITHMETIC_OVERFLOW';
  const condition = isInterval ? 'INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION' : plain;
  // Intervals never wrap, even in Spark 3.
  const narrow = narrowing(type, isInterval && mode === 'legacy' ? 'ansi' : mode, () =>
    overflow(type, condition, lenient),
  );
  return (a: number | bigint, b: number | bigint) => narrow(whole(BigInt(a), BigInt(b)));
}

function exactRow(operation: Operation, call: TypedCall, mode: Mode): RowFunction {
  const [type] = call.types;
  if (type.kind === 'calendarInterval') return partByPart(operation.whole, mode);
  const row = isFloating(type)
    ? operation.real
    : (type.kind === 'decimal' ? decimalRow : wholeRow)(operation, call, mode);
  const { byZero, lenient } = operation;
  if (!byZero) return row;
  return (a: never, b: Value) => {
    if (b !== 0 && b !== 0n) return (row as RowFunction)(a, b as never);
    if (mode !== 'ansi') return null;
    throw runtimeError(byZero, `The divisor is zero. To get null, use ${lenient ?? 'nullifzero on the divisor'}.`);
  };
}

function fastPath({ decimal, doubles, ints, longs }: Operation, { types, type }: TypedCall): FastPath | undefined {
  if (isFloating(type)) return doubles && { doubles };
  if (type.kind === 'calendarInterval') return undefined;
  const decimals = type.kind === 'decimal' ? decimal?.loop?.(...(types as Decimals), type) : undefined;
  const words = types[0].kind === 'decimal' ? decimals : bitsOf(types[0]) === 64 ? longs : ints;
  return words && { words };
}

function settlerFor({ operator, decimal, ints, longs }: Operation, { types, type }: TypedCall): Settler | undefined {
  if (type.kind === 'decimal') return decimal?.kernel?.(...(types as Decimals), type);
  if (type.kind === 'double') return operator <= Operator.divide ? settlerOf('operateOnDoubles', operator) : undefined;
  if (type.kind === 'float' || types[0].kind === 'decimal') return undefined;
  const bits = bitsOf(types[0]);
  if (bits === 64 && longs) return settlerOf('operateOnLongs', operator);
  return bits === 32 && ints ? settlerOf('operateOnInts', operator) : undefined;
}

/** Defines an operator on numbers, or on two intervals of a kind, under a name that users do not see. */
export function defineNumeric(operation: Operation, isTry = false): string {
  const name = `__${isTry ? 'try_' : ''}${operation.name}`;
  defineScalar({
    name,
    parameters: ['any', 'any'],
    coerce: (call) => coerce(operation, call),
    label: ([left, right]) => `(${left} ${operation.symbol} ${right})`,
    returns: (call) => resultType(operation, call),
    nullable: ({ args, types, settings }) =>
      isTry ||
      !!operation.byZero ||
      args.some((arg) => arg.nullable) ||
      (types[0].kind === 'decimal' && !settings.ansi),
    vector(call) {
      const exact = exactRow(operation, call, isTry ? 'try' : modeOf(call.settings));
      return fastKernel(call, fastPath(operation, call), exact, settlerFor(operation, call));
    },
  });
  return name;
}
