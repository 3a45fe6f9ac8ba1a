import { analysisError } from '../../errors/errors.js';
import { bindField, bindUpdateField } from '../../functions/collection/bind-extract.js';
import { nameMatcher } from '../../functions/string/regex/translate.js';
import { type Bound, referenceTo } from '../../plan/bound.js';
import type { Star } from '../../plan/expression.js';
import { sameName, type Settings } from '../../settings/settings.js';
import { field, structType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Context } from '../context.js';
import { reachableIn, type Scope, type ScopeColumn } from '../scope.js';
import { boundOf, hasQualifier, heirOf, lookUpIn, matchIn, pathText, takeFields, unresolvedColumn } from './names.js';

function starColumns({ path, pattern, origin }: Star, scope: Scope, context: Context): ScopeColumn[] {
  const { settings } = context;
  const source = origin ? context.analyze(origin, context).scope : scope;
  let columns =
    path.length === 0
      ? source.columns.all
      : reachableIn(source).filter((column) => hasQualifier(column, path, settings));
  if (pattern !== undefined) {
    const matches = nameMatcher(pattern, !settings.caseSensitive);
    columns = columns.filter(({ attribute }) => matches(attribute.name));
  }
  if (!origin || source === scope) return columns;
  return columns.map((column) => {
    const heir = heirOf(column, origin, scope, settings);
    if (!heir) throw unresolvedColumn({ kind: 'column', path: [column.attribute.name], origin }, scope);
    return heir;
  });
}

function structFields({ path, origin }: Star, scope: Scope, context: Context): Bound[] | undefined {
  const struct = lookUpIn({ kind: 'column', path, origin }, scope, context);
  if (!struct) return undefined;
  if (struct.type.kind !== 'struct') {
    throw analysisError(
      'CANNOT_RESOLVE_STAR_EXPAND',
      `Only a struct has fields to expand, and ${pathText(path)} is ${typeName(struct.type)}. For an array, explode it first.`,
    );
  }
  return struct.type.fields.map(({ name }, i) => bindField(struct, i, name, context.settings));
}

/** Where an item of EXCEPT points: at one of the expanded values, or at a field inside it. */
function exclusion(
  path: readonly string[],
  values: readonly Bound[],
  scope: Scope,
  settings: Settings,
): { index: number; fields: readonly string[] } {
  const match = values.every((value) => value.kind === 'reference') ? matchIn(scope, path, settings) : undefined;
  const index = values.findIndex((value) =>
    value.kind === 'reference'
      ? value.id === match?.column.attribute.id
      : sameName(value.name ?? '', path[0], settings),
  );
  if (index < 0) throw unresolvedColumn({ kind: 'column', path }, scope);
  const fields = match?.fields ?? path.slice(1);
  if (match) boundOf(match, settings);
  else takeFields(values[index], fields, settings);
  return { index, fields: fields.map((name) => name.toLowerCase()) };
}

function dropField(value: Bound, fields: readonly string[], settings: Settings): Bound {
  const parent = takeFields(value, fields.slice(0, -1), settings);
  if (parent.type.kind !== 'struct')
    throw analysisError(
      'EXCEPT_NESTED_COLUMN_INVALID_TYPE',
      `EXCEPT can only reach into structs, and ${parent.label} is not one.`,
    );
  if (parent.type.fields.length > 1)
    return { ...bindUpdateField(value, fields, undefined, settings), name: value.name };
  const type = structType([]);
  const empty: Bound = { kind: 'constant', value: [], ...field('', type, false), label: 'struct()' };
  return {
    ...(fields.length === 1 ? empty : bindUpdateField(value, fields.slice(0, -1), empty, settings)),
    name: value.name,
  };
}

function withoutExcepted(
  values: readonly Bound[],
  paths: NonNullable<Star['except']>,
  scope: Scope,
  settings: Settings,
): Bound[] {
  const exclusions = paths.map((path) => exclusion(path, values, scope, settings));
  const covers = (a: (typeof exclusions)[0], b: typeof a): boolean =>
    a !== b && a.index === b.index && a.fields.every((name, i) => name === b.fields[i]);
  if (exclusions.some((a) => exclusions.some((b) => covers(a, b)))) {
    throw analysisError(
      'EXCEPT_OVERLAPPING_COLUMNS',
      `EXCEPT names something twice: ${paths.map(pathText).join(', ')}.`,
    );
  }
  return values.flatMap((value, i) => {
    const own = exclusions.filter(({ index }) => index === i);
    if (own.some(({ fields }) => fields.length === 0)) return [];
    return own.reduce((struct, { fields }) => dropField(struct, fields, settings), value);
  });
}

/** The values that a star stands for, each with its name, or `undefined` if nothing here has its path. */
export function expandStar(star: Star, scope: Scope, context: Context): Bound[] | undefined {
  const columns = starColumns(star, scope, context);
  const isTable = columns.length > 0 || star.path.length === 0;
  const values = isTable ? columns.map(({ attribute }) => referenceTo(attribute)) : structFields(star, scope, context);
  return values && star.except ? withoutExcepted(values, star.except, scope, context.settings) : values;
}
