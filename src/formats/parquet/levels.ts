import { allocateToFill, withRoom } from '../../vector/allocate.js';
import { flat, take } from '../../vector/gather.js';
import { bytesVector, listVector, selectionOf, structVector, type Vector } from '../../vector/vector.js';
import type { Leaf, Stored } from './schema.js';

// A leaf has an entry for each value, and for each null or empty list above it. An entry's definition level counts the
// optional fields and the lists on the leaf's path that are present, and its repetition level says which list it
// continues, or is 0 for a new row.

/** A field on the way to a leaf. */
export interface Layer {
  readonly stored: Stored;
  /** The lists around it. */
  readonly depth: number;
  /** The definition level from which it has a place, null or not: that of an element of the list around it. */
  readonly placed: number;
  /** The definition level from which it is not null. */
  readonly defined: number;
}

/** For each leaf, the fields from `stored` down to it. */
export function pathsOf(stored: Stored, depth = 0, placed = 0, above = 0): Layer[][] {
  const defined = above + Number(stored.isOptional);
  const layer = { stored, depth, placed, defined };
  if (stored.kind === 'leaf' || stored.kind === 'skipped') return stored.kind === 'leaf' ? [[layer]] : [];
  const below =
    stored.kind === 'list'
      ? pathsOf(stored.item, depth + 1, defined + 1, defined + 1)
      : stored.children.flatMap((child) => pathsOf(child, depth, placed, defined));
  return below.map((path) => [layer, ...path]);
}

export const leafOf = (path: readonly Layer[]): Leaf => path[path.length - 1].stored as Leaf;

/** Consecutive entries. */
export interface Entries {
  readonly repetitions: Int32Array;
  readonly definitions: Int32Array;
  /** How many of them have a value. */
  readonly valueCount: number;
  /** Whether the others all stand for lists that are null or empty, so that nothing in the innermost list is null. */
  readonly isDense: boolean;
}

/** Values without their nulls, spread out to where `valid` has a one. */
function spread(values: Vector, valid: Uint8Array): Vector {
  const { length } = valid;
  const places = allocateToFill(Int32Array, length + 1);
  if (values.kind === 'bytes') {
    const { offsets } = values;
    for (let i = 0, next = 0; i < length; next += valid[i++]) places[i] = offsets[next];
    places[length] = offsets[values.length];
    return bytesVector(places, values.data, valid);
  }
  // Numbers are gathered faster if each null takes the value before it.
  const isFixed = (values.kind === 'indexed' ? values.base : values).kind === 'fixed' && values.length > 0;
  for (let i = 0, last = -1; i < length; i++) {
    last += valid[i];
    places[i] = isFixed ? last & ~(last >> 31) : last | (valid[i] - 1);
  }
  const chosen = take(values, selectionOf(places.subarray(0, length), !isFixed));
  return isFixed ? { ...flat(chosen), valid } : chosen;
}

const [NO_FLAGS, NO_OFFSETS] = [new Uint8Array(0), new Int32Array(0)];

/** Gathers the nulls of one layer and, for a list, its offsets. */
export class LayerBuilder {
  private length = 0;
  /** Left empty until an entry may be null. */
  private valid = NO_FLAGS;
  private hasNulls = false;
  private offsets = NO_OFFSETS;
  private elements = 0;
  /** -1 if the latest list can be continued, being neither null nor empty. */
  private open = 0;

  constructor(private readonly layer: Layer) {}

  /** Makes room for entries, some of which may be null. */
  private validityFor(count: number): Uint8Array {
    if (this.valid.length === 0) this.valid = new Uint8Array(this.length + count).fill(1, 0, this.length);
    return (this.valid = withRoom(this.valid, this.length + count));
  }

  // Levels follow no pattern, so these loops have no branches: `(a - b) >> 31` is -1 if a < b, and else 0. Each entry
  // writes to the next place, and moves on only if it has one.

  private addLists(repetitions: Int32Array, definitions: Int32Array): void {
    const { depth, placed, defined } = this.layer;
    const valid = this.validityFor(definitions.length);
    const offsets = (this.offsets = withRoom(this.offsets, this.length + definitions.length + 1));
    let { length, elements, open } = this;
    let nulls = 0;
    let faults = 0;
    for (let i = 0; i < definitions.length; i++) {
      const repetition = repetitions[i];
      const definition = definitions[i];
      const goesOn = (depth - repetition) >> 31;
      const isNull = (definition - defined) >> 31;
      const begins = ~(goesOn | ((definition - placed) >> 31));
      const hasElement = (defined - definition) >> 31;
      faults |= goesOn & ~(open & hasElement);
      open = hasElement;
      nulls |= begins & isNull;
      valid[length] = isNull + 1;
      offsets[length] = elements;
      length -= begins;
      elements -= hasElement & ((repetition - depth - 2) >> 31);
    }
    if (faults) throw new RangeError('A list that is null or empty goes on');
    [this.length, this.elements, this.open] = [length, elements, open];
    this.hasNulls ||= nulls !== 0;
  }

  private addOthers(repetitions: Int32Array, definitions: Int32Array): void {
    const { depth, placed, defined } = this.layer;
    const valid = this.validityFor(definitions.length);
    let { length } = this;
    let nulls = 0;
    for (let i = 0; i < definitions.length; i++) {
      const isNull = (definitions[i] - defined) >> 31;
      const begins = ~((depth - repetitions[i]) | (definitions[i] - placed)) >> 31;
      nulls |= begins & isNull;
      valid[length] = isNull + 1;
      length -= begins;
    }
    this.length = length;
    this.hasNulls ||= nulls !== 0;
  }

  /** `leaf` is the last layer of the path. */
  add({ repetitions, definitions, valueCount, isDense }: Entries, leaf: Layer): void {
    if (this.layer.stored.kind === 'list') return this.addLists(repetitions, definitions);
    if (!isDense || this.layer.depth < leaf.depth) return this.addOthers(repetitions, definitions);
    if (this.valid.length > 0) this.validityFor(valueCount).fill(1, this.length, this.length + valueCount);
    this.length += valueCount;
  }

  /** The layer's vector around that of the next layer or, for a leaf, from its values. */
  finish(inner: Vector): Vector {
    const { length, offsets, layer } = this;
    const valid = this.hasNulls ? this.valid.subarray(0, length) : null;
    if (layer.stored.kind === 'leaf') return valid ? spread(inner, valid) : inner;
    if (layer.stored.kind === 'group') return structVector(length, [inner], valid);
    offsets[length] = this.elements;
    return listVector(offsets.subarray(0, length + 1), inner, valid);
  }
}
