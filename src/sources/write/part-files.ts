import type { Working } from '../../plan/working.js';
import { fileSystem, paths } from '../../platform/platform.js';
import { badOption, textOption } from '../../settings/options.js';
import { type Chunk, sliceChunk } from '../../vector/batch.js';
import { type Encoding, extensionOf, type FileWriter } from './encode.js';
import { FileEncoder } from './file-encoder.js';
import { MOST_OPEN_FILES, type Piece } from './pieces.js';
import { flushed, sinkTo } from './file-sink.js';
import type { RunQueue } from './run-queue.js';
import { attempt } from './stage.js';

interface Part {
  readonly descriptor: number;
  readonly encoder: FileEncoder;
  rows: number;
}

export function mostRowsOf({ options, settings }: Encoding): number {
  const most = textOption(options, 'maxRecordsPerFile') ?? settings.all['spark.sql.files.maxRecordsPerFile'] ?? '0';
  if (!/^-?\d+$/.test(most)) throw badOption('maxRecordsPerFile', 'a whole number', most);
  return Number(most) > 0 ? Number(most) : Infinity;
}

/** The part files of one write, by the folder that they lie in. */
export class PartFiles {
  /** Relative to the root. */
  readonly files: string[] = [];
  private readonly open = new Map<string, Part>();
  private readonly id = crypto.randomUUID();
  /** Those of the open files, and of finished ones whose last rows other threads are still encoding. */
  private readonly descriptors = new Set<number>();
  /** Those of them whose files are whole, and have yet to be flushed and closed. */
  private readonly whole: number[] = [];
  private readonly mostRows: number;

  constructor(
    private readonly root: string,
    private readonly encoding: Encoding,
    private readonly writer: FileWriter,
    private readonly queue: RunQueue,
  ) {
    this.mostRows = mostRowsOf(encoding);
  }

  *begin(folder: string): Working<Part> {
    const fs = fileSystem();
    if (this.open.size >= MOST_OPEN_FILES) yield* this.finish([...this.open.keys()][0]);
    const name = `part-${String(this.files.length).padStart(5, '0')}-${this.id}-c000${extensionOf(this.encoding)}`;
    const path = paths().join(this.root, folder, name);
    fs.mkdirSync(paths().dirname(path), { recursive: true });
    const descriptor = fs.openSync(path, 'wx');
    this.descriptors.add(descriptor);
    const part = { descriptor, encoder: new FileEncoder(this.writer, sinkTo(descriptor, path), this.queue), rows: 0 };
    this.open.set(folder, part);
    this.files.push(paths().join(folder, name));
    return part;
  }

  private *partIn(folder: string): Working<Part> {
    const part = this.open.get(folder) ?? (yield* this.begin(folder));
    this.open.delete(folder);
    this.open.set(folder, part);
    return part;
  }

  *write(folder: string, chunk: Chunk): Working {
    for (let start = 0; start < chunk.length;) {
      const part = yield* this.partIn(folder);
      const end = Math.min(chunk.length, start + this.mostRows - part.rows);
      yield* part.encoder.write(sliceChunk(chunk, start, end));
      part.rows += end - start;
      start = end;
      if (part.rows === this.mostRows) yield* this.finish(folder);
      yield* this.closeWhole();
    }
  }

  /** Its rows are not counted, so it serves only where a file may have any number. */
  *append(piece: Piece): Working {
    const { encoder } = yield* this.partIn(piece.folder);
    yield* encoder.append(piece);
    yield* this.closeWhole();
  }

  private *finish(folder: string): Working {
    const { descriptor, encoder } = this.open.get(folder) as Part;
    this.open.delete(folder);
    yield* encoder.close(() => this.whole.push(descriptor));
  }

  private *closeWhole(): Working {
    yield;
    for (let descriptor; (descriptor = this.whole.shift()) !== undefined;) {
      yield* flushed(descriptor);
      this.descriptors.delete(descriptor);
      fileSystem().closeSync(descriptor);
    }
  }

  /** Waits for the rows that other threads have, and throws any error that they met. */
  catchUp(): void {
    this.queue.drain();
  }

  *finishAll(): Working {
    for (const folder of this.open.keys()) {
      yield* this.finish(folder);
      yield* this.closeWhole();
    }
    this.catchUp();
    yield* this.closeWhole();
  }

  /** Closes whatever a failure left open. */
  release(): void {
    this.queue.cancel();
    for (const descriptor of this.descriptors) attempt(() => fileSystem().closeSync(descriptor));
  }
}
