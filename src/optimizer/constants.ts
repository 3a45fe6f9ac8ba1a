import { SparkError } from '../errors/errors.js';
import { evaluateConstant } from '../expressions/evaluate.js';
import type { Bound } from '../plan/bound.js';
import { isFoldable, someNode } from '../plan/bound-tree.js';
import type { Settings } from '../settings/settings.js';
import type { Value } from '../values/value.js';

/** The value of an expression that reads no column, unless working it out fails. */
export function constantOf(bound: Bound, settings: Settings): Value | undefined {
  if (bound.kind === 'constant') return bound.value;
  try {
    return isFoldable(bound) ? evaluateConstant(bound, settings) : undefined;
  } catch (error) {
    // The query itself raises it, if any row comes.
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/** The same, but no function of the user's is called. */
export const builtInConstantOf = (bound: Bound, settings: Settings): Value | undefined =>
  someNode(bound, (node) => node.kind === 'call' && node.definition !== undefined)
    ? undefined
    : constantOf(bound, settings);
