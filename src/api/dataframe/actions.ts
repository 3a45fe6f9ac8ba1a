import type { RecordBatch, Table } from 'apache-arrow';
import { toRecordBatch } from '../../arrow/export.js';
import { isPromise, refusingAsync } from '../../column/checks.js';
import { MOST_COLUMNS, notebookTable } from '../../display/html-table.js';
import { JUPYTER_DISPLAY } from '../../display/html.js';
import { listed } from '../../display/plan-text.js';
import { withProgress } from '../../display/progress-line.js';
import { INSPECT } from '../../rows/inspect.js';
import { schemaTree } from '../../types/type-tree.js';
import { tableText } from '../../display/table.js';
import { argumentError, SparkError } from '../../errors/errors.js';
import type { Backend, ExplainMode } from '../../plan/backend.js';
import { call, literal } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { print, printsToTerminal, warn } from '../../platform/platform.js';
import { toPublicSchema } from '../../rows/type-conversion.js';
import type { StructType } from '../../rows/types.js';
import { checkKeysDiffer, objectsOf, rowsOf } from '../../rows/values-out.js';
import { BIGINT, type Field, INT } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Chunk } from '../../vector/batch.js';
import { valueAt } from '../../vector/read.js';
import { functionArgument, named, textArgument, wholeNumber } from '../arguments.js';
import { spellOutControls } from '../../errors/controls.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import { finishedInTurns } from '../../plan/working.js';
import { loadingArrow } from '../../platform/packages.js';
import type { ObjectOf, RowOf } from '../../rows/static-values.js';
import { type AsyncOptions, signalOf } from '../signals.js';
import type { DataFrame } from './dataframe.js';
import { arrowGatherer, gathered, gatheredAsync, rowGatherer } from './gather.js';

/** How `show` lays out its table. */
export interface ShowOptions {
  /** The most rows to show: 20 unless stated. */
  n?: number;
  /** The longest text in a cell: 20 if true, and no limit if false. */
  truncate?: boolean | number;
  /** One line for each value, rather than for each row. */
  vertical?: boolean;
}

/** The arguments of `show`: `n`, `truncate` and `vertical`, by position or by name. */
export type ShowArguments = [
  n?: number | ShowOptions,
  truncate?: boolean | number | ShowOptions,
  vertical?: boolean | ShowOptions,
];

const LOOP_ADVICE = 'Write `for (const row of df.toLocalIterator()) await …` instead.';
const warnOfUnawaited = (method: string): void =>
  warn(
    `${method} does not wait for the promise that its function returns. ${LOOP_ADVICE}`,
    'ASYNC_FUNCTION_NOT_AWAITED',
  );

const EXPLAIN_MODES: readonly string[] = ['simple', 'extended', 'codegen', 'cost', 'formatted', 'analyze'];
const MOST_ROWS = 2 ** 31 - 2;

const countOf = (input: Plan): Plan => ({
  kind: 'aggregate',
  input,
  keys: [],
  aggregates: [call('count', literal(1, INT))],
});
const numberIn = ({ columns }: Chunk): number => Number(valueAt(columns[0], BIGINT, 0));

// Row types come from `this`, method by method. Were they a parameter of the class, DataFrames with different columns
// could not be assigned to one another.
/** The half of {@link DataFrame} that describes a query or runs it. */
export class DataFrameActions {
  /** @internal */
  readonly backend: Backend;
  /** @internal */
  readonly plan: Plan;

  /** @internal */
  constructor(backend: Backend, plan: Plan) {
    this.backend = backend;
    this.plan = plan;
    backend.check(plan);
  }

  /** @internal */
  get fields(): readonly Field[] {
    return this.backend.schema(this.plan);
  }

  /** The names, types and nullability of the columns. */
  get schema(): StructType {
    return toPublicSchema(this.fields);
  }
  /** The names of the columns. */
  get columns(): string[] {
    return this.fields.map(({ name }) => name);
  }
  /** Each column's name with its type as text. */
  get dtypes(): [string, string][] {
    return this.fields.map(({ name, type }) => [name, typeName(type)]);
  }

  /** Prints the schema as a tree, down to `level` if given. */
  printSchema(level?: number | { level?: number }): void {
    print(schemaTree(this.fields, named<{ level: number }>('printSchema', ['level'], [level]).level));
  }

  /** Prints how the query will run. The mode `analyze` runs it, and adds each operator's rows and time. */
  explain(
    extended?: boolean | ExplainMode | { extended?: boolean; mode?: ExplainMode } | null,
    mode?: ExplainMode,
  ): void {
    const given = mode ?? (typeof extended === 'object' ? (extended?.mode ?? extended?.extended) : extended) ?? false;
    const name = typeof given === 'boolean' ? (given ? 'extended' : 'simple') : given;
    if (!EXPLAIN_MODES.includes(name))
      throw argumentError(
        'UNKNOWN_EXPLAIN_MODE',
        `explain has the modes ${EXPLAIN_MODES.join(', ')}; '${name}' is not one.`,
      );
    print(this.backend.explain(this.plan, name));
  }

