import { type Allocator, onHeap } from './allocate.js';
import { type FixedArray, type FlatVector, selectionOf, type Validity, type Vector } from './vector.js';

/** An array that is all of its buffer was not cut from a scratch. */
const own = <T extends FixedArray>(array: T): T =>
  array.byteLength === array.buffer.byteLength ? array : (array.slice() as T);

const ownValidity = (valid: Validity): Validity => valid && own(valid);

function copied(vector: Vector): Vector {
  switch (vector.kind) {
    case 'fixed':
      return { ...vector, valid: ownValidity(vector.valid), values: own(vector.values) };
    case 'bytes':
      return { ...vector, valid: ownValidity(vector.valid), offsets: own(vector.offsets), data: own(vector.data) };
    case 'list':
      return { ...vector, valid: ownValidity(vector.valid), offsets: own(vector.offsets), child: copied(vector.child) };
    case 'struct':
      return { ...vector, valid: ownValidity(vector.valid), children: vector.children.map(copied) };
    case 'constant':
      return { ...vector, base: copied(vector.base) as FlatVector };
    case 'indexed': {
      const { indices, hasNulls, repeats } = vector.selection;
      const selection = selectionOf(own(indices), hasNulls, repeats);
      return { ...vector, base: copied(vector.base) as FlatVector, selection, gathered: undefined };
    }
  }
}

/** A vector that a scan made in `memory`, in a form that outlasts its chunk. Constants and dictionaries stay what they are. */
export const lasting = (vector: Vector, memory: Allocator): Vector => (memory === onHeap ? vector : copied(vector));
