/**
 * A column of values in Arrow's layout, with two changes that make JavaScript loops faster: validity and booleans
 * take a byte a row, not a bit. Vectors never change once made, and their type is known from outside.
 */
export type Vector = FlatVector | ConstantVector | IndexedVector;
export type FlatVector = FixedVector | BytesVector | ListVector | StructVector;

/** 1 for a value and 0 for a null, or `null` when there are no nulls. What lies under a null is arbitrary. */
export type Validity = Uint8Array | null;

export type NumberArray = Uint8Array | Int8Array | Int16Array | Int32Array | Float32Array | Float64Array;
export type FixedArray = NumberArray | BigInt64Array;

interface Rows {
  readonly length: number;
  readonly valid: Validity;
}

/** Calendar intervals and decimals of over 18 digits are 16 bytes wide, and take two places of a `BigInt64Array`. */
export interface FixedVector<T extends FixedArray = FixedArray> extends Rows {
  readonly kind: 'fixed';
  readonly values: T;
  readonly width: number;
}

/** Row `i` is `data[offsets[i], offsets[i + 1])`. The first offset need not be zero. */
export interface BytesVector extends Rows {
  readonly kind: 'bytes';
  readonly offsets: Int32Array;
  readonly data: Uint8Array;
}

/**
 * Arrays, and maps as lists of (key, value) structs. The first offset need not be zero. A null list is always
 * empty, so some row refers to every element between the first offset and the last.
 */
export interface ListVector extends Rows {
  readonly kind: 'list';
  readonly offsets: Int32Array;
  readonly child: Vector;
}

/** A child may hold values under a null struct: read fields with `fieldOf`. */
export interface StructVector extends Rows {
  readonly kind: 'struct';
  readonly children: readonly Vector[];
}

/** The one row of `base`, `length` times. */
interface ConstantVector {
  readonly kind: 'constant';
  readonly length: number;
  readonly base: FlatVector;
}

/** Rows of `base` that have been chosen but not yet copied. */
export interface IndexedVector {
  readonly kind: 'indexed';
  readonly length: number;
  readonly base: FlatVector;
  readonly selection: Selection;
  /** The copy, once something has needed it. */
  gathered: FlatVector | undefined;
}

/** Row numbers, shared by all the columns that are reordered alike. */
export interface Selection {
  readonly indices: Int32Array;
  /** Whether an index may be -1, which stands for a null. */
  readonly hasNulls: boolean;
  /** Whether equal indices tend to come in runs, as a parent does beside its elements. */
  readonly repeats: boolean;
  /** What has been worked out from it. A `WeakMap` would do, but makes garbage collection several times dearer. */
  derived:
    | {
        compositions?: Map<Selection, Selection>;
        runs?: Runs;
        lastSlice?: { start: number; end: number; sliced: Selection };
      }
    | undefined;
}

export interface Runs {
  /** The index that each run repeats. */
  readonly heads: Selection;
  /** The run of each row. */
  readonly members: Selection;
}

export const fixedVector = <T extends FixedArray>(
  values: T,
  valid: Validity = null,
  width: number = values.BYTES_PER_ELEMENT,
): FixedVector<T> => ({ kind: 'fixed', length: values.byteLength / width, valid, values, width });

export const bytesVector = (offsets: Int32Array, data: Uint8Array, valid: Validity = null): BytesVector => ({
  kind: 'bytes',
  length: offsets.length - 1,
  valid,
  offsets,
  data,
});

export const listVector = (offsets: Int32Array, child: Vector, valid: Validity = null): ListVector => ({
  kind: 'list',
  length: offsets.length - 1,
  valid,
  offsets,
  child,
});

export const structVector = (length: number, children: readonly Vector[], valid: Validity = null): StructVector => ({
  kind: 'struct',
  length,
  valid,
  children,
});

export const constantVector = (base: FlatVector, length: number): ConstantVector => ({
  kind: 'constant',
  length,
  base,
});

export const selectionOf = (indices: Int32Array, hasNulls = false, repeats = false): Selection => ({
  indices,
  hasNulls,
  repeats,
  derived: undefined,
});

/** The same bytes as 64-bit integers, whatever they stand for. */
export const longsOf = (values: FixedArray): BigInt64Array =>
  new BigInt64Array(values.buffer, values.byteOffset, values.byteLength / 8);

/** Values of four bytes or more as 32-bit words, which loops can move without making a `BigInt`. */
export const wordsOf = (values: FixedArray): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, values.byteLength >> 2);
