import { chunksFromArrow, isArrowData } from '../../arrow/import.js';
import { type Operand, valueExpression } from '../../column/column.js';
import { argumentError } from '../../errors/errors.js';
import { LocalBackend } from '../../local/backend.js';
import type { Backend } from '../../plan/backend.js';
import { pathOf } from '../../plan/column-name.js';
import { call, literal } from '../../plan/expression.js';
import { memorySource } from '../../plan/memory-source.js';
import type { Parameters, Plan } from '../../plan/plan.js';
import { INSPECT } from '../../rows/inspect.js';
import { toDataType, type TypeLike } from '../../rows/type-conversion.js';
import { chunksFromRows, type GivenSchema, renamed } from '../../rows/values-in.js';
import { BIGINT } from '../../types/data-type.js';
import { entriesOf, named, textArgument, wholeNumber } from '../arguments.js';
import { type Builder, newBuilder, type Options } from './builder.js';
import { Catalog } from './catalog.js';
import { DataFrame } from '../dataframe/dataframe.js';
import { DataFrameReader } from '../files/reader.js';
import { RuntimeConfig } from './runtime-config.js';
import { TableValuedFunction } from './table-functions.js';
import { UDFRegistration, UDTFRegistration } from './user-functions.js';
import { RemoteBackend } from '../../connect/backend.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import type { Source } from '../../plan/source.js';
import { environmentVariable } from '../../platform/platform.js';
import type { DdlColumns } from '../../rows/static-ddl.js';
import type { ColumnsFrom, Untyped } from '../../rows/static-values.js';
import { type AsyncOptions, signalOf } from '../signals.js';
import { removeHeldFiles } from '../streams/held-file.js';
import { type Flowing, inChargeOf } from '../streams/items.js';
import { sourceOfStream } from '../streams/row-streams.js';
import type { NamedColumns } from '../typing/frames.js';

/** A schema: the names of the columns, DDL text, or a type. */
export type SchemaLike = TypeLike | readonly string[];
/** Values for the `?` of a query in order, or for its `:name`s. */
export type SqlArguments = readonly Operand[] | Readonly<Record<string, Operand>> | ReadonlyMap<string, Operand>;
/** The arguments of {@link SparkSession.range}, by name. */
export interface RangeOptions {
  start?: number | bigint;
  end?: number | bigint;
  step?: number | bigint;
  numPartitions?: number;
}

/** Arrow's batches do not tell TypeScript their columns. */
type StreamedColumns<Item> = [Item] extends [{ schema: object; numRows: number }] ? Untyped : ColumnsFrom<Item>;

let shared: SparkSession | undefined;

/** Where each session runs. It is kept apart from the session, since it may hold a token and sessions get printed. */
const remotes = new WeakMap<SparkSession, string | undefined>();

function open(given: Options, isShared: boolean): SparkSession {
  const options = new Map([...given].filter(([key]) => key !== 'spark.remote'));
  const remote = given.get('spark.remote') ?? (environmentVariable('SPARK_REMOTE') || undefined);
  const existing = isShared ? shared : undefined;
  if (existing && given.has('spark.remote') && remotes.get(existing) !== remote) {
    throw argumentError(
      'SESSION_ALREADY_EXIST',
      'The shared session runs somewhere else. Stop it first, or use create().',
    );
  }
  const session =
    existing ?? new SparkSession(remote === undefined ? new LocalBackend() : new RemoteBackend(remote, options));
  if (!existing) remotes.set(session, remote);
  for (const [key, value] of options) {
    if (session.backend.isLocal || (existing && key !== 'spark.app.name')) session.conf.set(key, value);
    session.options.set(key, value);
  }
  shared ??= session;
  return session;
}

const layoutOf = (schema: SchemaLike | undefined): GivenSchema =>
  schema === undefined || Array.isArray(schema) ? schema : toDataType(schema as TypeLike);

function parametersOf(args: SqlArguments): Parameters {
  if (Array.isArray(args)) return args.map(valueExpression);
  return Object.fromEntries(
    entriesOf(args as Record<string, Operand>).map(([name, value]) => [name, valueExpression(value)]),
  );
}

