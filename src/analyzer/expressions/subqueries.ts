import { analysisError, type SparkError } from '../../errors/errors.js';
import { type Attribute, type Bound, referenceTo } from '../../plan/bound.js';
import type { Subquery } from '../../plan/expression.js';
import { BOOLEAN } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { widerType } from '../../types/widening.js';
import { defer } from '../deferred.js';
import { Enclosing, type OuterNames } from '../enclosing.js';
import { outputOf } from '../scope.js';
import { takeFields } from './names.js';
import type { Bind, Site } from './site.js';

function checkInValues(values: readonly Bound[], columns: readonly Attribute[], ansi: boolean): void {
  if (values.length !== columns.length) {
    throw analysisError(
      'DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH',
      `IN has ${values.length} values on its left, and its subquery has ${columns.length} columns.`,
    );
  }
  const wrong = values.findIndex((value, i) => !widerType(value.type, columns[i].type, ansi));
  if (wrong < 0) return;
  const types = `${typeName(values[wrong].type)} with ${typeName(columns[wrong].type)}`;
  throw analysisError(
    'DATATYPE_MISMATCH.IN_SUBQUERY_DATA_TYPE_MISMATCH',
    `IN cannot compare ${values[wrong].label} with its subquery's column: ${types}.`,
  );
}

function checkPlace(form: Subquery['form'], isCorrelated: boolean, { clause, scope }: Site): void {
  const refuse = (kind: string): SparkError =>
    analysisError(
      `UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.${kind}`,
      `This subquery cannot stand in ${clause}. Put it in a select.`,
    );
  if (clause === 'VALUES' && form === 'scalar') throw refuse('SCALAR_SUBQUERY_IN_VALUES');
  if (clause !== 'ORDER BY' || scope.grouping) return;
  if (form !== 'scalar') throw refuse('UNSUPPORTED_IN_EXISTS_SUBQUERY');
  if (isCorrelated) throw refuse('UNSUPPORTED_CORRELATED_SCALAR_SUBQUERY');
}

export function bindSubquery(
  { form, plan, values: written, text }: Subquery,
  site: Site,
  outer: OuterNames,
  bind: Bind,
): Bound {
  const { context } = site;
  const { settings } = context;
  if (site.variables)
    throw analysisError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.HIGHER_ORDER_FUNCTION',
      'A lambda cannot hold a subquery. Select the subquery as a column first.',
    );
  const enclosing = new Enclosing(outer);
  const resolved = context.analyze(plan, { ...context, enclosing });
  const columns = outputOf(resolved);
  if (form === 'scalar' && columns.length !== 1) {
    throw analysisError(
      'INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN',
      `A subquery used as a value needs one column, not ${columns.length}.`,
    );
  }
  let values = written.map((value) => bind(value, site));
  const [only] = values;
  if (values.length === 1 && columns.length > 1 && only.type.kind === 'struct')
    values = only.type.fields.map(({ name }) => takeFields(only, [name], settings));
  if (form === 'in') checkInValues(values, columns, settings.ansi);
  checkPlace(form, enclosing.parameters.length > 0, site);
  const outerValues = enclosing.parameters.map(({ value }) => value);
  const outerLabels = enclosing.mentions.join(', ');
  const left =
    values.length === 1
      ? only.label
      : `named_struct(${values.map(({ name, label }, i) => `${name ?? `_${i}`}, ${label}`).join(', ')})`;
  const result = {
    scalar: () => ({ ...referenceTo(columns[0]), nullable: true, label: `scalarsubquery(${outerLabels})` }),
    exists: () => ({ type: BOOLEAN, nullable: false, label: `exists(${outerLabels})` }),
    in: () => ({
      type: BOOLEAN,
      nullable: [...values, ...columns].some(({ nullable }) => nullable),
      label: `(${left} IN (listquery(${outerLabels})))`,
    }),
  }[form]();
  const parameters = enclosing.parameters.map(({ attribute }) => attribute);
  const deferred = {
    kind: 'subquery',
    form,
    text,
    relation: resolved.relation,
    columns: form === 'exists' ? [] : columns,
    parameters,
  } as const;
  return defer(deferred, [...outerValues, ...values], result);
}
