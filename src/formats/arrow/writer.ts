import type * as Arrow from 'apache-arrow';
import { toArrowSchema, toRecordBatch } from '../../arrow/export.js';
import { argumentError } from '../../errors/errors.js';
import { arrowLibrary } from '../../platform/packages.js';
import { flagOption, type Options, textOption } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import type { Chunk } from '../../vector/batch.js';

/** Writes a file or, with the option `stream`, a stream. Each chunk goes out at once, as a batch. */
export function arrowWriter(
  fields: readonly Field[],
  options: Options,
  _settings: Settings,
  sink: (bytes: Uint8Array) => void,
): { write(chunk: Chunk): void; close(): void } {
  const compression = textOption(options, 'compression') ?? 'none';
  if (!/^(none|uncompressed)$/i.test(compression)) {
    const message = `Arrow is written uncompressed, not with '${compression}'. Write Parquet for a smaller file.`;
    throw argumentError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', message);
  }
  const { AsyncByteQueue, RecordBatchFileWriter, RecordBatchStreamWriter } = arrowLibrary();
  const writer: Arrow.RecordBatchWriter = flagOption(options, 'stream', false)
    ? new RecordBatchStreamWriter()
    : new RecordBatchFileWriter();
  // The library's queue would hold every byte until something awaited it.
  const queue = Object.assign(new AsyncByteQueue(), { write: sink });
  writer.reset(queue, toArrowSchema(fields));
  return {
    write(chunk) {
      if (chunk.length > 0) writer.write(toRecordBatch(fields, chunk));
    },
    close: () => writer.close(),
  };
}
