import { withEntryPoints } from '../../errors/entry-point.js';
import { analysisError, SparkError } from '../../errors/errors.js';
import { pathOf } from '../../plan/column-name.js';
import { quoteName } from '../../types/type-names.js';
import { named, textArgument } from '../arguments.js';
import type { SparkSession } from './session.js';

/** A schema, as {@link Catalog.listDatabases} describes it. */
export interface DatabaseInfo {
  readonly name: string;
  readonly catalog: string;
}

/** A table or a view, as {@link Catalog.listTables} describes it. */
export interface TableInfo {
  readonly name: string;
  /** Null for a temporary view. */
  readonly database: string | null;
  /** Only a cluster has external tables. */
  readonly tableType: 'TEMPORARY' | 'VIEW' | 'MANAGED' | 'EXTERNAL';
  readonly isTemporary: boolean;
}

/** A column, as {@link Catalog.listColumns} describes it. */
export interface ColumnInfo {
  readonly name: string;
  readonly dataType: string;
  readonly nullable: boolean;
  /** Its comment. */
  readonly description: string | null;
}

/** A schema's name and a pattern, by position or by name. In a pattern, `*` is any text and `|` parts alternatives. */
export type ListArguments = [
  dbName?: string | null | { dbName?: string; pattern?: string },
  pattern?: string | { pattern?: string },
];

const pathIn = (name: string): string[] => pathOf(textArgument('The name', name));
const quoted = (name: string): string => pathIn(name).map(quoteName).join('.');
const like = (pattern = '*'): string => `LIKE '${textArgument('pattern', pattern).replace(/['\\]/g, '\\$&')}'`;
const listOptions = (method: string, args: ListArguments): { dbName?: string; pattern?: string } =>
  named<{ dbName: string; pattern: string }>(method, ['dbName', 'pattern'], args);

function inSchema(method: string, tableName: string, dbName: unknown): string {
  const schema = named<{ dbName: string }>(method, ['dbName'], [dbName]).dbName;
  return schema ? `${schema}.${tableName}` : tableName;
}

/** Whether `look` finds what it looks for. */
function finds(look: () => unknown): boolean {
  try {
    look();
    return true;
  } catch (error) {
    if (error instanceof SparkError && /^((TABLE_OR_VIEW|SCHEMA)_NOT_FOUND|UNRESOLVED_ROUTINE)/.test(error.condition))
      return false;
    throw error;
  }
}

/** A session's views and tables: `spark.catalog`. */
export class Catalog {
  readonly #session: SparkSession;

  /** @internal */
  constructor(session: SparkSession) {
    this.#session = session;
  }

