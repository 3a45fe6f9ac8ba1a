import { mayFail } from '../../expressions/may-fail.js';
import type { Bound } from '../../plan/bound.js';
import { isVolatile } from '../../plan/bound-tree.js';
import { isCallOf } from '../../plan/logic.js';
import {
  type Aggregate,
  allColumnsOf,
  type Compute,
  computeOver,
  expressionsOf,
  type Filter,
  idsOf,
  type Join,
  mapExpressions,
  mapInputs,
  type Measure,
  type Relation,
} from '../../plan/relation.js';
import { isNested } from '../../types/data-type.js';
import { idsReadBy, inliner, isShort, splitAssignments } from '../assignments.js';
import type { Estimator } from '../estimates/estimator.js';
import { expressionCost } from '../expression-cost.js';
import { hasFewRows } from '../few-rows.js';
import { buildingWork, groupingWork, probingWork } from '../work.js';
import { groupsExactly, keysRead, mergingParts, splitMeasures } from './split-measures.js';

/** A node beneath an aggregation, and what lies between them. */
interface Place {
  readonly node: Relation;
  /** The aggregation's measures over the node's columns, without its keys. */
  readonly measured: Aggregate;
  /** For each measure, a filter that its parts must pass. */
  readonly later: readonly (Bound | undefined)[];
  /** The expressions above it, other than those measures. */
  readonly read: readonly Bound[];
  /** The work that its rows cause above it, and whether a join is part of that. */
  readonly work: number;
  readonly isJoined: boolean;
  /** The aggregation's input, with another node in this place. */
  readonly fill: (node: Relation) => Relation;
}

function beneathStep(place: Place, node: Compute | Filter): Place[] {
  const { read, fill } = place;
  if (node.kind === 'filter')
    return [{ ...place, node: node.input, read: [...read, node.condition], fill: (input) => fill({ ...node, input }) }];
  const measured = mapExpressions(place.measured, inliner(node.assignments));
  if (!expressionsOf(measured).every(isShort)) return [];
  const [kept] = splitAssignments(node.assignments, idsReadBy(read));
  const values = kept.map(({ value }) => value);
  return [
    {
      ...place,
      node: node.input,
      measured,
      read: [...read, ...values],
      fill: (input) => fill(computeOver(input, kept)),
    },
  ];
}

function beneathJoin(place: Place, join: Join, estimator: Estimator): Place[] {
  const { type } = join;
  const { measured, fill } = place;
  const right = new Set(idsOf(join.rightColumns));
  const inputs = [...idsReadBy(expressionsOf(measured))];
  // A padded row must add nothing, as a padded part will not.
  const skipsPadding = measured.measures.every(({ call }) => call.args.every(({ kind }) => kind === 'reference'));
  const below = { ...place, read: [...place.read, ...join.conditions], isJoined: true };
  // The rows that a join drops cost little, since its keys filter the scan.
  const work = place.work + probingWork(estimator.of(join).rows, estimator.of(join.right).rows);
  const places: Place[] = [];
  if (
    inputs.every((id) => !right.has(id) && id !== join.mark?.id) &&
    type !== 'full' &&
    (type !== 'right' || skipsPadding)
  ) {
    const withLeft = (input: Relation): Join => ({
      ...join,
      input,
      leftColumns: join.leftColumns && allColumnsOf(input),
    });
    places.push({ ...below, node: join.input, work, fill: (input) => fill(withLeft(input)) });
  }
  if (
    inputs.every((id) => right.has(id)) &&
    (type === 'inner' || type === 'right' || (type === 'left' && skipsPadding))
  ) {
    places.push({
      ...below,
      node: join.right,
      work: work + buildingWork(estimator.of(join.right).rows),
      fill: (input) => fill({ ...join, right: input, rightColumns: allColumnsOf(input) }),
    });
  }
  return places;
}

/** `sum(CASE WHEN c THEN x END)` → `sum(x) FILTER (WHERE c)`, for an aggregate that passes over nulls. */
function withCaseAsFilter(measure: Measure): Measure {
  const [value] = measure.call.args;
  if (measure.filter || measure.call.args.length > 1 || !isCallOf(value, 'when', 'if') || value.args.length > 3)
    return measure;
  const [filter, chosen, other] = value.args;
  if (other && (other.kind !== 'constant' || other.value !== null)) return measure;
  return { ...measure, call: { ...measure.call, args: [chosen] }, filter };
}

