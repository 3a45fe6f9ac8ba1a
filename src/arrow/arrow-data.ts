import { argumentError, type SparkError } from '../errors/errors.js';
import type { ArrayClass } from '../vector/allocate.js';

// The parts of apache-arrow's objects that are read here. A user's table may come from any copy of the library,
// and reading one never loads ours.

export interface ArrowType {
  readonly typeId: number;
  readonly children?: readonly ArrowField[] | null;
  readonly bitWidth?: number;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly byteWidth?: number;
  readonly listSize?: number;
  readonly dictionary?: ArrowType;
  readonly indices?: ArrowType;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly nullable: boolean;
  readonly metadata?: ReadonlyMap<string, string>;
}

/** In a slice, `values` and `valueOffsets` start at its first row. Only bitmaps are read from `offset`. */
export interface ArrowData {
  readonly type: ArrowType;
  readonly offset: number;
  readonly length: number;
  readonly nullCount: number;
  readonly nullBitmap?: Uint8Array;
  readonly values?: ArrayBufferView;
  readonly valueOffsets?: ArrayBufferView;
  readonly variadicBuffers?: readonly Uint8Array[];
  readonly children: readonly ArrowData[];
  readonly dictionary?: { readonly data: readonly ArrowData[] };
  slice(offset: number, length: number): ArrowData;
}

/** A table has `batches`, and a record batch has `data`. */
export interface ArrowRows {
  readonly schema: { readonly fields: readonly ArrowField[] };
  readonly batches?: readonly { readonly data: unknown }[];
  readonly data?: unknown;
}

/** The numbers that Arrow's format gives its types. */
export const TypeId = {
  dictionary: -1,
  null: 1,
  int: 2,
  float: 3,
  binary: 4,
  utf8: 5,
  bool: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  interval: 11,
  list: 12,
  struct: 13,
  fixedSizeBinary: 15,
  fixedSizeList: 16,
  map: 17,
  duration: 18,
  largeBinary: 19,
  largeUtf8: 20,
  largeList: 21,
  binaryView: 23,
  utf8View: 24,
} as const;

/** The bytes of one view of a string. */
export const VIEW_SIZE = 16;
export const LONGEST_INLINE_VIEW = 12;

/** No sound view of a column is longer. */
export const longestViewOf = ({ variadicBuffers = [] }: ArrowData): number =>
  variadicBuffers.reduce((most, { length }) => Math.max(most, length), LONGEST_INLINE_VIEW);

/** Where Spark keeps a field's metadata in an Arrow schema. */
export const METADATA_KEY = 'SPARK::metadata::json';

/** Where a field names the type that its stored one stands for. */
export const EXTENSION_KEY = 'ARROW:extension:name';

export const malformed = (detail: string): SparkError =>
  argumentError('MALFORMED_ARROW_DATA', `The Arrow data is damaged: ${detail}.`);

/** The first `length` items of a buffer as another kind of array. It is copied only if it is not aligned. */
export function itemsAs<T>(Class: ArrayClass<T>, source: ArrayBufferView | undefined, length: number): T {
  const size = length * Class.BYTES_PER_ELEMENT;
  if (size === 0) return new Class(0);
  if (!source || source.byteLength < size) throw malformed('a buffer is too short for its rows');
  const { buffer, byteOffset } = source;
  if (byteOffset % Class.BYTES_PER_ELEMENT === 0) return new Class(buffer, byteOffset, length);
  return new Class(buffer.slice(byteOffset, byteOffset + size), 0, length);
}
