import { type DataType, INT } from '../../types/data-type.js';
import { type FixedLayout, fixedLayoutOf, sequenceOf } from '../allocate.js';
import { flat, take } from '../gather.js';
import { fixedVector, type FixedVector, selectionOf, type Vector } from '../vector.js';
import { type Encode, remembering } from './id-memo.js';
import { TextTable } from './text-table.js';
import { WordTable } from './word-table.js';

/** So that a window has room for a good many keys. */
const MOST_COLUMNS = 256;

export const suitKernels = (types: readonly DataType[]): boolean =>
  types.length > 0 &&
  types.length <= MOST_COLUMNS &&
  types.every(({ kind }) => kind !== 'struct' && kind !== 'array' && kind !== 'map');

/**
 * A `KeyTable` in the memory of kernels. Each column of strings has a table of its own, and its ids stand for it in the
 * one table of rows: so a dictionary's entry is hashed once, and a string is held once however many keys have it.
 */
export class KernelKeys {
  private readonly texts: readonly (TextTable | undefined)[];
  private encoders: readonly (Encode | undefined)[] = [];
  /** A lone column of strings needs none. */
  private readonly rows?: WordTable;
  private readonly tables: readonly (TextTable | WordTable)[];

  constructor(types: readonly DataType[]) {
    this.texts = types.map((type) => (fixedLayoutOf(type) ? undefined : new TextTable()));
    if (types.length > 1 || !this.texts[0]) {
      this.rows = new WordTable(types.map((type) => fixedLayoutOf(type) ?? (fixedLayoutOf(INT) as FixedLayout)));
    }
    this.tables = [this.rows, ...this.texts].filter((table) => table !== undefined);
    this.clear();
  }

  get size(): number {
    return this.tables[0].size;
  }

  get bytes(): number {
    return this.tables.reduce((sum, { space }) => sum + space.bytesUsed, 0);
  }

  encode(vectors: readonly Vector[], length: number, insert: boolean): Int32Array {
    const columns = this.encoders.map((encode, i) =>
      encode ? fixedVector(encode(vectors[i], insert)) : flat<FixedVector>(vectors[i]),
    );
    return this.rows ? this.rows.encode(columns, length, insert) : (columns[0].values as Int32Array);
  }

  keys(start: number, end: number, isWanted: (column: number) => boolean): (Vector | undefined)[] {
    const columns = this.rows?.keys(start, end, isWanted) ?? [fixedVector(sequenceOf(end - start, start))];
    return columns.map((column, i) => {
      if (!column || !isWanted(i)) return undefined;
      const [text, ids] = [this.texts[i], column.values as Int32Array];
      if (!text) return column;
      return 2 * text.size > ids.length
        ? text.stringsOf(ids)
        : take(text.stringsOf(sequenceOf(text.size)), selectionOf(ids));
    });
  }

  clear(): void {
    for (const table of this.tables) table.clear();
    this.encoders = this.texts.map((text) => text && remembering((vector, insert) => text.encode(vector, insert)));
  }

  giveBack(): void {
    for (const { space } of this.tables) space.giveBack();
  }
}
