import { idsOf, inputRelationsOf, type Join, readBy, type Relation } from '../../plan/relation.js';
import type { Wanted } from '../execution.js';
import { bytesOfChunks } from '../../vector/size.js';

const MIRRORED = { inner: 'inner', left: 'right', right: 'left', full: 'full' } as const;
/** Below this, the rows keep the order of the left side, which is worth more than the memory. */
const LARGE_SIDE_BYTES = 64 << 20;

/** A rough upper guess at a relation's bytes. */
export function sizeOf(node: Relation): number {
  if (node.kind === 'scan') return node.source.bytes?.() ?? bytesOfChunks(node.source.chunks?.() ?? []);
  if (node.kind === 'aggregate' || (node.kind === 'limit' && node.count !== Infinity)) return sizeOf(node.input) / 100;
  return inputRelationsOf(node).reduce((sum, input) => sum + sizeOf(input), 0);
}

/** The join with its sides swapped, if its right side is large and far larger than its left. */
export function withSmallerSideHeld(node: Join, wanted: Wanted): Join {
  const { type, input, right, leftColumns, rightColumns } = node;
  if (!leftColumns || !(type in MIRRORED) || sizeOf(right) < Math.max(LARGE_SIDE_BYTES, 8 * sizeOf(input))) return node;
  const known = new Set(idsOf([...leftColumns, ...rightColumns]));
  if (![...readBy(node, new Set(wanted))].every((id) => known.has(id))) return node;
  return {
    ...node,
    type: MIRRORED[type as keyof typeof MIRRORED],
    input: right,
    right: input,
    leftColumns: rightColumns,
    rightColumns: leftColumns,
  };
}
