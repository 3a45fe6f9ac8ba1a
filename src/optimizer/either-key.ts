import { bindCall } from '../expressions/bind.js';
import { mayFail } from '../expressions/may-fail.js';
import {
  type Attribute,
  type Bound,
  type BoundCall,
  constant,
  newAttribute,
  referenceTo,
  TRUE,
} from '../plan/bound.js';
import { conjunctsOf, isVolatile, sameKeys } from '../plan/bound-tree.js';
import { equalitiesOf, type Equality, equalityAcross } from '../plan/join-keys.js';
import { anyOf, disjunctsOf, equalityOf, isCallOf, negationOf } from '../plan/logic.js';
import {
  allColumnsOf,
  computeOver,
  expressionsOf,
  filterOver,
  idsOf,
  type Join,
  mapInputs,
  nodesOf,
  type Relation,
} from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { INT, isAtomic, sameType } from '../types/data-type.js';
import type { Estimator } from './estimates/estimator.js';
import { costOfJoin } from './join-order/costs.js';
import { mirrored } from './join-order/graph.js';

const MOST_BRANCHES = 8;

/** One branch of an OR, with the key that it requires. */
interface Branch extends Equality {
  readonly test: Bound;
}

function branchesOf(condition: Bound, rightIds: ReadonlySet<number>): Branch[] | undefined {
  const tests = isCallOf(condition, 'in')
    ? condition.args.slice(1).map((value) => equalityOf(condition.args[0], value))
    : disjunctsOf(condition);
  if (tests.length > MOST_BRANCHES || mayFail(condition)) return undefined;
  const branches = tests.flatMap((test) => {
    const keys = conjunctsOf(test).flatMap((part) => (isCallOf(part, '=') && equalityAcross(part, rightIds)) || []);
    const key = keys.find(({ left }) => isAtomic(left.type));
    return key ? [{ ...key, test }] : [];
  });
  return branches.length === tests.length ? branches : undefined;
}

/** Each row once for each of its keys that is not null. The columns are the branch's number, and a key for each type. */
function stacked(input: Relation, keys: readonly Bound[], settings: Settings): [Relation, Attribute[]] {
  const types = keys
    .map(({ type }) => type)
    .filter((type, i, all) => all.findIndex((other) => sameType(type, other)) === i);
  const values = keys.flatMap((key, i) => [
    constant(i, INT),
    ...types.map((type) => (sameType(type, key.type) ? key : constant(null, type))),
  ]);
  const call = bindCall('stack', [constant(keys.length, INT), ...values], settings) as BoundCall;
  const columns = [INT, ...types].map((type, i) => newAttribute({ name: i ? 'key' : 'branch', type, nullable: true }));
  const hasKey = anyOf(columns.slice(1).map((column) => bindCall('isnotnull', [referenceTo(column)], settings)));
  return [filterOver({ kind: 'generate', input, call, outer: false, columns }, [hasKey]), columns];
}

/** A pair that several branches accept is left to the first. */
function asInner(join: Join, branches: readonly Branch[], others: readonly Bound[], settings: Settings): Join {
  const [[input, ofLeft], [right, ofRight]] = [
    stacked(
      join.input,
      branches.map(({ left }) => left),
      settings,
    ),
    stacked(
      join.right,
      branches.map(({ right }) => right),
      settings,
    ),
  ];
  const keys = ofLeft.map((column, i) => sameKeys(referenceTo(column), referenceTo(ofRight[i])));
  const firstTrue = bindCall(
    'when',
    branches.flatMap(({ test }, i) => [test, constant(i, INT)]),
    settings,
  );
  const conditions = [...keys, equalityOf(firstTrue, referenceTo(ofLeft[0])), ...others];
  return { ...join, input, right, rightColumns: [...join.rightColumns, ...ofRight], conditions };
}

/** Each branch looks for a match of its own. */
function asMarks(join: Join, branches: readonly Branch[], others: readonly Bound[]): Relation {
  const marks = branches.map(() => newAttribute({ name: 'exists', type: TRUE.type, nullable: false }));
  const marked = branches.reduce<Relation>(
    (input, { test }, i) => ({
      ...join,
      type: 'mark',
      input,
      mark: marks[i],
      conditions: [...conjunctsOf(test), ...others],
    }),
    join.input,
  );
  const found = anyOf(marks.map(referenceTo));
  if (join.mark) return computeOver(marked, [{ attribute: join.mark, value: found }]);
  return filterOver(marked, [join.type === 'semi' ? found : negationOf(found)]);
}

/** The pairs, and then the left rows that have none. */
function asUnion(join: Join, branches: readonly Branch[], others: readonly Bound[], settings: Settings): Relation {
  const nulls = join.rightColumns.map((attribute) => ({ attribute, value: constant(null, attribute.type) }));
  const inputs = [
    asInner({ ...join, type: 'inner' }, branches, others, settings),
    computeOver(asMarks({ ...join, type: 'anti' }, branches, others), nulls),
  ];
  const columns = allColumnsOf(join);
  return { kind: 'union', columns, branches: inputs.map((input) => ({ input, ids: idsOf(columns) })) };
}

/** Whether a second run is sure to give the same rows. */
const isRepeatable = (relation: Relation): boolean =>
  nodesOf(relation).every((node) => node.kind !== 'limit' && !expressionsOf(node).some(isVolatile));

function rewritten(
  join: Join,
  branches: readonly Branch[],
  others: readonly Bound[],
  settings: Settings,
): Relation | false {
  if (join.type === 'inner') return asInner(join, branches, others, settings);
  if (join.type === 'full' || join.type === 'single' || !isRepeatable(join)) return false;
  return join.type === 'left' ? asUnion(join, branches, others, settings) : asMarks(join, branches, others);
}

/**
 * Makes a hash join of one that has no key, but an OR with a key in each branch.
 *
 *   a join b on a.x = b.x OR a.y = b.y  →  stack(0, x, 1, y) over a join stack(0, x, 1, y) over b, on branch and key
 *   a semi join b on the same           →  filter(m OR n) over a mark join b on x, mark join b on y
 *
 * A full join stays as it is, and so does one that costs little or has a test that may fail.
 */
export function joinOnEitherKey(relation: Relation, estimator: Estimator): Relation {
  const { settings } = estimator;
  const node = mapInputs(relation, (input) => joinOnEitherKey(input, estimator));
  if (node.kind !== 'join' || equalitiesOf(node).length > 0) return node;
  if (costOfJoin(node, estimator) < settings.leastJoinCost) return node;
  const join = node.type === 'right' ? mirrored(node) : node;
  const rightIds = new Set(idsOf(join.rightColumns));
  for (const condition of join.conditions) {
    const branches = branchesOf(condition, rightIds);
    if (!branches) continue;
    const others = join.conditions.filter((other) => other !== condition);
    return rewritten(join, branches, others, settings) || node;
  }
  return node;
}
