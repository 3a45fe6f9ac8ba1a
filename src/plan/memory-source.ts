import type { Field } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Chunk } from '../vector/batch.js';
import { vectorOf } from '../vector/build.js';
import { scanOf } from './relation.js';
import type { Source } from './source.js';

export const memorySource = (description: string, fields: readonly Field[], chunks: readonly Chunk[]): Source => ({
  description,
  fields,
  chunks: () => chunks,
  scan: () => chunks,
});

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
