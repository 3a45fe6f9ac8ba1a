import { analysisError, type SparkError } from '../../errors/errors.js';
import { castTo } from '../../functions/core/bind.js';
import type { Bound } from '../../plan/bound.js';
import { BOOLEAN } from '../../types/data-type.js';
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
  if (bound.type.kind === 'boolean' || bound.type.kind === 'void') return castTo(bound, BOOLEAN);
  const condition = clause === 'ON' ? 'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE' : 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN';
  throw analysisError(condition, `${clause} needs a condition, but ${bound.label} is ${typeName(bound.type)}.`);
}

/** For a column that HAVING or ORDER BY reads, but that the aggregation has dropped. */
export const lostInAggregation = ({ label }: Bound): SparkError =>
  analysisError(
    'UNRESOLVED_COLUMN.WITH_SUGGESTION',
    `There is no column \`${label}\` after the aggregation. Group by it, or put it inside an aggregate.`,
  );
