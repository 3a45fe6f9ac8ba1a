import { eachWithProgress, withProgress } from '../display/progress-line.js';
import { AnalysisException, notImplemented, runtimeError, SparkError } from '../errors/errors.js';
import type { Backend, ExplainMode } from '../plan/backend.js';
import { columnNamed } from '../plan/expression.js';
import { memorySource } from '../plan/memory-source.js';
import type { Parameters, Plan } from '../plan/plan.js';
import { pulse } from '../plan/progress.js';
import { finishedInTurns } from '../plan/working.js';
import type { WriteRequest } from '../plan/write.js';
import { loadingArrow } from '../platform/packages.js';
import { environmentVariable, onExit } from '../platform/platform.js';
import { checkSetting, defaultSetting, settingsOf } from '../settings/settings.js';
import { openAhead } from '../sources/open.js';
import { tokenize } from '../sql/lexer.js';
import { settingStatement } from '../sql/statements.js';
import { BOOLEAN, type Field, sameType, type StructType, structType } from '../types/data-type.js';
import type { Chunk } from '../vector/batch.js';
import { valueAt } from '../vector/read.js';
import { parseAddress } from './address.js';
import { Bridge } from './bridge.js';
import type { Output } from './calls.js';
import { cannotTravel, identifierOf } from './expressions.js';
import { readArrow } from './local-rows.js';
import { withVersionNeeded } from './newer-functions.js';
import { Checkpoints } from './numbering/checkpoints.js';
import type { Message } from './protocol/messages.js';
import { RelationWriter, serverPath } from './relations.js';
import { checkVersionSetting, ServerVersion, VERSION_SETTING } from './server-version.js';
import { typeOf } from './types.js';

const PATIENCE = 'flintframe.connect.patienceSeconds';
/** The server's settings that decide how values, and files in memory, are read and shown here. */
const MIRRORED = [
  'spark.sql.session.timeZone',
  'spark.sql.ansi.enabled',
  'spark.sql.caseSensitive',
  'spark.sql.columnNameOfCorruptRecord',
  'spark.sql.parquet.mergeSchema',
  'spark.sql.variant.allowDuplicateKeys',
];

interface ConfigResponse {
  readonly server_side_session_id?: string;
  readonly pairs?: readonly { readonly key: string; readonly value?: string }[];
}

const staysHere = (key: string): boolean =>
  key.startsWith('flintframe.') || ['spark.master', 'spark.remote', 'spark.ui.showConsoleProgress'].includes(key);
const fieldsIn = (schema: Message): readonly Field[] => (typeOf(schema) as StructType).fields;

/** Spark 3.5 runs `FROM t INSERT … INSERT …` and then reports it as a query, which each action would run again. */
function insertsTwice(sql: string): boolean {
  if (!/\bINSERT\b/i.test(sql)) return false;
  const keys = tokenize(sql).map(({ key }) => key);
  return keys.filter((key, i) => key === 'INSERT' && ['INTO', 'OVERWRITE'].includes(keys[i + 1])).length > 1;
}

