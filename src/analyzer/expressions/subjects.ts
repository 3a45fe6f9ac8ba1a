import { letIn, standInFor } from '../../functions/operators/share.js';
import { type Attribute, type Bound, referenceTo } from '../../plan/bound.js';
import { isUnrepeatable } from '../../plan/bound-tree.js';
import type { Expression, FunctionCall } from '../../plan/expression.js';
import { draws } from '../deferred.js';
import type { Bind, Site } from './site.js';

/**
 * Binds a call so that a subject which draws is drawn once a row. The exception is a built-in function after `CASE`,
 * which Spark draws anew for each `WHEN`, and whose seeded answers must be Spark's.
 */
export function bindAroundSubject(call: FunctionCall, expression: Expression, site: Site, bind: Bind): Bound {
  let shared: { readonly standIn: Attribute; readonly value: Bound } | undefined;
  function use(value: Bound): Bound {
    if (!draws(value) || (call.name === 'when' && !isUnrepeatable(value))) return value;
    shared ??= { standIn: standInFor(value), value };
    return referenceTo(shared.standIn);
  }
  const body = bind({ ...call, subject: undefined }, { ...site, subject: { expression, use } });
  return shared ? letIn(shared.standIn, shared.value, body, site.context.settings) : body;
}
