import { typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import { type Generate, generatedBy, idsOf } from '../../plan/relation.js';
import { naming } from '../../plan/written.js';
import { allocate, checkedSize } from '../../vector/allocate.js';
import { type Batch, mapColumns, sliceRows } from '../../vector/batch.js';
import { take } from '../../vector/gather.js';
import { fieldOf, parentsOf, positionsOf } from '../../vector/nested.js';
import { addRowBytes, mostRowBytes } from '../../vector/size.js';
import { slice } from '../../vector/slice.js';
import {
  fixedVector,
  listVector,
  type ListVector,
  selectionOf,
  type Validity,
  type Vector,
} from '../../vector/vector.js';
import { rangesWithinBytes, withinBytes } from '../batch-bytes.js';
import { BATCH_BYTES, type Wanted } from '../execution.js';
import { type Step } from '../flow.js';
import { Pace } from '../pace.js';
import { defineRecipe } from '../recipe.js';

type Generation = Omit<Generate, 'input'>;

/** Elements, with a flag for those that are real where some are fillers. */
interface Elements {
  readonly list: ListVector;
  readonly real: Validity;
}

/**
 * Gives each empty list one null element, for an outer generator.
 *
 *   offsets [0, 2, 2, 5]  →  offsets [0, 2, 3, 6] over elements [0, 1, -1, 2, 3, 4]
 */
function withFillers(list: ListVector): Elements {
  const { offsets, length } = list;
  const padded = allocate(Int32Array, length + 1);
  for (let row = 0; row < length; row++) padded[row + 1] = padded[row] + (offsets[row + 1] - offsets[row] || 1);
  if (padded[length] === offsets[length] - offsets[0]) return { list, real: null };
  const indices = allocate(Int32Array, checkedSize(padded[length]));
  const real = allocate(Uint8Array, indices.length).fill(1);
  for (let row = 0, at = 0; row < length; row++) {
    if (offsets[row] === offsets[row + 1]) {
      indices[at] = -1;
      real[at++] = 0;
    }
    for (let element = offsets[row]; element < offsets[row + 1]; element++) indices[at++] = element;
  }
  return { list: listVector(padded, take(list.child, selectionOf(indices, true))), real };
}

/** The bytes of each row, unless even the widest would stay under `harmless`. */
function rowBytes(vectors: readonly Vector[], length: number, harmless: number): Float64Array | undefined {
  if (vectors.reduce((sum, vector) => sum + mostRowBytes(vector), 0) <= harmless) return undefined;
  const sizes = allocate(Float64Array, length);
  for (const vector of vectors) addRowBytes(vector, sizes);
  return sizes;
}

/** Where a batch that begins at element `start`, in `row`, must end for its parents' bytes. It takes at least one. */
function endWithinBytes(offsets: Int32Array, sizes: Float64Array, row: number, start: number, end: number): number {
  for (let parent = row, room = BATCH_BYTES; offsets[parent] < end; parent++) {
    const first = Math.max(offsets[parent], start);
    const bytes = (Math.min(offsets[parent + 1], end) - first) * sizes[parent];
    if (bytes > room) return Math.max(start + 1, first + Math.floor(room / sizes[parent]));
    room -= bytes;
  }
  return end;
}

/** The row that holds an element. */
function rowOf(offsets: Int32Array, element: number): number {
  let [low, high] = [0, offsets.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] <= element) low = middle;
    else high = middle;
  }
  return low;
}

/** Walks the elements in order, packing short lists together and cutting long ones. Nothing is copied. */
function* unnest(
  { list, real }: Elements,
  parents: Batch,
  node: Generation,
  wanted: Wanted,
  batchSize: number,
): Generator<Batch> {
  const { offsets, child } = list;
  const position = node.position && wanted.has(node.position.id) ? node.position.id : undefined;
  const sizes = rowBytes([...parents.columns.values()], parents.length, BATCH_BYTES / batchSize);
  const last = offsets[list.length];
  for (let start = offsets[0], end: number; start < last; start = end) {
    const row = rowOf(offsets, start);
    end = Math.min(last, start + batchSize);
    if (sizes) end = endWithinBytes(offsets, sizes, row, start, end);
    const columns = new Map<number, Vector>();
    if (parents.columns.size > 0 || position !== undefined) {
      const selection = parentsOf(offsets, start, end, row);
      for (const [id, vector] of parents.columns) columns.set(id, take(vector, selection));
      if (position !== undefined)
        columns.set(
          position,
          fixedVector(positionsOf(offsets, selection.indices, start), real && real.subarray(start, end)),
        );
    }
    const elements = slice(child, start, end);
    node.columns.forEach(({ id }, i) => wanted.has(id) && columns.set(id, fieldOf(elements, i)));
    yield { length: end - start, columns };
  }
}

export const GENERATE = defineRecipe<{ node: Generation; wanted: Wanted }, Step>(
  'generate',
  ({ node, wanted }, { settings }) => {
    const expand = definitionOf<'generator'>(node.call).expand(typedCallOf(node.call, settings));
    const pace = new Pace([node.call], settings);
    const evaluators = node.call.args.map(pace.compile);
    const passed = new Set(wanted);
    const made = idsOf(generatedBy(node)).filter((id) => passed.delete(id));
    return function* (whole): Generator<Batch> {
      for (const batch of pace.cut(whole)) {
        const args = evaluators.map(({ run }) => run(batch));
        const parents = { length: batch.length, columns: mapColumns(batch, passed, (vector) => vector) };
        for (const [start, end] of rangesWithinBytes(
          args.filter((arg) => 'base' in arg),
          batch.length,
        )) {
          const list = naming(node.call, () =>
            expand(
              args.map((arg) => slice(arg, start, end)),
              end - start,
            ),
          );
          pace.note(list);
          const elements = node.outer ? withFillers(list) : { list, real: null };
          // The parents are bounded already, a list at a time.
          for (const rows of unnest(elements, sliceRows(parents, start, end), node, wanted, settings.batchSize))
            yield* withinBytes(rows, made);
        }
      }
    };
  },
);
