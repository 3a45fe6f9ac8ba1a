import { isUnrepeatable, isVolatile, someNode } from '../../plan/bound-tree.js';
import { expressionsOf, inputRelationsOf, type Relation } from '../../plan/relation.js';
import type { Estimator } from '../estimates/estimator.js';
import { DEAR, expressionCost } from '../expression-cost.js';
import { hasFewRows } from '../few-rows.js';
import { isFileName } from '../file-names.js';

/** A part of a query that would be run more than once. */
export interface RepeatedPart {
  readonly relation: Relation;
  /** Whether it is run once whatever that costs. */
  readonly isForced: boolean;
}

/** Past this many nodes, planning a part for each of its readers is itself too dear. */
const MOST_NODES = 500;
/** The query is simplified again for each part that turns out not to pay. */
const MOST_TRIALS = 32;

/** What holds of a node or of any beneath it. */
interface Traits {
  readonly nodes: number;
  readonly isLarge: boolean;
  /** Whether it does more than read, pick and rename, above any part with readers of its own. */
  readonly works: boolean;
  /** Whether the order of its rows may depend on what its reader wants of them. */
  readonly reorders: boolean;
  /** Whether a second run may give other values. A seed repeats itself only for rows in the same order. */
  readonly varies: boolean;
}

function traitsOf(node: Relation, inputs: readonly Traits[], estimator: Estimator): Traits {
  const below = (trait: keyof Traits): boolean => inputs.some((input) => input[trait]);
  const expressions = expressionsOf(node);
  const draws = expressions.filter(isVolatile);
  const reorders = below('reorders') || ['join', 'aggregate', 'window'].includes(node.kind);
  return {
    nodes: inputs.reduce((sum, { nodes }) => sum + nodes, 1),
    isLarge: node.kind === 'scan' ? estimator.settings.optimize && !hasFewRows(node, estimator) : below('isLarge'),
    works:
      below('works') ||
      !['scan', 'filter', 'compute', 'limit', 'union'].includes(node.kind) ||
      expressions.some((bound) => expressionCost(bound) >= DEAR),
    reorders,
    varies: below('varies') || draws.some(isUnrepeatable) || (draws.length > 0 && reorders),
  };
}

/**
 * The parts that may be worth running once, each before those inside it: whatever has several readers and, in case that
 * gives too many rows to keep, the aggregations beneath.
 */
export function repeatedParts(firsts: ReadonlyMap<Relation, Relation>, estimator: Estimator): RepeatedPart[] {
  const nodes = [...new Set(firsts.values())];
  const inputsOf = (node: Relation): Relation[] => inputRelationsOf(node).map((input) => firsts.get(input) as Relation);
  const readers = new Map<Relation, number>();
  for (const input of nodes.flatMap(inputsOf)) readers.set(input, (readers.get(input) ?? 0) + 1);
  const hasReaders = (node: Relation): boolean => (readers.get(node) ?? 0) > 1;
  const traits = new Map<Relation, Traits>();
  for (const node of nodes) {
    const below = inputsOf(node).map((input): Traits => {
      const own = traits.get(input) as Traits;
      return hasReaders(input) ? { ...own, works: false } : own;
    });
    traits.set(node, traitsOf(node, below, estimator));
  }
  // Kept rows no longer know their files.
  const isOptional =
    estimator.settings.optimize &&
    !nodes.some((node) => expressionsOf(node).some((bound) => someNode(bound, isFileName)));
  const beneathRepeats = new Set<Relation>();
  let trials = 0;
  return nodes.reverse().flatMap((relation) => {
    const { nodes: size, isLarge, works, reorders, varies } = traits.get(relation) as Traits;
    if (!hasReaders(relation) && !beneathRepeats.has(relation)) return [];
    for (const input of inputsOf(relation)) beneathRepeats.add(input);
    // Each reader of a limit must get the same rows, whichever they are.
    const picksRows = estimator.settings.optimize && relation.kind === 'limit' && reorders;
    const isForced = picksRows || (hasReaders(relation) && (varies || (isOptional && size > MOST_NODES)));
    const mayPay =
      isOptional && isLarge && works && size <= MOST_NODES && (hasReaders(relation) || relation.kind === 'aggregate');
    return isForced || (mayPay && trials++ < MOST_TRIALS) ? [{ relation, isForced }] : [];
  });
}
