import type { PausingEncoder } from '../../formats/format.js';
import type { Working } from '../../plan/working.js';
import { release } from '../../threads/shared-copies.js';
import { type Chunk, sliceChunk } from '../../vector/batch.js';
import { bytesOfChunks } from '../../vector/size.js';
import type { FileWriter, Sink } from './encode.js';
import type { Piece } from './pieces.js';
import type { RunQueue } from './run-queue.js';
import { SharedRun } from './shared-run.js';

/** A run for another thread should be worth the message, and must not hold too much. */
const [LEAST_RUN_BYTES, MOST_RUN_BYTES] = [1 << 20, 32 << 20];

/** Whether a run of such rows can have half of the least. Shorter ones would make the file much larger. */
const fitsRuns = (chunk: Chunk, leastRows: number): boolean =>
  leastRows <= 1 || bytesOfChunks([chunk]) * leastRows <= 2 * MOST_RUN_BYTES * chunk.length;

/**
 * Lays the pieces of one file end to end, in the order of their rows. It encodes rows itself, hands runs of them to the
 * queue's threads, and takes pieces that were encoded elsewhere.
 */
export class FileEncoder {
  private readonly notes: { offset: number; note: unknown }[] = [];
  private size = 0;
  /** The latest rows are in one of these two. */
  private own?: PausingEncoder;
  private run?: SharedRun;
  private runRows = 0;
  /** As the rows would be when flat. */
  private runBytes = 0;

  constructor(
    private readonly writer: FileWriter,
    private readonly sink: Sink,
    private readonly queue?: RunQueue,
  ) {
    this.own = writer.open(this.put, true);
  }

  private readonly put: Sink = (bytes, note) => {
    if (note !== undefined) this.notes.push({ offset: this.size, note });
    if (bytes.length > 0) this.sink(bytes);
    this.size += bytes.length;
  };

  private readonly putPiece = ({ bytes, note }: Piece): void => {
    this.put(bytes, note);
    release(bytes);
  };

  *write(chunk: Chunk): Working {
    const { leastRows } = this.writer;
    const hasHelp = leastRows < Infinity && this.queue?.hasHelpFor(chunk) === true && fitsRuns(chunk, leastRows);
    // Runs end at whole multiples, so that none leaves a short row group.
    for (let start = 0, end; start < chunk.length; start = end) {
      const room = hasHelp && leastRows > 1 ? leastRows - (this.runRows % leastRows) : Infinity;
      end = Math.min(chunk.length, start + room);
      yield* this.add(sliceChunk(chunk, start, end), hasHelp);
    }
  }

  private *add(chunk: Chunk, hasHelp: boolean): Working {
    if (hasHelp && !this.run && (this.runRows === 0 || this.isRunWhole())) {
      yield* this.endRun();
      this.run = new SharedRun();
    }
    if (this.run) this.run.add(chunk);
    else {
      if (!this.own) this.queue?.drain();
      yield* (this.own ??= this.writer.open(this.put)).write(chunk);
    }
    this.runRows += chunk.length;
    if (this.queue) this.runBytes += bytesOfChunks([chunk]);
    if (this.run && this.isRunWhole()) yield* this.endRun();
  }

  private isRunWhole(): boolean {
    return this.runBytes >= (this.runRows % this.writer.leastRows === 0 ? LEAST_RUN_BYTES : MOST_RUN_BYTES);
  }

  *append(piece: Piece): Working {
    yield* this.endRun();
    this.queue?.drain();
    this.putPiece(piece);
  }

  /** Ends the piece that it is making, if the format has pieces, and so gives up its working memory. */
  *endPiece(): Working {
    if (this.writer.leastRows < Infinity) yield* this.endRun();
  }

  /** `then` is called once the last byte has gone to the sink, which with a queue may be later. */
  *close(then?: () => void): Working {
    yield* this.endRun();
    const end = (): void => {
      this.put(this.writer.tail(this.notes, this.size));
      then?.();
    };
    if (this.queue) this.queue.after(end);
    else end();
  }

  private *endRun(): Working {
    const { own, run, runBytes } = this;
    [this.own, this.run, this.runRows, this.runBytes] = [undefined, undefined, 0, 0];
    if (own) yield* own.close();
    if (run) this.queue?.add(run, runBytes, this.putPiece);
  }
}
