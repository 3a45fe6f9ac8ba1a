import { analysisError, type SparkError } from '../errors/errors.js';
import { type DataType, isOrderable } from '../types/data-type.js';
import { describeParameter, type Parameter } from '../types/parameters.js';
import { typeName } from '../types/type-names.js';
import { commonType } from '../types/widening.js';
import type { Value } from '../values/value.js';
import type { Call } from './definition.js';

/** A `DATATYPE_MISMATCH` that shows the call. */
export function mismatch({ name, args }: Pick<Call, 'name' | 'args'>, kind: string, problem: string): SparkError {
  const text = `${name.replace(/^__/, '')}(${args.map((arg) => arg.label).join(', ')})`;
  return analysisError(`DATATYPE_MISMATCH.${kind}`, `In ${text}: ${problem}.`);
}

export function unexpectedType(call: Call, index: number, expected: Parameter): SparkError {
  const problem = `argument ${index + 1} must be ${describeParameter(expected)}, but it is ${typeName(call.types[index])}`;
  return mismatch(call, 'UNEXPECTED_INPUT_TYPE', problem);
}

export const wrongArgumentCount = (name: string, expected: string, given: number): SparkError =>
  analysisError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', `${name} takes ${expected} arguments, but was given ${given}.`);

/** The value of an argument that must not read a column. */
export function requireConstant(call: Call, index: number): Value {
  const value = call.constant(index);
  if (value === undefined) throw mismatch(call, 'NON_FOLDABLE_INPUT', `argument ${index + 1} must be a constant`);
  return value;
}

export function requireOrderable(call: Call, type: DataType): void {
  if (!isOrderable(type)) throw mismatch(call, 'INVALID_ORDERING_TYPE', `values of ${typeName(type)} have no order`);
}

/** The type that all of `types` widen to. */
export function requireCommonType(
  call: Call,
  types: readonly DataType[],
  kind = 'DATA_DIFF_TYPES',
  promoteStrings = true,
): DataType {
  const common = commonType(types, call.settings.ansi, promoteStrings);
  if (!common) throw mismatch(call, kind, `${types.map(typeName).join(', ')} have no common type; cast one of them`);
  return common;
}

/** A `coerce` hook that casts every argument to one type. */
export function toCommonType(call: Call): DataType[] {
  const common = requireCommonType(call, call.types);
  return call.args.map(() => common);
}

/** A `returns` hook. */
export const firstType = (call: Call): DataType => call.types[0];

/** A `label` hook: `(a + b)`. */
export const infix = (operator: string) => (labels: readonly string[]) => `(${labels.join(` ${operator} `)})`;
