import { bindCall } from '../expressions/bind.js';
import { type Attribute, type Bound, type BoundCall, newAttribute } from '../plan/bound.js';
import type { Relation, SortKey } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';

/** Adds a column that counts the rows of each partition from one. */
export function numberRows(
  input: Relation,
  partitionBy: readonly Bound[],
  orderBy: readonly SortKey[],
  settings: Settings,
): { relation: Relation; number: Attribute } {
  const call = bindCall('row_number', [], settings) as BoundCall;
  const number = newAttribute({ ...call, name: call.label });
  const measures = [{ attribute: number, call, frame: { unit: 'rows', start: 'unbounded', end: 'current' } } as const];
  return { relation: { kind: 'window', input, partitionBy, orderBy, measures }, number };
}
