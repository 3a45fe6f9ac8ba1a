import { analysisError } from '../../errors/errors.js';
import { type Attribute, newAttribute, referenceTo } from '../../plan/bound.js';
import type { PlanOf } from '../../plan/plan.js';
import { computeOver } from '../../plan/relation.js';
import { sameName } from '../../settings/settings.js';
import type { Context } from '../context.js';
import { findColumn, unresolvedColumn } from '../expressions/names.js';
import { Columns, mapScope, outputOf, type Resolved, type ScopeColumn, unqualified } from '../scope.js';
import { liftTimeWindow } from '../time-windows.js';
import { isAggregate, projectItems } from './select.js';
import { SelectList } from './select-list.js';

export function analyzeWithColumns(step: PlanOf<'withColumns'>, source: Resolved, context: Context): Resolved {
  const [plan, windowed] = liftTimeWindow(step, source, context);
  const input = { ...source, relation: windowed.relation };
  const { caseSensitive } = context.settings;
  const names = plan.columns.map(({ names: [name] }) => (caseSensitive ? name : name.toLowerCase()));
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw analysisError('COLUMN_ALREADY_EXISTS', `withColumns names \`${repeated}\` twice.`);
  const absent = plan.replacesOnly && names.find((name) => input.scope.columns.named(name, caseSensitive).length === 0);
  if (absent) throw unresolvedColumn({ kind: 'column', path: [absent] }, input.scope);
  const { items } = new SelectList(plan.columns, { context, scope: input.scope, clause: 'SELECT' });
  const aggregate = items.find(isAggregate);
  if (aggregate)
    throw analysisError(
      'MISSING_GROUP_BY',
      `${aggregate.value.label} is an aggregate. Use groupBy().agg(), or give it a window with over().`,
    );
  const { relation, columns: made } = projectItems(items, input, context);
  const replacements = new Map<ScopeColumn, ScopeColumn>();
  const added: ScopeColumn[] = [];
  for (const column of made.flat()) {
    const old = input.scope.columns.named(column.attribute.name, caseSensitive);
    for (const replaced of old) replacements.set(replaced, column);
    if (old.length === 0) added.push(column);
  }
  const kept =
    replacements.size === 0
      ? input.scope.columns
      : Columns.of(input.scope.columns.all.map((column) => replacements.get(column) ?? column));
  return {
    relation,
    scope: {
      columns: kept.plus(added),
      hidden: input.scope.hidden,
      below: replacements.size === 0 ? input.scope.below : input.scope,
    },
  };
}

export function analyzeDrop({ names, columns }: PlanOf<'drop'>, input: Resolved, context: Context): Resolved {
  const { scope } = input;
  const matches = columns.map((column) => (column.kind === 'column' ? findColumn(column, scope, context) : undefined));
  const dropped = new Set([
    ...names.flatMap((name) => scope.columns.named(name, context.settings.caseSensitive)),
    ...matches.flatMap((match) => (match?.fields.length === 0 ? [match.column] : [])),
  ]);
  return {
    ...input,
    scope: { columns: Columns.of(scope.columns.all.filter((column) => !dropped.has(column))), below: scope },
  };
}

/** Gives new names by position. A column without one stays as it is. */
export function renamed(input: Resolved, names: readonly (string | undefined)[]): Resolved {
  const before = input.scope.columns.all;
  const after = before.map((column, i) =>
    names[i] === undefined ? column : unqualified(newAttribute({ ...column.attribute, name: names[i] })),
  );
  const assignments = after.flatMap(({ attribute }, i) =>
    after[i] === before[i] ? [] : [{ attribute, value: referenceTo(before[i].attribute) }],
  );
  return {
    relation: computeOver(input.relation, assignments),
    scope: { columns: Columns.of(after), below: input.scope },
  };
}

export function renamedAll(
  input: Resolved,
  names: readonly string[],
  condition = 'ASSIGNMENT_ARITY_MISMATCH',
): Resolved {
  const { length } = input.scope.columns;
  if (names.length !== length)
    throw analysisError(
      condition,
      `There are ${length} columns, but ${names.length} names for them: ${names.join(', ')}.`,
    );
  return renamed(input, names);
}

export function analyzeRename({ renames }: PlanOf<'rename'>, input: Resolved, { settings }: Context): Resolved {
  const newName = ({ name }: Attribute): string | undefined =>
    renames.reduce<string | undefined>(
      (current, [from, to]) => (sameName(current ?? name, from, settings) ? to : current),
      undefined,
    );
  return renamed(input, outputOf(input).map(newName));
}

/** The output as a table of this name, with nothing beneath it in reach. */
export const asTable = ({ relation, scope }: Resolved, qualifier: readonly string[]): Resolved => ({
  relation,
  scope: mapScope({ columns: scope.columns }, (column) => ({ ...column, qualifier })),
});

export function analyzeAlias({ name, columns, input: plan }: PlanOf<'alias'>, input: Resolved): Resolved {
  const condition =
    plan.kind === 'values'
      ? 'INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH'
      : plan.kind === 'tableFunction'
        ? 'NUM_TABLE_VALUE_ALIASES_MISMATCH'
        : undefined;
  return asTable(columns ? renamedAll(input, columns, condition) : input, name === undefined ? [] : [name]);
}
