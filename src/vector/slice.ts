import {
  bytesVector,
  constantVector,
  fixedVector,
  type FlatVector,
  listVector,
  type Selection,
  selectionOf,
  structVector,
  type Vector,
} from './vector.js';

/** Columns that shared a selection still share one after they are sliced in turn. */
function sliceSelection(selection: Selection, start: number, end: number): Selection {
  const derived = (selection.derived ??= {});
  const last = derived.lastSlice;
  if (last?.start === start && last.end === end) return last.sliced;
  const sliced = selectionOf(selection.indices.subarray(start, end), selection.hasNulls, selection.repeats);
  derived.lastSlice = { start, end, sliced };
  return sliced;
}

/** Rows `[start, end)`, on the same buffers. */
export function slice(vector: Vector, start: number, end: number): Vector {
  if (start === 0 && end === vector.length) return vector;
  if (vector.kind === 'constant') return constantVector(vector.base, end - start);
  if (vector.kind === 'indexed') {
    const gathered = vector.gathered && (slice(vector.gathered, start, end) as FlatVector);
    return {
      kind: 'indexed',
      length: end - start,
      base: vector.base,
      selection: sliceSelection(vector.selection, start, end),
      gathered,
    };
  }
  const valid = vector.valid && vector.valid.subarray(start, end);
  switch (vector.kind) {
    case 'fixed': {
      const stride = vector.width / vector.values.BYTES_PER_ELEMENT;
      return fixedVector(vector.values.subarray(start * stride, end * stride), valid, vector.width);
    }
    case 'bytes':
      return bytesVector(vector.offsets.subarray(start, end + 1), vector.data, valid);
    case 'list':
      return listVector(vector.offsets.subarray(start, end + 1), vector.child, valid);
    case 'struct':
      return structVector(
        end - start,
        vector.children.map((child) => slice(child, start, end)),
        valid,
      );
  }
}