  /** @internal */
  firstRowsPlan(count: number): Plan {
    return {
      kind: 'limit',
      input: this.plan,
      count: literal(Math.min(wholeNumber('The number of rows', count), MOST_ROWS + 1), INT),
    };
  }

  /** @internal */
  firstChunks(count: number): Chunk[] {
    return withProgress(this.backend, () => [...this.backend.chunks(this.firstRowsPlan(count))]);
  }

  /** Prints the first rows as a table. Only those rows are computed. On a terminal, control characters are spelled out. */
  show(...args: ShowArguments): void {
    print(this.#table(args, printsToTerminal()));
  }

  /** The text that {@link show} prints to a pipe or a file, which is exactly Spark's. */
  showString(...args: ShowArguments): string {
    return this.#table(args, false);
  }

  #table(args: ShowArguments, isForTerminal: boolean): string {
    const {
      n = 20,
      truncate = true,
      vertical = false,
    } = named<ShowOptions>('show', ['n', 'truncate', 'vertical'], args);
    const rows = Math.max(0, Math.min(wholeNumber('n', n), MOST_ROWS));
    const width = typeof truncate === 'boolean' ? (truncate ? 20 : 0) : wholeNumber('truncate', truncate);
    return withProgress(this.backend, () =>
      tableText(
        this.fields,
        this.backend.chunks(this.firstRowsPlan(rows + 1)),
        { rows, truncate: width, vertical, isForTerminal },
        this.backend.settings,
      ),
    );
  }

