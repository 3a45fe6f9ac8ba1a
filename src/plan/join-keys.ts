import { sameType } from '../types/data-type.js';
import type { Bound } from './bound.js';
import { inputsOf, readsAny, readsOnly } from './bound-tree.js';
import { isCallOf } from './logic.js';
import { idsOf, type Join } from './relation.js';

export interface Equality {
  readonly left: Bound;
  readonly right: Bound;
  readonly condition: Bound;
}

/** The two sides of `=` or `<=>`, if they can be hashed alike. */
export const sidesOf = (test: Bound): readonly Bound[] | undefined =>
  isCallOf(test, '=', '<=>') && sameType(test.args[0].type, test.args[1].type, false) ? test.args : undefined;

/** The test as an equality between a value of only the `rightIds` and a value of only other columns. */
export function equalityAcross(condition: Bound, rightIds: ReadonlySet<number>): Equality | undefined {
  const sides = sidesOf(condition);
  const left = sides?.find((side) => !readsAny(side, rightIds) && inputsOf(side).size > 0);
  const right = left && sides?.find((side) => side !== left && readsAny(side, rightIds));
  return right && readsOnly(right, rightIds) ? { left, right, condition } : undefined;
}

/** The conditions by which a join can look rows up. */
export function equalitiesOf({ conditions, rightColumns }: Join): Equality[] {
  const rightIds = new Set(idsOf(rightColumns));
  return conditions.flatMap((condition) => equalityAcross(condition, rightIds) ?? []);
}
