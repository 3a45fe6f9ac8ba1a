import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import { isUrl } from '../../errors/realms.js';
import type { Plan } from '../../plan/plan.js';
import type { Content, ReadRequest } from '../../plan/source.js';
import { unlessAborted } from '../../plan/working.js';
import { INSPECT } from '../../rows/inspect.js';
import { toDataType, type TypeLike } from '../../rows/type-conversion.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { DataFrame, planOf } from '../dataframe/dataframe.js';
import type { SparkSession } from '../session/session.js';
import type { DdlColumns } from '../../rows/static-ddl.js';
import type { ColumnsFrom, Untyped } from '../../rows/static-values.js';
import { type AsyncOptions, signalAndRest } from '../signals.js';
import { bytesIn, contentOf, discardContent, isStreamInput, type StreamInput } from '../streams/byte-streams.js';
import { optionsFrom, type ThenOptions } from './format-arguments.js';
import type { AndMore } from '../typing/frames.js';
import { GivenOptions, type OptionValue } from './given-options.js';
import type {
  ArrowReadOptions,
  CsvReadOptions,
  JsonReadOptions,
  ParquetReadOptions,
  FormatName,
  LoadOptions,
  TextReadOptions,
} from '../../formats/options/read.js';
import { inChargeOf } from '../streams/items.js';
import { charsetOfSource, formatOfSource } from './source-format.js';

/** A path, a folder or a glob; or a file in memory, as bytes or as `{ text }`; or a list of one of those kinds. */
export type ReadInput =
  string | URL | Uint8Array | { text: string } | readonly (string | URL | Uint8Array | { text: string })[];
/** What {@link DataFrameReader.loadAsync} reads: all that `load` does, and streams. */
export type AsyncReadInput = ReadInput | StreamInput | readonly (StreamInput | PromiseLike<StreamInput>)[];
/** Options by any name. One that the format lacks gives a warning. */
export type ReadOptions = Readonly<Record<string, OptionValue | TypeLike>>;

const isPath = (item: unknown): boolean => typeof item === 'string' || isUrl(item);

function contentIn(item: unknown): Content {
  const { text, then } = (item ?? {}) as { text?: unknown; then?: unknown };
  const bytes = typeof text === 'string' ? encodeUtf8(text) : bytesIn(item);
  if (bytes) return bytes;
  const problem =
    isStreamInput(item) || then
      ? 'A stream, a Response or a Blob cannot be read at once. Use `await spark.read.format(…).loadAsync(source)`.'
      : 'A reader takes paths, or else files in memory as bytes or as { text }.';
  throw argumentError('NOT_EXPECTED_TYPE', problem);
}

function locationsOf(input: unknown): Pick<ReadRequest, 'paths' | 'contents'> {
  const items = [input].flat();
  return items.every(isPath) ? { paths: items.map(String) } : { paths: [], contents: items.map(contentIn) };
}

/** The columns of a file: those of a type argument, or else those of the schema and perhaps of partition folders. */
type ReadColumns<Stated, Schema> = [Stated] extends [never] ? AndMore<Schema> : ColumnsFrom<Stated>;

/**
 * Reads files into a DataFrame. `spark.read` gives a new reader each time.
 *
 * ```js
 * spark.read.csv('sales.csv', { header: true, inferSchema: true });
 * spark.read.json('logs/*.jsonl.gz', { schema: 'id int, tags array<string>' });
 * await spark.read.loadAsync(await fetch(url));
 * ```
 *
 * | Method | Its options |
 * | - | - |
 * | {@link csv} | {@link CsvReadOptions} |
 * | {@link json} | {@link JsonReadOptions} |
 * | {@link parquet} | {@link ParquetReadOptions} |
 * | {@link arrow} | {@link ArrowReadOptions} |
 * | {@link text} | {@link TextReadOptions} |
 *
 * Each takes a path, a folder, a glob, bytes or `{ text }`, or a list of them, and then an object of options. A type
 * argument, as in `json<Order>(path)`, tells TypeScript the columns.
 *
 * @sortStrategy source-order
 */
export class DataFrameReader<Schema = Untyped> {
  readonly #session: SparkSession;
  readonly #options: GivenOptions;
  #format?: string;
  #schema: ReadRequest['schema'];

  /** @internal */
  constructor(session: SparkSession) {
    this.#session = session;
    this.#options = new GivenOptions('read', session.backend.isLocal);
  }

  /**
   * Chooses the format for {@link load} and {@link loadAsync}.
   * @group Set options first
   * @example spark.read.format('csv').load({ text: 'a,b' }) // [['a', 'b']]
   */
  format(source: FormatName): this {
    this.#format = source;
    return this;
  }

