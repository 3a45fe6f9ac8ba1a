import { type Join, mapInputs, type Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { Estimator } from './estimates/estimator.js';
import { canHoldLeft, costOfJoin } from './join-order/costs.js';
import { isJoinTree, JoinGraph, mirrored } from './join-order/graph.js';
import { rebuilt } from './join-order/rebuild.js';
import { bestOrder } from './join-order/search.js';
import { Planner } from './join-order/steps.js';

/**
 * Chooses the order of joins, and the side that each one holds, by what they are estimated to cost.
 *
 *   (days × shops) join sales on both keys  →  (sales join days) join shops
 *   shops left join sales                   →  sales right join shops
 *
 * Joins that cost little as written stay so, and keep the order of their rows. A test that may fail waits for all the
 * tables that were tied to its own before it. Nothing moves past a full join, or past anything that draws.
 */
export function orderJoins(relation: Relation, settings: Settings): Relation {
  const estimator = new Estimator(settings);
  function isCheap(joins: readonly Join[]): boolean {
    let cost = 0;
    return joins.every((join) => (cost += costOfJoin(join, estimator)) < settings.leastJoinCost);
  }

  function order(node: Relation): Relation {
    if (node.kind !== 'compute' && isJoinTree(node)) {
      const graph = new JoinGraph(node, order);
      if (graph.isFixed || isCheap(graph.writtenJoins)) return graph.written;
      const planner = new Planner(graph, estimator);
      const tables = graph.tables.map((table) => planner.first(table));
      return rebuilt(bestOrder(tables, planner), graph);
    }
    const ordered = mapInputs(node, order);
    if (ordered.kind !== 'join' || isCheap([ordered]) || !canHoldLeft(ordered)) return ordered;
    const swapped = mirrored(ordered);
    return costOfJoin(swapped, estimator) < costOfJoin(ordered, estimator) ? swapped : ordered;
  }
  return order(relation);
}
