import { analysisError, type SparkError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { bindExtract } from '../../functions/collection/bind-extract.js';
import { type Bound, constant, referenceTo } from '../../plan/bound.js';
import type { ColumnName } from '../../plan/expression.js';
import { inputPlansOf, type Plan } from '../../plan/plan.js';
import { sameName, type Settings } from '../../settings/settings.js';
import { STRING } from '../../types/data-type.js';
import { quoteName } from '../../types/type-names.js';
import type { Context } from '../context.js';
import type { Lineage, Scope, ScopeColumn } from '../scope.js';

/** A column, and the rest of the path: the fields to take from it. */
interface Match {
  readonly column: ScopeColumn;
  /** The column's name as the user spelled it. */
  readonly spelling: string;
  readonly fields: readonly string[];
}

export const pathText = (path: readonly string[]): string => path.map(quoteName).join('.');
const fullName = ({ qualifier, attribute }: ScopeColumn): string => pathText([...qualifier.slice(-1), attribute.name]);

export const hasQualifier = ({ qualifier }: ScopeColumn, wanted: readonly string[], settings: Settings): boolean =>
  wanted.length <= qualifier.length &&
  wanted.every((part, i) => sameName(part, qualifier[qualifier.length - wanted.length + i], settings));

function columnsNamed(scope: Scope, name: string, settings: Settings): [visible: ScopeColumn[], hidden: ScopeColumn[]] {
  const hidden = scope.hidden?.filter(({ attribute }) => sameName(attribute.name, name, settings)) ?? [];
  return [scope.columns.named(name, settings.caseSensitive), hidden];
}

/** `t.a.b` is column `a` of table `t` if there is one, and else column `t`. */
export function matchIn(scope: Scope, path: readonly string[], settings: Settings): Match | undefined {
  for (let skip = Math.min(path.length - 1, 3); skip >= 0; skip--) {
    const [visible, hidden] = columnsNamed(scope, path[skip], settings).map((columns) =>
      columns.filter((column) => hasQualifier(column, path.slice(0, skip), settings)),
    );
    const found = visible.length > 0 || skip === 0 ? visible : hidden;
    if (found.some(({ attribute }) => attribute.id !== found[0].attribute.id)) {
      throw analysisError(
        'AMBIGUOUS_REFERENCE',
        `${pathText(path)} could be any of ${found.map(fullName).join(', ')}. Give them different names, or name the table.`,
      );
    }
    if (found.length > 0) return { column: found[0], spelling: path[skip], fields: path.slice(skip + 1) };
  }
  return undefined;
}

export const takeFields = (bound: Bound, fields: readonly string[], settings: Settings): Bound =>
  fields.reduce((child, name) => ({ ...bindExtract(child, constant(name, STRING), settings), name }), bound);

export const boundOf = ({ column, spelling, fields }: Match, settings: Settings): Bound =>
  takeFields(referenceTo({ ...column.attribute, name: spelling }), fields, settings);

function lineageOf({ lineage }: ScopeColumn): Lineage[] {
  const steps: Lineage[] = [];
  for (let step = lineage; step; step = step.earlier) steps.push(step);
  return steps;
}

function isBuiltOn(plan: Plan, origin: Plan): boolean {
  const seen = new Set([plan]);
  for (const next of seen) for (const input of inputPlansOf(next)) seen.add(input);
  return seen.has(origin);
}

/** Where a column of the DataFrame `origin` is now. After a self-join it has two heirs, and the side decides. */
export function heirOf(
  { attribute }: ScopeColumn,
  origin: Plan,
  scope: Scope,
  settings: Settings,
): ScopeColumn | undefined {
  const stepsOf = (column: ScopeColumn): Lineage[] => lineageOf(column).filter(({ id }) => id === attribute.id);
  let heirs = columnsNamed(scope, attribute.name, settings)
    .flat()
    .filter((column) => column.attribute.id === attribute.id || stepsOf(column).length > 0);
  const isAmbiguous = (): boolean => heirs.some((heir) => heir.attribute.id !== heirs[0].attribute.id);
  for (const cameFromOrigin of [
    ({ side }: Lineage) => side === origin,
    ({ side }: Lineage) => isBuiltOn(side, origin),
  ]) {
    const narrowed = isAmbiguous() ? heirs.filter((heir) => stepsOf(heir).some(cameFromOrigin)) : [];
    if (narrowed.length > 0) heirs = narrowed;
  }
  if (!isAmbiguous()) return heirs[0];
  throw analysisError(
    'AMBIGUOUS_COLUMN_REFERENCE',
    `Both sides of a join hold this DataFrame's ${quoteName(attribute.name)}. Use df.alias('a') and col('a.${attribute.name}').`,
  );
}

export function findColumn({ path, origin }: ColumnName, scope: Scope, context: Context): Match | undefined {
  const { settings } = context;
  if (!origin) return matchIn(scope, path, settings);
  const source = context.analyze(origin, context).scope;
  const match = matchIn(source, path, settings);
  if (!match) throw unresolvedColumn({ kind: 'column', path }, source);
  const column = source === scope ? match.column : heirOf(match.column, origin, scope, settings);
  return column && { ...match, column };
}

export function lookUpIn(name: ColumnName, scope: Scope, context: Context): Bound | undefined {
  const match = findColumn(name, scope, context);
  return match && boundOf(match, context.settings);
}

export function unresolvedColumn({ path, origin }: ColumnName, scope: Scope): SparkError {
  if (origin) {
    return analysisError(
      'CANNOT_RESOLVE_DATAFRAME_COLUMN',
      `${pathText(path)} was taken from a DataFrame whose column does not reach this one. Use col('${path.join('.')}').`,
    );
  }
  const names = scope.columns.all.map(({ qualifier, attribute }) =>
    [...(path.length > 1 ? qualifier.slice(-1) : []), attribute.name].join('.'),
  );
  const dotted =
    path.length > 1 && scope.columns.named(path.join('.'), false).length > 0
      ? ' A name that holds a dot needs backticks.'
      : '';
  const kind = names.length > 0 ? 'WITH_SUGGESTION' : 'WITHOUT_SUGGESTION';
  return analysisError(
    `UNRESOLVED_COLUMN.${kind}`,
    `There is no column ${pathText(path)}.${suggest(path.join('.'), names)}${dotted}`,
  );
}
