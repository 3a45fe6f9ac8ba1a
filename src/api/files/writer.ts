import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError, notImplemented } from '../../errors/errors.js';
import { isUrl } from '../../errors/realms.js';
import type { FormatChoice } from '../../formats/endings.js';
import type { Backend } from '../../plan/backend.js';
import type { Plan } from '../../plan/plan.js';
import type { SaveMode, WriteRequest } from '../../plan/write.js';
import { INSPECT } from '../../rows/inspect.js';
import { textArgument } from '../arguments.js';
import { type AsyncOptions, signalAndRest } from '../signals.js';
import { fileAsBytes, fileAsStream, fileAsText, FileTarget, formatForName } from './file-output.js';
import { optionsFrom, type ThenOptions } from './format-arguments.js';
import { GivenOptions, type OptionValue } from './given-options.js';
import type { FormatName } from '../../formats/options/read.js';
import type {
  ArrowWriteOptions,
  CsvWriteOptions,
  JsonWriteOptions,
  ParquetWriteOptions,
  SaveModeName,
  SaveOptions,
  TextWriteOptions,
} from '../../formats/options/write.js';

/** Options by any name. One that the format lacks gives a warning. */
export type WriteOptions = Readonly<Record<string, OptionValue | readonly string[]>>;

/**
 * Saves a DataFrame. `df.write` gives a new writer each time. A write that fails leaves what was there before.
 *
 * ```js
 * df.write.file('sales.csv', { header: true }); // One file
 * df.write.parquet('sales', { mode: 'overwrite', partitionBy: 'city' }); // A folder, as Spark writes
 * const text = df.write.format('json').toText(); // No file at all
 * ```
 *
 * | Format | Its options |
 * | - | - |
 * | {@link csv} | {@link CsvWriteOptions} |
 * | {@link json} | {@link JsonWriteOptions} |
 * | {@link parquet} | {@link ParquetWriteOptions} |
 * | {@link arrow} | {@link ArrowWriteOptions} |
 * | {@link text} | {@link TextWriteOptions} |
 *
 * @sortStrategy source-order
 */
export class DataFrameWriter {
  readonly #backend: Backend;
  readonly #plan: Plan;
  readonly #options: GivenOptions;
  #format?: string;
  #mode: SaveMode = 'error';
  #partitionBy: readonly string[] = [];

  /** @internal */
  constructor(backend: Backend, plan: Plan) {
    this.#backend = backend;
    this.#plan = plan;
    this.#options = new GivenOptions('write', backend.isLocal);
  }

  /**
   * Chooses the format for {@link save}, {@link file}, {@link toText}, {@link toBytes} and {@link toStream}.
   * @group Set options first
   */
  format(source: FormatName): this {
    this.#format = textArgument('The format', source);
    return this;
  }

  /**
   * What to do if the target exists: `error` (the default) throws, `ignore` writes nothing, `append` adds files, and
   * `overwrite` replaces it.
   * ```js
   * df.write.mode('overwrite').partitionBy('city').parquet('sales');
   * ```
   * @group Set options first
   */
  mode(saveMode: SaveModeName | null | undefined): this {
    if (saveMode === null || saveMode === undefined) return this;
    const name = textArgument('The mode', saveMode)
      .toLowerCase()
      .replace(/^(errorifexists|default)$/, 'error');
    if (name !== 'error' && name !== 'ignore' && name !== 'append' && name !== 'overwrite')
      throw argumentError('INVALID_SAVE_MODE', `The mode is error, ignore, append or overwrite, not '${saveMode}'.`);
    this.#mode = name;
    return this;
  }

  /** Writes a `column=value` folder for each value of these columns. @group Set options first */
  partitionBy(...cols: (string | readonly string[])[]): this {
    this.#partitionBy = cols.flat().map((name) => textArgument('A partition column', name));
    return this;
  }

  /** Sets one of the {@link SaveOptions}. The case of its name does not matter. @group Set options first */
  option(key: keyof SaveOptions | (string & {}), value: OptionValue): this {
    this.#options.set(key, value);
    return this;
  }

  /** Sets several options. @group Set options first */
  options(given: SaveOptions | WriteOptions = {}): this {
    if (typeof given !== 'object')
      throw argumentError('NOT_EXPECTED_TYPE', "Options come as an object, such as { mode: 'append' }.");
    const { format, mode, partitionBy, ...options } = given;
    if (format) this.format(format as string);
    if (partitionBy) this.partitionBy(partitionBy as string);
    for (const [key, value] of Object.entries(options)) this.option(key, value as OptionValue);
    return this.mode(mode as string | undefined);
  }

  #choice(): FormatChoice {
    const format = this.#format ?? 'parquet';
    return { format, options: this.#options.forFormat(format) };
  }

  #request<Target extends WriteRequest['target']>(target: Target): WriteRequest & { readonly target: Target } {
    return { target, ...this.#choice(), mode: this.#mode, partitionBy: this.#partitionBy };
  }