  /**
   * Gives the columns, so that they need not be inferred from the data.
   * @group Set options first
   * @example spark.read.schema('id int, city string').csv({ text: '1,Oslo' }) // [[1, 'Oslo']]
   */
  schema<Given extends TypeLike>(schema: Given): DataFrameReader<DdlColumns<Given>> {
    const type = toDataType(schema);
    if (type.kind !== 'struct')
      throw argumentError('NOT_EXPECTED_TYPE', 'A schema is a StructType, or text such as `a int, b string`.');
    this.#schema = type.fields;
    return this;
  }

  /**
   * Sets one of the {@link LoadOptions}. The case of its name does not matter.
   * @group Set options first
   * @example spark.read.option('header', true).csv({ text: 'city\nOslo' }) // [['Oslo']]
   */
  option(key: keyof LoadOptions | (string & {}), value: OptionValue): this {
    this.#options.set(key, value);
    return this;
  }

  /** Sets several options. @group Set options first */
  options(given: LoadOptions | ReadOptions): this {
    const { schema, ...options } = given;
    for (const [key, value] of Object.entries(options)) this.option(key, value as OptionValue);
    if (schema) this.schema(schema as TypeLike);
    return this;
  }

  #request(locations: Pick<ReadRequest, 'paths' | 'contents'>, format: string): ReadRequest {
    return { format, ...locations, options: this.#options.forFormat(format), schema: this.#schema };
  }