  #rows(sql: string): unknown[][] {
    return this.#session
      .sql(sql)
      .collect()
      .map((row) => [...row]);
  }

  #externalTables(which: string): Set<unknown> {
    const tables = this.#session.backend.isLocal ? [] : this.#rows(`SHOW TABLE EXTENDED ${which}`);
    return new Set(
      tables.flatMap(([, name, , details]) => (/^Type: EXTERNAL$/m.test(details as string) ? [name] : [])),
    );
  }

  #drop(name: string): boolean {
    const exists = this.tableExists(name);
    if (exists) this.#session.sql(`DROP VIEW ${quoted(name)}`);
    return exists;
  }

  /** The name of the current schema. */
  currentDatabase(): string {
    return this.#rows('SELECT current_database()')[0][0] as string;
  }
  /** The name of the current catalog. */
  currentCatalog(): string {
    return this.#rows('SELECT current_catalog()')[0][0] as string;
  }
  /** Makes a schema the current one. A local session has only `default`. */
  setCurrentDatabase(dbName: string): void {
    this.#session.sql(`USE ${quoted(dbName)}`);
  }
  /** The current catalog, which in a local session is the only one. */
  listCatalogs(): { readonly name: string }[] {
    return [{ name: this.currentCatalog() }];
  }

  /** The schemas. */
  listDatabases(pattern?: string | { pattern?: string }): DatabaseInfo[] {
    const given = named<{ pattern: string }>('listDatabases', ['pattern'], [pattern]).pattern;
    const catalog = this.currentCatalog();
    return this.#rows(`SHOW DATABASES ${like(given)}`).map(([name]) => ({ name: name as string, catalog }));
  }

  /** The schema of this name. */
  getDatabase(dbName: string): DatabaseInfo {
    const wanted = pathIn(dbName).join('.').toLowerCase();
    const found = this.listDatabases().find(({ name, catalog }) => [name, `${catalog}.${name}`].includes(wanted));
    if (found) return found;
    throw analysisError('SCHEMA_NOT_FOUND', `There is no schema \`${dbName}\`.`);
  }

  /** Whether there is a schema of this name. */
  databaseExists(dbName: string): boolean {
    return finds(() => this.getDatabase(dbName));
  }

  /** The tables and views of a schema, the current one unless given, and the temporary views. */
  listTables(...args: ListArguments): TableInfo[] {
    const { dbName = this.currentDatabase(), pattern } = listOptions('listTables', args);
    const { name: schema } = this.getDatabase(dbName);
    const which = `${schema === this.currentDatabase() ? '' : `IN ${quoteName(schema)}`} ${like(pattern)}`;
    const views = new Set(this.#rows(`SHOW VIEWS ${which}`).flatMap(([database, name]) => (database ? [name] : [])));
    const external = this.#externalTables(which);
    return this.#rows(`SHOW TABLES ${which}`).map(([database, name, isTemporary]) => ({
      name: name as string,
      database: (database as string) || null,
      tableType: isTemporary ? 'TEMPORARY' : views.has(name) ? 'VIEW' : external.has(name) ? 'EXTERNAL' : 'MANAGED',
      isTemporary: isTemporary as boolean,
    }));
  }

  /** The table or view of this name. A temporary view hides a table. */
  getTable(tableName: string): TableInfo {
    this.listColumns(tableName);
    const [name, database] = pathIn(tableName).reverse();
    if (database?.toLowerCase() === 'global_temp')
      return { name, database: 'global_temp', tableType: 'TEMPORARY', isTemporary: true };
    const isWanted = (table: TableInfo): boolean =>
      table.name.toLowerCase() === name.toLowerCase() && !(database && table.isTemporary);
    return this.listTables(database).findLast(isWanted) as TableInfo;
  }

  /** The columns of a table or a view. */
  listColumns(tableName: string, dbName?: string | { dbName?: string }): ColumnInfo[] {
    const { schema } = this.#session.table(inSchema('listColumns', tableName, dbName));
    return schema.fields.map(({ name, dataType, nullable, metadata }) => ({
      name,
      dataType: dataType.simpleString(),
      nullable,
      description: (metadata.comment as string | undefined) ?? null,
    }));
  }

  /** Whether there is a table or a view of this name. */
  tableExists(tableName: string, dbName?: string | { dbName?: string }): boolean {
    const name = inSchema('tableExists', tableName, dbName);
    return finds(() => this.#session.table(name).columns);
  }

  /** The functions that SQL knows. */
  listFunctions(...args: ListArguments): { readonly name: string }[] {
    const { dbName, pattern } = listOptions('listFunctions', args);
    if (dbName !== undefined) this.getDatabase(dbName);
    return this.#rows(`SHOW FUNCTIONS ${like(pattern)}`).map(([name]) => ({ name: name as string }));
  }

  /** The function of this name. */
  getFunction(functionName: string): { readonly name: string } {
    const wanted = textArgument('The name', functionName).toLowerCase();
    const found = this.listFunctions().find(({ name }) => name === wanted);
    if (found) return found;
    throw analysisError('UNRESOLVED_ROUTINE', `There is no function \`${functionName}\`.`);
  }

  /** Whether SQL knows a function of this name. */
  functionExists(functionName: string): boolean {
    return finds(() => this.getFunction(functionName));
  }

  /** Drops a temporary view, and says whether there was one. */
  dropTempView(viewName: string): boolean {
    const name = pathIn(viewName).join('.').toLowerCase();
    return (
      this.listTables().some((table) => table.isTemporary && table.name.toLowerCase() === name) && this.#drop(viewName)
    );
  }

  /** Drops a global temporary view, and says whether there was one. */
  dropGlobalTempView(viewName: string): boolean {
    return this.#drop(`global_temp.${quoted(viewName)}`);
  }
  /** Keeps a view's rows in memory from its first use. */
  cacheTable(tableName: string): void {
    this.#session.sql(`CACHE LAZY TABLE ${quoted(tableName)}`);
  }
  /** Frees what {@link cacheTable} kept. */
  uncacheTable(tableName: string): void {
    this.#session.sql(`UNCACHE TABLE ${quoted(tableName)}`);
  }

  /** Whether {@link cacheTable} holds for a table or a view. */
  isCached(tableName: string): boolean {
    return this.#session.backend.isCached(pathIn(tableName));
  }

  /** Frees the cached rows of every table, view and DataFrame. */
  clearCache(): void {
    this.#session.sql('CLEAR CACHE');
  }

  /** Has a cached table or view computed again on its next use. */
  refreshTable(tableName: string): void {
    this.#session.sql(`REFRESH TABLE ${quoted(tableName)}`);
  }
}
withEntryPoints(Catalog.prototype);
