// Most subqueries read the outer row only in their filters. Those tests become the conditions of a join, and the outer
// query need not run a second time, as it does for `decorrelate.ts`.
import { bindCall } from '../expressions/bind.js';
import { typedCallOf } from '../expressions/evaluate.js';
import { plainTestsOf } from '../expressions/plain-tests.js';
import { definitionOf } from '../expressions/registry.js';
import { type Attribute, type Bound, constant, newAttribute, referenceTo, TRUE } from '../plan/bound.js';
import { inputsOf, isVolatile, readsAny, substitute } from '../plan/bound-tree.js';
import { equalityAcross } from '../plan/join-keys.js';
import { equalityOf, isCallOf } from '../plan/logic.js';
import {
  type Aggregate,
  allColumnsOf,
  type Assignment,
  computeOver,
  copiesOf,
  expressionsOf,
  filterOver,
  idsOf,
  type Join,
  type Measure,
  mergeComputes,
  nodesOf,
  type Relation,
} from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { valueAt } from '../vector/read.js';

/** A relation that reads no parameter, and the tests that were taken out of it. */
interface Lifted {
  readonly relation: Relation;
  readonly tests: readonly Bound[];
}

type Ids = ReadonlySet<number>;

const reads = (node: Relation, parameters: Ids): boolean =>
  expressionsOf(node).some((bound) => readsAny(bound, parameters));
const isCorrelated = (relation: Relation, parameters: Ids): boolean =>
  nodesOf(relation).some((node) => reads(node, parameters));

/** `inner = parameter` passes a grouping if the inner value becomes one more key. */
function throughGrouping(node: Aggregate, { relation, tests }: Lifted, parameters: Ids): Lifted | undefined {
  const keys = [...node.keys];
  const above: Bound[] = [];
  for (const test of tests) {
    const inner = equalityAcross(test, parameters)?.left;
    if (!inner || !isCallOf(test, '=', '<=>')) return undefined;
    const attribute = newAttribute({ name: inner.label, type: inner.type, nullable: inner.nullable });
    keys.push({ attribute, value: inner });
    above.push({ ...test, args: test.args.map((arg) => (arg === inner ? referenceTo(attribute) : arg)) });
  }
  return { relation: { ...node, input: relation, keys }, tests: above };
}

function lift(node: Relation, parameters: Ids): Lifted | undefined {
  if (!isCorrelated(node, parameters)) return { relation: node, tests: [] };
  if (!('input' in node) || expressionsOf(node).some(isVolatile)) return undefined;
  const below = lift(node.input, parameters);
  if (!below) return undefined;
  const isOuter = (test: Bound): boolean => readsAny(test, parameters);
  if (node.kind === 'filter') {
    const tests = plainTestsOf(node.condition);
    const staying = tests.filter((test) => !isOuter(test));
    return { relation: filterOver(below.relation, staying), tests: [...below.tests, ...tests.filter(isOuter)] };
  }
  if (node.kind === 'join') {
    if (node.type === 'right' || node.type === 'full' || isCorrelated(node.right, parameters)) return undefined;
    const conditions = node.conditions.flatMap(plainTestsOf);
    if (node.type !== 'inner' && conditions.some(isOuter)) return undefined;
    return {
      relation: { ...node, input: below.relation, conditions: conditions.filter((test) => !isOuter(test)) },
      tests: [...below.tests, ...conditions.filter(isOuter)],
    };
  }
  if (reads(node, parameters)) return undefined;
  if (node.kind === 'aggregate') return node.keys.length > 0 ? throughGrouping(node, below, parameters) : undefined;
  const passes = node.kind === 'compute' || node.kind === 'generate' || node.kind === 'sort';
  return passes ? { relation: { ...node, input: below.relation }, tests: below.tests } : undefined;
}

const valuesOf = (parameters: readonly Assignment[]): [number, Bound][] =>
  parameters.map(({ attribute, value }) => [attribute.id, value]);

