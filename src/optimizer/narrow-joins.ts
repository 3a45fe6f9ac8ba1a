import { type Bound, FALSE, TRUE } from '../plan/bound.js';
import { isVolatile, readsAny } from '../plan/bound-tree.js';
import { equalitiesOf } from '../plan/join-keys.js';
import { isCallOf } from '../plan/logic.js';
import { computeOver, idsOf, type Join, mapInputs, type Relation } from '../plan/relation.js';
import { isUniqueBy } from './unique-rows.js';

/** Functions that give null if any argument is null. */
const STRICT = [
  ...['=', '<', '<=', '>', '>=', 'not', 'like', 'cast', '__field', 'negative', 'abs', 'round', 'substring', 'substr'],
  ...['__add', '__subtract', '__multiply', '__divide', '__remainder', 'upper', 'lower', 'year', 'month', 'date_add'],
];

/** The columns of which one null makes the value null. */
function nullingInputsOf(value: Bound): number[] {
  if (value.kind === 'reference') return [value.id];
  if (value.kind !== 'call' || value.definition) return [];
  if (value.function === 'in') return nullingInputsOf(value.args[0]);
  return STRICT.includes(value.function) ? value.args.flatMap(nullingInputsOf) : [];
}

/** Whether a row fails the test if all the `padded` columns are null. */
function rejects(test: Bound, padded: ReadonlySet<number>): boolean {
  if (isCallOf(test, 'and')) return test.args.some((arg) => rejects(arg, padded));
  if (isCallOf(test, 'or')) return test.args.every((arg) => rejects(arg, padded));
  const isNotNull = isCallOf(test, 'not') && isCallOf(test.args[0], 'isnull') ? test.args[0] : test;
  const isSpelledOut = isNotNull !== test || isCallOf(test, 'isnotnull');
  const value = isSpelledOut && isNotNull.kind === 'call' ? isNotNull.args[0] : test;
  return nullingInputsOf(value).some((id) => padded.has(id));
}

/** What will become of a relation's rows: the tests that they must pass, and the values made of them on the way. */
interface Above {
  readonly tests: readonly Bound[];
  readonly values: readonly { readonly id: number; readonly nulledBy: readonly number[] }[];
}

const NOTHING: Above = { tests: [], values: [] };

function dropsPadding({ tests, values }: Above, ids: readonly number[]): boolean {
  const padded = new Set(ids);
  for (const { id, nulledBy } of values) if (nulledBy.some((input) => padded.has(input))) padded.add(id);
  return tests.some((test) => rejects(test, padded));
}

function typeOf(join: Join, above: Above): Join['type'] {
  const isLookup = (): boolean =>
    isUniqueBy(
      join.right,
      equalitiesOf(join).map(({ right }) => right),
    );
  const type = join.type === 'single' && isLookup() ? 'left' : join.type;
  if (type !== 'left' && type !== 'right' && type !== 'full') return type;
  const keepsLeft = type !== 'right' && !dropsPadding(above, idsOf(join.rightColumns));
  const keepsRight = type !== 'left' && !dropsPadding(above, idsOf(join.leftColumns ?? []));
  return keepsLeft ? (keepsRight ? 'full' : 'left') : keepsRight ? 'right' : 'inner';
}

/** What the tests require of a mark, if they settle it. */
function requiredMark({ mark }: Join, { tests }: Above): boolean | undefined {
  const isMark = (test: Bound): boolean => test.kind === 'reference' && test.id === mark?.id;
  if (tests.some(isMark)) return true;
  return tests.some((test) => isCallOf(test, 'not') && isMark(test.args[0])) ? false : undefined;
}

function narrowJoin(join: Join, above: Above): Relation {
  const required = join.mark && requiredMark(join, above);
  if (join.mark && required !== undefined) {
    const narrowed = narrowJoin({ ...join, type: required ? 'semi' : 'anti', mark: undefined }, above);
    return computeOver(narrowed, [{ attribute: join.mark, value: required ? TRUE : FALSE }]);
  }
  const type = typeOf(join, above);
  const aboveSide = (passesTests: boolean, mustMatch: boolean): Above => ({
    tests: [...(mustMatch ? join.conditions : []), ...(passesTests ? above.tests : [])],
    values: above.values,
  });
  const keepsRight = type === 'right' || type === 'full';
  const input = narrow(join.input, aboveSide(!keepsRight, ['inner', 'semi', 'right'].includes(type)));
  const right = narrow(join.right, aboveSide(type === 'inner' || type === 'right', !keepsRight));
  const rightIds = new Set(idsOf(join.rightColumns));
  const asksForAnyRow =
    ['semi', 'anti', 'mark'].includes(type) && !join.conditions.some((test) => readsAny(test, rightIds));
  return { ...join, type, input, right: asksForAnyRow ? { kind: 'limit', input: right, offset: 0, count: 1 } : right };
}

function narrow(node: Relation, above: Above): Relation {
  switch (node.kind) {
    case 'join':
      return narrowJoin(node, above);
    case 'filter': {
      const tests = [node.condition, ...above.tests];
      return { ...node, input: narrow(node.input, isVolatile(node.condition) ? NOTHING : { ...above, tests }) };
    }
    case 'compute': {
      if (node.assignments.some(({ value }) => isVolatile(value))) break;
      const values = node.assignments.map(({ attribute, value }) => ({
        id: attribute.id,
        nulledBy: nullingInputsOf(value),
      }));
      return { ...node, input: narrow(node.input, { ...above, values: [...values, ...above.values] }) };
    }
  }
  return mapInputs(node, (input) => narrow(input, NOTHING));
}

/**
 * Gives each join the plainest type that does its work, since plainer joins can be moved and filtered more freely.
 *
 *   filter(b.x > 0) over a left join b       →  filter(b.x > 0) over a inner join b
 *   filter(NOT mark) over a mark join b      →  a anti join b
 *   a single join (b grouped by k) on k      →  a left join (b grouped by k) on k
 *   a semi join b, with no condition on b    →  a semi join (limit 1 over b)
 *
 * It looks through nothing that draws, which would then draw for other rows.
 */
export const narrowJoins = (relation: Relation): Relation => narrow(relation, NOTHING);
