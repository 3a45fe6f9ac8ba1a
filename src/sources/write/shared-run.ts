import { release, SharedCopier } from '../../threads/shared-copies.js';
import type { Chunk } from '../../vector/batch.js';
import { flat } from '../../vector/gather.js';
import { elementsOf, zeroBased } from '../../vector/nested.js';
import { areSameStrings, withoutMemory } from '../../vector/renew.js';
import { allocatingIn, Scratch } from '../../vector/scratch.js';
import { bytesOf } from '../../vector/size.js';
import {
  bytesVector,
  type BytesVector,
  constantVector,
  type FixedArray,
  type FlatVector,
  type IndexedVector,
  listVector,
  type Selection,
  selectionOf,
  structVector,
  type Vector,
} from '../../vector/vector.js';

const MOST_DICTIONARY_BYTES = 1 << 20;

/** Some rows of one file, copied to where another thread can read them. */
export class SharedRun {
  readonly chunks: Chunk[] = [];
  private readonly copier = new SharedCopier();
  private readonly copies: FixedArray[] = [];
  /** The copies of what rows were chosen from, and of the choices. */
  private readonly bases = new WeakMap<Int32Array, { readonly of: BytesVector; readonly copy: FlatVector }>();
  private readonly selections = new Map<Selection, Selection>();

  add({ length, columns }: Chunk): void {
    const scratch = Scratch.borrow();
    try {
      const copies = withoutMemory(columns).map((vector) => allocatingIn(scratch, () => this.shared(vector)));
      this.chunks.push({ length, columns: copies });
    } finally {
      this.selections.clear();
      scratch.giveBack();
    }
  }

  release(): void {
    this.copier.close();
    this.copies.splice(0).forEach(release);
  }

  private copy<T extends FixedArray>(array: T): T {
    const copy = this.copier.copy(array);
    this.copies.push(copy);
    return copy;
  }

  private shared(vector: Vector): Vector {
    if (vector.kind === 'constant') return constantVector(this.sharedFlat(vector.base), vector.length);
    if (vector.kind !== 'indexed') return this.sharedFlat(vector);
    const isFromDictionary =
      vector.base.kind === 'bytes' &&
      vector.base.length <= 4 * vector.length &&
      bytesOf(vector.base) <= MOST_DICTIONARY_BYTES;
    return isFromDictionary ? this.stillIndexed(vector) : this.sharedFlat(flat(vector));
  }

  private stillIndexed({ base, selection, length }: IndexedVector): Vector {
    const { indices, hasNulls, repeats } = selection;
    const sharedSelection = this.selections.get(selection) ?? selectionOf(this.copy(indices), hasNulls, repeats);
    this.selections.set(selection, sharedSelection);
    return {
      kind: 'indexed',
      length,
      base: this.dictionary(base as BytesVector),
      selection: sharedSelection,
      gathered: undefined,
    };
  }

  private dictionary(base: BytesVector): FlatVector {
    let known = this.bases.get(base.offsets);
    if (!known || !areSameStrings(known.of, base))
      this.bases.set(base.offsets, (known = { of: base, copy: this.sharedFlat(base) }));
    return known.copy;
  }

  private sharedFlat(vector: FlatVector): FlatVector {
    const valid = vector.valid && this.copy(vector.valid);
    if (vector.kind === 'fixed') return { ...vector, valid, values: this.copy(vector.values) };
    if (vector.kind === 'struct')
      return structVector(
        vector.length,
        vector.children.map((child) => this.shared(child)),
        valid,
      );
    const offsets = this.copy(zeroBased(vector.offsets));
    if (vector.kind === 'list') return listVector(offsets, this.shared(elementsOf(vector)), valid);
    return bytesVector(
      offsets,
      this.copy(vector.data.subarray(vector.offsets[0], vector.offsets[vector.length])),
      valid,
    );
  }
}
