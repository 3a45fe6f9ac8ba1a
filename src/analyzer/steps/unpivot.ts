import { analysisError } from '../../errors/errors.js';
import { bindCall, castTo } from '../../expressions/bind.js';
import { type Bound, constant, referenceTo } from '../../plan/bound.js';
import { inputsOf } from '../../plan/bound-tree.js';
import type { Expression } from '../../plan/expression.js';
import type { PlanOf } from '../../plan/plan.js';
import { field, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { commonType } from '../../types/widening.js';
import type { Context } from '../context.js';
import { Pipeline } from '../pipeline.js';
import { outputOf, type Resolved, resolvedOf } from '../scope.js';
import { multiplyRows } from './generators.js';
import { SelectList } from './select-list.js';

export function analyzeUnpivot(plan: PlanOf<'unpivot'>, input: Resolved, context: Context): Resolved {
  const { settings } = context;
  const bindAll = (expressions: readonly Expression[]): Bound[] =>
    new SelectList(expressions, { context, scope: input.scope, clause: 'UNPIVOT' }).items.map(
      ({ value, attribute }) => ({ ...value, name: attribute?.name ?? value.name }),
    );
  const besides = (values: readonly Bound[]): Bound[] => {
    const used = values.reduce((ids, value) => inputsOf(value, ids), new Set<number>());
    return outputOf(input)
      .filter(({ id }) => !used.has(id))
      .map(referenceTo);
  };
  const alone = (value: Bound): { values: Bound[]; label?: string } => ({ values: [value] });
  const given = plan.groups?.flatMap(({ columns, label }) =>
    columns[0].kind === 'star' ? bindAll(columns).map(alone) : [{ values: bindAll(columns), label }],
  );
  const ids = plan.ids ? bindAll(plan.ids) : besides(given?.flatMap(({ values }) => values) ?? []);
  const groups = given ?? besides(ids).map(alone);
  if (groups.length === 0) throw analysisError('UNPIVOT_REQUIRES_VALUE_COLUMNS', 'There is no column left to unpivot.');
  if (groups.some(({ values }) => values.length !== plan.valueColumns.length)) {
    throw analysisError(
      'UNPIVOT_VALUE_SIZE_MISMATCH',
      `Each group to unpivot needs ${plan.valueColumns.length} columns.`,
    );
  }
  const fields = plan.valueColumns.map((name, i) => {
    const values = groups.map((group) => group.values[i]);
    const type = commonType(
      values.map((value) => value.type),
      settings.ansi,
      false,
    );
    if (type)
      return field(
        name,
        type,
        values.some(({ nullable }) => nullable),
      );
    const types = [...new Set(values.map((value) => typeName(value.type)))].join(', ');
    throw analysisError(
      'UNPIVOT_VALUE_DATA_TYPE_MISMATCH',
      `The columns to unpivot have no common type: ${types}. Cast them first.`,
    );
  });
  const rows = groups.map(({ values, label }) => [
    constant(label ?? values.map(({ name }) => name).join('_'), STRING),
    ...values.map((value, i) => castTo(value, fields[i].type)),
  ]);
  const pipeline = new Pipeline(input.relation, settings);
  const columns = multiplyRows(pipeline, [field(plan.nameColumn, STRING, false), ...fields], rows, settings);
  if (plan.dropNulls) {
    const present = columns.slice(1).map((column) => bindCall('isnotnull', [referenceTo(column)], settings));
    pipeline.filter(present.reduce((a, b) => bindCall('or', [a, b], settings)));
  }
  const kept = ids.map((id) => pipeline.column(id));
  return resolvedOf(pipeline.relation, [...kept, ...columns]);
}
