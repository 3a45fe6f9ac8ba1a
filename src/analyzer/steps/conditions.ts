import { analysisError, type SparkError } from '../../errors/errors.js';
import type { Bound } from '../../plan/bound.js';
import { typeName } from '../../types/type-names.js';
import { holds } from '../deferred.js';

/** Checks what stands in WHERE, HAVING or ON. */
export function asCondition(bound: Bound, clause: string): Bound {
  if (holds(bound, 'window')) {
    throw analysisError(
      'WINDOW_FUNCTION_NOT_ALLOWED_IN_CLAUSE',
      `${clause} cannot hold a window function. Select it as a column first, then filter on that.`,
    );
  }
  return asBoolean(bound, clause);
}

export function asBoolean(bound: Bound, clause: string): Bound {
  if (bound.type.kind === 'boolean') return bound;
  const condition = clause === 'ON' ? 'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE' : 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN';
  throw analysisError(condition, `${clause} needs a condition, but ${bound.label} is ${typeName(bound.type)}.`);
}

/** For `max(total)` in HAVING or ORDER BY, where `total` is made by the same aggregation. */
export const aggregatedAlias = ({ label }: Bound): SparkError =>
  analysisError(
    'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT',
    `\`${label}\` exists only after the aggregation, so none of its aggregates can read it.`,
  );

/** For a column that HAVING or ORDER BY reads, but that the aggregation has dropped. */
export const lostInAggregation = ({ label }: Bound): SparkError =>
  analysisError(
    'UNRESOLVED_COLUMN.WITH_SUGGESTION',
    `There is no column \`${label}\` after the aggregation. Group by it, or put it inside an aggregate.`,
  );
