import { analysisError } from '../../errors/errors.js';
import type { Expression } from '../../plan/expression.js';
import { holds } from '../deferred.js';
import { bind } from '../expressions/bind.js';
import { lookUpIn } from '../expressions/names.js';
import type { Site } from '../expressions/site.js';
import { keysScope } from '../grouping.js';
import { Pipeline } from '../pipeline.js';
import { EMPTY_SCOPE, type Resolved } from '../scope.js';
import { asBoolean } from './conditions.js';
import type { Item } from './select-list.js';

/** Filters a select after its windows. A name is a column of its input first, then one of its items. */
export function qualify(written: Expression, items: readonly Item[], selected: Resolved, site: Site): Resolved {
  const { context } = site;
  const { scope } = selected;
  const input = scope.grouping ? keysScope(scope.grouping) : (scope.below ?? EMPTY_SCOPE);
  const condition = bind(written, {
    ...site,
    scope,
    clause: 'QUALIFY',
    lookUp: (name) => lookUpIn(name, input, context) ?? lookUpIn(name, scope, context),
  });
  if (holds(condition, 'aggregate'))
    throw analysisError('QUALIFY_AGGREGATE_NOT_ALLOWED', 'QUALIFY cannot hold an aggregate. Select it under a name.');
  if (!holds(condition, 'window') && !items.some(({ value }) => holds(value, 'window')))
    throw analysisError('QUALIFY_REQUIRES_WINDOW_FUNCTION', 'This select has no window function. Use WHERE or HAVING.');
  const pipeline = new Pipeline(selected.relation, context.settings);
  pipeline.filter(asBoolean(condition, 'QUALIFY'));
  return { relation: pipeline.relation, scope: { columns: scope.columns, below: input } };
}
