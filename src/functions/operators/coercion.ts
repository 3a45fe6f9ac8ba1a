import { analysisError, type SparkError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import {
  childTypes,
  type DataType,
  decimalType,
  type DecimalType,
  DOUBLE,
  isAnsiInterval,
  isAtomic,
  isIntegral,
  isNested,
  isNumeric,
  sameType,
} from '../../types/data-type.js';
import { describeParameter, implicitType, type Parameter } from '../../types/parameters.js';
import { typeName } from '../../types/type-names.js';
import { asDecimalType, widerType } from '../../types/widening.js';
import type { Call } from '../../expressions/definition.js';

export type TypePair = [DataType, DataType];

/** Beside a decimal, a whole literal has just the digits that were written: `10` is `decimal(2,0)`. */
function decimalTypeOf(bound: Bound): DecimalType {
  if (bound.kind !== 'constant' || bound.value === null || bound.type.kind === 'tinyint' || !isIntegral(bound.type)) {
    return asDecimalType(bound.type);
  }
  return decimalType(String(bound.value).replace('-', '').length, 0);
}

/** The operands' types, with a whole number that meets a decimal taken as a decimal. */
export function operandTypes(left: Bound, right: Bound): TypePair {
  const beside = (own: Bound, other: Bound): DataType =>
    other.type.kind === 'decimal' && isIntegral(own.type) ? decimalTypeOf(own) : own.type;
  return [beside(left, right), beside(right, left)];
}

/** Inside arrays and structs, a comparison widens only where no digit can be lost. */
function widensExactly(from: DataType, to: DataType): boolean {
  if (from.kind === 'void') return true;
  if (isNested(from)) return childTypes(from).every((child, i) => widensExactly(child, childTypes(to)[i]));
  return from.kind !== 'decimal' || sameType(from, to);
}

function nestedComparisonType(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  const wider = widerType(a, b, ansi, false);
  if (wider) return widensExactly(a, wider) && widensExactly(b, wider) ? wider : undefined;
  return sameType(a, b, false) ? a : undefined;
}

/** Spark 3 reads a string as the type that it is compared with, and a boolean as a number. */
function legacyComparisonType(own: DataType, other: DataType, isEquality: boolean): DataType | undefined {
  if (own.kind === 'boolean' && isEquality && isNumeric(other)) return other;
  if (own.kind !== 'string' || !isAtomic(other) || isAnsiInterval(other) || other.kind === 'variant') return undefined;
  return other.kind === 'decimal' ? DOUBLE : other;
}

/** The type that both sides of a comparison are cast to, if they can be compared. */
export function comparisonType(left: Bound, right: Bound, { ansi }: Settings, isEquality = true): DataType | undefined {
  const [a, b] = operandTypes(left, right);
  if (isNested(a) && isNested(b)) return nestedComparisonType(a, b, ansi);
  const legacy = ansi ? undefined : (legacyComparisonType(a, b, isEquality) ?? legacyComparisonType(b, a, isEquality));
  return legacy ?? widerType(a, b, ansi, ansi);
}

const operatorMismatch = ({ name, args }: Call, kind: string, problem: string): SparkError =>
  analysisError(`DATATYPE_MISMATCH.${kind}`, `In ${args[0].label} ${name} ${args[1].label}: ${problem}.`);

export function differentOperands(call: Call): SparkError {
  const problem = `${call.types.map(typeName).join(' and ')} cannot be combined; cast one side`;
  return operatorMismatch(call, 'BINARY_OP_DIFF_TYPES', problem);
}

/** A string operand is read as the other side's type; in Spark 3's arithmetic, as a double. */
export function promoteStrings([a, b]: TypePair, ansi: boolean): TypePair {
  if (a.kind !== 'string' && b.kind !== 'string') return [a, b];
  if (ansi) {
    const promoted = widerType(a, b, ansi);
    return promoted ? [promoted, promoted] : [a, b];
  }
  if (isAnsiInterval(a) || isAnsiInterval(b)) return [a, b];
  return [a.kind === 'string' ? DOUBLE : a, b.kind === 'string' ? DOUBLE : b];
}

/** The one type that an operator casts both `types` to. It must be among those `accepted`. */
export function sharedOperandType(call: Call, [a, b]: TypePair, accepted: Parameter): DataType {
  const wider = widerType(a, b, call.settings.ansi, false);
  const shared = wider && implicitType(wider, accepted, true);
  if (shared) return shared;
  // Spark settles a decimal beside a double before it looks at what the operator takes.
  const isSettled = sameType(a, b) || [a.kind, b.kind].sort().join() === 'decimal,double';
  if (!isSettled) throw differentOperands(call);
  const problem = `the operands must be ${describeParameter(accepted)}, not ${typeName(wider ?? a)}`;
  throw operatorMismatch(call, 'BINARY_OP_WRONG_TYPE', problem);
}
