// The vectors of the batch that the kernels have just decoded, copied out of their workspace.
import { TypeId } from '../../arrow/arrow-data.js';
import { Count, Form, Region } from '../../kernels/assembly/parquet-read/layout.js';
import { isNarrowDecimal, isTimestamp, VOID } from '../../types/data-type.js';
import { type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { take } from '../../vector/gather.js';
import {
  bytesVector,
  fixedVector,
  listVector,
  selectionOf,
  structVector,
  type Validity,
  type Vector,
} from '../../vector/vector.js';
import { MICROSECONDS, NANOSECONDS } from './annotations.js';
import { Physical } from './footer.js';
import { inOurCalendar, leafVector } from './leaf.js';
import { type Layer, leafOf } from './levels.js';
import { DECLINED, type PageSpace } from './page-space.js';
import type { Leaf } from './schema.js';

export function formOf({ physical, width, type }: Leaf): Form {
  if (physical === Physical.fixed && width <= 8 && type?.kind === 'decimal' && isNarrowDecimal(type))
    return Form.bigEndians;
  if (physical === Physical.boolean) return Form.flags;
  return physical === Physical.int96 || physical >= Physical.bytes ? Form.strings : Form.numbers;
}

/** The kernels hold a level in a byte, and compare it with the two above. */
const MOST_LEVEL = 250;
const MOST_WIDTH = 1 << 16;

/** Sets up the state at `column` for a leaf. */
export function startColumn({ kernels }: PageSpace, column: number, layers: readonly Layer[]): void {
  const leaf = leafOf(layers);
  const { depth, defined } = layers[layers.length - 1];
  const hasWidth = leaf.physical === Physical.bytes || (leaf.width > 0 && leaf.width <= MOST_WIDTH);
  if (defined > MOST_LEVEL || !hasWidth) throw DECLINED;
  kernels.startColumn(column, formOf(leaf), leaf.width, depth, defined);
}

/** Whether the numbers that the kernels decode are already those of the leaf's type, which has `width` bytes. */
function needsNoConversion(leaf: Leaf, width: number): boolean {
  const form = formOf(leaf);
  if (form !== Form.numbers || width !== leaf.width) return form === Form.bigEndians;
  const { typeId, unit } = leaf.meaning;
  if (typeId === TypeId.timestamp || typeId === TypeId.duration) return unit === MICROSECONDS;
  return typeId !== TypeId.date || !unit;
}

/** Converts the values as `leafVector` would, and tells whether a kernel could. */
function convert({ kernels }: PageSpace, leaf: Leaf, width: number): boolean {
  const { type = VOID, meaning, physical } = leaf;
  const isInteger = meaning.typeId === TypeId.int || meaning.typeId === TypeId.decimal;
  if (type.kind === 'void') return false;
  if (physical >= Physical.bytes) return type.kind === 'decimal' && kernels.fromBigEndian(width) === 1;
  if (physical === Physical.int96) kernels.fromInt96();
  else if (isTimestamp(type) && meaning.unit === NANOSECONDS && leaf.width === 8) kernels.fromNanoseconds();
  else if (isInteger && width !== leaf.width) kernels.resize(width, leaf.width, meaning.isSigned ?? true);
  else return false;
  return true;
}

/** Where values of one width lie once they have their nulls among them. */
function withNulls(space: PageSpace, from: number, width: number, valid: Validity, areIndices = false): number {
  if (valid) space.kernels.spread(from, width, valid.length, areIndices);
  return valid ? Region.spread : from;
}

function fixedIn(
  space: PageSpace,
  from: number,
  { Class, width }: FixedLayout,
  count: number,
  valid: Validity,
): Vector {
  const items = ((valid?.length ?? count) * width) / Class.BYTES_PER_ELEMENT;
  return fixedVector(space.copyOut(Class, withNulls(space, from, width, valid), items), valid, width);
}

/** By their width. */
const STORED_LAYOUTS: Record<number, FixedLayout> = {
  1: { Class: Uint8Array, width: 1 },
  4: { Class: Int32Array, width: 4 },
  8: { Class: BigInt64Array, width: 8 },
};

function valuesIn(space: PageSpace, leaf: Leaf, valid: Validity, path: string): Vector {
  const count = space.words[Count.values >> 2];
  const layout = leaf.type && fixedLayoutOf(leaf.type);
  if (layout && needsNoConversion(leaf, layout.width))
    return inOurCalendar(leaf, fixedIn(space, Region.values, layout, count, valid), path);
  if (layout && convert(space, leaf, layout.width))
    return inOurCalendar(leaf, fixedIn(space, Region.converted, layout, count, valid), path);
  if (formOf(leaf) !== Form.strings)
    return leafVector(leaf, fixedIn(space, Region.values, STORED_LAYOUTS[leaf.width], count, valid), path);
  const offsets = space.copyOut(Int32Array, withNulls(space, Region.values, 4, valid), (valid?.length ?? count) + 1);
  const text = space.copyOut(Uint8Array, Region.text, space.words[Count.text >> 2]);
  return leafVector(leaf, bytesVector(offsets, text, valid), path);
}

function indicesIn(space: PageSpace, valid: Validity): Int32Array {
  const length = valid?.length ?? space.words[Count.values >> 2];
  return space.copyOut(Int32Array, withNulls(space, Region.indices, 4, valid, true), length);
}

function validityOf(space: PageSpace, { depth, placed, defined }: Layer): Validity {
  const { kernels, words } = space;
  if (defined === placed || words[Count.values >> 2] === words[Count.entries >> 2]) return null;
  const length = kernels.findNulls(depth, placed, defined);
  return words[Count.nulls >> 2] > 0 ? space.copyOut(Uint8Array, Region.valid, length) : null;
}

/** The leaf inside its lists and structs. With a `dictionary`, text that all came from there stays indices into it. */
export function vectorOfBatch(
  space: PageSpace,
  column: number,
  layers: readonly Layer[],
  dictionary: Vector | undefined,
  path: string,
): Vector {
  const leaf = leafOf(layers);
  let valid = validityOf(space, layers[layers.length - 1]);
  let vector: Vector;
  if (dictionary && space.words[Count.flat >> 2] === 0) {
    vector = leafVector(leaf, take(dictionary, selectionOf(indicesIn(space, valid), valid !== null)), path);
  } else {
    if (formOf(leaf) === Form.strings) space.kernels.layOutStrings(column);
    vector = valuesIn(space, leaf, valid, path);
  }
  // The root is never null.
  for (let i = layers.length - 2; i > 0; i--) {
    const layer = layers[i];
    if (layer.stored.kind === 'group') {
      // A struct is null only where its field is.
      valid &&= validityOf(space, layer);
      vector = structVector(vector.length, [vector], valid);
      continue;
    }
    const length = space.kernels.findLists(layer.depth, layer.placed, layer.defined);
    if (length < 0) throw DECLINED;
    valid = validityOf(space, layer);
    vector = listVector(space.copyOut(Int32Array, Region.offsets, length + 1), vector, valid);
  }
  return vector;
}
