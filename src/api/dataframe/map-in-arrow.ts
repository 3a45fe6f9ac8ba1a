import type { RecordBatch } from 'apache-arrow';
import { toRecordBatch } from '../../arrow/export.js';
import { chunksFromArrow, isArrowData } from '../../arrow/import.js';
import { functionArgument, refuseLater, refusingAsync } from '../../column/checks.js';
import { argumentError, runtimeError } from '../../errors/errors.js';
import type { Source } from '../../plan/source.js';
import { type Field, sameType, structType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { DataFrameActions } from './actions.js';

/** Turns a stream of Arrow batches into another. A generator function suits it. */
export type BatchMapper = (batches: Iterable<RecordBatch>) => Iterable<RecordBatch>;

const noBatches = (): Error =>
  argumentError('UDF_RETURN_TYPE', 'The function of mapInArrow must yield Arrow record batches.');

/** The rows that `change` makes of a DataFrame's, each time that they are read. */
export function mappedSource(input: DataFrameActions, change: BatchMapper, fields: readonly Field[]): Source {
  const map = functionArgument('func', refusingAsync(change, 'mapInArrow'));
  function* batches(): Generator<RecordBatch> {
    const given = input.fields;
    for (const chunk of input.backend.chunks(input.plan)) yield toRecordBatch(given, chunk);
  }
  return {
    description: 'mapInArrow',
    fields,
    *scan() {
      const mapped = map(batches());
      refuseLater(mapped, 'mapInArrow');
      if (!(Symbol.iterator in Object(mapped))) throw noBatches();
      for (const batch of mapped) {
        refuseLater(batch, 'mapInArrow');
        if (!isArrowData(batch)) throw noBatches();
        const made = chunksFromArrow(batch);
        const [actual, declared] = [structType(made.fields), structType(fields)];
        if (!sameType(actual, declared, false)) {
          throw runtimeError(
            'ARROW_TYPE_MISMATCH',
            `mapInArrow gave ${typeName(actual)}, and its schema says ${typeName(declared)}.`,
          );
        }
        yield* made.chunks;
      }
    },
  };
}