  #collect<T>(plan: Plan): RowOf<T>[] {
    return gathered(this, plan, rowGatherer(this, rowsOf)) as RowOf<T>[];
  }

  /** All rows. */
  collect<T>(this: DataFrame<T>): RowOf<T>[] {
    return this.#collect(this.plan);
  }

  /** Like {@link collect}, but the event loop keeps turning. */
  async collectAsync<T>(this: DataFrame<T>, options?: AsyncOptions): Promise<RowOf<T>[]> {
    return (await gatheredAsync(this, rowGatherer(this, rowsOf), signalOf('collectAsync', options))) as RowOf<T>[];
  }

  /**
   * All rows as plain objects. So are structs at any depth, and maps whose keys are strings. Other values are as
   * {@link collect} gives them.
   * @example JSON.stringify(spark.sql("SELECT struct(1 AS a) AS s, map('k', 2) AS m").toObjects()) // '[{"s":{"a":1},"m":{"k":2}}]'
   */
  toObjects<T>(this: DataFrame<T>): ObjectOf<T>[] {
    checkKeysDiffer(this.fields);
    return gathered(this, this.plan, rowGatherer(this, objectsOf)) as ObjectOf<T>[];
  }

  /** Like {@link toObjects}, but the event loop keeps turning. */
  async toObjectsAsync<T>(this: DataFrame<T>, options?: AsyncOptions): Promise<ObjectOf<T>[]> {
    const signal = signalOf('toObjectsAsync', options);
    checkKeysDiffer(await this.backend.schemaAsync(this.plan, signal));
    return (await gatheredAsync(this, rowGatherer(this, objectsOf), signal)) as ObjectOf<T>[];
  }

  /** The first `num` rows. */
  take<T>(this: DataFrame<T>, num: number): RowOf<T>[] {
    return this.#collect(this.firstRowsPlan(num));
  }
  /** The last `num` rows. */
  tail<T>(this: DataFrame<T>, num: number): RowOf<T>[] {
    return this.#collect({ kind: 'tail', input: this.plan, count: wholeNumber('num', num) });
  }
  /** The first row, or null if there is none. */
  first<T>(this: DataFrame<T>): RowOf<T> | null {
    return this.take(1)[0] ?? null;
  }

  /** The first row or, given `n`, that many rows. */
  head<T>(this: DataFrame<T>): RowOf<T> | null;
  head<T>(this: DataFrame<T>, n: number | { n: number }): RowOf<T>[];
  head<T>(this: DataFrame<T>, given?: number | { n: number }): RowOf<T> | RowOf<T>[] | null {
    const { n } = named<{ n: number }>('head', ['n'], [given]);
    return n === undefined ? this.first() : this.take(n);
  }

  /** The number of rows. */
  count(): number {
    const [chunk] = this.backend.chunks(countOf(this.plan));
    return numberIn(chunk);
  }

  /** Like {@link count}, but the event loop keeps turning. */
  async countAsync(options?: AsyncOptions): Promise<number> {
    let count = 0;
    for await (const chunk of this.backend.chunksAsync(countOf(this.plan), signalOf('countAsync', options)))
      count = numberIn(chunk);
    return count;
  }

  /** Whether there are no rows. */
  isEmpty(): boolean {
    const noColumns: Plan = { kind: 'select', input: this.firstRowsPlan(1), items: [literal(1, INT)] };
    return [...this.backend.chunks(noColumns)].length === 0;
  }

  /** Whether actions run in this process, and not on a cluster. */
  isLocal(): boolean {
    return this.backend.isLocal;
  }
  /** The files that the query reads, as URIs. */
  inputFiles(): string[] {
    return this.backend.inputFiles(this.plan);
  }

  /** The rows one by one. Only a batch of them is held at a time. */
  *toLocalIterator<T>(this: DataFrame<T>): IterableIterator<RowOf<T>> {
    const { fields } = this;
    for (const chunk of this.backend.chunks(this.plan))
      yield* rowsOf(chunk, fields, this.backend.settings) as RowOf<T>[];
  }

  /** Calls a function with each row, in this process. It cannot wait, so the function must not be async. */
  foreach<T>(this: DataFrame<T>, action: (row: RowOf<T>) => void): void {
    const act = functionArgument('action', refusingAsync(action, 'foreach', LOOP_ADVICE));
    let isUnawaited = false;
    for (const row of this.toLocalIterator()) if (isPromise(act(row))) isUnawaited = true;
    if (isUnawaited) warnOfUnawaited('foreach');
  }
  /** Calls a function with an iterator over the rows, which here are one partition. The function must not be async. */
  foreachPartition<T>(this: DataFrame<T>, action: (rows: IterableIterator<RowOf<T>>) => void): void {
    if (isPromise(functionArgument('action', action)(this.toLocalIterator()))) warnOfUnawaited('foreachPartition');
  }

  /** All rows as an Arrow table. It may share memory with a cache or with this DataFrame's input, so never change its buffers. */
  toArrow(): Table {
    return gathered(this, this.plan, arrowGatherer(this));
  }

  /** Like {@link toArrow}, but the event loop keeps turning. */
  async toArrowAsync(options?: AsyncOptions): Promise<Table> {
    const signal = signalOf('toArrowAsync', options);
    await finishedInTurns(loadingArrow(), signal);
    return gatheredAsync(this, arrowGatherer(this), signal);
  }

  /** The rows as Arrow batches. Work goes on only as fast as they are taken, and stops when the loop ends. */
  async *batches(options?: AsyncOptions): AsyncGenerator<RecordBatch, void, undefined> {
    const signal = signalOf('batches', options);
    let fields: readonly Field[] | undefined;
    for await (const chunk of this.backend.chunksAsync(this.plan, signal)) {
      if (!fields) await finishedInTurns(loadingArrow(), signal);
      yield toRecordBatch((fields ??= this.fields), chunk);
    }
  }

  /** Names the query for SQL, for as long as the session lasts. The name must be free. */
  createTempView(name: string): void {
    this.backend.createView(this.plan, textArgument('name', name), { global: false, replace: false });
  }
  /** Like {@link createTempView}, but replaces a view of that name. */
  createOrReplaceTempView(name: string): void {
    this.backend.createView(this.plan, textArgument('name', name), { global: false, replace: true });
  }
  /** Names the query `global_temp.name` for all sessions. The name must be free. */
  createGlobalTempView(name: string): void {
    this.backend.createView(this.plan, textArgument('name', name), { global: true, replace: false });
  }
  /** Like {@link createGlobalTempView}, but replaces a view of that name. */
  createOrReplaceGlobalTempView(name: string): void {
    this.backend.createView(this.plan, textArgument('name', name), { global: true, replace: true });
  }

  /** Keeps the rows in memory from the first action on, for this DataFrame and those made from it afterwards. */
  cache(): this {
    this.backend.setCached(this.plan, true);
    return this;
  }

  /** The same as {@link cache}. */
  persist(): this {
    return this.cache();
  }

  /** Frees what {@link cache} kept. */
  unpersist(): this {
    this.backend.setCached(this.plan, false);
    return this;
  }

  /** The columns and their types. */
  toString(): string {
    return `DataFrame[${this.dtypes.map((column) => column.join(': ')).join(', ')}]`;
  }

  /** @internal Logging runs no query, and never throws. */
  [INSPECT](): string {
    try {
      const columns = this.dtypes.map((column) => column.join(': '));
      return spellOutControls(`DataFrame[${listed(columns, MOST_COLUMNS)}]`);
    } catch (error) {
      return `DataFrame[<columns unknown: ${error instanceof SparkError ? error.condition : String(error)}>]`;
    }
  }

  /** @internal */
  [JUPYTER_DISPLAY](): Record<string, string> {
    const most = Number(this.backend.getSetting('spark.sql.repl.eagerEval.maxNumRows') ?? 20);
    return notebookTable(this.fields, this.firstChunks(most + 1), most, this.backend.settings);
  }
}
withEntryPoints(DataFrameActions.prototype);
