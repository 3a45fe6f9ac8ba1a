import { type Bound, newAttribute, referenceTo } from '../../plan/bound.js';
import { conjunctsOf, isVolatile, keyOf, someNode } from '../../plan/bound-tree.js';
import { allOf, anyOf } from '../../plan/logic.js';
import {
  type Aggregate,
  allColumnsOf,
  type Assignment,
  computeOver,
  expressionsOf,
  filterOver,
  inputRelationsOf,
  mapExpressions,
  type Measure,
  nodesOf,
  type Relation,
} from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { inliner, isShort } from '../assignments.js';
import type { Estimator } from '../estimates/estimator.js';
import { hasFewRows } from '../few-rows.js';
import { isFileName } from '../file-names.js';
import { workOf } from '../work.js';
import { impliedByEither, splitCommon, type Tests } from './either.js';
import { mapOnce } from './equal-plans.js';
import { type Planner, trialOf, workOfEach } from './planner.js';
import { renaming } from './readers.js';

/** An aggregation without keys, written over the first node beneath it that is neither a filter nor a compute. */
interface Total {
  readonly node: Aggregate;
  readonly tests: Tests;
  readonly measures: readonly Measure[];
}

const MOST_NODES = 500;

function baseOf({ input }: Aggregate): Relation {
  let below = input;
  while (below.kind === 'filter' || below.kind === 'compute') below = below.input;
  return below;
}

/** The aggregation over the columns of `base`, which equals its own, or `undefined` if it cannot be written so. */
function totalOf(node: Aggregate, base: Relation): Total | undefined {
  const steps: Relation[] = [node];
  for (let below = node.input; below.kind === 'filter' || below.kind === 'compute'; below = below.input)
    steps.push(below);
  if (steps.flatMap(expressionsOf).some((bound) => isVolatile(bound) || someNode(bound, isFileName))) return undefined;
  const rename = renaming(allColumnsOf(baseOf(node)), allColumnsOf(base));
  const inline = inliner(steps.reverse().flatMap((step) => (step.kind === 'compute' ? step.assignments : [])));
  const conditions = steps.flatMap((step) => (step.kind === 'filter' ? [inline(step.condition)] : []));
  const inlined = mapExpressions(node, inline);
  if (![...conditions, ...expressionsOf(inlined)].every(isShort)) return undefined;
  return {
    node,
    tests: conditions.flatMap(conjunctsOf).map(rename),
    measures: mapExpressions(inlined, rename).measures,
  };
}

/** One aggregation with the measures of all, in their order. */
function merged(totals: readonly Total[], base: Relation, settings: Settings): Aggregate {
  const [common, rests] = splitCommon(totals.map(({ tests }) => tests));
  const choices = new Map<string, Assignment>();
  function choiceOf(value: Bound): Bound {
    const choice = choices.get(keyOf(value)) ?? { attribute: newAttribute({ ...value, name: value.label }), value };
    choices.set(keyOf(value), choice);
    return referenceTo(choice.attribute);
  }
  const measures = totals.flatMap((total, i) => {
    const choice = rests[i].length > 0 ? [choiceOf(allOf(rests[i]))] : [];
    return total.measures.map(({ attribute, call, filter }): Measure => {
      const tests = filter ? [...choice, filter] : choice;
      return { attribute: newAttribute(attribute), call, filter: tests.length > 0 ? allOf(tests) : undefined };
    });
  });
  const allChoose = rests.every((tests) => tests.length > 0);
  const implied = allChoose ? impliedByEither(rests, settings) : [];
  const chosen = computeOver(filterOver(base, [...common, ...implied]), [...choices.values()]);
  const either = allChoose ? [anyOf([...choices.values()].map(({ attribute }) => referenceTo(attribute)))] : [];
  return { kind: 'aggregate', input: filterOver(chosen, either), keys: [], measures };
}

function pays(totals: readonly Total[], together: Aggregate, planner: Planner): boolean {
  const planOf = (node: Aggregate): Relation => trialOf(node, allColumnsOf(node), planner);
  const apart = workOfEach(totals, ({ node }) => planOf(node), planner.estimator);
  return workOf(planOf(together), planner.estimator) < apart;
}

/** Whether it reads much, and is simple enough to be planned several times over. */
function isWorthTrying(base: Relation, estimator: Estimator): boolean {
  let left = MOST_NODES;
  const fits = (node: Relation): boolean => left-- > 0 && inputRelationsOf(node).every(fits);
  return fits(base) && nodesOf(base).some((node) => node.kind === 'scan' && !hasFewRows(node, estimator));
}

/**
 * Makes one pass of the aggregations without keys that read the same rows through different filters, as scalar
 * subqueries often do. Each becomes a reader of the one row, which `planWithReuse` then has worked out once.
 *
 *   sum(x) over filter(a) over P,  avg(y) over filter(b) over P  →  sum(x) FILTER (a), avg(y) FILTER (b) over P
 *
 * It does not fire where the filters spare more apart, or draw random values.
 */
export function mergeTotals(root: Relation, firsts: ReadonlyMap<Relation, Relation>, planner: Planner): Relation {
  const firstOf = (node: Relation): Relation => firsts.get(node) as Relation;
  const byBase = new Map<Relation, Aggregate[]>();
  for (const node of new Set(firsts.values())) {
    if (node.kind !== 'aggregate' || node.keys.length > 0) continue;
    const base = firstOf(baseOf(node));
    if (!byBase.get(base)?.push(node)) byBase.set(base, [node]);
  }
  const places = new Map<Relation, { together: Aggregate; start: number }>();
  for (const [base, nodes] of byBase) {
    if (nodes.length < 2 || !isWorthTrying(base, planner.estimator)) continue;
    const totals = nodes.flatMap((node) => totalOf(node, base) ?? []);
    const together = totals.length > 1 && merged(totals, base, planner.estimator.settings);
    if (!together || !pays(totals, together, planner)) continue;
    totals.reduce((start, { node }) => (places.set(node, { together, start }), start + node.measures.length), 0);
  }
  if (places.size === 0) return root;
  return mapOnce(root, (node) => {
    const place = node.kind === 'aggregate' && places.get(firstOf(node));
    if (!place) return node;
    const results = place.together.measures.slice(place.start);
    return computeOver(
      place.together,
      node.measures.map(({ attribute }, i) => ({ attribute, value: referenceTo(results[i].attribute) })),
    );
  });
}
