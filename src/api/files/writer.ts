import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError, notImplemented } from '../../errors/errors.js';
import type { Backend } from '../../plan/backend.js';
import type { Plan } from '../../plan/plan.js';
import type { SaveMode, WriteRequest } from '../../plan/write.js';
import { INSPECT } from '../../rows/inspect.js';
import { textArgument } from '../arguments.js';
import { optionsFrom, type ThenOptions } from './format-arguments.js';
import type { OptionValue } from './reader.js';

/** A format's options by name, and perhaps `format`, `mode` and `partitionBy`. */
export type WriteOptions = Readonly<Record<string, OptionValue | readonly string[]>>;

/** Saves a DataFrame: `df.write`. A write that fails leaves what was there before. */
export class DataFrameWriter {
  readonly #backend: Backend;
  readonly #plan: Plan;
  readonly #options = new Map<string, string>();
  #format = 'parquet';
  #mode: SaveMode = 'error';
  #partitionBy: readonly string[] = [];

  /** @internal */
  constructor(backend: Backend, plan: Plan) {
    this.#backend = backend;
    this.#plan = plan;
  }

  /** Chooses the format for {@link save}. */
  format(source: string): this {
    this.#format = textArgument('The format', source);
    return this;
  }

  /** What to do if the target exists: `error` (or `errorifexists`), `ignore`, `append` or `overwrite`. */
  mode(saveMode: string | null | undefined): this {
    if (saveMode === null || saveMode === undefined) return this;
    const name = textArgument('The mode', saveMode)
      .toLowerCase()
      .replace(/^(errorifexists|default)$/, 'error');
    if (name !== 'error' && name !== 'ignore' && name !== 'append' && name !== 'overwrite')
      throw argumentError('INVALID_SAVE_MODE', `The mode is error, ignore, append or overwrite, not '${saveMode}'.`);
    this.#mode = name;
    return this;
  }

  /** Lays the files out in a `column=value` folder for each value of these columns. */
  partitionBy(...cols: (string | readonly string[])[]): this {
    this.#partitionBy = cols.flat().map((name) => textArgument('A partition column', name));
    return this;
  }

  /** Sets one option. The case of its name does not matter. */
  option(key: string, value: OptionValue): this {
    if (value === null || value === undefined) this.#options.delete(key.toLowerCase());
    else this.#options.set(key.toLowerCase(), String(value));
    return this;
  }

  /** Sets several options. */
  options(given: WriteOptions = {}): this {
    if (typeof given !== 'object')
      throw argumentError('NOT_EXPECTED_TYPE', "Options come as an object, such as { mode: 'append' }.");
    const { format, mode, partitionBy, ...options } = given;
    if (format) this.format(format as string);
    if (partitionBy) this.partitionBy(partitionBy as string);
    for (const [key, value] of Object.entries(options)) this.option(key, value as OptionValue);
    return this.mode(mode as string | undefined);
  }

  #write(target: WriteRequest['target']): void {
    const options = Object.fromEntries([...this.#options].filter(([key]) => key !== 'path'));
    const request = { target, format: this.#format, mode: this.#mode, partitionBy: this.#partitionBy, options };
    this.#backend.write(this.#plan, request);
  }

  /** Writes a folder in the chosen format. */
  save(
    path?: string | URL,
    ...args: ThenOptions<
      [format: string | null, mode: string | null, partitionBy: string | readonly string[] | null],
      WriteOptions
    >
  ): void {
    this.options(optionsFrom('save', ['format', 'mode', 'partitionBy'], args));
    const location = path instanceof URL ? path.href : (path ?? this.#options.get('path'));
    this.#write({ kind: 'path', path: textArgument('The path', location as string) });
  }

  /** Writes JSON, a record a line. */
  json(
    path: string | URL,
    ...args: ThenOptions<[mode: string | null, compression: string | null], WriteOptions>
  ): void {
    this.format('json').save(path, optionsFrom<WriteOptions>('json', ['mode', 'compression'], args));
  }

  /** Writes Parquet. */
  parquet(
    path: string | URL,
    ...args: ThenOptions<
      [mode: string | null, partitionBy: string | readonly string[] | null, compression: string | null],
      WriteOptions
    >
  ): void {
    this.format('parquet').save(
      path,
      optionsFrom<WriteOptions>('parquet', ['mode', 'partitionBy', 'compression'], args),
    );
  }

  /** Writes CSV. */
  csv(
    path: string | URL,
    ...args: ThenOptions<[mode: string | null, compression: string | null, sep: string | null], WriteOptions>
  ): void {
    this.format('csv').save(path, optionsFrom<WriteOptions>('csv', ['mode', 'compression', 'sep'], args));
  }

  /** Writes one column of strings, a line for each row. */
  text(
    path: string | URL,
    ...args: ThenOptions<[compression: string | null, lineSep: string | null], WriteOptions>
  ): void {
    this.format('text').save(path, optionsFrom<WriteOptions>('text', ['compression', 'lineSep'], args));
  }

  /** Writes Arrow IPC files. */
  arrow(
    path: string | URL,
    ...args: ThenOptions<[mode: string | null, partitionBy: string | readonly string[] | null], WriteOptions>
  ): void {
    this.format('arrow').save(path, optionsFrom<WriteOptions>('arrow', ['mode', 'partitionBy'], args));
  }

  /** Saves the rows as a table. In the mode `append`, columns are matched by name. */
  saveAsTable(
    name: string,
    ...args: ThenOptions<
      [format: string | null, mode: string | null, partitionBy: string | readonly string[] | null],
      WriteOptions
    >
  ): void {
    this.options(optionsFrom('saveAsTable', ['format', 'mode', 'partitionBy'], args));
    if (this.#options.has('path')) throw notImplemented('a table with a path; use save()');
    this.#write({ kind: 'saveAsTable', name: textArgument('The name', name) });
  }

  /** Adds the rows to a table, or replaces its rows. Columns are matched by position. */
  insertInto(tableName: string, overwrite?: boolean | { overwrite?: boolean }): void {
    const replaces = typeof overwrite === 'object' ? overwrite?.overwrite : overwrite;
    if (replaces !== undefined) this.mode(replaces ? 'overwrite' : 'append');
    this.#write({ kind: 'insertInto', name: textArgument('The name', tableName) });
  }

  /** @internal An option may hold a secret. */
  [INSPECT](): string {
    return `DataFrameWriter[format: ${this.#format}, mode: ${this.#mode}]`;
  }
}
withEntryPoints(DataFrameWriter.prototype);