/** The top of the aggregation's input. `later` are filters that wait for the merge, and so may read any side. */
function topPlace(top: Aggregate, measures: readonly Measure[], later: Place['later'], estimator: Estimator): Place {
  const { rows } = estimator.of(top.input);
  const computing = expressionsOf({ ...top, keys: [] }).reduce((sum, bound) => sum + expressionCost(bound), 0);
  return {
    node: top.input,
    measured: { ...top, keys: [], measures },
    later,
    read: [...top.keys.map(({ value }) => value), ...later.filter((filter) => filter !== undefined)],
    work: groupingWork(top, rows, estimator.of(top).rows) + (later.length > 0 ? rows * computing : 0),
    isJoined: false,
    fill: (node) => node,
  };
}

function placesUnder(top: Aggregate, estimator: Estimator): Place[] {
  const places = [topPlace(top, top.measures, [], estimator)];
  const filtered = top.measures.map(withCaseAsFilter);
  const later = filtered.map(({ filter }) => filter);
  if (later.some(Boolean))
    places.push(
      topPlace(
        top,
        filtered.map(({ attribute, call }) => ({ attribute, call })),
        later,
        estimator,
      ),
    );
  for (const place of places) {
    const { node } = place;
    if (node.kind === 'join') places.push(...beneathJoin(place, node, estimator));
    else if (
      (node.kind === 'compute' || node.kind === 'filter') &&
      !expressionsOf(node).some(isVolatile) &&
      leadsToJoin(node)
    )
      places.push(...beneathStep(place, node));
  }
  return places.filter(({ isJoined }) => isJoined);
}

const leadsToJoin = (node: Relation): boolean =>
  node.kind === 'compute' || node.kind === 'filter' ? leadsToJoin(node.input) : node.kind === 'join';

/** The aggregation with a first grouping in this place, and the work that this saves. */
function groupedAt(
  top: Aggregate,
  place: Place,
  estimator: Estimator,
): { saving: number; plan: () => Relation } | undefined {
  const { node, measured } = place;
  if (hasFewRows(node, estimator) || expressionsOf(measured).some(mayFail)) return undefined;
  const own = new Set(idsOf(allColumnsOf(node)));
  const keys = keysRead(place.read, (id) => own.has(id));
  if (keys.length === 0 || !keys.every(({ value }) => groupsExactly(value) && !isNested(value.type))) return undefined;
  const split = splitMeasures(measured.measures, estimator.settings, { later: place.later });
  if (!split) return undefined;
  const first: Aggregate = { kind: 'aggregate', input: node, keys, measures: split.parts };
  const [rows, groups] = [node, first].map((one) => estimator.of(one).rows);
  const saving = (1 - groups / rows) * place.work - 1.25 * groupingWork(first, rows, groups);
  return 2 * groups <= rows && saving > 0
    ? { saving, plan: () => mergingParts(top, place.fill(first), split) }
    : undefined;
}

/**
 * Groups the side of a join that the measures read before it is joined, where that leaves far fewer rows. Wide keys from
 * the other side are then compared once for each value of the join's key.
 *
 *   sum(s.x) by c.name over (s join c on k)  →  sum(t) by c.name over ((sum(x) AS t by k over s) join c on k)
 *
 * It does not fire if a measure cannot be merged, or might fail on a row that the join drops.
 */
export function groupBeforeJoins(relation: Relation, estimator: Estimator): Relation {
  const node = mapInputs(relation, (input) => groupBeforeJoins(input, estimator));
  if (node.kind !== 'aggregate' || !leadsToJoin(node.input) || hasFewRows(node.input, estimator)) return node;
  if (expressionsOf(node).some(isVolatile)) return node;
  const choices = placesUnder(node, estimator).flatMap((place) => groupedAt(node, place, estimator) ?? []);
  return choices.sort((a, b) => b.saving - a.saving)[0]?.plan() ?? node;
}
