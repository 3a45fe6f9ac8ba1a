// Takes nested rows apart into columns, each with its values and Parquet's two kinds of level.
import { metadataSize } from '../../../values/variant.js';
import { allocate, allocateToFill } from '../../../vector/allocate.js';
import { flat, take } from '../../../vector/gather.js';
import { elementsOf } from '../../../vector/nested.js';
import { rowsWhere, validityOf } from '../../../vector/nulls.js';
import {
  bytesVector,
  type BytesVector,
  type ListVector,
  selectionOf,
  type StructVector,
  type Validity,
  type Vector,
} from '../../../vector/vector.js';
import { type Levels, OPEN, type PendingColumn } from './pending.js';
import type { Node } from './schema.js';

/**
 * Closes at `level` the open slots whose rows are null.
 *
 *   definitions [open, 0, open], valid [1, 0], level 1  →  [open, 0, 1]
 */
function withNulls({ slots, definitions, repetitions }: Levels, valid: Uint8Array, level: number): Levels {
  const closed = allocateToFill(Uint8Array, slots);
  if (!definitions) for (let slot = 0; slot < slots; slot++) closed[slot] = level | -valid[slot];
  else {
    for (let slot = 0, row = 0; slot < slots; slot++)
      closed[slot] = definitions[slot] === OPEN ? level | -valid[row++] : definitions[slot];
  }
  return { slots, definitions: closed, repetitions };
}

/**
 * Gives each element of a list an open slot. A list with none keeps its own, closed.
 *
 *   [[a, b], null, []]  →  definitions [open, open, 0, 1], repetitions [0, 1, 0, 0]
 */
function withElements({ slots, definitions, repetitions }: Levels, list: ListVector, node: Node): Levels {
  const { offsets, valid, length } = list;
  const most = slots + offsets[length] - offsets[0];
  const newDefinitions = allocateToFill(Uint8Array, most).fill(OPEN);
  const newRepetitions = allocateToFill(Uint8Array, most).fill(node.repetition + 1);
  const nullLevel = node.definition - 1;
  let end = 0;
  for (let slot = 0, row = 0; slot < slots; slot++) {
    newRepetitions[end] = repetitions ? repetitions[slot] : 0;
    if (definitions && definitions[slot] !== OPEN) {
      newDefinitions[end++] = definitions[slot];
      continue;
    }
    const size = offsets[row + 1] - offsets[row];
    const hasElements = -size >> 31;
    newDefinitions[end] = (nullLevel + (valid ? valid[row] : 1)) | hasElements;
    end += size + 1 + hasElements;
    row++;
  }
  return { slots: end, definitions: newDefinitions.subarray(0, end), repetitions: newRepetitions.subarray(0, end) };
}

/** The values and the metadata of variants that are not null. They lie by turns in one buffer. */
function partsOfVariants({ offsets, data, length }: BytesVector): Vector[] {
  const cuts = allocateToFill(Int32Array, 2 * length + 1);
  const [values, metadata] = [allocateToFill(Int32Array, length), allocateToFill(Int32Array, length)];
  for (let row = 0; row < length; row++) {
    cuts[(metadata[row] = 2 * row)] = offsets[row];
    cuts[(values[row] = 2 * row + 1)] = Math.min(offsets[row] + metadataSize(data, offsets[row]), offsets[row + 1]);
  }
  cuts[2 * length] = offsets[length];
  return [values, metadata].map((rows) => flat(take(bytesVector(cuts, data), selectionOf(rows))));
}

function nullsOf(vector: Vector, { type, isOptional }: Node): Validity {
  if (!isOptional) return null;
  const valid = type.kind === 'void' ? allocate(Uint8Array, vector.length) : validityOf(vector);
  return valid?.includes(0) ? valid : null;
}

/** Adds a vector to the columns under its node. It has a row for each open slot. */
export function shred(node: Node, vector: Vector, levels: Levels, columns: readonly PendingColumn[]): void {
  if (node.kind === 'parent' && (node.type.kind === 'array' || node.type.kind === 'map')) {
    const list = flat<ListVector>(vector);
    return shred(node.children[0], elementsOf(list), withElements(levels, list, node), columns);
  }
  const valid = nullsOf(vector, node);
  const present = valid ? take(vector, rowsWhere(valid)) : vector;
  const below = valid ? withNulls(levels, valid, node.definition - 1) : levels;
  if (node.kind === 'column') return columns[node.index].add(below, present);
  const parts = node.type.kind === 'variant' ? partsOfVariants(flat(present)) : flat<StructVector>(present).children;
  node.children.forEach((child, i) => shred(child, parts[i], below, columns));
}
