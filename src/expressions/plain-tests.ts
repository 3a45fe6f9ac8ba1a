import type { Bound } from '../plan/bound.js';
import { conjunctsOf, isVolatile, keyOf, sameKeys } from '../plan/bound-tree.js';
import { allOf, anyOf, disjunctsOf, equalityOf, isCallOf, negationOf } from '../plan/logic.js';
import { isIntegral, sameType } from '../types/data-type.js';
import { mayFail } from './may-fail.js';

const isNeverTrue = (test: Bound): boolean => test.kind === 'constant' && test.value !== true;

function withoutWidening(value: Bound): Bound {
  const isWidened = isCallOf(value, 'cast') && isIntegral(value.args[0].type) && !mayFail(value);
  return isWidened ? value.args[0] : value;
}

/** `a - b = 0` → `a = b`, for whole numbers. Infinities would differ. */
function fromDifference(test: Bound): Bound | undefined {
  if (!isCallOf(test, '=') || !isIntegral(test.args[0].type)) return undefined;
  const sides = test.args.map(withoutWidening);
  const difference = sides.find((side) => isCallOf(side, '__subtract'));
  const hasZero = sides.some((side) => side.kind === 'constant' && (side.value === 0 || side.value === 0n));
  if (!difference || !hasZero) return undefined;
  const [a, b] = difference.args;
  return isIntegral(a.type) && sameType(a.type, b.type) ? equalityOf(a, b) : undefined;
}

/** `a = b OR (a IS NULL AND b IS NULL)` → `a <=> b` */
function fromNullMatch(branches: readonly (readonly Bound[])[]): Bound | undefined {
  if (branches.length !== 2) return undefined;
  const [[equality, more], nulls] = branches.toSorted((a, b) => a.length - b.length);
  if (more || !equality || !isCallOf(equality, '=') || !nulls.every((test) => isCallOf(test, 'isnull')))
    return undefined;
  const keysOf = (values: readonly Bound[]): string =>
    String(values.map((value) => keyOf(withoutWidening(value))).sort());
  const isMatch = keysOf(equality.args) === keysOf(nulls.map(({ args }) => args[0]));
  return isMatch ? sameKeys(equality.args[0], equality.args[1]) : undefined;
}

/** `(k AND a) OR (k AND b)` → `k, a OR b`. A test that may fail stays behind any that might guard it. */
function factored(branches: readonly (readonly Bound[])[]): Bound[] {
  if (branches.length === 0) return [anyOf([])];
  const keys = branches.map((tests) => tests.map((test) => keyOf(test)));
  const common = new Map<string, Bound>();
  branches[0].forEach((test, i) => {
    if (keys.every((own) => own.includes(keys[0][i])) && (common.size === i || !mayFail(test)))
      common.set(keys[0][i], test);
  });
  const rest = branches.map((tests, at) => tests.filter((_, i) => !common.has(keys[at][i])));
  if (rest.some((tests) => tests.length === 0)) return [...common.values()];
  return [...common.values(), fromNullMatch(rest) ?? anyOf(rest.map(allOf))];
}

function ofNegation(test: Bound, operand: Bound): Bound[] {
  if (isCallOf(operand, 'not')) return plainTestsOf(operand.args[0]);
  if (isCallOf(operand, 'or')) return operand.args.flatMap((arg) => plainTestsOf(negationOf(arg)));
  if (isCallOf(operand, 'and')) return plainTestsOf(anyOf(conjunctsOf(operand).map(negationOf)));
  return [operand.kind === 'constant' && operand.value === null ? operand : test];
}

/**
 * Tests that are all true just where the condition is, spelled so that equalities stand alone. Null and false may
 * change places, so they serve only where the two mean the same, as in a filter.
 */
export function plainTestsOf(condition: Bound): Bound[] {
  return conjunctsOf(condition).flatMap((test) => {
    if (isVolatile(test)) return [test];
    if (isCallOf(test, 'not')) return ofNegation(test, test.args[0]);
    if (!isCallOf(test, 'or')) return [fromDifference(test) ?? test];
    const branches = disjunctsOf(test).map(plainTestsOf);
    return factored(branches.filter((tests) => !tests.some(isNeverTrue)));
  });
}