  /**
   * Reads files in the format that {@link format} or the option `format` names, or else as Parquet. As in PySpark,
   * `format` and `schema` may also come by position, before the options.
   * @group Read any format
   * @example spark.read.load({ text: '{"id": 1}' }, { format: 'json' }) // [[1]]
   */
  load<T = never>(path?: ReadInput, options?: LoadOptions | ReadOptions): DataFrame<ReadColumns<T, Schema>>;
  /** The same, with PySpark's first arguments by position. @hidden */
  load<T = never>(
    path?: ReadInput,
    ...args: ThenOptions<[format: FormatName | null, schema: TypeLike | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>>;
  load(path?: ReadInput, ...args: unknown[]): DataFrame {
    const { format, ...options } = optionsFrom<ReadOptions>('load', ['format', 'schema'], args);
    this.options(options);
    const locations = locationsOf(path ?? this.#options.get('path') ?? []);
    return this.#session.frame({
      kind: 'read',
      request: this.#request(locations, String(format ?? this.#format ?? 'parquet')),
    });
  }

  /**
   * Like {@link load}, but the event loop keeps turning while files are listed and their schema is inferred.
   *
   * It also reads a Node or web stream, a `Response`, a `Request`, a `Blob` or an async iterable of bytes, to its end.
   * A long one goes to a temporary file. Unless you choose a format, it is found from the source's name, media type or
   * first bytes.
   * ```js
   * const sales = await spark.read.format('csv').loadAsync(await fetch(url), { header: true });
   * ```
   * @group Read any format
   */
  async loadAsync<T = never>(
    source?: AsyncReadInput | PromiseLike<AsyncReadInput>,
    options?: (LoadOptions & AsyncOptions) | ReadOptions,
  ): Promise<DataFrame<ReadColumns<T, Schema>>> {
    return inChargeOf([source].flat(), async () => {
      const {
        signal,
        rest: { format, ...rest },
      } = signalAndRest<ReadOptions>('loadAsync', options);
      this.options(rest);
      const given = [source ?? this.#options.get('path') ?? []].flat();
      const items = (await unlessAborted(Promise.all(given), signal)).flat();
      return this.#loadEach(items, (format ?? this.#format)?.toString(), signal);
    });
  }

  async #loadEach(items: readonly unknown[], stated: string | undefined, signal?: AbortSignal): Promise<DataFrame> {
    const { backend } = this.#session;
    const contents: Content[] = [];
    try {
      if (!items.every(isPath))
        for (const item of items)
          contents.push(isStreamInput(item) ? await contentOf(item, backend, signal) : contentIn(item));
      const format = stated ?? formatOfSource(items[0], contents[0]);
      const request = this.#request(contents.length > 0 ? { paths: [], contents } : locationsOf(items), format);
      const encoding = request.options.charset ?? charsetOfSource(items[0], format);
      const plan: Plan = {
        kind: 'read',
        request: { ...request, options: { ...(encoding && { encoding }), ...request.options } },
      };
      await backend.schemaAsync(plan, signal);
      return this.#session.frame(plan);
    } catch (error) {
      contents.forEach(discardContent);
      throw error;
    }
  }

  /**
   * Reads JSON Lines, or documents that span lines. Given a DataFrame of one string column, it parses each string. As
   * in PySpark, `schema` may also come by position, before the options.
   * @group Read a format
   * @example spark.read.json({ text: '{"data": [{"id": 1}, {"id": 2}]}' }, { recordPath: 'data' }) // [[1], [2]]
   * @example spark.read.json(spark.createDataFrame([{ body: '{"a": 1}' }, { body: '{"b": "x"}' }])) // [[1, null], [null, 'x']]
   */
  json<T = never>(
    path: ReadInput | DataFrame,
    options?: JsonReadOptions | ReadOptions,
  ): DataFrame<ReadColumns<T, Schema>>;
  /** The same, with PySpark's first arguments by position. @hidden */
  json<T = never>(
    path: ReadInput | DataFrame,
    ...args: ThenOptions<[schema: TypeLike | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>>;
  json(path: ReadInput | DataFrame, ...args: unknown[]): DataFrame {
    const given = optionsFrom<ReadOptions>('json', ['schema'], args);
    if (!(path instanceof DataFrame)) return this.format('json').load(path, given);
    const options = this.options(given).#options.forFormat('json');
    return this.#session.frame({
      kind: 'parseJson',
      input: planOf(path, this.#session),
      options,
      schema: this.#schema,
    });
  }

  /**
   * Reads CSV. Most files need `{ header: true, inferSchema: true }`. The separator and the style of quoting are
   * detected, unless options give them. As in PySpark, `schema`, `sep` and `encoding` may also come by position, before
   * the options.
   * @group Read a format
   * @example spark.read.csv({ text: 'id,city\n1,Oslo' }, { header: true, inferSchema: true }) // [[1, 'Oslo']]
   */
  csv<T = never>(path: ReadInput, options?: CsvReadOptions | ReadOptions): DataFrame<ReadColumns<T, Schema>>;
  /** The same, with PySpark's first arguments by position. @hidden */
  csv<T = never>(
    path: ReadInput,
    ...args: ThenOptions<[schema: TypeLike | null, sep: string | null, encoding: string | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>>;
  csv(path: ReadInput, ...args: unknown[]): DataFrame {
    return this.format('csv').load(path, optionsFrom<ReadOptions>('csv', ['schema', 'sep', 'encoding'], args));
  }

  /**
   * Reads text into the column `value`: a row for each line or, with `wholetext`, for each file. As in PySpark,
   * `wholetext` and `lineSep` may also come by position, before the options.
   * @group Read a format
   * @example spark.read.text({ text: 'one\ntwo' }) // [['one'], ['two']]
   */
  text<T = never>(path: ReadInput, options?: TextReadOptions | ReadOptions): DataFrame<ReadColumns<T, Schema>>;
  /** The same, with PySpark's first arguments by position. @hidden */
  text<T = never>(
    path: ReadInput,
    ...args: ThenOptions<[wholetext: boolean | null, lineSep: string | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>>;
  text(path: ReadInput, ...args: unknown[]): DataFrame {
    return this.format('text').load(path, optionsFrom<ReadOptions>('text', ['wholetext', 'lineSep'], args));
  }

  /**
   * Reads Parquet. As in PySpark, several paths may also come as separate arguments, before the options.
   * ```js
   * spark.read.parquet('sales/2025', 'sales/2026', { mergeSchema: true });
   * ```
   * @group Read a format
   */
  parquet<T = never>(path: ReadInput, options?: ParquetReadOptions | ReadOptions): DataFrame<ReadColumns<T, Schema>>;
  /** The same, from several places. Options come last. @hidden */
  parquet<T = never>(...paths: ReadInput[] | [...ReadInput[], ReadOptions]): DataFrame<ReadColumns<T, Schema>>;
  parquet(...given: unknown[]): DataFrame {
    const paths = given.filter((path, i) => i === 0 || path !== undefined);
    const last = paths.at(-1);
    const hasOptions = paths.length > 1 && Object.prototype.toString.call(last) === '[object Object]';
    const inputs = (hasOptions ? paths.slice(0, -1) : paths).flat() as ReadInput;
    return this.format('parquet').load(inputs, hasOptions ? (last as ReadOptions) : undefined);
  }

  /**
   * Reads Arrow's IPC formats: files (Feather) and streams. `schema` may also come by position, before the options.
   * ```js
   * spark.read.arrow('sales.arrow');
   * ```
   * @group Read a format
   */
  arrow<T = never>(path: ReadInput, options?: ArrowReadOptions | ReadOptions): DataFrame<ReadColumns<T, Schema>>;
  /** The same, with PySpark's first arguments by position. @hidden */
  arrow<T = never>(
    path: ReadInput,
    ...args: ThenOptions<[schema: TypeLike | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>>;
  arrow(path: ReadInput, ...args: unknown[]): DataFrame {
    return this.format('arrow').load(path, optionsFrom<ReadOptions>('arrow', ['schema'], args));
  }

  /** Reads a view or a table, as `spark.table` does. @group Read a table */
  table<T = never>(tableName: string): DataFrame<ReadColumns<T, Schema>> {
    return this.#session.table(tableName);
  }

  /** @internal An option may hold a secret. */
  [INSPECT](): string {
    return `DataFrameReader[format: ${this.#format ?? 'parquet'}]`;
  }
}
withEntryPoints(DataFrameReader.prototype);
