import { inColumn } from '../../../errors/in-column.js';
import type { Working } from '../../../plan/working.js';
import type { Options } from '../../../settings/options.js';
import type { Settings } from '../../../settings/settings.js';
import { asNullable, type Field, structType } from '../../../types/data-type.js';
import { typeToJson } from '../../../types/type-json.js';
import { encodeUtf8 } from '../../../values/utf8.js';
import { type Chunk, sliceChunk } from '../../../vector/batch.js';
import { bytesOfChunks } from '../../../vector/size.js';
import type { PausingEncoder, PieceWriter } from '../../format.js';
import { writtenCalendarOf } from '../calendar.js';
import { type ColumnChunk, encodeFooter, MAGIC, type RowGroup, SPARK_SCHEMA } from '../footer.js';
import { Buffers, contentOf } from './buffers.js';
import { ColumnWriter } from './column.js';
import { compressorOf } from './compress.js';
import { fileSchemaOf } from './schema.js';
import { shred } from './shred.js';

const MIB = 1 << 20;

/** With fewer rows to a group, its dictionaries take too much of it. */
const LEAST_ROWS = 1 << 17;

/** A row group ends at whichever comes first. An encoder that is given a little over the least writes only one. */
const GROUP_ROWS = 2 * LEAST_ROWS;
const GROUP_BYTES = 128 * MIB;

/** What the open files of a write may hold between them, and what each may at the least and the most. */
interface Budget {
  readonly all: number;
  readonly least: number;
  readonly most: number;
}

/** Past the first, the rows that wait are encoded. Past the second, with their pages, the row group ends. */
const WAITING: Budget = { all: 64 * MIB, least: 2 * MIB, most: 16 * MIB };
const ENCODED: Budget = { all: 192 * MIB, least: 8 * MIB, most: 48 * MIB };

/** A larger chunk is taken in parts, so that a budget is not passed by much. */
const STEP_BYTES = 4 * MIB;

const shareOf = ({ all, least, most }: Budget, files: number): number => Math.max(least, Math.min(most, all / files));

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

  const stepBytes = settings.isPaced ? STEP_BYTES / 4 : STEP_BYTES;
  let openFiles = 0;

  function encoder(sink: (bytes: Uint8Array, note: RowGroup) => void): PausingEncoder {
    const buffers = new Buffers();
    let writers: ColumnWriter[] = [];
    let [rows, encodedBytes] = [0, 0];

    function* endGroup(): Working {
      openFiles--;
      const output = buffers.borrow();
      const columns: ColumnChunk[] = [];
      for (const writer of writers.splice(0)) yield columns.push(yield* writer.finish(output));
      sink(contentOf(output), { rows, columns });
      buffers.giveBack();
      rows = encodedBytes = 0;
    }

    function* add({ length, columns }: Chunk): Working {
      if (rows === 0) {
        openFiles++;
        writers = schema.columns.map((column) => new ColumnWriter(column, compressor, buffers));
      }
      const pending = writers.map((writer) => writer.pending);
      for (const [i, node] of schema.fields.entries())
        yield inColumn(fields[i].name, () =>
          shred(node, calendar.convert(columns[i], node.type), { slots: length }, pending),
        );
      rows += length;
      const waitingBytes = pending.reduce((sum, { rowBytes }) => sum + rowBytes, 0);
      if (rows === GROUP_ROWS || encodedBytes + waitingBytes >= GROUP_BYTES) return yield* endGroup();
      if (waitingBytes < shareOf(WAITING, openFiles)) return;
      for (const writer of writers) yield* writer.encode();
      encodedBytes += waitingBytes;
      if (writers.reduce((sum, { heldBytes }) => sum + heldBytes, 0) >= shareOf(ENCODED, openFiles)) yield* endGroup();
    }

    return {
      pauses: true,

      *write(chunk) {
        const step = Math.ceil((chunk.length * stepBytes) / Math.max(bytesOfChunks([chunk]), stepBytes));
        for (let start = 0, end; start < chunk.length; start = end) {
          end = Math.min(chunk.length, start + Math.min(step, GROUP_ROWS - rows));
          yield* add(sliceChunk(chunk, start, end));
        }
      },

      *close() {
        if (rows > 0) yield* endGroup();
      },
    };
  }

  return {
    leastRows: LEAST_ROWS,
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
