import type { Field } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Chunk } from '../vector/batch.js';
import { vectorOf } from '../vector/build.js';
import { scanOf } from './relation.js';
import { keeperOf } from '../vector/keep.js';
import { bytesOfChunks } from '../vector/size.js';
import type { Source, Usage } from './source.js';

/** Below this, a column is not worth a second copy. */
const LARGE_COLUMN_BYTES = 4 << 20;

/**
 * Rows that the program handed over. A large column that is read again and again is put in the form of a cache, which
 * threads can share. One that is read only once would not repay the copy.
 */
export function memorySource(description: string, fields: readonly Field[], given: readonly Chunk[]): Source {
  let chunks = given;
  const reads = fields.map(() => 0);
  const kept = new Set<number>();
  function keep(column: number): void {
    const keeper = keeperOf(fields[column].type);
    const pieces = chunks.map(({ columns }) => keeper.add(columns[column]));
    chunks = chunks.map(({ length, columns }, i) => ({
      length,
      columns: columns.with(column, keeper.finish(pieces[i], i)),
    }));
    kept.add(column);
  }
  function shared(usage: readonly Usage[]): readonly Chunk[] | undefined {
    const used = [...fields.keys()].filter((column) => usage[column]);
    const bytes = bytesOfChunks(chunks, (column) => usage[column]);
    if (bytes < LARGE_COLUMN_BYTES || Math.min(...used.map((column) => ++reads[column])) < 2) return undefined;
    used.filter((column) => !kept.has(column)).forEach(keep);
    return chunks;
  }
  return { description, fields, chunks: () => chunks, scan: () => chunks, shared };
}

/** A source from rows of the engine's own values. */
export const rowSource = (description: string, fields: readonly Field[], rows: readonly (readonly Value[])[]): Source =>
  memorySource(description, fields, [
    {
      length: rows.length,
      columns: fields.map(({ type }, i) =>
        vectorOf(
          type,
          rows.map((row) => row[i]),
        ),
      ),
    },
  ]);

/** What a SELECT without FROM reads. */
export const ONE_ROW_SCAN = scanOf(rowSource('one row', [], [[]]), []);
