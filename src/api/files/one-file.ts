import { eachWithProgress } from '../../display/progress-line.js';
import type { FormatChoice } from '../../formats/endings.js';
import { LocalBackend, withRows } from '../../local/backend.js';
import type { Backend } from '../../plan/backend.js';
import type { Plan } from '../../plan/plan.js';
import { finishedInTurns, inTurns } from '../../plan/working.js';
import { checkFields, type Encoding, fileWriterOf } from '../../sources/write/encode.js';
import { FileEncoder } from '../../sources/write/file-encoder.js';
import type { WrittenChunk } from '../../sources/write/pieces.js';
import { RunQueue } from '../../sources/write/run-queue.js';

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
  ) {
    const fields = backend.schema(plan);
    checkFields(fields, choice.format, backend.settings);
    this.#encoding = { ...choice, fields, settings: backend.settings };
    const writer = fileWriterOf(this.#encoding);
    this.#hasPieces = writer.leastRows < Infinity;
    this.#queue = new RunQueue(this.#encoding);
    this.#encoder = new FileEncoder(writer, sink, this.#queue);
  }

  #pieces(): Iterable<WrittenChunk> | undefined {
    const [{ backend }, encoding] = [this, this.#encoding];
    if (!(backend instanceof LocalBackend) || !this.#hasPieces) return undefined;
    return backend.written(this.plan, { encoding, fields: encoding.fields, partitionBy: [] });
  }

  #add(chunk: WrittenChunk): void {
    if (chunk.pieces) for (const piece of chunk.pieces) this.#encoder.append(piece);
    else this.#encoder.write(chunk);
  }

  /** Gives back what it has borrowed, without running the query. */
  abandon(): void {
    this.#encoder.close();
  }

  /** Encodes all the rows, while the event loop keeps turning. */
  async encodeAsync(signal?: AbortSignal): Promise<void> {
    for (const steps = this.stepsAsync(signal); !(await steps.next()).done;);
  }

  /** Encodes all the rows, and pauses wherever the sink may have been given more. */
  *steps(): Generator<void> {
    try {
      const pieces = this.#pieces();
      for (const chunk of pieces ? eachWithProgress(this.backend, withRows(pieces)) : this.backend.chunks(this.plan))
        yield this.#add(chunk);
      this.#encoder.close();
      yield this.#queue.drain();
    } finally {
      this.#queue.cancel();
    }
  }

  /** The same, while the event loop keeps turning. */
  async *stepsAsync(signal?: AbortSignal): AsyncGenerator<void> {
    try {
      const pieces = this.#pieces();
      for await (const chunk of pieces ? inTurns(pieces, signal) : this.backend.chunksAsync(this.plan, signal))
        yield this.#add(chunk);
      this.#encoder.close();
      yield await finishedInTurns(this.#queue.draining(), signal);
    } finally {
      this.#queue.cancel();
    }
  }
}

/** The bytes of one file, made only as fast as they are taken. With a `turning`, the event loop turns meanwhile. */
export async function* bytesOfFile(
  backend: Backend,
  plan: Plan,
  choice: FormatChoice,
  turning?: { readonly signal?: AbortSignal },
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  // An encoder uses its buffer again.
  const file = new OneFile(backend, plan, choice, (bytes) => ready.push(new Uint8Array(bytes)));
  const steps = turning ? file.stepsAsync(turning.signal) : file.steps();
  try {
    while (!(await steps.next()).done) yield* ready.splice(0);
  } finally {
    await steps.return(undefined);
  }
}
