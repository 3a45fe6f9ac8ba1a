import type { Bound } from '../../plan/bound.js';
import { keyOf } from '../../plan/bound-tree.js';
import {
  allColumnsOf,
  expressionsOf,
  idsOf,
  inputRelationsOf,
  mapInputs,
  nodesOf,
  type Relation,
  withStackMerged,
} from '../../plan/relation.js';

/** `change` from the root down, once for a node that several others read, which thus stays one node. */
export function mapOnce(root: Relation, change: (node: Relation) => Relation): Relation {
  const changed = new Map<Relation, Relation>();
  function visit(node: Relation): Relation {
    let result = changed.get(node);
    if (!result) changed.set(node, (result = mapInputs(change(node), visit)));
    return result;
  }
  return visit(root);
}

/** Like `mergeComputes`, but a node with several readers stays one node. */
export function withStacksMerged(root: Relation): Relation {
  const seen = new Set<Relation>();
  const inputs = nodesOf(root).flatMap(inputRelationsOf);
  const shared = new Set(inputs.filter((node) => seen.has(node) || !seen.add(node)));
  return mapOnce(root, (node) => withStackMerged(node, (below) => shared.has(below)));
}

/** What sets a node apart, besides its inputs and its expressions. */
function optionsOf(node: Relation): unknown {
  switch (node.kind) {
    case 'compute':
      return node.assignments.length;
    case 'generate':
      return [node.call.function, node.outer, Boolean(node.position), node.columns.length];
    case 'aggregate':
      return [node.keys.length, node.measures.map(({ call, filter }) => [keyOfCall(call), Boolean(filter)])];
    case 'window':
      return [
        node.partitionBy.length,
        node.orderBy.map(({ descending, nullsFirst }) => [descending, nullsFirst]),
        node.measures.map(({ call, filter, frame: { unit, start, end } }) => [
          keyOfCall(call),
          Boolean(filter),
          [unit, start, end].map((edge) => (typeof edge === 'object' ? 'value' : edge)),
        ]),
      ];
    case 'sort':
      return node.keys.map(({ descending, nullsFirst }) => [descending, nullsFirst]);
    case 'limit':
      return [node.offset, node.count, node.fromEnd];
    case 'join':
      return [node.type, node.rightColumns.length, node.conditions.length];
    case 'union':
      return node.columns.length;
    default:
      return undefined;
  }
}

const keyOfCall = (call: Extract<Bound, { kind: 'call' }>): string => call.args.length + keyOf({ ...call, args: [] });

/** The node's expressions and the columns that it picks, with each column known by its place in the inputs. */
function contentOf(node: Relation): string {
  const inputs = inputRelationsOf(node).map((input) => idsOf(allColumnsOf(input)));
  const placesIn = (ids: readonly number[], input: number): string =>
    ids.map((id) => inputs[input].lastIndexOf(id)).join();
  if (node.kind === 'scan') return '';
  if (node.kind === 'union') return node.branches.map(({ ids }, i) => placesIn(ids, i)).join(';');
  const added = node.kind === 'compute' ? node.assignments.map(({ attribute }) => attribute) : [];
  const right = node.kind === 'join' ? idsOf(node.rightColumns) : [];
  // The first place of an id counts, and a later column hides an earlier one.
  const ids = [...inputs[0], ...idsOf(added), ...right].reverse();
  return [placesIn(right, 1), ...expressionsOf(node).map((bound) => keyOf(bound, ids))].join(';');
}

/**
 * Maps each node to the first that gives the same rows, in the same columns by place, whatever their ids. A node comes
 * after its inputs.
 */
export function equalPlansIn(root: Relation): Map<Relation, Relation> {
  const firsts = new Map<Relation, Relation>();
  const numbers = new Map<object, number>();
  const numberOf = (item: object): number => numbers.get(item) ?? numbers.set(item, numbers.size).size - 1;
  /** Contents cost more than shapes, so they are worked out only once a shape has come twice. */
  const shapes = new Map<string, Relation | Map<string, Relation>>();
  function firstLike(node: Relation): Relation {
    const inputs = node.kind === 'scan' ? [node.source] : inputRelationsOf(node).map(firstOf);
    const shape = JSON.stringify([node.kind, inputs.map(numberOf), optionsOf(node)]);
    const known = shapes.get(shape);
    if (!known) return (shapes.set(shape, node), node);
    const byContent = known instanceof Map ? known : new Map([[contentOf(known), known]]);
    const content = contentOf(node);
    const first = byContent.get(content) ?? node;
    shapes.set(shape, byContent.set(content, first));
    return first;
  }
  function firstOf(node: Relation): Relation {
    let first = firsts.get(node);
    if (!first) firsts.set(node, (first = firstLike(node)));
    return first;
  }
  firstOf(root);
  return firsts;
}
