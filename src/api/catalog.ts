import { SparkError } from '../errors/errors.js';
import { pathOf } from '../plan/column-name.js';
import { quoteName } from '../types/type-names.js';
import type { SparkSession } from './session.js';

/** A table or a view, as {@link Catalog.listTables} describes it. */
export interface TableInfo {
  readonly name: string;
  /** Null for a temporary view. */
  readonly database: string | null;
  readonly tableType: 'TEMPORARY' | 'VIEW' | 'MANAGED';
  readonly isTemporary: boolean;
}

/** A column, as {@link Catalog.listColumns} describes it. */
export interface ColumnInfo {
  readonly name: string;
  readonly dataType: string;
  readonly nullable: boolean;
}

const quoted = (name: string): string => pathOf(name).map(quoteName).join('.');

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
  /** The schemas. */
  listDatabases(): { readonly name: string }[] {
    return this.#rows('SHOW DATABASES').map(([name]) => ({ name: name as string }));
  }

  /** The tables and views of the current schema, and the temporary views. */
  listTables(): TableInfo[] {
    const views = new Set(this.#rows('SHOW VIEWS').map(([, name]) => name));
    return this.#rows('SHOW TABLES').map(([database, name, isTemporary]) => ({
      name: name as string,
      database: (database as string) || null,
      tableType: isTemporary ? 'TEMPORARY' : views.has(name) ? 'VIEW' : 'MANAGED',
      isTemporary: isTemporary as boolean,
    }));
  }

  /** The columns of a table or a view. */
  listColumns(tableName: string): ColumnInfo[] {
    return this.#session
      .table(tableName)
      .schema.fields.map(({ name, dataType, nullable }) => ({ name, dataType: dataType.simpleString(), nullable }));
  }

  /** Whether there is a table or a view of this name. */
  tableExists(tableName: string): boolean {
    try {
      return Boolean(this.#session.table(tableName).columns);
    } catch (error) {
      if (error instanceof SparkError && /^(TABLE_OR_VIEW|SCHEMA)_NOT_FOUND/.test(error.condition)) return false;
      throw error;
    }
  }

  /** Whether SQL knows a function of this name. */
  functionExists(functionName: string): boolean {
    return this.#rows('SHOW FUNCTIONS').some(([name]) => name === functionName.toLowerCase());
  }

  /** Drops a temporary view, and says whether there was one. */
  dropTempView(viewName: string): boolean {
    const name = pathOf(viewName).join('.').toLowerCase();
    return (
      this.listTables().some((table) => table.isTemporary && table.name.toLowerCase() === name) && this.#drop(viewName)
    );
  }

  /** Drops a global temporary view, and says whether there was one. */
  dropGlobalTempView(viewName: string): boolean {
    return this.#drop(`global_temp.${viewName}`);
  }
  /** Keeps a view's rows in memory from its first use. */
  cacheTable(tableName: string): void {
    this.#session.sql(`CACHE LAZY TABLE ${quoted(tableName)}`);
  }
  /** Frees what {@link cacheTable} kept. */
  uncacheTable(tableName: string): void {
    this.#session.sql(`UNCACHE TABLE ${quoted(tableName)}`);
  }
}
