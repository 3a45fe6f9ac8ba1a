import { type DataType, isFloating, itemType } from '../../types/data-type.js';
import { allocate, fixedLayoutOf } from '../allocate.js';
import { flat, take } from '../gather.js';
import { findFirstRows } from '../loops.js';
import { elementsOf, fieldOf, zeroBased } from '../nested.js';
import { validityOf } from '../nulls.js';
import {
  type BytesVector,
  bytesVector,
  type FixedVector,
  type ListVector,
  type NumberArray,
  selectionOf,
  type Vector,
  wordsOf,
} from '../vector.js';
import { BytesTable } from './bytes-table.js';
import type { HashTable } from './hash-table.js';
import { PairTable, plainWords, ZERO_WORDS } from './pair-table.js';
import { IdMemo } from './id-memo.js';
import { TextMemo } from './text-memo.js';

/** Past this many values, remembering their ids costs as much as finding them. */
const MOST_REMEMBERED = 1 << 18;

/** Numbers the distinct values of one column. `table` is the one whose ids come out. */
interface Encoder {
  readonly table: HashTable;
  readonly encode: (vector: Vector, insert: boolean) => Int32Array;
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

/** Gives equal rows equal ids, counted from zero in order of first appearance. Null equals null here. */
export class KeyTable {
  private readonly tables: HashTable[] = [];
  private readonly rows: ReturnType<KeyTable['rowEncoder']>;

  constructor(types: readonly DataType[]) {
    this.rows = this.rowEncoder(types);
  }

  /** The number of distinct keys so far. */
  get size(): number {
    return this.rows.table.size;
  }

  get bytes(): number {
    return this.tables.reduce((sum, table) => sum + table.bytes, 0);
  }

  encode(vectors: readonly Vector[], length: number): Int32Array {
    return this.rows.encode(vectors, length, true);
  }

  /** Like `encode`, but adds nothing: an unknown key gives -1. */
  lookUp(vectors: readonly Vector[], length: number): Int32Array {
    return this.rows.encode(vectors, length, false);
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

  /** Rows that are chosen from a few values (parents, a dictionary, a join's right side) share one look-up a value. */
  private columnEncoder(type: DataType): Encoder {
    const { table, encode } = this.valueEncoder(type);
    let memo: IdMemo | undefined;
    let lastBase: Vector | undefined;
    return {
      table,
      encode(vector: Vector, insert: boolean): Int32Array {
        if (vector.length === 0) return new Int32Array(0);
        if (vector.kind === 'constant') return allocate(Int32Array, vector.length).fill(encode(vector.base, insert)[0]);
        if (vector.kind !== 'indexed') return encode(vector, insert);
        const { base, selection } = vector;
        const isReused =
          base === lastBase ? base.length <= MOST_REMEMBERED : selection.repeats && base.length <= 16 * vector.length;
        lastBase = base;
        if (!isReused) return encode(vector, insert);
        if (memo?.base !== base || memo.insert !== insert) memo = new IdMemo(base, insert);
        return memo.idsOf(selection.indices, (rows) =>
          encode(take(base, selectionOf(rows, selection.hasNulls)), insert),
        );
      },
    };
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
    let memo: TextMemo | undefined;
    const encode = (vector: Vector, insert: boolean): Int32Array => {
      if (vector.kind === 'indexed') return table.encode(vector.base as BytesVector, vector.selection.indices, insert);
      if (memo?.insert !== insert) memo = new TextMemo(table, insert);
      return memo.idsOf(flat<BytesVector>(vector));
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
