import { type DataType, isFloating, itemType } from '../../types/data-type.js';
import { allocate, fixedLayoutOf } from '../allocate.js';
import { flat } from '../gather.js';
import { elementsOf, fieldOf, zeroBased } from '../nested.js';
import { validityOf } from '../nulls.js';
import {
  type BytesVector,
  bytesVector,
  type FixedVector,
  type ListVector,
  type NumberArray,
  type Vector,
  wordsOf,
} from '../vector.js';
import { BytesTable } from './bytes-table.js';
import type { HashTable } from './hash-table.js';
import { PairTable, plainWords, ZERO_WORDS } from './pair-table.js';
import { type Encode, remembering } from './id-memo.js';

/** Numbers the distinct values of one column. `table` is the one whose ids come out. */
interface Encoder {
  readonly table: HashTable;
  readonly encode: Encode;
}

/** Floats as doubles with one zero and one NaN, so that equal values have equal bits. */
export function canonicalDoubles(values: NumberArray): Float64Array {
  let plain = 0;
  while (plain < values.length && (values[plain] > 0 || values[plain] < 0 || 1 / values[plain] === Infinity)) plain++;
  if (plain === values.length && values instanceof Float64Array) return values;
  const doubles = allocate(Float64Array, values.length);
  for (let i = 0; i < values.length; i++) doubles[i] = values[i] === values[i] ? values[i] + 0 : NaN;
  return doubles;
}

/** A `KeyTable` in plain JavaScript, for keys of any type. */
export class GeneralKeys {
  private readonly tables: HashTable[] = [];
  private readonly rows: ReturnType<GeneralKeys['rowEncoder']>;

  constructor(types: readonly DataType[]) {
    this.rows = this.rowEncoder(types);
  }

  get size(): number {
    return this.rows.table.size;
  }

  get bytes(): number {
    return this.tables.reduce((sum, table) => sum + table.bytes, 0);
  }

  encode(vectors: readonly Vector[], length: number, insert: boolean): Int32Array {
    return this.rows.encode(vectors, length, insert);
  }

  private own<T extends HashTable>(table: T): T {
    this.tables.push(table);
    return table;
  }

  /** Several columns are folded two ids at a time. */
  private rowEncoder(types: readonly DataType[]) {
    const columns = types.map((type) => this.columnEncoder(type));
    const pairs = Array.from({ length: Math.abs(types.length - 1) }, () => this.own(new PairTable()));
    const encode = (vectors: readonly Vector[], length: number, insert: boolean): Int32Array => {
      if (columns.length === 0) return pairs[0].encode(ZERO_WORDS, ZERO_WORDS, null, length, insert);
      return columns
        .map((column, i) => column.encode(vectors[i], insert))
        .reduce((ids, next, i) => pairs[i - 1].encode(plainWords(ids), plainWords(next), null, length, insert));
    };
    return { table: (pairs.at(-1) ?? columns[0].table) as HashTable, encode };
  }

  private columnEncoder(type: DataType): Encoder {
    const { table, encode } = this.valueEncoder(type);
    return { table, encode: remembering(encode) };
  }

  private valueEncoder(type: DataType): Encoder {
    if (type.kind === 'struct') {
      const fields = this.rowEncoder(type.fields.map((field) => field.type));
      const table = this.own(new PairTable());
      const encode = (vector: Vector, insert: boolean): Int32Array => {
        const ids = fields.encode(
          type.fields.map((_, i) => fieldOf(vector, i)),
          vector.length,
          insert,
        );
        return table.encode(plainWords(ids), ZERO_WORDS, validityOf(vector), vector.length, insert);
      };
      return { table, encode };
    }
    if (fixedLayoutOf(type)) return this.fixedEncoder(type);
    if (type.kind !== 'array' && type.kind !== 'map') return this.bytesEncoder();
    // A list is the byte string of its elements' ids.
    const table = this.own(new BytesTable());
    const items = this.columnEncoder(itemType(type));
    const encode = (vector: Vector, insert: boolean): Int32Array => {
      const list = flat<ListVector>(vector);
      const ids = items.encode(elementsOf(list), insert);
      const offsets = zeroBased(list.offsets).map((offset) => offset * 4);
      return table.encode(
        bytesVector(offsets, new Uint8Array(ids.buffer, ids.byteOffset, ids.byteLength), list.valid),
        null,
        insert,
      );
    };
    return { table, encode };
  }

  private bytesEncoder(): Encoder {
    const table = this.own(new BytesTable());
    const encode = (vector: Vector, insert: boolean): Int32Array => {
      if (vector.kind === 'indexed') return table.encode(vector.base as BytesVector, vector.selection.indices, insert);
      return table.encode(flat<BytesVector>(vector), null, insert);
    };
    return { table, encode };
  }

  private fixedEncoder(type: DataType): Encoder {
    const table = this.own(new PairTable());
    const halves = fixedLayoutOf(type)?.width === 16 ? [this.own(new PairTable()), this.own(new PairTable())] : [];
    const encode = (vector: Vector, insert: boolean): Int32Array => {
      const { values: stored, valid, length } = flat<FixedVector>(vector);
      const values = isFloating(type) ? canonicalDoubles(stored as NumberArray) : stored;
      const words = values.BYTES_PER_ELEMENT < 4 ? new Int32Array(values as NumberArray) : wordsOf(values);
      const stride = words.length / length;
      if (stride === 1) return table.encode(plainWords(words), ZERO_WORDS, valid, length, insert);
      const pairAt = (pairs: PairTable, first: number): Int32Array =>
        pairs.encode({ words, first, stride }, { words, first: first + 1, stride }, valid, length, insert);
      if (stride === 2) return pairAt(table, 0);
      return table.encode(plainWords(pairAt(halves[0], 0)), plainWords(pairAt(halves[1], 2)), valid, length, insert);
    };
    return { table, encode };
  }
}
