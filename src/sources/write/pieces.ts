// Rows that are encoded apart from their file, on whichever thread makes them.
import type { PausingEncoder } from '../../formats/format.js';
import { finished, inTicks, type Working } from '../../plan/working.js';
import type { Settings } from '../../settings/settings.js';
import { SharedCopier } from '../../threads/shared-copies.js';
import { defineTask } from '../../threads/tasks.js';
import type { Field } from '../../types/data-type.js';
import type { Chunk } from '../../vector/batch.js';
import { partitionSettings } from '../partitions.js';
import { type Encoding, type FileWriter, fileWriterOf } from './encode.js';
import { type Partitioner, partitionerOf } from './partitioner.js';

/** Some bytes of a file. They are a shared copy, which whoever writes them releases. */
export interface Piece {
  readonly folder: string;
  readonly bytes: Uint8Array;
  readonly note?: unknown;
}

/** Rows or, in their place, the pieces that some rows became. Then `length` counts the pieces, and may be zero. */
export interface WrittenChunk extends Chunk {
  readonly pieces?: readonly Piece[];
}

/** How a query's rows become pieces, as plain data. */
export interface PiecePlan {
  readonly encoding: Encoding;
  /** The query's columns, with those that name the folders. */
  readonly fields: readonly Field[];
  readonly partitionBy: readonly string[];
}

/** Beyond this many, the file that has waited longest for rows is finished. */
export const MOST_OPEN_FILES = 64;

const NO_PIECES: WrittenChunk = { length: 0, columns: [], pieces: [] };

/** Turns runs of rows into pieces. */
export class PieceMaker {
  private readonly writer: FileWriter;
  private readonly partitioner: Partitioner;
  private readonly settings: Settings;

  constructor({ encoding, fields, partitionBy }: PiecePlan) {
    this.settings = encoding.settings;
    this.writer = fileWriterOf(encoding);
    this.partitioner = partitionerOf(fields, partitionBy, partitionSettings(encoding.options, encoding.settings));
  }

  /** How many rows a run needs, lest its files grow, if they go to as many folders as these do. */
  leastRowsLike(chunk: Chunk): number {
    const { leastRows } = this.writer;
    return leastRows > 1 ? leastRows * [...this.partitioner.split(chunk)].length : 0;
  }

  get takesAnyRun(): boolean {
    return this.writer.leastRows <= 1;
  }

  /** Gives what is ready after each chunk. */
  *encode(chunks: Iterable<Chunk>): Generator<WrittenChunk> {
    const [encoders, copier] = [new Map<string, PausingEncoder>(), new SharedCopier()];
    const pieces: Piece[] = [];
    const ready = (): WrittenChunk => ({ length: pieces.length, columns: [], pieces: pieces.splice(0) });
    const open = (folder: string): PausingEncoder => {
      const add = (bytes: Uint8Array, note?: unknown): unknown =>
        pieces.push({ folder, bytes: copier.copy(bytes), note });
      // Files are numbered in the order of their first rows, which an encoder may hold back.
      if (!this.takesAnyRun) add(new Uint8Array(0));
      const encoder = this.writer.open(add);
      encoders.set(folder, encoder);
      return encoder;
    };
    const { isPaced } = this.settings;
    function* inPauses(work: Working): Generator<WrittenChunk> {
      if (isPaced) yield* inTicks(work, NO_PIECES);
      else finished(work);
    }
    function* closeAll(): Generator<WrittenChunk> {
      for (const encoder of encoders.values()) yield* inPauses(encoder.close());
      encoders.clear();
    }
    try {
      for (const chunk of chunks) {
        for (const [folder, rows] of chunk.length > 0 ? this.partitioner.split(chunk) : []) {
          if (!encoders.has(folder) && encoders.size >= MOST_OPEN_FILES) yield* closeAll();
          yield* inPauses((encoders.get(folder) ?? open(folder)).write(rows));
        }
        yield ready();
      }
      yield* closeAll();
      yield ready();
    } finally {
      copier.close();
    }
  }
}

export interface RowsToEncode {
  readonly encoding: Encoding;
  readonly chunks: readonly Chunk[];
}

/** The pieces of a run of one file. */
export const ENCODE = defineTask('encode', ({ encoding, chunks }: RowsToEncode): Piece[] => {
  const maker = new PieceMaker({ encoding, fields: encoding.fields, partitionBy: [] });
  return [...maker.encode(chunks)].flatMap(({ pieces = [] }) => pieces);
});
