// Taking tests apart, and putting them together.
import { BOOLEAN } from '../types/data-type.js';
import { type Bound, type BoundCall, FALSE, TRUE } from './bound.js';

export const isCallOf = <Name extends string>(
  bound: Bound,
  ...names: Name[]
): bound is BoundCall & { readonly function: Name } => bound.kind === 'call' && names.includes(bound.function as Name);

/** `a OR (b OR c)` → `[a, b, c]` */
export const disjunctsOf = (bound: Bound): Bound[] =>
  isCallOf(bound, 'or') ? bound.args.flatMap(disjunctsOf) : [bound];

const testOf = (name: string, args: readonly Bound[], label: string): Bound => ({
  kind: 'call',
  function: name,
  args,
  type: BOOLEAN,
  nullable: args.some(({ nullable }) => nullable),
  label,
});

/** For two values of one type. */
export const equalityOf = (a: Bound, b: Bound): Bound => testOf('=', [a, b], `(${a.label} = ${b.label})`);

export const negationOf = (test: Bound): Bound => testOf('not', [test], `(NOT ${test.label})`);

/** A balanced tree, so that a long list is not a deep one. */
function connected(name: string, tests: readonly Bound[]): Bound {
  if (tests.length === 1) return tests[0];
  const middle = Math.ceil(tests.length / 2);
  const [a, b] = [connected(name, tests.slice(0, middle)), connected(name, tests.slice(middle))];
  return testOf(name, [a, b], `(${a.label} ${name.toUpperCase()} ${b.label})`);
}

export const allOf = (tests: readonly Bound[]): Bound => (tests.length > 0 ? connected('and', tests) : TRUE);
export const anyOf = (tests: readonly Bound[]): Bound => (tests.length > 0 ? connected('or', tests) : FALSE);