/** `columns` come first among the right columns, under new ids. */
function sideOf(
  { relation, tests }: Lifted,
  columns: readonly Attribute[],
  parameters: readonly Assignment[],
): Pick<Join, 'right' | 'rightColumns' | 'conditions'> {
  const read = tests.reduce((ids, test) => inputsOf(test, ids), new Set<number>());
  const tested = copiesOf(allColumnsOf(relation).filter(({ id }) => read.delete(id)));
  const copies = [...copiesOf(columns), ...tested];
  const byId = new Map(valuesOf(parameters));
  for (const { attribute, value } of tested)
    for (const id of inputsOf(value)) byId.set(id, referenceTo({ ...attribute, nullable: true }));
  return {
    right: computeOver(relation, copies),
    rightColumns: copies.map(({ attribute }) => attribute),
    conditions: tests.map((test) => substitute(test, byId)),
  };
}

const idsIn = (parameters: readonly Assignment[]): Ids => new Set(idsOf(parameters.map(({ attribute }) => attribute)));

/** Whether a join can look rows up by it. Without such a test, it pays to run once for each distinct outer value. */
const isIndexed = (test: Bound, parameters: Ids): boolean =>
  equalityAcross(isCallOf(test, '<', '<=', '>', '>=') ? equalityOf(test.args[0], test.args[1]) : test, parameters) !==
  undefined;

/** The subquery as the right side of a join, if its tests of the outer row can be lifted out. */
export function liftedSide(
  subquery: Relation,
  columns: readonly Attribute[],
  parameters: readonly Assignment[],
): ReturnType<typeof sideOf> | undefined {
  const ids = idsIn(parameters);
  const lifted = lift(mergeComputes(subquery), ids);
  return lifted?.tests.some((test) => isIndexed(test, ids)) ? sideOf(lifted, columns, parameters) : undefined;
}

export function resultOfNoRows({ call }: Measure, settings: Settings): Bound {
  const accumulator = definitionOf<'aggregate'>(call).accumulator(typedCallOf(call, settings));
  accumulator.grow(1);
  return constant(valueAt(accumulator.finish(0, 1), call.type, 0), call.type);
}

/**
 * Joins a scalar subquery that aggregates the rows with the outer row's key.
 *
 *   (SELECT 2 * count(*) FROM b WHERE b.k = a.k)  →  2 * if(found, n, 0) over a left join (b grouped by k)
 */
export function joinGrouped(
  input: Relation,
  subquery: { readonly relation: Relation; readonly columns: readonly Attribute[] },
  parameters: readonly Assignment[],
  settings: Settings,
): { relation: Relation; value: Bound } | undefined {
  if (parameters.length === 0) return undefined;
  const top = mergeComputes(subquery.relation);
  const [node, after] = top.kind === 'compute' ? [top.input, top.assignments] : [top, []];
  const ids = idsIn(parameters);
  if (node.kind !== 'aggregate' || node.keys.length > 0 || reads(node, ids)) return undefined;
  const below = after.some(({ value }) => isVolatile(value)) ? undefined : lift(node.input, ids);
  const grouped = below?.tests.length ? throughGrouping(node, below, ids) : undefined;
  if (!grouped) return undefined;

  const found = newAttribute({ name: 'found', type: TRUE.type, nullable: true });
  const relation = computeOver(grouped.relation, [{ attribute: found, value: TRUE }]);
  const columns = [found, ...node.measures.map(({ attribute }) => ({ ...attribute, nullable: true }))];
  const side = sideOf({ ...grouped, relation }, columns, parameters);
  const [isFound, ...measures] = side.rightColumns.map(referenceTo);
  const byId = new Map(valuesOf(parameters));
  const assignments: Assignment[] = [];
  const assign = (original: Attribute, value: Bound): void => {
    const attribute = newAttribute(original);
    assignments.push({ attribute, value });
    byId.set(original.id, referenceTo(attribute));
  };
  node.measures.forEach((measure, i) => {
    const ofNone = resultOfNoRows(measure, settings);
    assign(measure.attribute, ofNone.nullable ? measures[i] : bindCall('if', [isFound, measures[i], ofNone], settings));
  });
  for (const { attribute, value } of after) assign(attribute, substitute(value, byId));
  return {
    relation: computeOver({ kind: 'join', type: 'left', input, ...side }, assignments),
    value: { ...(byId.get(subquery.columns[0].id) as Bound), nullable: true },
  };
}