  #location(path: string | URL | undefined): string {
    return textArgument('The path', isUrl(path) ? path.href : (path ?? this.#options.get('path')));
  }

  /**
   * Writes a folder of part files, in the chosen format or else Parquet. As in PySpark, `format`, `mode` and
   * `partitionBy` may also come by position, before the options.
   * @group Write a folder
   */
  save(path?: string | URL, options?: SaveOptions | WriteOptions): void;
  /** The same, with PySpark's first arguments by position. @hidden */
  save(
    path?: string | URL,
    ...args: ThenOptions<
      [format: FormatName | null, mode: SaveModeName | null, partitionBy: string | readonly string[] | null],
      WriteOptions
    >
  ): void;
  save(path?: string | URL, ...args: unknown[]): void {
    this.options(optionsFrom<WriteOptions>('save', ['format', 'mode', 'partitionBy'], args));
    this.#backend.write(this.#plan, this.#request({ kind: 'path', path: this.#location(path) }));
  }

  /**
   * Like {@link save}, but the event loop keeps turning. Writes of this process to one folder wait for one another.
   * @group Write a folder
   */
  async saveAsync(path?: string | URL, options?: (SaveOptions & AsyncOptions) | WriteOptions): Promise<void> {
    const { signal, rest } = signalAndRest<WriteOptions>('saveAsync', options);
    const request = this.options(rest).#request({ kind: 'path', path: this.#location(path) });
    await this.#backend.writeAsync(this.#plan, request, signal);
  }

  /**
   * Writes a folder of JSON Lines. As in PySpark, `mode` and `compression` may also come by position, before the
   * options.
   * ```js
   * df.write.json('sales', { compression: 'gzip' });
   * ```
   * @group Write a folder
   */
  json(path: string | URL, options?: JsonWriteOptions | WriteOptions): void;
  /** The same, with PySpark's first arguments by position. @hidden */
  json(
    path: string | URL,
    ...args: ThenOptions<[mode: SaveModeName | null, compression: string | null], WriteOptions>
  ): void;
  json(path: string | URL, ...args: unknown[]): void {
    this.format('json').save(path, optionsFrom<WriteOptions>('json', ['mode', 'compression'], args));
  }

  /**
   * Writes a folder of Parquet. As in PySpark, `mode`, `partitionBy` and `compression` may also come by position,
   * before the options.
   * ```js
   * df.write.parquet('sales', { mode: 'overwrite', partitionBy: 'city' });
   * ```
   * @group Write a folder
   */
  parquet(path: string | URL, options?: ParquetWriteOptions | WriteOptions): void;
  /** The same, with PySpark's first arguments by position. @hidden */
  parquet(
    path: string | URL,
    ...args: ThenOptions<
      [mode: SaveModeName | null, partitionBy: string | readonly string[] | null, compression: string | null],
      WriteOptions
    >
  ): void;
  parquet(path: string | URL, ...args: unknown[]): void {
    this.format('parquet').save(
      path,
      optionsFrom<WriteOptions>('parquet', ['mode', 'partitionBy', 'compression'], args),
    );
  }

  /**
   * Writes a folder of CSV. Its files have a header line only with `{ header: true }`. As in PySpark, `mode`,
   * `compression` and `sep` may also come by position, before the options.
   * ```js
   * df.write.csv('sales', { header: true });
   * ```
   * @group Write a folder
   */
  csv(path: string | URL, options?: CsvWriteOptions | WriteOptions): void;
  /** The same, with PySpark's first arguments by position. @hidden */
  csv(
    path: string | URL,
    ...args: ThenOptions<[mode: SaveModeName | null, compression: string | null, sep: string | null], WriteOptions>
  ): void;
  csv(path: string | URL, ...args: unknown[]): void {
    this.format('csv').save(path, optionsFrom<WriteOptions>('csv', ['mode', 'compression', 'sep'], args));
  }

  /**
   * Writes one column of strings to a folder, a line for each row. As in PySpark, `compression` and `lineSep` may also
   * come by position, before the options.
   * @group Write a folder
   */
  text(path: string | URL, options?: TextWriteOptions | WriteOptions): void;
  /** The same, with PySpark's first arguments by position. @hidden */
  text(
    path: string | URL,
    ...args: ThenOptions<[compression: string | null, lineSep: string | null], WriteOptions>
  ): void;
  text(path: string | URL, ...args: unknown[]): void {
    this.format('text').save(path, optionsFrom<WriteOptions>('text', ['compression', 'lineSep'], args));
  }

  /**
   * Writes a folder of Arrow IPC files. `mode` and `partitionBy` may also come by position, before the options.
   * @group Write a folder
   */
  arrow(path: string | URL, options?: ArrowWriteOptions | WriteOptions): void;
  /** The same, with PySpark's first arguments by position. @hidden */
  arrow(
    path: string | URL,
    ...args: ThenOptions<[mode: SaveModeName | null, partitionBy: string | readonly string[] | null], WriteOptions>
  ): void;
  arrow(path: string | URL, ...args: unknown[]): void {
    this.format('arrow').save(path, optionsFrom<WriteOptions>('arrow', ['mode', 'partitionBy'], args));
  }

  /** Takes the options of a method that gives one file. */
  #forOneFile(method: string, options: SaveOptions | WriteOptions | undefined): this {
    this.options(options);
    if (this.#partitionBy.length === 0 && !(Number(this.#options.get('maxRecordsPerFile')) > 0)) return this;
    const problem = `${method} makes one file, so it takes neither partitionBy nor maxRecordsPerFile. Use save().`;
    throw argumentError('INVALID_OPTION_VALUE', problem);
  }

  #fileAt(path: string | URL): FileTarget {
    const location = this.#location(path);
    const choice = formatForName(location, this.#format, (format) => this.#options.forFormat(format));
    return new FileTarget(this.#backend, this.#plan, location, choice, this.#mode);
  }

  /**
   * Writes one file, which appears only when it is whole. Unless you choose a format, the name's ending gives it, as in
   * `orders.parquet`, `orders.csv` or `orders.jsonl.gz`. The file is on this machine, even for a session on a cluster.
   * ```js
   * df.write.file('sales.csv', { header: true, mode: 'overwrite' });
   * ```
   * @group Write one file
   */
  file(path: string | URL, options?: SaveOptions | WriteOptions): void {
    this.#forOneFile('file', options).#fileAt(path).write();
  }

  /**
   * Like {@link file}, but the event loop keeps turning.
   * @group Write one file
   */
  async fileAsync(path: string | URL, options?: (SaveOptions & AsyncOptions) | WriteOptions): Promise<void> {
    const { signal, rest } = signalAndRest<WriteOptions>('fileAsync', options);
    await this.#forOneFile('fileAsync', rest).#fileAt(path).writeAsync(signal);
  }

  /**
   * The content of one JSON, CSV or text file, as a string.
   * @group Get the content of a file
   * @example spark.range(2).write.format('csv').toText({ header: true }) // 'id\n0\n1\n'
   */
  toText(options?: SaveOptions | WriteOptions): string {
    return fileAsText(this.#backend, this.#plan, this.#forOneFile('toText', options).#choice());
  }

  /**
   * The content of one file, in the chosen format or else Parquet.
   * @group Get the content of a file
   * @example spark.read.parquet(spark.range(2).write.toBytes()) // [[0], [1]]
   */
  toBytes(options?: SaveOptions | WriteOptions): Uint8Array<ArrayBuffer> {
    return fileAsBytes(this.#backend, this.#plan, this.#forOneFile('toBytes', options).#choice());
  }

  /**
   * The bytes of {@link toBytes} as a web stream. The query runs only as fast as the stream is read, lets the event
   * loop turn, and stops when the stream is cancelled.
   * ```js
   * return new Response(df.write.format('csv').toStream({ header: true }));
   * ```
   * @group Get the content of a file
   */
  toStream(options?: (SaveOptions & AsyncOptions) | WriteOptions): ReadableStream<Uint8Array<ArrayBuffer>> {
    const { signal, rest } = signalAndRest<WriteOptions>('toStream', options);
    return fileAsStream(this.#backend, this.#plan, this.#forOneFile('toStream', rest).#choice(), signal);
  }

  /**
   * Saves the rows as a table, which in a local session lives in memory. In the mode `append`, columns are matched by
   * name. As in PySpark, `format`, `mode` and `partitionBy` may also come by position, before the options.
   * @group Write a table
   */
  saveAsTable(name: string, options?: SaveOptions | WriteOptions): void;
  /** The same, with PySpark's first arguments by position. @hidden */
  saveAsTable(
    name: string,
    ...args: ThenOptions<
      [format: FormatName | null, mode: SaveModeName | null, partitionBy: string | readonly string[] | null],
      WriteOptions
    >
  ): void;
  saveAsTable(name: string, ...args: unknown[]): void {
    this.options(optionsFrom<WriteOptions>('saveAsTable', ['format', 'mode', 'partitionBy'], args));
    if (this.#options.get('path') !== undefined) throw notImplemented('a table with a path; use save()');
    this.#backend.write(this.#plan, this.#request({ kind: 'saveAsTable', name: textArgument('The name', name) }));
  }

  /** Adds the rows to a table, or replaces its rows. Columns are matched by position. @group Write a table */
  insertInto(tableName: string, overwrite?: boolean | { overwrite?: boolean }): void {
    const replaces = typeof overwrite === 'object' ? overwrite?.overwrite : overwrite;
    if (replaces !== undefined) this.mode(replaces ? 'overwrite' : 'append');
    this.#backend.write(this.#plan, this.#request({ kind: 'insertInto', name: textArgument('The name', tableName) }));
  }

  /** @internal An option may hold a secret. */
  [INSPECT](): string {
    return `DataFrameWriter[format: ${this.#format ?? 'parquet'}, mode: ${this.#mode}]`;
  }
}
withEntryPoints(DataFrameWriter.prototype);
