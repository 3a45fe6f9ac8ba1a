// Sort keys as the kernels of `kernels/assembly/sort` read them.
import code from 'kernel:sort';
import { Key, KeyKind } from '../kernels/assembly/sort/layout.js';
import { KernelModule, regionSize, type Workspace } from '../kernels/workspace.js';
import { type DataType, isFloating } from '../types/data-type.js';
import { fixedLayoutOf } from './allocate.js';
import { joinArrays } from './concat.js';
import { flat } from './gather.js';
import { validityOf } from './nulls.js';
import type { BytesVector, FixedArray, FixedVector, NumberArray, Validity, Vector } from './vector.js';

export interface SortOrder {
  readonly type: DataType;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface SortColumn extends SortOrder {
  readonly vector: Vector;
}

export interface SortKernels {
  beginSort(keys: number, columns: number, rows: number, ...regions: number[]): void;
  continueSort(rows: number): number;
  finishSort(): void;
  beginTop(keys: number, columns: number, top: number, words: number, current: number, heaps: number): void;
  flagRows(flags: number, ids: number, count: number): void;
  learnRows(flags: number, ids: number, count: number, known: number, earlierWins: boolean): void;
  judgeRows(rows: number, flags: number, ids: number, count: number, known: number, first: number): number;
}

export const SORTING = new KernelModule<SortKernels>(code);

/** `undefined` for a type that has no flat order. */
export function keyKindOf(type: DataType): KeyKind | undefined {
  if (type.kind === 'string' || type.kind === 'binary') return KeyKind.text;
  if (isFloating(type)) return KeyKind.double;
  const width = fixedLayoutOf(type)?.width;
  if (width === undefined || type.kind === 'calendarInterval') return undefined;
  return width === 16 ? KeyKind.wide : width === 8 ? KeyKind.long : KeyKind.int;
}

/** The arrays of a key, before they are copied to a workspace. */
export interface KeyArrays {
  readonly order: SortOrder;
  readonly kind: KeyKind;
  readonly values?: FixedArray;
  readonly offsets?: Int32Array;
  readonly valid?: Validity;
  readonly indices?: Int32Array;
}

/** The column must have a kind. Chosen rows are left as they are if their base is the smaller thing to copy. */
export function keyArraysOf(column: SortColumn): KeyArrays {
  const { vector, type } = column;
  const kind = keyKindOf(type) as KeyKind;
  const staysIndexed = vector.kind === 'indexed' && !vector.gathered && vector.base.length <= vector.length;
  const base = (staysIndexed ? vector.base : flat(vector)) as FixedVector | BytesVector;
  const rows = staysIndexed ? { valid: validityOf(vector), indices: vector.selection.indices } : { valid: base.valid };
  if (base.kind === 'fixed') return { order: column, kind, values: base.values, ...rows };
  const { offsets, data, length } = base;
  return { order: column, kind, values: data.subarray(offsets[0], offsets[length]), offsets, ...rows };
}

/** Kernels read no number narrower than an int, and no float. */
const widerClassOf = ({ kind, values }: KeyArrays): typeof Int32Array | typeof Float64Array | undefined => {
  if (kind === KeyKind.int && !(values instanceof Int32Array)) return Int32Array;
  return values instanceof Float32Array ? Float64Array : undefined;
};

const valueBytesOf = (key: KeyArrays): number =>
  key.values ? key.values.length * (widerClassOf(key) ?? key.values).BYTES_PER_ELEMENT : 0;

/** The room that `stageKeys` needs. */
export const stagedBytesOf = (keys: readonly KeyArrays[]): number =>
  keys.reduce(
    (sum, key) =>
      [key.offsets, key.valid, key.indices].reduce(
        (size, array) => size + regionSize(array?.byteLength ?? 0),
        sum + regionSize(valueBytesOf(key)),
      ),
    regionSize(keys.length * Key.size),
  );

/** Copies an array to `address`, which it gives back. */
export function stageArray({ memory }: Workspace<SortKernels>, address: number, array: FixedArray): number {
  joinArrays([array], (Class, length) => new Class(memory, address, length));
  return address;
}

/** Writes a record for each key at `address`, and the arrays after those. */
export function stageKeys(workspace: Workspace<SortKernels>, address: number, keys: readonly KeyArrays[]): void {
  let free = address + regionSize(keys.length * Key.size);
  const claim = (size: number): number => (free += regionSize(size)) - regionSize(size);
  const stage = (array: FixedArray | null | undefined): number =>
    array ? stageArray(workspace, claim(array.byteLength), array) : 0;
  keys.forEach((key, i) => {
    const set = (field: Key, value: number): number => (workspace.words[(address + i * Key.size + field) >> 2] = value);
    const Wider = widerClassOf(key);
    const { values, offsets } = key;
    if (Wider && values)
      new Wider(workspace.memory, set(Key.values, claim(valueBytesOf(key))), values.length).set(values as NumberArray);
    else set(Key.values, stage(values) - (offsets?.[0] ?? 0));
    set(Key.kind, key.kind);
    set(Key.offsets, stage(offsets));
    set(Key.valid, stage(key.valid));
    set(Key.indices, stage(key.indices));
    set(Key.descending, Number(key.order.descending));
    set(Key.nullsFirst, Number(key.order.nullsFirst));
  });
}
