import { notImplemented } from '../errors/errors.js';
import type { Expression } from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import type { OnExisting, Statement } from '../plan/statement.js';
import type { Field } from '../types/data-type.js';
import { fieldDefinition } from './data-types.js';
import { sourceName, tableName } from './from.js';
import { keywords, type Parser } from './parser.js';
import { withClause } from './queries.js';

const UNSUPPORTED = keywords(
  'ALTER ANALYZE BEGIN CALL COMMENT DECLARE DELETE EXECUTE GRANT LOAD MERGE MSCK REFRESH REPLACE UPDATE',
);

/** `(key 'value', key = value)`, with keys in lower case. */
function options(parser: Parser): Record<string, string> {
  const option = (): [string, string] => {
    const key = parser.peek().kind === 'string' ? parser.next().text : parser.dottedName().join('.');
    parser.accept('=');
    return [key.toLowerCase(), parser.next().text];
  };
  return Object.fromEntries(parser.tuple(option));
}

const fieldList = (parser: Parser): Field[] | undefined =>
  parser.at('(') && !parser.atQuery() ? parser.tuple(() => fieldDefinition(parser)) : undefined;

function skipNotes(parser: Parser): boolean {
  if (parser.accept('COMMENT')) return typeof parser.string() === 'string';
  return parser.accept('TBLPROPERTIES') && Boolean(options(parser));
}

function viewBody(parser: Parser): { columns?: string[]; plan: Plan } {
  if (parser.at('USING') || (parser.at('(') && parser.afterParentheses().key === 'USING')) {
    const schema = fieldList(parser);
    parser.expect('USING');
    const format = parser.dottedName().join('.');
    const { path, ...rest } = parser.accept('OPTIONS') ? options(parser) : ({} as Record<string, string>);
    return { plan: { kind: 'read', request: { format, paths: path ? [path] : [], options: rest, schema } } };
  }
  const column = (): string => {
    const name = parser.name();
    skipNotes(parser);
    return name;
  };
  const columns = parser.at('(') ? parser.tuple(column) : undefined;
  while (skipNotes(parser));
  parser.expect('AS');
  return { columns, plan: parser.query() };
}

function createTable(parser: Parser, name: string[], onExisting: OnExisting): Statement {
  let fields = fieldList(parser);
  let partitionBy: string[] = [];
  const partitionColumn = (): string => {
    if ([',', ')'].includes(parser.peek(1).key)) return parser.name();
    const field = fieldDefinition(parser);
    fields = [...(fields ?? []), field];
    return field.name;
  };
  for (;;) {
    if (parser.accept('USING') || parser.accept('STORED', 'AS')) parser.dottedName();
    else if (parser.accept('PARTITIONED', 'BY')) partitionBy = parser.tuple(partitionColumn);
    else if (parser.at('LOCATION') || (parser.accept('OPTIONS') && 'path' in options(parser))) {
      throw notImplemented('tables that live in files; use CREATE TEMPORARY VIEW … USING or spark.read');
    } else if (!skipNotes(parser) && !parser.at('USING') && !parser.at('PARTITIONED')) break;
  }
  const plan = parser.accept('AS') || parser.atQuery() ? parser.query() : undefined;
  return { kind: 'createTable', name, onExisting, fields, partitionBy, plan };
}

function create(parser: Parser): Statement {
  const replaces = parser.accept('OR', 'REPLACE');
  const isGlobal = parser.accept('GLOBAL');
  const isTemporary = parser.acceptOne('TEMPORARY', 'TEMP');
  const what = parser.acceptOne('VIEW', 'TABLE');
  if (!what) throw parser.atName() ? notImplemented(`CREATE ${parser.peek().key}`) : parser.unexpected('VIEW or TABLE');
  const onExisting = parser.accept('IF', 'NOT', 'EXISTS') ? 'ignore' : replaces ? 'replace' : 'error';
  const name = tableName(parser);
  if (what === 'TABLE') return createTable(parser, name, onExisting);
  const lifetime = isGlobal ? 'global' : isTemporary ? 'temporary' : 'session';
  return { kind: 'createView', name, lifetime, onExisting, ...viewBody(parser) };
}

function insert(parser: Parser, withTables: (body: Plan) => Plan): Statement {
  const overwrite = parser.expectOne('INTO', 'OVERWRITE') === 'OVERWRITE';
  if (parser.at('DIRECTORY') || parser.at('LOCAL', 'DIRECTORY'))
    throw notImplemented('INSERT OVERWRITE DIRECTORY; use df.write');
  parser.accept('TABLE');
  const name = tableName(parser);
  const fixed = (): [string, Expression][] => {
    const column = parser.name();
    return parser.accept('=') ? [[column, parser.expression()]] : [];
  };
  const partition = parser.accept('PARTITION') ? parser.tuple(fixed).flat() : [];
  const listed = parser.at('(') && !parser.atQuery(1) ? parser.tuple(parser.name) : undefined;
  return {
    kind: 'insert',
    name,
    overwrite,
    partition,
    columns: parser.accept('BY', 'NAME') ? 'byName' : listed,
    plan: withTables(parser.query()),
  };
}

