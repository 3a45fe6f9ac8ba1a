import { type Bound, referenceTo } from '../plan/bound.js';
import { conjunctsOf, inputsOf, isVolatile, someNode, substitute } from '../plan/bound-tree.js';
import { isCallOf } from '../plan/logic.js';
import {
  type Compute,
  computeOver,
  filterOver,
  generatedBy,
  idsOf,
  type Join,
  mapInputs,
  type Relation,
} from '../plan/relation.js';
import { idsReadBy, splitAssignments } from './assignments.js';

type Tests = readonly Bound[];

/** A test is looked at again by each join that it passes. */
const inputsOfTests = new WeakMap<Bound, readonly number[]>();

function readBy(test: Bound): readonly number[] {
  let ids = inputsOfTests.get(test);
  if (!ids) inputsOfTests.set(test, (ids = [...inputsOf(test)]));
  return ids;
}

const readsOnly = (test: Bound, ids: { has(id: number): boolean }): boolean => readBy(test).every((id) => ids.has(id));
const readsSome = (test: Bound, ids: ReadonlySet<number>): boolean => readBy(test).some((id) => ids.has(id));

function split(tests: Tests, passes: (test: Bound) => boolean): [Bound[], Bound[]] {
  const parts: [Bound[], Bound[]] = [[], []];
  for (const test of tests) parts[passes(test) ? 0 : 1].push(test);
  return parts;
}

/** Values that cost nothing to work out twice. */
const isCheap = (value: Bound): boolean =>
  !someNode(value, (node) => node.kind === 'call' && node.function !== '__field');

const isAlways = (truth: boolean, test: Bound): boolean =>
  isCallOf(test, 'not') ? isAlways(!truth, test.args[0]) : test.kind === 'constant' && test.value === truth;

/** The tests go as far as the assignments that they read. The other assignments move after them. */
function throughCompute({ input, assignments }: Compute, given: Tests): Relation {
  if (given.length === 0 || assignments.some(({ value }) => isVolatile(value)))
    return filterOver(computeOver(push(input, []), assignments), given);
  const cheap = new Map<number, Bound>();
  for (const { attribute, value } of assignments) {
    const whole = isCheap(value) && substitute(value, cheap);
    if (whole) cheap.set(attribute.id, whole);
  }
  const assigned = new Set(assignments.map(({ attribute }) => attribute.id));
  const [staying, passing] = split(
    given.map((test) => substitute(test, cheap)).filter((test) => !isAlways(true, test)),
    (test) => readsSome(test, assigned),
  );
  const [before, after] = splitAssignments(assignments, idsReadBy(staying));
  return computeOver(filterOver(computeOver(push(input, passing), before), staying), after);
}

function throughJoin(join: Join, given: Tests): Relation {
  const { type } = join;
  const right = new Set(idsOf(join.rightColumns));
  const isLeft = (test: Bound): boolean =>
    !readsSome(test, right) && !(join.mark && readBy(test).includes(join.mark.id));
  const isRight = (test: Bound): boolean => readsSome(test, right) && readsOnly(test, right);
  // A test after the join may go to a side whose rows are never padded; a condition, to one whose rows may be dropped.
  const [leftTests, others] = split(given, (test) => type !== 'right' && type !== 'full' && isLeft(test));
  const [rightTests, staying] = split(others, (test) => (type === 'inner' || type === 'right') && isRight(test));
  const [leftConditions, rest] = split(
    join.conditions,
    (test) => ['inner', 'semi', 'right'].includes(type) && isLeft(test),
  );
  const [rightConditions, conditions] = split(rest, (test) => type !== 'right' && type !== 'full' && isRight(test));
  const input = push(join.input, [...leftConditions, ...leftTests]);
  const node = { ...join, input, right: push(join.right, [...rightConditions, ...rightTests]), conditions };
  return type === 'inner' ? { ...node, conditions: [...conditions, ...staying] } : filterOver(node, staying);
}

/** Passes on the tests that `passes` allows, and applies the others to the node's output. */
function through(
  node: Relation,
  tests: Tests,
  passes: (test: Bound) => boolean,
  translate = (test: Bound): Bound => test,
): Relation {
  const [passing, staying] = split(tests, passes);
  return filterOver(
    mapInputs(node, (input) => push(input, passing.map(translate))),
    staying,
  );
}

function push(node: Relation, tests: Tests): Relation {
  switch (node.kind) {
    case 'filter':
      if (!isVolatile(node.condition)) return push(node.input, [...conjunctsOf(node.condition), ...tests]);
      return through(node, tests, () => false);
    case 'compute':
      return throughCompute(node, tests);
    case 'join':
      return throughJoin(node, tests);
    case 'generate': {
      const generated = new Set(idsOf(generatedBy(node)));
      return through(node, tests, (test) => !readsSome(test, generated) && !isVolatile(node.call));
    }
    case 'aggregate': {
      const keys = new Map(
        node.keys.flatMap(({ attribute, value }) => (isCheap(value) ? [[attribute.id, value] as const] : [])),
      );
      return through(
        node,
        tests,
        (test) => keys.size > 0 && readsOnly(test, keys),
        (test) => substitute(test, keys),
      );
    }
    case 'window': {
      const keys = new Set(node.partitionBy.flatMap((key) => (key.kind === 'reference' ? [key.id] : [])));
      return through(node, tests, (test) => readsOnly(test, keys));
    }
    case 'union': {
      const branches = node.branches.map(({ input, ids }) => {
        const columns = new Map(node.columns.map((column, i) => [column.id, referenceTo({ ...column, id: ids[i] })]));
        return {
          ids,
          input: push(
            input,
            tests.map((test) => substitute(test, columns)),
          ),
        };
      });
      return { ...node, branches };
    }
    case 'sort':
      return through(node, tests, () => true);
    case 'limit':
    case 'scan':
      return through(node, tests, () => false);
  }
}

/**
 * Moves each test as near to the scans as it can go, and makes tests across an inner join its conditions.
 *
 *   filter(id = 1 AND x > 0) over explode(a) AS x  →  filter(x > 0) over explode(a) over filter(id = 1)
 *
 * Tests keep their order, since one may guard the next. None passes a limit or a random value.
 */
export const pushFilters = (relation: Relation): Relation => push(relation, []);
