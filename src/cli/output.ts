import type { DataFrame } from '../api/dataframe/dataframe.js';
import { bytesOfFile, OneFile } from '../api/files/one-file.js';
import { tableText, type TableOptions } from '../display/table.js';
import { MemoryBudget } from '../vector/memory.js';
import { heapLimit } from '../platform/platform.js';
import { isTerminal, printError, tidyingOnInterrupt, writeOutput } from './process.js';
import { encodeUtf8 } from '../values/utf8.js';
import type { Chunk } from '../vector/batch.js';
import { bytesOf } from '../vector/size.js';
import { choiceOf, countOf, type Flags, formatOptionsOf, rowCountOf } from './command-line.js';
import { FILE_KINDS, isGzipName, kindOfName } from './file-kinds.js';
import { UsageError } from './usage.js';
import { startProgress } from '../display/progress-line.js';
import { spellOutControls } from '../errors/controls.js';
import type { FormatChoice } from '../formats/endings.js';
import type { Settings } from '../settings/settings.js';
import { OutputFile } from '../sources/write/output-file.js';
import { inputsOf } from './inputs.js';

const TABLE_ROWS = 20;
/** About what the heap spends on the text of a table's cell, beyond its data. */
const CELL_BYTES = 100;
const MOST_TABLE_BYTES = 1 << 30;

export const OVERWRITE_ADVICE = 'Add --overwrite to replace it';

type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

/** How to encode the rows, or `undefined` for a table. */
export function encodingOf(flags: Flags, path: string | undefined): FormatChoice | undefined {
  const choices = ['table', ...Object.keys(FILE_KINDS)];
  const name = flags.format === undefined ? undefined : choiceOf('format', flags.format, choices);
  if (name === 'table' || (!name && !path)) {
    if (flags['write-option']) throw new UsageError('--write-option does not apply to a table. Choose a --format.');
    if (path && isGzipName(path)) throw new UsageError('A table cannot be gzipped.');
    return undefined;
  }
  const kind = name ? FILE_KINDS[name] : kindOfName(path as string);
  if (!kind) throw new UsageError(`Cannot tell a format from the name ${path}. Name it with --format.`);
  if (flags.truncate !== undefined || flags.vertical)
    throw new UsageError('--truncate and --vertical apply only to a table.');
  const isGzipped = path !== undefined && isGzipName(path);
  if (isGzipped && kind.isBinary) throw new UsageError(`Only text can be gzipped, and ${kind.format} is not text.`);
  const options = {
    ...kind.writing,
    ...(isGzipped && { compression: 'gzip' }),
    ...formatOptionsOf(flags, 'write-option'),
  };
  if (!path && isTerminal('output') && (kind.isBinary || /^gzip$/i.test(options.compression ?? '')))
    throw new UsageError('This output is binary, and stdout is a terminal. Use --output, or redirect it.');
  return { format: kind.format, options };
}

/** A table cannot stream, since its widths depend on every row. This throws once the chunks that it is shown are too many. */
export function tableAccount({ memoryBudget }: Settings): (chunk: Chunk) => void {
  const budget = new MemoryBudget(Math.min(memoryBudget, heapLimit() / 2, MOST_TABLE_BYTES));
  const account = budget.account('Laying out the table', 'Ask for fewer --rows, or for a --format that streams');
  let bytes = 0;
  return ({ columns, length }) =>
    account((bytes += columns.reduce((sum, vector) => sum + 4 * bytesOf(vector) + CELL_BYTES * length, 0)));
}

async function* tableBytes(df: DataFrame, chunks: Chunks, options: TableOptions): AsyncGenerator<Uint8Array> {
  const { backend, fields } = df;
  const account = tableAccount(backend.settings);
  const held: Chunk[] = [];
  let rows = 0;
  for await (const chunk of chunks) {
    account(chunk);
    rows += chunk.length;
    held.push(chunk);
  }
  yield encodeUtf8(tableText(fields, held, options, backend.settings).replace(/\n?$/, '\n'));
  if (rows > options.rows) printError('There are more rows. Use --rows all to see them.');
}

/** CSV and JSON too may hold what a terminal would obey. */
async function* asPlainText(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder();
  for await (const bytes of pieces) yield encodeUtf8(spellOutControls(decoder.decode(bytes, { stream: true })));
}

/** Where results go and in what form, as the flags say. Making one checks the flags. */
export class Output {
  readonly #encoding?: FormatChoice;
  readonly #table: TableOptions;
  readonly #file?: OutputFile;
  /** Tables on stdout can follow one another. A file, or a stream of data, holds one result. */
  readonly takesMany: boolean;

  constructor(flags: Flags) {
    if (flags.output !== undefined && /(^|[/\\])$/.test(flags.output))
      throw new UsageError('--output takes the name of one file.');
    const path = flags.output === '-' ? undefined : flags.output;
    if (flags.overwrite && !path) throw new UsageError('--overwrite applies only with --output.');
    this.#encoding = encodingOf(flags, path);
    this.takesMany = !this.#encoding && !path;
    const rows = rowCountOf(flags) ?? (this.takesMany ? TABLE_ROWS : Infinity);
    this.#table = {
      rows,
      truncate: countOf(flags, 'truncate') ?? 0,
      vertical: flags.vertical ?? false,
      isForTerminal: !path && isTerminal('output'),
    };
    this.#file = path ? new OutputFile(path, flags.overwrite ?? false, OVERWRITE_ADVICE) : undefined;
  }

  /** Computes rows only as fast as they are taken. The files behind `df` and `sources` are never replaced. */
  async write(df: DataFrame, sources: readonly DataFrame[] = []): Promise<void> {
    const file = this.#file;
    file?.checkIsNotAmong(() => inputsOf([df, ...sources]));
    // With nothing to tidy, Ctrl-C is left to end the process by itself. Otherwise the event loop must turn to hear it.
    const needsTidying = file !== undefined || !df.isLocal();
    // A table takes one row more than it shows, to know whether there are more.
    const rows = this.#table.rows + (this.#encoding ? 0 : 1);
    const plan = rows === Infinity ? df.plan : df.firstRowsPlan(rows);
    const [{ backend }, encoding] = [df, this.#encoding];
    const copy = async (): Promise<void> => {
      if (file && encoding) await new OneFile(backend, plan, encoding, (bytes) => file.write(bytes)).encodeAsync();
      else {
        const pieces = encoding
          ? bytesOfFile(backend, plan, encoding, needsTidying ? 'sometimes' : 'never')
          : tableBytes(df, needsTidying ? backend.chunksAsync(plan) : backend.chunks(plan), this.#table);
        for await (const bytes of this.#table.isForTerminal ? asPlainText(pieces) : pieces)
          await (file ? file.write(bytes) : writeOutput(bytes));
      }
      file?.commit();
    };
    if (!needsTidying) return copy();
    const tidy = (): void => {
      file?.discard();
      df.backend.stop();
    };
    const endProgress = startProgress(df.backend);
    await tidyingOnInterrupt(tidy, copy).finally(() => {
      endProgress();
      file?.discard();
    });
  }
}