function drop(parser: Parser): Statement {
  const what = parser.acceptOne('TABLE', 'VIEW');
  if (!what) throw parser.atName() ? notImplemented(`DROP ${parser.peek().key}`) : parser.unexpected('VIEW or TABLE');
  const ifExists = parser.accept('IF', 'EXISTS');
  const name = tableName(parser);
  parser.accept('PURGE');
  return { kind: 'drop', what: what === 'TABLE' ? 'table' : 'view', name, ifExists };
}

function describe(parser: Parser): Statement {
  if (parser.accept('QUERY') || (!parser.accept('TABLE') && parser.atQuery()))
    return { kind: 'describeQuery', plan: parser.query() };
  if (parser.atName(1) && parser.acceptOne('FUNCTION', 'DATABASE', 'SCHEMA'))
    throw notImplemented(`DESCRIBE ${parser.peek(-1).key}`);
  if (parser.atName(1) || parser.peek(1).kind === 'string') parser.acceptOne('EXTENDED', 'FORMATTED');
  return { kind: 'describeTable', name: sourceName(parser) };
}

function show(parser: Parser): Statement {
  const what = parser.expectOne('TABLES', 'VIEWS', 'FUNCTIONS', 'DATABASES', 'SCHEMAS', 'COLUMNS');
  const name = parser.acceptOne('FROM', 'IN') ? (what === 'COLUMNS' ? sourceName : tableName)(parser) : [];
  if (what === 'COLUMNS') return { kind: 'showColumns', name };
  const pattern = parser.accept('LIKE') || parser.peek().kind === 'string' ? parser.string() : undefined;
  return {
    kind: 'show',
    what: what === 'SCHEMAS' ? 'databases' : (what.toLowerCase() as Lowercase<typeof what>),
    pattern,
  };
}

function cache(parser: Parser): Statement {
  parser.accept('LAZY');
  parser.expect('TABLE');
  const name = tableName(parser);
  if (parser.accept('OPTIONS')) options(parser);
  return { kind: 'cache', name, plan: parser.accept('AS') || parser.atQuery() ? parser.query() : undefined };
}

const unquote = (text: string): string => text.trim().replace(/^`(.*)`$/s, '$1');

/** The value of SET is any text at all, so these statements are read without the lexer. */
export function settingStatement(sql: string): Statement | undefined {
  const match = /^(?:\s|--[^\n]*\n)*(RESET|SET)(?:\s+(.*))?$/is.exec(sql.trimEnd().replace(/;+$/, ''));
  if (!match) return undefined;
  const text = match[2]?.trim() || undefined;
  if (match[1].toUpperCase() === 'RESET') return { kind: 'reset', key: text && unquote(text) };
  if (!text || text === '-v') return { kind: 'set' };
  const zone = /^TIME\s+ZONE\s+(?:['"](.*)['"]|(LOCAL))$/is.exec(text);
  if (zone)
    return zone[2]
      ? { kind: 'reset', key: 'spark.sql.session.timeZone' }
      : { kind: 'set', key: 'spark.sql.session.timeZone', value: zone[1] };
  if (/^(VAR|VARIABLE|TIME\s+ZONE|CATALOG)\s/i.test(text)) throw notImplemented(`SET ${text}`);
  const split = text.indexOf('=');
  return split < 0
    ? { kind: 'set', key: unquote(text) }
    : { kind: 'set', key: unquote(text.slice(0, split)), value: unquote(text.slice(split + 1)) };
}

export function statement(parser: Parser): Statement {
  if (parser.accept('CREATE')) return create(parser);
  if (parser.accept('DROP')) return drop(parser);
  if (parser.acceptOne('DESCRIBE', 'DESC')) return describe(parser);
  if (parser.accept('SHOW')) return show(parser);
  if (parser.accept('CACHE')) return cache(parser);
  if (parser.accept('CLEAR', 'CACHE')) return { kind: 'clearCache' };
  if (parser.accept('REFRESH', 'TABLE')) return { kind: 'refresh', name: tableName(parser) };
  if (parser.accept('TRUNCATE', 'TABLE')) return { kind: 'truncate', name: tableName(parser) };
  if (parser.accept('UNCACHE', 'TABLE', 'IF', 'EXISTS') || parser.accept('UNCACHE', 'TABLE'))
    return { kind: 'uncache', name: tableName(parser) };
  if (parser.accept('USE')) return { kind: 'use', name: tableName(parser) };
  if (parser.accept('EXPLAIN')) {
    const mode = parser.acceptOne('EXTENDED', 'FORMATTED', 'CODEGEN', 'COST', 'ANALYZE') ?? 'simple';
    return { kind: 'explain', mode: mode.toLowerCase(), plan: parser.query() };
  }
  if (UNSUPPORTED.has(parser.peek().key)) throw notImplemented(`${parser.peek().key} statements`);
  const withTables = withClause(parser);
  if (parser.accept('INSERT')) return insert(parser, withTables);
  if (parser.at('WITH')) throw parser.unexpected('a query');
  return { kind: 'query', plan: withTables(parser.query()) };
}
