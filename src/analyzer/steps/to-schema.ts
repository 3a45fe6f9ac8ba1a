import { analysisError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { bindField } from '../../functions/collection/bind-extract.js';
import { bindCall, castTo } from '../../expressions/bind.js';
import { type Attribute, type Bound, constant, newAttribute, referenceTo } from '../../plan/bound.js';
import type { PlanOf } from '../../plan/plan.js';
import { computeOver } from '../../plan/relation.js';
import { sameName, type Settings } from '../../settings/settings.js';
import { type DataType, type Field, STRING } from '../../types/data-type.js';
import { isAssignable } from '../../types/parameters.js';
import { typeName } from '../../types/type-names.js';
import type { Context } from '../context.js';
import { outputOf, type Resolved, resolvedOf } from '../scope.js';

/** Builds each field from the value of the same name, or from null, going into structs and arrays of them. */
function matchByName(values: readonly Bound[], fields: readonly Field[], settings: Settings): Bound[] {
  return fields.map(({ name, type, nullable }) => {
    const [value, other] = values.filter((candidate) => sameName(candidate.name ?? '', name, settings));
    if (other) throw analysisError('AMBIGUOUS_COLUMN_OR_FIELD', `Several columns or fields are named \`${name}\`.`);
    if (!value && !nullable)
      throw analysisError(
        'UNRESOLVED_COLUMN.WITH_SUGGESTION',
        `There is no column or field \`${name}\`.${suggest(
          name,
          values.map((known) => known.name ?? ''),
        )}`,
      );
    if (value?.nullable && !nullable)
      throw analysisError('NULLABLE_COLUMN_OR_FIELD', `\`${name}\` may be null, and the schema says that it may not.`);
    return value ? reshapedByName(value, type, settings) : constant(null, type);
  });
}

export function reshapedByName(value: Bound, type: DataType, settings: Settings): Bound {
  const call = (name: string, ...args: Bound[]): Bound => bindCall(name, args, settings);
  const lambda = (parameters: Attribute[], target: DataType): Bound => {
    const body = reshapedByName(referenceTo(parameters[parameters.length - 1]), target, settings);
    return { kind: 'lambda', parameters, body, type: body.type, nullable: body.nullable, label: body.label };
  };
  const from = value.type;
  if (typeName(from) === typeName(type)) return value;
  if (from.kind === 'struct' && type.kind === 'struct') {
    const fields = matchByName(
      from.fields.map(({ name }, i) => ({ ...bindField(value, i, name, settings), nullable: from.fields[i].nullable })),
      type.fields,
      settings,
    );
    const struct = call(
      'named_struct',
      ...fields.flatMap((child, i) => [constant(type.fields[i].name, STRING), child]),
    );
    return value.nullable ? call('if', call('isnull', value), constant(null, struct.type), struct) : struct;
  }
  if (from.kind === 'array' && type.kind === 'array') {
    return call(
      'transform',
      value,
      lambda([newAttribute({ name: 'x', type: from.element, nullable: from.containsNull })], type.element),
    );
  }
  if (isAssignable(from, type)) return castTo(value, type);
  throw analysisError(
    'INVALID_COLUMN_OR_FIELD_DATA_TYPE',
    `${value.label} is ${typeName(from)}, which cannot be stored as ${typeName(type)}.`,
  );
}

export function analyzeToSchema({ fields }: PlanOf<'toSchema'>, input: Resolved, { settings }: Context): Resolved {
  const values = matchByName(outputOf(input).map(referenceTo), fields, settings);
  const assignments = values.map((value, i) => ({
    attribute: newAttribute({ ...value, name: fields[i].name, metadata: fields[i].metadata ?? value.metadata }),
    value,
  }));
  return resolvedOf(
    computeOver(input.relation, assignments),
    assignments.map(({ attribute }) => attribute),
  );
}
