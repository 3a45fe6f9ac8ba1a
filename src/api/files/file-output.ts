// Where the bytes of one file go: to a path, into memory or down a stream.
import { blamingThisCall } from '../../errors/entry-point.js';
import { analysisError, argumentError } from '../../errors/errors.js';
import { ENDINGS, type FormatChoice, formatOfName, isBinaryFormat } from '../../formats/endings.js';
import { loadingFormat } from '../../formats/formats.js';
import { LocalBackend } from '../../local/backend.js';
import type { Backend } from '../../plan/backend.js';
import type { Plan } from '../../plan/plan.js';
import { finished, finishedInTurns } from '../../plan/working.js';
import type { SaveMode } from '../../plan/write.js';
import { fileSystem, onExit, paths } from '../../platform/platform.js';
import type { Options } from '../../settings/options.js';
import { localPath } from '../../sources/locations.js';
import { OutputFile } from '../../sources/write/output-file.js';
import { writing } from '../../sources/write/stage.js';
import { makeFolder } from '../../sources/write/staging.js';
import { codecOfName } from '../../storage/compression/codecs.js';
import { ByteSink } from '../../values/byte-sink.js';
import { MemoryBudget } from '../../vector/memory.js';
import { bytesOfFile, OneFile } from './one-file.js';

/** The longest string that V8 can make. */
const MOST_TEXT_BYTES = 2 ** 29 - 24;

/** The stated format, or else that of the name. `.tsv` and `.gz` imply options, which stated ones overrule. */
export function formatForName(
  path: string,
  stated: string | undefined,
  optionsFor: (format: string) => Options,
): FormatChoice {
  const named = formatOfName(path);
  const format = stated ?? named?.format;
  if (!format) {
    const endings = Object.keys(ENDINGS)
      .map((ending) => `.${ending}`)
      .join(', ');
    throw analysisError(
      'DATA_SOURCE_NOT_FOUND',
      `The name ${path} tells no format. Call format(), or end it in one of ${endings}.`,
    );
  }
  const codec = codecOfName(path)?.name;
  if (codec && isBinaryFormat(format))
    throw argumentError(
      'INVALID_OPTION_VALUE',
      `Only text is compressed as a whole, so ${path} is no name for ${format}.`,
    );
  const implied = named?.format === format.toLowerCase() ? named.options : {};
  return { format, options: { ...implied, ...(codec && { compression: codec }), ...optionsFor(format) } };
}

/** One file on this machine, which appears only when it is whole. */
export class FileTarget {
  readonly #path: string;

  constructor(
    private readonly backend: Backend,
    private readonly plan: Plan,
    location: string,
    private readonly choice: FormatChoice,
    private readonly mode: SaveMode,
  ) {
    if (/(^|[/\\])$/.test(location))
      throw argumentError('INVALID_OPTION_VALUE', `'${location}' is not the name of a file. For a folder, use save().`);
    if (mode === 'append')
      throw argumentError(
        'INVALID_SAVE_MODE',
        'One file is written whole, and cannot be appended to. Append to a folder with save().',
      );
    this.#path = localPath(location);
  }

  #isWanted(): boolean {
    return this.mode !== 'ignore' || !fileSystem().existsSync(this.#path);
  }

  /** `tidy` removes whatever has not been committed. */
  #open(): { readonly file: OutputFile; readonly tidy: () => void } {
    const path = this.#path;
    const removeEmptyParents = writing(path, () => makeFolder(paths().dirname(path)));
    let file: OutputFile | undefined;
    const tidy = (): void => {
      forget();
      file?.discard();
      removeEmptyParents();
    };
    const forget = onExit(tidy);
    try {
      file = new OutputFile(path, this.mode === 'overwrite', "Choose the mode 'overwrite' or 'ignore'");
      return { file, tidy };
    } catch (error) {
      tidy();
      throw error;
    }
  }

  #rowsInto(file: OutputFile, isPaced = false): OneFile {
    return new OneFile(this.backend, this.plan, this.choice, (bytes) => file.write(bytes), isPaced);
  }

  #commit(file: OutputFile): void {
    if (!this.#isWanted()) return;
    file.commit();
    if (this.backend instanceof LocalBackend) this.backend.noteWrite(this.#path);
  }

  write(): void {
    if (!this.#isWanted()) return;
    const { file, tidy } = this.#open();
    try {
      finished(this.#rowsInto(file).steps());
      this.#commit(file);
    } finally {
      tidy();
    }
  }

  async writeAsync(signal?: AbortSignal): Promise<void> {
    await finishedInTurns(loadingFormat(this.choice.format), signal);
    await this.backend.schemaAsync(this.plan, signal);
    if (!this.#isWanted()) return;
    const { file, tidy } = this.#open();
    try {
      await this.#rowsInto(file, true).encodeAsync(signal);
      await finishedInTurns(file.finish(), signal);
      this.#commit(file);
    } finally {
      tidy();
    }
  }
}

function heldBytes(backend: Backend, plan: Plan, choice: FormatChoice, most = Infinity): ByteSink {
  const budget = new MemoryBudget(Math.min(backend.settings.memoryBudget, most));
  const account = budget.account('Holding the whole file', 'Use toStream() or file()');
  const held = new ByteSink();
  const hold = (bytes: Uint8Array): void => {
    account(held.size + bytes.length);
    held.append(bytes);
  };
  finished(new OneFile(backend, plan, choice, hold).steps());
  return held;
}

export const fileAsBytes = (backend: Backend, plan: Plan, choice: FormatChoice): Uint8Array<ArrayBuffer> =>
  heldBytes(backend, plan, choice, 2 ** 31).toBytes() as Uint8Array<ArrayBuffer>;

export function fileAsText(backend: Backend, plan: Plan, { format, options }: FormatChoice): string {
  if (isBinaryFormat(format))
    throw argumentError(
      'NOT_EXPECTED_TYPE',
      `${format} is not text. Use toBytes(), or format('csv') or format('json').`,
    );
  if (!/^(none|uncompressed)$/i.test(options.compression ?? 'none'))
    throw argumentError(
      'INVALID_OPTION_VALUE',
      'A compressed file is not text. Use toBytes(), or leave out compression.',
    );
  // A string has no encoding.
  return heldBytes(backend, plan, { format, options: { ...options, encoding: 'UTF-8' } }, MOST_TEXT_BYTES).toString();
}

/** The query starts at the first read, goes on only as fast as it is read, and stops when the stream is cancelled. */
export function fileAsStream(
  backend: Backend,
  plan: Plan,
  choice: FormatChoice,
  signal?: AbortSignal,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  // A mistake is better thrown now than after a server has sent its headers.
  new OneFile(backend, plan, choice, () => undefined).abandon();
  const blame = blamingThisCall();
  const end = new AbortController();
  const ended = signal ? AbortSignal.any([signal, end.signal]) : end.signal;
  const pieces = bytesOfFile(backend, plan, choice, 'often', ended);
  return new ReadableStream(
    {
      start(controller): void {
        // Even while nobody reads, since a query that waits holds its memory and its threads.
        const stop = (): void => {
          controller.error(ended.reason);
          pieces.return(undefined).catch(() => undefined);
        };
        if (ended.aborted) stop();
        else ended.addEventListener('abort', stop);
      },
      async pull(controller): Promise<void> {
        try {
          const { done, value } = await pieces.next();
          if (!done) return controller.enqueue(value as Uint8Array<ArrayBuffer>);
          controller.close();
          end.abort();
        } catch (error) {
          end.abort(blame(error));
        }
      },
      cancel: () => end.abort(),
    },
    { highWaterMark: 0 },
  );
}
