import { eachWithProgress } from '../../display/progress-line.js';
import type { FormatChoice } from '../../formats/endings.js';
import { LocalBackend, withRows } from '../../local/backend.js';
import type { Backend } from '../../plan/backend.js';
import type { Plan } from '../../plan/plan.js';
import { finished, finishedInTurns, inTurns, type Working } from '../../plan/working.js';
import { paced } from '../../settings/settings.js';
import { checkFields, type Encoding, fileWriterOf } from '../../sources/write/encode.js';
import { FileEncoder } from '../../sources/write/file-encoder.js';
import type { WrittenChunk } from '../../sources/write/pieces.js';
import { RunQueue } from '../../sources/write/run-queue.js';

/** Whether the event loop turns while a file is made: never, often enough for a server, or only for a signal to be heard. */
type Turning = 'never' | 'often' | 'sometimes';

/** A query's rows as the bytes of one file. On a cluster the rows come here to be encoded. It serves one run. */
export class OneFile {
  readonly #encoding: Encoding;
  readonly #queue: RunQueue;
  readonly #encoder: FileEncoder;
  /** Whether the threads that make the rows can encode them too. */
  readonly #hasPieces: boolean;

  /** It throws if the columns or the options are of no use. The bytes are good only until `sink` returns. */
  constructor(
    private readonly backend: Backend,
    private readonly plan: Plan,
    choice: FormatChoice,
    sink: (bytes: Uint8Array) => void,
    isPaced = false,
  ) {
    const [fields, settings] = [backend.schema(plan), isPaced ? paced(backend.settings) : backend.settings];
    checkFields(fields, choice.format, settings);
    this.#encoding = { ...choice, fields, settings };
    const writer = fileWriterOf(this.#encoding);
    this.#hasPieces = writer.leastRows < Infinity;
    this.#queue = new RunQueue(this.#encoding);
    this.#encoder = new FileEncoder(writer, sink, this.#queue);
  }

  #pieces(): Iterable<WrittenChunk> | undefined {
    const [{ backend }, encoding] = [this, this.#encoding];
    if (!(backend instanceof LocalBackend) || !this.#hasPieces) return undefined;
    return backend.written(
      this.plan,
      { encoding, fields: encoding.fields, partitionBy: [] },
      encoding.settings.isPaced,
    );
  }

  *#add(chunk: WrittenChunk): Working {
    if (chunk.pieces) for (const piece of chunk.pieces) yield* this.#encoder.append(piece);
    else yield* this.#encoder.write(chunk);
    yield;
  }

  *#end(): Working {
    yield* this.#encoder.close();
    yield this.#queue.drain();
  }

  /** Gives back what it has borrowed, without running the query. */
  abandon(): void {
    finished(this.#end());
  }

  /** Encodes all the rows, and pauses wherever the sink may have been given more. */
  *steps(): Working {
    try {
      const pieces = this.#pieces();
      for (const chunk of pieces ? eachWithProgress(this.backend, withRows(pieces)) : this.backend.chunks(this.plan))
        yield* this.#add(chunk);
      yield* this.#end();
    } finally {
      this.#queue.cancel();
    }
  }

  /** The same, while the event loop keeps turning. */
  async *stepsAsync(signal?: AbortSignal): AsyncGenerator<void> {
    try {
      const pieces = this.#pieces();
      for await (const chunk of pieces ? inTurns(pieces, signal) : this.backend.chunksAsync(this.plan, signal))
        yield await finishedInTurns(this.#add(chunk), signal);
      yield await finishedInTurns(this.#end(), signal);
    } finally {
      this.#queue.cancel();
    }
  }

  async encodeAsync(signal?: AbortSignal): Promise<void> {
    for (const steps = this.stepsAsync(signal); !(await steps.next()).done;);
  }
}

/** The bytes of one file, made only as fast as they are taken. */
export async function* bytesOfFile(
  backend: Backend,
  plan: Plan,
  choice: FormatChoice,
  turning: Turning,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  // An encoder uses its buffer again.
  const file = new OneFile(backend, plan, choice, (bytes) => ready.push(new Uint8Array(bytes)), turning === 'often');
  const steps = turning === 'never' ? file.steps() : file.stepsAsync(signal);
  try {
    while (!(await steps.next()).done) yield* ready.splice(0);
  } finally {
    await steps.return(undefined);
  }
}
