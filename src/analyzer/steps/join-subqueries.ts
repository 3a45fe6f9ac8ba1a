import { analysisError } from '../../errors/errors.js';
import { type Bound, referenceTo } from '../../plan/bound.js';
import { inputsOf, isVolatile, replaceIn } from '../../plan/bound-tree.js';
import { idsOf, type Join, type Relation } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { deferredIn, holds } from '../deferred.js';
import { Pipeline } from '../pipeline.js';

/** Whether columns are known to have one value in all rows, having been selected as constants. */
function areConstant(columns: Iterable<number>, relation: Relation): boolean {
  const ids = new Set(columns);
  for (let node = relation; ids.size > 0; node = node.input) {
    if (node.kind === 'scan' || node.kind === 'union') return false;
    const assignments = node.kind === 'compute' ? node.assignments : node.kind === 'aggregate' ? node.keys : [];
    for (const { attribute, value } of assignments.toReversed()) {
      if (!ids.delete(attribute.id)) continue;
      if (isVolatile(value)) return false;
      inputsOf(value, ids);
    }
    if (node.kind !== 'join') continue;
    const { type } = node;
    const onRight = idsOf(node.rightColumns).filter((id) => ids.delete(id));
    const isPadded =
      (onRight.length > 0 && type !== 'inner' && type !== 'right') ||
      (ids.size > 0 && (type === 'right' || type === 'full'));
    if (isPadded || !areConstant(onRight, node.right)) return false;
  }
  return true;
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

  const isConstant = (bound: Bound, { relation }: typeof left): boolean => areConstant(inputsOf(bound), relation);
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
