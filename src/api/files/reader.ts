import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import type { ReadRequest } from '../../plan/source.js';
import { INSPECT } from '../../rows/inspect.js';
import { toDataType, type TypeLike } from '../../rows/type-conversion.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { DataFrame, planOf } from '../dataframe/dataframe.js';
import type { SparkSession } from '../session/session.js';
import type { DdlColumns } from '../../rows/static-ddl.js';
import type { ColumnsFrom, Untyped } from '../../rows/static-values.js';
import { optionsFrom, type ThenOptions } from './format-arguments.js';
import type { AndMore } from '../typing/frames.js';

/** A path, a folder or a glob; or a file in memory, as bytes or as `{ text }`; or a list of one of those kinds. */
export type ReadInput =
  string | URL | Uint8Array | { text: string } | readonly (string | URL | Uint8Array | { text: string })[];
/** The value of an option. Null leaves the option unset. */
export type OptionValue = string | number | boolean | null | undefined;
/** A format's options by name, and perhaps a `schema`. */
export type ReadOptions = Readonly<Record<string, OptionValue | TypeLike>>;

function locationsOf(input: ReadInput): Pick<ReadRequest, 'paths' | 'contents'> {
  const items: unknown[] = [input].flat();
  if (items.every((item) => typeof item === 'string' || item instanceof URL)) return { paths: items.map(String) };
  const contents = items.map((item) => {
    const { text } = (item ?? {}) as { text?: unknown };
    if (ArrayBuffer.isView(item)) return new Uint8Array(item.buffer, item.byteOffset, item.byteLength);
    if (item instanceof ArrayBuffer) return new Uint8Array(item);
    if (typeof text === 'string') return encodeUtf8(text);
    throw argumentError('NOT_EXPECTED_TYPE', 'A reader takes paths, or else files in memory as bytes or as { text }.');
  });
  return { paths: [], contents };
}

/** The columns of a file: those of a type argument, or else those of the schema and perhaps of partition folders. */
type ReadColumns<Stated, Schema> = [Stated] extends [never] ? AndMore<Schema> : ColumnsFrom<Stated>;

/** Reads files into a DataFrame: `spark.read`. A type argument, as in `json<Order>(path)`, tells TypeScript the columns. */
export class DataFrameReader<Schema = Untyped> {
  readonly #session: SparkSession;
  readonly #options = new Map<string, string>();
  #format = 'parquet';
  #schema: ReadRequest['schema'];

  /** @internal */
  constructor(session: SparkSession) {
    this.#session = session;
  }

  /** Chooses the format for {@link load}. */
  format(source: string): this {
    this.#format = source;
    return this;
  }

  /** Gives the columns, so that they need not be inferred from the data. */
  schema<Given extends TypeLike>(schema: Given): DataFrameReader<DdlColumns<Given>> {
    const type = toDataType(schema);
    if (type.kind !== 'struct')
      throw argumentError('NOT_EXPECTED_TYPE', 'A schema is a StructType, or text such as `a int, b string`.');
    this.#schema = type.fields;
    return this;
  }

  /** Sets one option. The case of its name does not matter. */
  option(key: string, value: OptionValue): this {
    if (value === null || value === undefined) this.#options.delete(key.toLowerCase());
    else this.#options.set(key.toLowerCase(), String(value));
    return this;
  }

  /** Sets several options. */
  options({ schema, ...options }: ReadOptions): this {
    for (const [key, value] of Object.entries(options)) this.option(key, value as OptionValue);
    if (schema) this.schema(schema as TypeLike);
    return this;
  }

  /** Reads in the chosen format. */
  load<T = never>(
    path?: ReadInput,
    ...args: ThenOptions<[format: string | null, schema: TypeLike | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>> {
    const { format, ...options } = optionsFrom<ReadOptions>('load', ['format', 'schema'], args);
    const { path: pathOption, ...rest } = Object.fromEntries(this.options(options).#options);
    const request = {
      format: String(format ?? this.#format),
      ...locationsOf(path ?? pathOption ?? []),
      options: rest,
      schema: this.#schema,
    };
    return this.#session.frame({ kind: 'read', request });
  }

  /**
   * Reads JSON: a record a line, or whole documents. Given a DataFrame of one string column, it reads each string.
   * @example spark.read.json(spark.createDataFrame([{ body: '{"a": 1}' }, { body: '{"b": "x"}' }])) // [[1, null], [null, 'x']]
   */
  json<T = never>(
    path: ReadInput | DataFrame,
    ...args: ThenOptions<[schema: TypeLike | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>> {
    const given = optionsFrom<ReadOptions>('json', ['schema'], args);
    if (!(path instanceof DataFrame)) return this.format('json').load(path, given);
    const options = Object.fromEntries(this.options(given).#options);
    return this.#session.frame({
      kind: 'parseJson',
      input: planOf(path, this.#session),
      options,
      schema: this.#schema,
    });
  }

  /** Reads CSV. Unless options say otherwise, the separator and the style of quoting are found from each file. */
  csv<T = never>(
    path: ReadInput,
    ...args: ThenOptions<[schema: TypeLike | null, sep: string | null, encoding: string | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>> {
    return this.format('csv').load(path, optionsFrom<ReadOptions>('csv', ['schema', 'sep', 'encoding'], args));
  }

  /** Reads text into the column `value`: a row for each line or, with `wholetext`, for each file. */
  text<T = never>(
    path: ReadInput,
    ...args: ThenOptions<[wholetext: boolean | null, lineSep: string | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>> {
    return this.format('text').load(path, optionsFrom<ReadOptions>('text', ['wholetext', 'lineSep'], args));
  }

  /** Reads Parquet from one or more places. Options, such as `mergeSchema`, come last. */
  parquet<T = never>(...paths: ReadInput[] | [...ReadInput[], ReadOptions]): DataFrame<ReadColumns<T, Schema>> {
    const last: unknown = paths.at(-1);
    const hasOptions = paths.length > 1 && Object.prototype.toString.call(last) === '[object Object]';
    const inputs = (hasOptions ? paths.slice(0, -1) : paths).flat() as ReadInput;
    return this.format('parquet').load(inputs, hasOptions ? (last as ReadOptions) : undefined);
  }

  /** Reads Arrow's IPC formats: files (Feather) and streams. */
  arrow<T = never>(
    path: ReadInput,
    ...args: ThenOptions<[schema: TypeLike | null], ReadOptions>
  ): DataFrame<ReadColumns<T, Schema>> {
    return this.format('arrow').load(path, optionsFrom<ReadOptions>('arrow', ['schema'], args));
  }

  /** Reads a view or a table. */
  table<T = never>(tableName: string): DataFrame<ReadColumns<T, Schema>> {
    return this.#session.table(tableName);
  }

  /** @internal An option may hold a secret. */
  [INSPECT](): string {
    return `DataFrameReader[format: ${this.#format}]`;
  }
}
withEntryPoints(DataFrameReader.prototype);
