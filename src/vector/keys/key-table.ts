import { type DataType, isFloating } from '../../types/data-type.js';
import { allocate, copyOf } from '../allocate.js';
import { nullVector } from '../build.js';
import { concat } from '../concat.js';
import { flat, take } from '../gather.js';
import { type Kept, kept } from '../kept.js';
import { findFirstRows } from '../loops.js';
import { allocatingIn } from '../scratch.js';
import { bytesOf } from '../size.js';
import { slice } from '../slice.js';
import { fixedVector, type FixedVector, type NumberArray, selectionOf, type Vector } from '../vector.js';
import { canonicalDoubles, GeneralKeys } from './general-keys.js';
import { KernelKeys, suitKernels } from './kernel-keys.js';
import { inWindows, NoRoom } from './key-space.js';

export { canonicalDoubles };

/** Fewer rows than this do not pay for setting up kernels. */
const LEAST_ROWS = 2048;

/** A column of floats with one zero and one NaN, or any other as it is. */
export function withCanonicalFloats(vector: Vector, type: DataType): Vector {
  if (!isFloating(type)) return vector;
  const { values, valid } = flat<FixedVector<NumberArray>>(vector);
  const result = copyOf(values, values.length);
  result.set(canonicalDoubles(values));
  return fixedVector(result, valid);
}

/**
 * Gives equal rows equal ids, counted from zero in order of first appearance. Null equals null here. It starts in the
 * general form, moves to kernels once it has seen enough rows, and moves back if it outgrows what they can address.
 */
export class KeyTable {
  private form: GeneralKeys | KernelKeys;
  private rowsUntilKernels: number;
  /** The general form cannot give its keys back, so they are copied while they may be asked for. */
  private copies: { readonly first: number; readonly columns: readonly Kept[] }[] = [];
  private copiedBytes = 0;

  /** Only a table that `givesKeys` may be asked for them. */
  constructor(
    private readonly types: readonly DataType[],
    private readonly options: { readonly givesKeys?: boolean } = {},
  ) {
    this.form = new GeneralKeys(types);
    this.rowsUntilKernels = suitKernels(types) ? LEAST_ROWS : Infinity;
  }

  /** The number of distinct keys so far. */
  get size(): number {
    return this.form.size;
  }

  get bytes(): number {
    return this.form.bytes + this.copiedBytes;
  }

  encode(vectors: readonly Vector[], length: number): Int32Array {
    return this.number(vectors, length, true);
  }

  /** Like `encode`, but adds nothing: an unknown key gives -1. */
  lookUp(vectors: readonly Vector[], length: number): Int32Array {
    return this.number(vectors, length, false);
  }

  /**
   * The columns of the keys with ids `[start, end)`, with one zero and one NaN. They may lie in scratch memory, and
   * those that are not wanted may be null.
   */
  keys(start: number, end: number, isWanted: (column: number) => boolean = () => true): Vector[] {
    if (this.form instanceof KernelKeys)
      return this.form.keys(start, end, isWanted).map((column, i) => column ?? nullVector(this.types[i], end - start));
    if (start === end) return this.types.map((type) => nullVector(type, 0));
    const from = this.copies.findLastIndex(({ first }) => first <= start);
    const copies = this.copies.slice(from, this.copies.findLastIndex(({ first }) => first < end) + 1);
    return this.types.map((type, i) => {
      const parts = copies.map(({ first, columns }) =>
        slice(columns[i], Math.max(start - first, 0), Math.min(end - first, columns[i].length)),
      );
      const column = parts.length > 1 ? concat(parts) : parts[0];
      return withCanonicalFloats(column, type);
    });
  }

  /** Forgets every key. The next ones take their memory, and `bytes` counts only theirs. */
  clear(): void {
    if (this.form instanceof KernelKeys) this.form.clear();
    else this.release();
  }

  /** Forgets every key, and lets other tables have the memory, which saves the collector much work. */
  release(): void {
    if (this.form instanceof KernelKeys) this.form.giveBack();
    this.rowsUntilKernels = suitKernels(this.types) ? LEAST_ROWS : Infinity;
    [this.form, this.copies, this.copiedBytes] = [new GeneralKeys(this.types), [], 0];
  }

  private number(vectors: readonly Vector[], length: number, insert: boolean): Int32Array {
    try {
      if ((this.rowsUntilKernels -= length) <= 0) this.moveToKernels();
      if (this.form instanceof KernelKeys) return this.form.encode(vectors, length, insert);
    } catch (error) {
      if (!(error instanceof NoRoom)) throw error;
      if (this.form instanceof KernelKeys) this.moveFrom(this.form);
    }
    const known = this.size;
    const ids = this.form.encode(vectors, length, insert);
    if (this.size === known || !(this.options.givesKeys || this.rowsUntilKernels < Infinity)) return ids;
    const fresh = selectionOf(firstRowsOf(ids, known, this.size));
    const columns = vectors.map((vector) => kept(take(vector, fresh)));
    this.copies.push({ first: known, columns });
    for (const column of columns) this.copiedBytes += bytesOf(column);
    return ids;
  }

  private moveToKernels(): void {
    this.rowsUntilKernels = Infinity;
    const form = new KernelKeys(this.types);
    if (this.size > 0) form.encode(this.keys(0, this.size), this.size, true);
    [this.form, this.copies, this.copiedBytes] = [form, [], 0];
  }

  private moveFrom(full: KernelKeys): void {
    this.form = new GeneralKeys(this.types);
    allocatingIn(undefined, () =>
      inWindows(0, full.size, (first, count) =>
        this.encode(full.keys(first, first + count, () => true) as Vector[], count),
      ),
    );
    full.giveBack();
  }
}

/**
 * The rows where an id of `known` or more first appears.
 *
 *   ids [1, 2, 2, 0, 3], known 2, size 4  →  [1, 4]
 */
export function firstRowsOf(ids: Int32Array, known: number, size: number): Int32Array {
  const rows = allocate(Int32Array, size - known);
  findFirstRows(rows, ids, known, size);
  return rows;
}
