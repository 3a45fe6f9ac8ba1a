import { argumentError } from '../errors/errors.js';
import type { ReadRequest } from '../plan/source.js';
import { toDataType, type TypeLike } from '../rows/type-conversion.js';
import { encodeUtf8 } from '../values/utf8.js';
import type { DataFrame } from './dataframe.js';
import type { SparkSession } from './session.js';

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

/** Reads files into a DataFrame: `spark.read`. */
export class DataFrameReader {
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
  schema(schema: TypeLike): this {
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
    return schema ? this.schema(schema as TypeLike) : this;
  }

  /** Reads in the chosen format. */
  load(path?: ReadInput, { format, ...options }: ReadOptions = {}): DataFrame {
    const { path: pathOption, ...rest } = Object.fromEntries(this.options(options).#options);
    const request = {
      format: String(format ?? this.#format),
      ...locationsOf(path ?? pathOption ?? []),
      options: rest,
      schema: this.#schema,
    };
    return this.#session.frame({ kind: 'read', request });
  }

  /** Reads JSON: a record a line, or whole documents. */
  json(path: ReadInput, options?: ReadOptions): DataFrame {
    return this.format('json').load(path, options);
  }

  /** Reads CSV. Unless options say otherwise, the separator and the style of quoting are found from each file. */
  csv(path: ReadInput, options?: ReadOptions): DataFrame {
    return this.format('csv').load(path, options);
  }

  /** Reads text into the column `value`: a row for each line or, with `wholetext`, for each file. */
  text(path: ReadInput, options?: ReadOptions): DataFrame {
    return this.format('text').load(path, options);
  }

  /** Reads Parquet from one or more places. Options, such as `mergeSchema`, come last. */
  parquet(...paths: ReadInput[] | [...ReadInput[], ReadOptions]): DataFrame {
    const last: unknown = paths.at(-1);
    const hasOptions = paths.length > 1 && Object.prototype.toString.call(last) === '[object Object]';
    const inputs = (hasOptions ? paths.slice(0, -1) : paths).flat() as ReadInput;
    return this.format('parquet').load(inputs, hasOptions ? (last as ReadOptions) : undefined);
  }

  /** Reads Arrow's IPC formats: files (Feather) and streams. */
  arrow(path: ReadInput, options?: ReadOptions): DataFrame {
    return this.format('arrow').load(path, options);
  }

  /** Reads a view or a table. */
  table(tableName: string): DataFrame {
    return this.#session.table(tableName);
  }
}
