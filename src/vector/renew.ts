import { type BytesVector, type FlatVector, type Selection, selectionOf, type Vector } from './vector.js';

function renewed(vector: Vector, selections: Map<Selection, Selection>): Vector {
  const renew = <T extends Vector>(inner: T): T => renewed(inner, selections) as T;
  switch (vector.kind) {
    case 'struct':
      return { ...vector, children: vector.children.map(renew) };
    case 'list':
      return { ...vector, child: renew(vector.child) };
    case 'constant':
      return { ...vector, base: renew(vector.base) };
    case 'indexed': {
      const { indices, hasNulls, repeats } = vector.selection;
      const selection = selections.get(vector.selection) ?? selectionOf(indices, hasNulls, repeats);
      selections.set(vector.selection, selection);
      return {
        ...vector,
        selection,
        base: renew(vector.base),
        gathered: vector.gathered && renew<FlatVector>(vector.gathered),
      };
    }
    default:
      return vector;
  }
}

/** The same buffers under new objects, so that what is remembered on those goes when the batch does. */
export function withoutMemory(columns: readonly Vector[]): Vector[] {
  const selections = new Map<Selection, Selection>();
  return columns.map((vector) => renewed(vector, selections));
}

/** Whether two vectors are one, though either may have been renewed. */
export const areSameStrings = (a: BytesVector, b: BytesVector): boolean =>
  a.offsets === b.offsets && a.data === b.data && a.valid === b.valid;
