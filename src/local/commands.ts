import { outputOf, type Resolved } from '../analyzer/scope.js';
import { renamedAll } from '../analyzer/steps/columns.js';
import { analysisError, SparkError } from '../errors/errors.js';
import { functionNames } from '../expressions/registry.js';
import { warnOfUnknown } from '../formats/options/names.js';
import { nameMatcher } from '../functions/string/regex/translate.js';
import { rowSource } from '../plan/memory-source.js';
import type { Plan } from '../plan/plan.js';
import { sourcesOf } from '../plan/relation.js';
import type { Statement, StatementOf } from '../plan/statement.js';
import { BOOLEAN, field, STRING } from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import type { Value } from '../values/value.js';
import type { Namespace } from './catalog.js';
import type { SessionState } from './session-state.js';
import { createTable, drop, insert, requireEntry, truncate } from './table-commands.js';

const NAMESPACES: Readonly<Record<StatementOf<'createView'>['lifetime'], Namespace>> = {
  temporary: 'temporary',
  global: 'global_temp',
  session: 'default',
};

function answer(names: readonly string[], rows: readonly (readonly Value[])[]): Plan {
  const fields = names.map((name) => field(name, name === 'isTemporary' ? BOOLEAN : STRING, name === 'comment'));
  return { kind: 'local', source: rowSource('answer', fields, rows) };
}

function createView(
  { name, lifetime, onExisting, columns, plan }: StatementOf<'createView'>,
  state: SessionState,
): void {
  if (plan.kind === 'read') warnOfUnknown(Object.entries(plan.request.options), plan.request.format, 'read', true);
  const resolve = (): Resolved => {
    const query = state.analyze(plan);
    const kind = columns && columns.length > query.scope.columns.length ? 'NOT_ENOUGH' : 'TOO_MANY';
    return columns ? renamedAll(query, columns, `CREATE_VIEW_COLUMN_ARITY_MISMATCH.${kind}_DATA_COLUMNS`) : query;
  };
  state.catalog.add(name, NAMESPACES[lifetime], onExisting, () => ({ resolve }));
}

const description = (query: Resolved): Plan =>
  answer(
    ['col_name', 'data_type', 'comment'],
    outputOf(query).map(({ name, type, metadata }) => [
      name,
      typeName(type),
      (metadata?.comment as string | undefined) ?? null,
    ]),
  );

/** One alternative of SHOW … LIKE: a Java pattern in which `*` is any text. As in Spark, a faulty one matches nothing. */
function showMatcher(pattern: string): ((name: string) => boolean)[] {
  try {
    return [nameMatcher(pattern.replace(/\*+/g, '.*'), true)];
  } catch (error) {
    if (error instanceof SparkError) return [];
    throw error;
  }
}

function show({ what, pattern = '*' }: StatementOf<'show'>, state: SessionState): Plan {
  const matchers = pattern.trim().split('|').flatMap(showMatcher);
  const matching = (names: readonly string[]): Value[][] =>
    names
      .filter((name) => matchers.some((matches) => matches(name)))
      .toSorted()
      .map((name) => [name]);
  if (what === 'databases') return answer(['namespace'], matching(['default']));
  if (what === 'functions') return answer(['function'], matching([...functionNames(), ...state.functions.keys()]));
  const entries = state.catalog
    .list()
    .filter(({ name, table }) => matchers.some((matches) => matches(name)) && (what === 'tables' || !table));
  const rows = entries.map(({ name, namespace }) =>
    namespace === 'default' ? [namespace, name.toLowerCase(), false] : ['', name.toLowerCase(), true],
  );
  return answer(
    ['namespace', what === 'tables' ? 'tableName' : 'viewName', 'isTemporary'],
    rows.toSorted((a, b) => Number(a[2]) - Number(b[2]) || (a[1] < b[1] ? -1 : 1)),
  );
}

function set({ key, value }: StatementOf<'set'>, state: SessionState): Plan {
  if (key === undefined) return answer(['key', 'value'], Object.entries(state.settings.all).toSorted());
  if (value !== undefined) state.setSetting(key, value);
  return answer(['key', 'value'], [[key, state.getSetting(key) ?? '<undefined>']]);
}

function setCached(name: readonly string[], isCached: boolean, state: SessionState): void {
  const entry = requireEntry(name, state);
  if (isCached === Boolean(entry.cache)) return;
  entry.cache?.drop();
  entry.cache = isCached ? state.cacheOf(state.catalog.resolve(entry)) : undefined;
  state.catalog.refresh();
}

/** Lists the files beneath a view again, and empties its cache. */
function refresh(name: readonly string[], state: SessionState): void {
  const entry = requireEntry(name, state);
  for (const source of sourcesOf(state.catalog.resolve(entry).relation)) source.refresh?.();
  if (!entry.cache) return;
  setCached(name, false, state);
  setCached(name, true, state);
}

/** Carries out a statement, and gives the plan of its answer if it has one. */
function carryOut(statement: Statement, state: SessionState): Plan | void {
  switch (statement.kind) {
    case 'query':
      return statement.plan;
    case 'createView':
      return createView(statement, state);
    case 'createTable':
      return createTable(statement, state);
    case 'insert':
      return insert(statement, state);
    case 'drop':
      return drop(statement, state);
    case 'truncate':
      return truncate(statement.name, state);
    case 'describeTable':
      return description(state.catalog.resolve(requireEntry(statement.name, state)));
    case 'describeQuery':
      return description(state.analyze(statement.plan));
    case 'showColumns':
      return answer(
        ['col_name'],
        outputOf(state.catalog.resolve(requireEntry(statement.name, state))).map(({ name }) => [name]),
      );
    case 'explain':
      return answer(['plan'], [[state.explain(state.analyze(statement.plan), statement.mode)]]);
    case 'show':
      return show(statement, state);
    case 'set':
      return set(statement, state);
    case 'reset':
      return (statement.key ? [statement.key] : Object.keys(state.settings.all)).forEach((key) =>
        state.setSetting(key, undefined),
      );
    case 'uncache':
      return setCached(statement.name, false, state);
    case 'refresh':
      return refresh(statement.name, state);
    case 'clearCache':
      return state.clearCache();
    case 'cache':
      if (statement.plan)
        createView(
          {
            kind: 'createView',
            name: statement.name,
            lifetime: 'temporary',
            onExisting: 'error',
            plan: statement.plan,
          },
          state,
        );
      return setCached(statement.name, true, state);
    case 'use':
      if (/^(spark_catalog|(spark_catalog\.)?default)$/i.test(statement.name.join('.'))) return;
      throw analysisError(
        'SCHEMA_NOT_FOUND',
        `There is no schema \`${statement.name.join('.')}\`. A local session has only \`default\`.`,
      );
  }
}

export const runStatement = (statement: Statement, state: SessionState): Plan =>
  carryOut(statement, state) ?? answer([], []);