/** Runs plans on a Spark cluster, over Spark Connect. */
export class RemoteBackend implements Backend {
  readonly isLocal = false;
  readonly #bridge: Bridge = new Bridge((error) => withVersionNeeded(error, this.#version));
  readonly #version: ServerVersion = new ServerVersion(
    () => this.#askVersion(),
    () => this.#own[VERSION_SETTING],
  );
  readonly #checkpoints = new Checkpoints(this.#version, {
    run: (command) => this.#run(command),
    runAsync: (command, signal) => this.#runAsync(command, signal),
  });
  readonly #relations = new RelationWriter({
    version: this.#version,
    settings: () => this.settings,
    setting: (key) => this.getSetting(key),
    checkpoint: (relation) => this.#checkpoints.of(relation),
    schema: (plan) => this.schema(plan),
    chunks: (plan) => this.chunks(plan),
    upload: (bytes, schema) => this.#bridge.call({ method: 'upload', bytes, schema }),
  });
  /** Forgotten at each command, since the server looks up views and files anew for every request. */
  #schemas = new WeakMap<Plan, readonly Field[]>();
  readonly #own: Record<string, string> = {};
  readonly #forgetExit: () => void;
  #isStopped = false;
  settings = settingsOf({});

  constructor(url: string, options: ReadonlyMap<string, string>) {
    const address = parseAddress(url, environmentVariable('SPARK_CONNECT_AUTHENTICATE_TOKEN'));
    for (const [key, value] of options) if (staysHere(key)) this.#setOwn(key, value);
    this.#bridge.call({ method: 'open', address, patienceSeconds: Number(this.getSetting(PATIENCE)) });
    // A session that was named may be meant to outlive this process.
    this.#forgetExit = address.sessionId ? () => {} : onExit(() => this.stop());
    const pairs = [...options].filter(([key]) => !staysHere(key)).map(([key, value]) => ({ key, value }));
    try {
      if (pairs.length > 0) this.#setIfPossible(pairs);
      // Since 4.0 a server has an id of its own for the session.
      if (!this.#mirrorSettings().server_side_session_id) this.#meetOlderServer();
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  #askVersion(): string {
    try {
      return (this.#analyze('spark_version', {}).version ?? '') as string;
    } catch (error) {
      if (error instanceof SparkError && /\] UNIMPLEMENTED: /.test(error.message)) return '';
      throw error;
    }
  }

  #meetOlderServer(): void {
    this.#version.require('3.5', 'flintframe');
    if (!this.#version.has('4.0')) this.#bridge.call({ method: 'mark' });
  }

  #configure(operation: Message): ConfigResponse {
    return this.#bridge.call({ method: 'Config', message: { operation } });
  }

  /** Passes over the settings that a running server cannot change, as Spark's own client does. Spark 3.5 stops at them. */
  #setIfPossible(pairs: readonly Message[]): void {
    try {
      this.#configure({ set: { pairs, silent: true } });
    } catch (error) {
      if (!(error instanceof AnalysisException) || this.#version.has('4.0')) throw error;
      if (pairs.length > 1) for (const pair of pairs) this.#setIfPossible([pair]);
    }
  }

  #setOwn(key: string, value: string | undefined): void {
    if (value === undefined) delete this.#own[key];
    else if (key !== 'spark.master' && key !== 'spark.remote') {
      checkSetting(key, value);
      if (key === VERSION_SETTING) checkVersionSetting(value);
      this.#own[key] = value;
    }
  }

  /** SET and RESET reach the settings that stay here too. */
  #followSetting(sql: string): void {
    if (!/^(\s|--.*\n)*(SET\s+`?flintframe\.|RESET\b)/i.test(sql)) return;
    const statement = settingStatement(sql);
    if (statement?.kind === 'set' && statement.key && statement.value !== undefined)
      this.#setOwn(statement.key, statement.value);
    if (statement?.kind === 'reset')
      for (const key of statement.key ? [statement.key] : Object.keys(this.#own)) this.#setOwn(key, undefined);
  }

  #mirrorSettings(): ConfigResponse {
    const response = this.#configure({ get_option: { keys: MIRRORED } });
    const pairs = (response.pairs ?? []).flatMap(({ key, value }) => (value ? [[key, value]] : []));
    this.settings = settingsOf({ ...this.#own, ...Object.fromEntries(pairs) });
    return response;
  }

  #analyze(question: string, details: Message): Message {
    return (this.#bridge.call<Message>({ method: 'AnalyzePlan', message: { [question]: details } })[question] ??
      {}) as Message;
  }

  #root(plan: Plan): Message {
    return { root: this.#relations.write(plan) };
  }

  *#execute(plan: Message): Generator<Output> {
    for (const output of this.#bridge.stream<Output>({ method: 'execute', plan })) {
      if ('progress' in output) pulse(() => output.progress);
      else yield output;
    }
  }

  #run(command: Message): Output[] {
    return withProgress(this, () => [...this.#execute({ command })]);
  }

  async #runAsync(command: Message, signal?: AbortSignal): Promise<Output[]> {
    const outputs: Output[] = [];
    for await (const output of this.#bridge.streamAsync<Output>({ method: 'execute', plan: { command } }, signal))
      outputs.push(output);
    return outputs;
  }

  #command(command: Message): Output[] {
    this.#checkpoints.make(command);
    this.#schemas = new WeakMap();
    return this.#run(command);
  }

  /** The caller reads the rows by the schema that it was given, so that one must still hold. */
  #noteSchema(plan: Plan, fields: readonly Field[]): void {
    const described = plan.kind === 'limit' || plan.kind === 'tail' ? [plan, plan.input] : [plan];
    const earlier = described.map((part) => this.#schemas.get(part) ?? fields);
    for (const part of described) this.#schemas.set(part, fields);
    if (earlier.every((given) => sameType(structType(given), structType(fields)))) return;
    throw runtimeError(
      'CONNECT_SCHEMA_CHANGED',
      'A table or file that this query reads has changed its columns since the schema was taken. Run the action again.',
    );
  }

  #chunksIn(output: Output, plan: Plan): Chunk[] {
    if ('schema' in output) this.#noteSchema(plan, fieldsIn(output.schema));
    if (!('arrow' in output) || output.rows === 0) return [];
    const { chunks, fields } = readArrow(output.arrow);
    if (fields.length === 0) return [{ length: output.rows, columns: [] }];
    if (chunks.reduce((rows, { length }) => rows + length, 0) === output.rows) return chunks;
    throw runtimeError(
      'CONNECT_RESULT_BROKEN',
      'A batch of the result does not hold the rows that the server says it does.',
    );
  }

  getSetting(key: string): string | undefined {
    return staysHere(key)
      ? (this.#own[key] ?? defaultSetting(key))
      : this.#configure({ get_option: { keys: [key] } }).pairs?.[0]?.value;
  }

  setSetting(key: string, value: string | undefined): void {
    this.#schemas = new WeakMap();
    if (staysHere(key)) this.#setOwn(key, value);
    else this.#configure(value === undefined ? { unset: { keys: [key] } } : { set: { pairs: [{ key, value }] } });
    this.#mirrorSettings();
  }

  /** Finds what cannot travel, and a wrong name in `df.col`. All else waits for the first action or schema. */
  check(plan: Plan): void {
    this.#relations.write(plan);
    if (plan.kind !== 'select' || plan.items.length !== 1) return;
    const [item] = plan.items;
    if (item.kind === 'column' && item.origin === plan.input) this.#checkName(plan.input, item.path);
  }

  /** Left to the action, Spark would blame a misspelt name on the use of another DataFrame's column. */
  #checkName(input: Plan, path: readonly string[]): void {
    try {
      if (this.schema(input).some(({ name }) => path.length === 1 && name === path[0])) return;
    } catch (error) {
      // A subquery that reads outer columns has no schema of its own.
      if (error instanceof AnalysisException) return;
      throw error;
    }
    this.schema({ kind: 'select', input, items: [columnNamed(...path)] });
  }

  schema(plan: Plan): readonly Field[] {
    const fields =
      this.#schemas.get(plan) ?? fieldsIn(this.#analyze('schema', { plan: this.#root(plan) }).schema as Message);
    this.#schemas.set(plan, fields);
    return fields;
  }

  async schemaAsync(plan: Plan, signal?: AbortSignal): Promise<readonly Field[]> {
    if (this.#schemas.has(plan)) return this.schema(plan);
    if (plan.kind === 'read' && plan.request.contents) await openAhead(plan.request, this.settings, signal);
    const request = { method: 'AnalyzePlan', message: { schema: { plan: this.#root(plan) } } } as const;
    for await (const { schema } of this.#bridge.streamAsync<{ schema: { schema: Message } }>(request, signal))
      this.#schemas.set(plan, fieldsIn(schema.schema));
    return this.schema(plan);
  }

  *chunks(plan: Plan): Generator<Chunk> {
    const root = this.#root(plan);
    this.#checkpoints.make(root);
    for (const output of eachWithProgress(this, this.#execute(root))) yield* this.#chunksIn(output, plan);
  }

  async *chunksAsync(plan: Plan, signal?: AbortSignal): AsyncGenerator<Chunk> {
    const root = this.#root(plan);
    await this.#checkpoints.makeAsync(root, signal);
    for await (const output of this.#bridge.streamAsync<Output>({ method: 'execute', plan: root }, signal)) {
      if ('arrow' in output) await finishedInTurns(loadingArrow(), signal);
      yield* this.#chunksIn(output, plan);
    }
  }

  sql(text: string, parameters: Parameters): Plan {
    this.#followSetting(text);
    const query = { kind: 'sql', text, parameters } as const;
    const result = this.#command({ sql_command: this.#relations.sqlCommand(query) }).find(
      (output) => 'commandRows' in output,
    );
    if (!result && (this.#version.has('4.0') || !insertsTwice(text))) return query;
    this.#mirrorSettings();
    const data = result?.commandRows.data;
    const { fields, chunks } = data?.length ? readArrow(data.slice()) : { fields: [], chunks: [] };
    return { kind: 'local', source: memorySource('answer', fields, chunks) };
  }

  createView(plan: Plan, name: string, { global, replace }: { global: boolean; replace: boolean }): void {
    this.#command({ create_dataframe_view: { input: this.#relations.write(plan), name, is_global: global, replace } });
  }

  write(plan: Plan, request: WriteRequest): void {
    this.#command(this.#writeCommand(plan, request));
  }

  async writeAsync(plan: Plan, request: WriteRequest, signal?: AbortSignal): Promise<void> {
    const command = this.#writeCommand(plan, request);
    await this.#checkpoints.makeAsync(command, signal);
    await this.#runAsync(command, signal).finally(() => (this.#schemas = new WeakMap()));
  }

  #writeCommand(plan: Plan, { target, format, mode, partitionBy, options }: WriteRequest): Message {
    const method = target.kind === 'insertInto' ? 'insert_into' : 'save_as_table';
    const place =
      target.kind === 'path'
        ? { path: serverPath(target.path) }
        : { table: { table_name: target.name, save_method: method } };
    return {
      write_operation: {
        input: this.#relations.write(plan),
        source: format,
        ...place,
        mode,
        partitioning_columns: partitionBy,
        options,
      },
    };
  }

  setCached(plan: Plan, isCached: boolean): void {
    const relation = this.#relations.write(plan);
    if (isCached) this.#checkpoints.make(relation);
    this.#analyze(isCached ? 'persist' : 'unpersist', { relation });
  }

  isCached(table: readonly string[]): boolean {
    const root = { catalog: { is_cached: { table_name: identifierOf(table) } } };
    const outputs = [...this.#bridge.stream<Output>({ method: 'execute', plan: { root } })];
    const [answer] = outputs.flatMap((output) => ('arrow' in output ? readArrow(output.arrow).chunks : []));
    return valueAt(answer.columns[0], BOOLEAN, 0) as boolean;
  }

  explain(plan: Plan, mode: ExplainMode): string {
    if (mode === 'analyze')
      throw notImplemented("explain('analyze') on a cluster; Spark's own web page has those figures");
    return this.#analyze('explain', { plan: this.#root(plan), explain_mode: mode }).explain_string as string;
  }

  inputFiles(plan: Plan): string[] {
    return (this.#analyze('input_files', { plan: this.#root(plan) }).files ?? []) as string[];
  }

  registerFunction(name: string): void {
    throw cannotTravel(`The user's function ${name}`);
  }

  stop(): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.#forgetExit();
    if (this.#bridge.isAlive) this.#bridge.call({ method: 'close' });
  }
}
