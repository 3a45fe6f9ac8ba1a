import { inputRelationsOf, type Relation } from '../../plan/relation.js';
import { bytesOfChunks } from '../../vector/size.js';

/** A rough upper guess at a relation's bytes. */
export function sizeOf(node: Relation): number {
  if (node.kind === 'scan') return node.source.bytes?.() ?? bytesOfChunks(node.source.chunks?.() ?? []);
  if (node.kind === 'aggregate' || (node.kind === 'limit' && node.count !== Infinity)) return sizeOf(node.input) / 100;
  return inputRelationsOf(node).reduce((sum, input) => sum + sizeOf(input), 0);
}