/** Where everything starts: it makes DataFrames, runs SQL, and holds views and settings. */
export class SparkSession {
  /** @internal */
  readonly backend: Backend;
  /** @internal What its builder was given. */
  readonly options = new Map<string, string>();
  /** The settings. */
  readonly conf: RuntimeConfig;
  /** The views and tables. */
  readonly catalog: Catalog = new Catalog(this);
  /** Generators as tables. */
  readonly tvf: TableValuedFunction = new TableValuedFunction(this);
  /** JavaScript functions for SQL. */
  readonly udf: UDFRegistration = new UDFRegistration(this);
  /** JavaScript generators for SQL, and as tables. */
  readonly udtf: UDTFRegistration = new UDTFRegistration(this);
  /** Only feeds {@link createDataFrame}: there are no RDDs. */
  readonly sparkContext = { parallelize: <T>(rows: Iterable<T>): T[] => [...rows] };

  /** @internal */
  constructor(backend: Backend) {
    this.backend = backend;
    this.conf = new RuntimeConfig(backend);
  }

  /** Makes or finds a session. */
  static get builder(): Builder {
    return newBuilder(open);
  }
  /** The session that `getOrCreate` would give, or null. */
  static getActiveSession(): SparkSession | null {
    return shared ?? null;
  }
  /** The version of Spark whose answers the session gives. */
  get version(): string {
    return String(this.sql("SELECT split(version(), ' ')[0]").first()?.get(0));
  }
  /** A session with the settings that this one was built with, and views of its own. */
  newSession(): SparkSession {
    const remote = remotes.get(this)?.replace(/;session_id=[^;]*/i, '');
    return open(remote ? new Map(this.options).set('spark.remote', remote) : this.options, false);
  }
  /** Reads files. */
  get read(): DataFrameReader {
    return new DataFrameReader(this);
  }

  /** @internal */
  frame(plan: Plan): DataFrame {
    return new DataFrame(this, plan);
  }

  /**
   * A DataFrame from objects, arrays, Rows or an Arrow table. Without types, it infers them from every row. A table's
   * memory is shared and not copied, so never change its buffers afterwards.
   */
  createDataFrame<Item>(data: Iterable<Item>): DataFrame<ColumnsFrom<Item>>;
  /** With a schema in DDL. */
  createDataFrame<Ddl extends string>(
    data: Iterable<unknown> | object,
    schema: Ddl | { schema: Ddl },
  ): DataFrame<DdlColumns<Ddl>>;
  /** With names for the columns of rows that are arrays. */
  createDataFrame<Item extends readonly [] | readonly unknown[], const Names extends readonly string[]>(
    data: Iterable<Item>,
    schema: Names | { schema: Names },
  ): DataFrame<NamedColumns<Item, Names>>;
  /** With any schema. A type argument tells TypeScript the columns. */
  createDataFrame<T = Untyped>(
    data: Iterable<unknown> | object,
    schema?: SchemaLike | { schema?: SchemaLike },
  ): DataFrame<ColumnsFrom<T>>;
  createDataFrame(data: Iterable<unknown> | object, schema?: SchemaLike | { schema?: SchemaLike }): DataFrame {
    const given = named<{ schema: SchemaLike }>('createDataFrame', ['schema'], [schema]).schema;
    const { fields, chunks } = isArrowData(data)
      ? chunksFromArrow(data)
      : chunksFromRows(data as Iterable<unknown>, layoutOf(given), this.backend.settings);
    return this.#frameOver(memorySource('memory', fields, chunks), isArrowData(data) ? given : undefined);
  }

