import type { Options } from '../../../settings/options.js';
import type { Settings } from '../../../settings/settings.js';
import { asNullable, type Field, structType } from '../../../types/data-type.js';
import { typeToJson } from '../../../types/type-json.js';
import { encodeUtf8 } from '../../../values/utf8.js';
import { type Chunk, sliceChunk } from '../../../vector/batch.js';
import { bytesOfChunks } from '../../../vector/size.js';
import type { Encoder, PieceWriter } from '../../format.js';
import { writtenCalendarOf } from '../calendar.js';
import { type ColumnChunk, encodeFooter, MAGIC, type RowGroup, SPARK_SCHEMA } from '../footer.js';
import { Buffers, contentOf } from './buffers.js';
import { compressorOf } from './compress.js';
import { writePages } from './pages.js';
import { PendingColumn } from './pending.js';
import { fileSchemaOf } from './schema.js';
import { shred } from './shred.js';

/**
 * A row group ends at whichever comes first: its rows, the size of its values when plain, or the memory in which they
 * wait. Small ones let threads share a file, and many files be open at once.
 */
const GROUP_ROWS = 1 << 17;
const GROUP_BYTES = 32 << 20;
const GROUP_HELD_BYTES = 48 << 20;

/** A larger chunk is taken in parts, so that a row group ends near its limit. */
const STEP_BYTES = 1 << 22;

const isFull = (columns: readonly PendingColumn[]): boolean =>
  columns.reduce((sum, { values }) => sum + values.plainBytes, 0) >= GROUP_BYTES ||
  columns.reduce((sum, { heldBytes }) => sum + heldBytes, 0) >= GROUP_HELD_BYTES;

const shifted = (column: ColumnChunk, offset: number): ColumnChunk => ({
  ...column,
  dataOffset: column.dataOffset + offset,
  dictionaryOffset: column.dictionaryOffset === undefined ? undefined : column.dictionaryOffset + offset,
});

/** A piece is a row group. Its note has offsets from the start of the piece. */
export function parquetWriter(fields: readonly Field[], options: Options, settings: Settings): PieceWriter<RowGroup> {
  const schema = fileSchemaOf(fields);
  const compressor = compressorOf(options, settings);
  const calendar = writtenCalendarOf(structType(fields), settings);

  function encoder(sink: (bytes: Uint8Array, note: RowGroup) => void): Encoder {
    const buffers = new Buffers();
    let pending: PendingColumn[] = [];
    let rows = 0;

    function add({ length, columns }: Chunk): void {
      if (rows === 0) pending = schema.columns.map((column) => new PendingColumn(column, buffers));
      schema.fields.forEach((node, i) =>
        shred(node, calendar.convert(columns[i], node.type), { slots: length }, pending),
      );
      rows += length;
    }

    function flush(): void {
      const output = buffers.borrow();
      const columns = pending.splice(0).map((column) => writePages(column, compressor, output));
      sink(contentOf(output), { rows, columns });
      buffers.giveBack();
      rows = 0;
    }

    return {
      write(chunk) {
        const step = Math.ceil((chunk.length * STEP_BYTES) / Math.max(bytesOfChunks([chunk]), STEP_BYTES));
        for (let start = 0, end; start < chunk.length; start = end) {
          end = Math.min(chunk.length, start + Math.min(step, GROUP_ROWS - rows));
          add(sliceChunk(chunk, start, end));
          if (rows === GROUP_ROWS || isFull(pending)) flush();
        }
      },

      close() {
        if (rows > 0) flush();
      },
    };
  }

  return {
    leastRows: GROUP_ROWS,
    head: () => encodeUtf8(MAGIC),
    encoder,
    tail: (pieces) =>
      encodeFooter({
        schema: schema.elements,
        rowGroups: pieces.map(({ offset, note: { rows, columns } }) => ({
          rows,
          columns: columns.map((column) => shifted(column, offset)),
        })),
        notes: new Map([[SPARK_SCHEMA, JSON.stringify(typeToJson(asNullable(structType(fields))))], ...calendar.notes]),
      }),
  };
}
