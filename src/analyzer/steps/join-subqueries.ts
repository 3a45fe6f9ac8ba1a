import { analysisError } from '../../errors/errors.js';
import { type Bound, referenceTo } from '../../plan/bound.js';
import { inputsOf, isVolatile, replaceIn } from '../../plan/bound-tree.js';
import { generatedBy, idsOf, type Join, type Relation } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { deferredIn, holds } from '../deferred.js';
import { Pipeline } from '../pipeline.js';

/** Whether a column is known to have one value in all rows, having been selected as a constant. */
function isConstantColumn(id: number, node: Relation): boolean {
  if (node.kind === 'scan' || node.kind === 'union') return false;
  if (node.kind === 'compute' || node.kind === 'aggregate') {
    const made = (node.kind === 'compute' ? node.assignments : node.keys).find(({ attribute }) => attribute.id === id);
    const below = node.kind === 'compute' ? node : node.input;
    if (made)
      return !isVolatile(made.value) && [...inputsOf(made.value)].every((read) => isConstantColumn(read, below));
  }
  if (node.kind === 'join') {
    const isRight = idsOf(node.rightColumns).includes(id);
    const isPadded =
      node.type === 'full' || (isRight ? node.type !== 'inner' && node.type !== 'right' : node.type === 'right');
    return !isPadded && isConstantColumn(id, isRight ? node.right : node.input);
  }
  return !(node.kind === 'generate' && idsOf(generatedBy(node)).includes(id)) && isConstantColumn(id, node.input);
}

/**
 * An outer, semi or anti join on `tests`, with each subquery in them computed on the one side that it reads.
 *
 * Whether `IN` can be null follows Spark. A test of a side whose rows may be dropped acts as it would in WHERE. In any
 * other, `IN` is null as the standard has it if it compares a constant, and false in place of null if a column.
 */
export function withSubqueriesLifted(join: Join, tests: readonly Bound[], settings: Settings): Join {
  const rightColumns = [...join.rightColumns];
  const [left, right] = [join.input, join.right].map((relation) => ({
    relation,
    pipeline: new Pipeline(relation, settings),
  }));
  const sidesOf = (bound: Bound) => [
    ...new Set([...inputsOf(bound)].map((id) => (idsOf(rightColumns).includes(id) ? right : left))),
  ];
  const droppable = [
    ...(join.type === 'semi' || join.type === 'right' ? [left] : []),
    ...(join.type === 'right' || join.type === 'full' ? [] : [right]),
  ];

  const isConstant = (bound: Bound, { relation }: typeof left): boolean =>
    [...inputsOf(bound)].every((id) => isConstantColumn(id, relation));
  function columnOn(side: typeof left, value: Bound): Bound {
    const attribute = side.pipeline.column(value);
    if (side === right) rightColumns.push(attribute);
    return referenceTo(attribute);
  }

  function lift(node: Bound): Bound | undefined {
    const deferred = deferredIn(node);
    if (deferred?.kind !== 'subquery') return undefined;
    const [side = left, other] = sidesOf(node);
    if (other) {
      throw analysisError(
        'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION',
        'A subquery in the condition of an outer join can read only one side of it.',
      );
    }
    const keepsNull = deferred.parameters.length === 0 && isConstant(node, side);
    return columnOn(side, keepsNull ? side.pipeline.ready(node, 'part of a test') : node);
  }

  const conditions = tests.flatMap((test) => {
    const [side = left, other] = sidesOf(test);
    // A test of constants counts as one of the left side.
    const isFilter = droppable.includes(side) || (droppable.includes(left) && isConstant(test, side));
    if (!holds(test, 'subquery') || other || !isFilter) return [replaceIn(test, lift)];
    return [columnOn(side, side.pipeline.ready(test, 'test'))];
  });
  return {
    ...join,
    conditions: [...join.conditions, ...conditions],
    rightColumns,
    input: left.pipeline.relation,
    right: right.pipeline.relation,
  };
}