  /**
   * Like {@link createDataFrame}, from rows or Arrow batches as they arrive: a database cursor, an async generator or a
   * stream of objects. The event loop keeps turning, and all but the first megabytes go to a temporary file.
   */
  createDataFrameAsync<Item>(data: Flowing<Item>, options?: AsyncOptions): Promise<DataFrame<StreamedColumns<Item>>>;
  /** With a schema in DDL. */
  createDataFrameAsync<Ddl extends string>(
    data: Flowing<unknown>,
    schema: Ddl | ({ schema: Ddl } & AsyncOptions),
    options?: AsyncOptions,
  ): Promise<DataFrame<DdlColumns<Ddl>>>;
  /** With any schema. A type argument tells TypeScript the columns. */
  createDataFrameAsync<T = Untyped>(
    data: Flowing<unknown>,
    schema?: SchemaLike | ({ schema?: SchemaLike } & AsyncOptions) | null,
    options?: AsyncOptions,
  ): Promise<DataFrame<ColumnsFrom<T>>>;
  async createDataFrameAsync(data: Flowing<unknown>, ...args: unknown[]): Promise<DataFrame> {
    return inChargeOf([data], async () => {
      const given = args.filter((arg, i) => i === 0 || arg !== undefined);
      const { schema, ...rest } = named<{ schema: SchemaLike } & AsyncOptions>(
        'createDataFrameAsync',
        ['schema', 'signal'],
        given,
      );
      const signal = signalOf('createDataFrameAsync', rest);
      const items = isArrowData(data) ? [data] : data;
      const { source, isArrow } = await sourceOfStream(items, layoutOf(schema), this.backend, signal);
      return this.#frameOver(source, isArrow ? schema : undefined);
    });
  }

  /** Arrow data has columns of its own, which a schema renames and casts. */
  #frameOver(source: Source, schema: SchemaLike | undefined): DataFrame {
    const layout = layoutOf(schema);
    if (layout && !('kind' in layout))
      return this.frame({ kind: 'local', source: { ...source, fields: renamed(source.fields, layout) } });
    const own = this.frame({ kind: 'local', source });
    if (!layout) return own;
    if (layout.kind === 'struct') return own.toDF(layout.fields.map(({ name }) => name)).to(schema as TypeLike);
    throw argumentError('NOT_EXPECTED_TYPE', 'The schema of an Arrow table is a StructType, or text such as `a int`.');
  }

  /** One column, `id`, that counts from `start` up to but not including `end`. One number alone is the end. */
  range(...args: (number | bigint | null | RangeOptions)[]): DataFrame<{ id: number }> {
    const {
      start = 0,
      end,
      step = 1,
      numPartitions,
    } = named<RangeOptions>('range', ['start', 'end', 'step', 'numPartitions'], args);
    const numbers = [
      ...(end === undefined ? [0, start] : [start, end]),
      step,
      ...(numPartitions ? [numPartitions] : []),
    ];
    const bounds = numbers.map((value) =>
      literal(typeof value === 'bigint' ? value : BigInt(wholeNumber('A bound of a range', value)), BIGINT),
    );
    return this.frame({ kind: 'tableFunction', call: call('range', ...bounds) });
  }

  /**
   * Runs SQL. A command takes effect at once, and a query waits for an action. Values are bound to `?` or `:name`,
   * or stand in a tagged template. Either way they never become SQL text.
   */
  sql<T = Untyped>(sqlQuery: string, args?: SqlArguments): DataFrame<ColumnsFrom<T>>;
  sql<T = Untyped>(template: TemplateStringsArray, ...values: Operand[]): DataFrame<ColumnsFrom<T>>;
  sql(query: string | TemplateStringsArray, ...values: (Operand | undefined)[]): DataFrame {
    if (!Array.isArray(query))
      return this.frame(
        this.backend.sql(textArgument('The query', query), parametersOf((values[0] ?? []) as SqlArguments)),
      );
    return this.frame(this.backend.sql(query.join(' ? '), values.map(valueExpression)));
  }

  /** The rows of a view or a table. */
  table<T = Untyped>(tableName: string): DataFrame<ColumnsFrom<T>> {
    return this.frame({ kind: 'table', name: pathOf(textArgument('The name', tableName)) });
  }

  /** Ends the session. */
  stop(): void {
    if (shared === this) shared = undefined;
    this.backend.stop();
    removeHeldFiles(this.backend);
  }

  /** @internal An address or a setting may hold a secret. */
  [INSPECT](): string {
    return `SparkSession[${this.backend.isLocal ? this.conf.get('spark.master') : 'remote'}]`;
  }
}
withEntryPoints(SparkSession.prototype);
