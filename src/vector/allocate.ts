import { runtimeError } from '../errors/errors.js';
import { type DataType, isNarrowDecimal } from '../types/data-type.js';
import type { FixedArray } from './vector.js';
import { Scratch } from './scratch.js';

export interface ArrayClass<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

export interface FixedLayout {
  readonly Class: ArrayClass<FixedArray>;
  /** Bytes a row. */
  readonly width: number;
}

const layout = (Class: ArrayClass<FixedArray>, width = Class.BYTES_PER_ELEMENT): FixedLayout => ({ Class, width });

const FIXED_LAYOUTS: Partial<Record<DataType['kind'], FixedLayout>> = {
  void: layout(Uint8Array),
  boolean: layout(Uint8Array),
  tinyint: layout(Int8Array),
  smallint: layout(Int16Array),
  int: layout(Int32Array),
  date: layout(Int32Array),
  yearMonth: layout(Int32Array),
  float: layout(Float32Array),
  double: layout(Float64Array),
  bigint: layout(BigInt64Array),
  timestamp: layout(BigInt64Array),
  timestamp_ntz: layout(BigInt64Array),
  dayTime: layout(BigInt64Array),
  decimal: layout(BigInt64Array, 16),
  calendarInterval: layout(BigInt64Array, 16),
};

/** A decimal of up to 18 digits is laid out as a bigint is. */
export const fixedLayoutOf = (type: DataType): FixedLayout | undefined =>
  FIXED_LAYOUTS[type.kind === 'decimal' && isNarrowDecimal(type) ? 'bigint' : type.kind];

export const classOf = <T extends FixedArray>(array: T): ArrayClass<T> => array.constructor as ArrayClass<T>;

/** Where arrays come from. They may hold anything until they are written. */
export type Allocator = <T extends FixedArray>(Class: ArrayClass<T>, length: number) => T;

export const onHeap: Allocator = (Class, length) => new Class(length);

/** A zeroed array for the result of a kernel. It may lie in scratch memory, so state that outlives a batch uses `new`. */
export function allocate<T extends FixedArray>(Class: ArrayClass<T>, length: number, zeroed = true): T {
  const bytes = length * Class.BYTES_PER_ELEMENT;
  const scratch = Scratch.current;
  const start = scratch ? scratch.claim(bytes, zeroed) : -1;
  return scratch && start >= 0 ? new Class(scratch.buffer, start, length) : new Class(length);
}

/** Like `allocate`, for a loop that writes every item. The array may hold anything until then. */
export const allocateToFill: Allocator = (Class, length) => allocate(Class, length, false);

/** The first `length` items, in an array from `allocate`. */
export function copyOf<T extends FixedArray>(array: T, length: number): T {
  const copy = allocateToFill(classOf(array), length);
  copy.set(array.subarray(0, length) as never);
  return copy;
}

/** `array` itself if it holds `length` items, or else a copy with at least twice the room. */
export function withRoom<T extends FixedArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (classOf(array))(Math.max(length, array.length * 2));
  larger.set(array as never);
  return larger;
}

/** Offsets are 32-bit, so one vector holds at most this many bytes or elements. */
export function checkedSize(size: number): number {
  if (size <= 0x7fffffff) return size;
  throw runtimeError('VECTOR_TOO_LARGE', 'One column would hold over 2 GiB in one piece. Select or filter first.');
}

/** `[start, start + 1, …]` */
export function sequenceOf(length: number, start = 0): Int32Array {
  const numbers = allocate(Int32Array, length);
  for (let i = 0; i < length; i++) numbers[i] = start + i;
  return numbers;
}

/**
 * In place.
 *
 *   [2, 0, 1, 1]  →  [2, 2, 3, 4]
 */
export function runningSum(numbers: Int32Array): Int32Array {
  let sum = 0;
  let i = 0;
  for (const end = numbers.length - 3; i < end; i += 4) {
    numbers[i] = sum = (sum + numbers[i]) | 0;
    numbers[i + 1] = sum = (sum + numbers[i + 1]) | 0;
    numbers[i + 2] = sum = (sum + numbers[i + 2]) | 0;
    numbers[i + 3] = sum = (sum + numbers[i + 3]) | 0;
  }
  for (; i < numbers.length; i++) numbers[i] = sum = (sum + numbers[i]) | 0;
  return numbers;
}
