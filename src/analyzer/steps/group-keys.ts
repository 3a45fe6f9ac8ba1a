import { analysisError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import { inputsOf, substitute } from '../../plan/bound-tree.js';
import type { ColumnName, Expression } from '../../plan/expression.js';
import type { PlanOf } from '../../plan/plan.js';
import { isOn, sameName } from '../../settings/settings.js';
import { holds } from '../deferred.js';
import { bind } from '../expressions/bind.js';
import { lookUpIn, takeFields } from '../expressions/names.js';
import type { Site } from '../expressions/site.js';
import { groupingSetsOf, usesSets } from './group-by.js';
import type { Item } from './select-list.js';

export interface GroupKeys {
  readonly keys: readonly Bound[];
  readonly sets?: readonly (readonly Bound[])[];
  /** Whether they came from GROUP BY ALL. */
  readonly inferred: boolean;
}

/** `2` in GROUP BY or ORDER BY means the second column. */
export const ordinalOf = (expression: Expression): number | undefined =>
  expression.kind === 'literal' && expression.type.kind === 'int' && expression.value !== null
    ? (expression.value as number)
    : undefined;

export const isKeywordAll = (expression: Expression, { scope, context }: Site): boolean =>
  expression.kind === 'column' &&
  !expression.origin &&
  expression.path.join('.').toUpperCase() === 'ALL' &&
  !lookUpIn(expression, scope, context);

/** Each item's value with the aliases that it uses written out. */
function inlined(items: readonly Item[]): Bound[] {
  const byId = new Map<number, Bound>();
  return items.map(({ value, attribute }) => {
    const whole = substitute(value, byId);
    if (attribute) byId.set(attribute.id, whole);
    return whole;
  });
}

function checkedKey(key: Bound): Bound {
  if (holds(key, 'aggregate'))
    throw analysisError('GROUP_BY_AGGREGATE', `Cannot group by ${key.label}, which holds an aggregate.`);
  return key;
}

/** The keys of GROUP BY: expressions over the input, aliases or places of the select's items, or ALL. */
export function bindGroupKeys(
  plan: PlanOf<'select'>,
  items: readonly Item[],
  plain: Site,
  withOrdinals: boolean,
): GroupKeys {
  const { groupBy = [] } = plan;
  const { settings } = plain.context;
  const values = inlined(items);
  const itemKey = (index: number): Bound => {
    if (values[index] === items[index].value) return values[index];
    throw analysisError(
      'UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_GROUP_BY',
      `Cannot group by ${items[index].value.label}, which reads another item of the select.`,
    );
  };
  const alias = ({ path, origin }: ColumnName): Bound | undefined => {
    const index =
      origin || !isOn(settings, 'spark.sql.groupByAliases')
        ? -1
        : items.findIndex(({ attribute }) => attribute && sameName(attribute.name, path[0], settings));
    return index < 0 ? undefined : takeFields(itemKey(index), path.slice(1), settings);
  };
  const site: Site = {
    ...plain,
    clause: 'GROUP BY',
    lookUp: (name) => lookUpIn(name, plain.scope, plain.context) ?? alias(name),
  };
  const [first] = groupBy;
  if (groupBy.length === 1 && first.kind === 'column' && isKeywordAll(first, site) && !alias(first)) {
    const isKey = (value: Bound, i: number): boolean =>
      !holds(value, 'aggregate') && !items[i].generator && (inputsOf(value).size > 0 || !holds(value, 'window'));
    return { keys: values.flatMap((value, i) => (isKey(value, i) ? itemKey(i) : [])), inferred: true };
  }
  const atPlace = (place: number): Bound => {
    if (plan.items.some(({ kind }) => kind === 'star'))
      throw analysisError('STAR_GROUP_BY_POS', 'GROUP BY cannot count places in a select that holds a star.');
    const value = values[place - 1];
    if (!value)
      throw analysisError(
        'GROUP_BY_POS_OUT_OF_RANGE',
        `GROUP BY ${place} is outside the select's ${values.length} items.`,
      );
    if (holds(value, 'aggregate'))
      throw analysisError('GROUP_BY_POS_AGGREGATE', `GROUP BY ${place} points at an aggregate, ${value.label}.`);
    return itemKey(place - 1);
  };
  const known = new Map<Expression, Bound>();
  const keyFor = (expression: Expression): Bound => {
    const place = withOrdinals && isOn(settings, 'spark.sql.groupByOrdinal') ? ordinalOf(expression) : undefined;
    // The API's keys are its first items, and must be the very same values even if they are random.
    const index = withOrdinals ? -1 : plan.items.indexOf(expression);
    const own = items[index]?.generator ? undefined : values[index];
    const key =
      known.get(expression) ?? checkedKey(own ?? (place === undefined ? bind(expression, site) : atPlace(place)));
    known.set(expression, key);
    return key;
  };
  const sets = groupingSetsOf(groupBy).map((set) => set.map(keyFor));
  if (sets.length === 1 && sets[0].length === 0 && !plan.groupKeys?.length) return { keys: [], inferred: false };
  return {
    keys: plan.groupKeys?.map(keyFor).concat(...sets) ?? sets.flat(),
    sets: usesSets(groupBy) ? sets : undefined,
    inferred: false,
  };
}
