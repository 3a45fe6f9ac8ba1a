import { analysisError, type SparkError } from '../../errors/errors.js';
import { requireOrderable } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';

/** How many of a call's last arguments are the keys of its WITHIN GROUP. */
export const keyCount = ({ modifiers }: Call): number => modifiers.order?.length ?? 0;

export const withinGroupError = ({ name }: Call, kind: string, problem: string): SparkError =>
  analysisError(`INVALID_WITHIN_GROUP_EXPRESSION.${kind}`, `${name} ${problem}.`);

export function refuseDistinct(call: Call): void {
  if (call.modifiers.distinct) throw withinGroupError(call, 'DISTINCT_UNSUPPORTED', 'does not take DISTINCT');
}

/** For the functions that aggregate the key itself. */
export function requireOneKey(call: Call): void {
  const count = keyCount(call);
  if (count === 0) throw withinGroupError(call, 'WITHIN_GROUP_MISSING', 'needs WITHIN GROUP (ORDER BY …)');
  if (count > 1) throw withinGroupError(call, 'WRONG_NUM_ORDERINGS', `takes one key in WITHIN GROUP, not ${count}`);
  requireOrderable(call, call.types[call.types.length - 1]);
}

export const withinGroupLabel = (head: string, keys: string): string => `${head} WITHIN GROUP (ORDER BY ${keys})`;
