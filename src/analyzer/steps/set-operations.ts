import { analysisError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { castTo } from '../../expressions/bind.js';
import { type Attribute, type Bound, constant, referenceTo } from '../../plan/bound.js';
import { sameKeys } from '../../plan/bound-tree.js';
import type { PlanOf } from '../../plan/plan.js';
import { computeOver, copiesOf, idsOf, type Relation, type Union } from '../../plan/relation.js';
import { sameName, type Settings } from '../../settings/settings.js';
import {
  arrayType,
  childTypes,
  type DataType,
  type Field,
  isNested,
  sameType,
  structType,
} from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { widerType } from '../../types/widening.js';
import type { Context } from '../context.js';
import { Pipeline } from '../pipeline.js';
import { numberRows } from '../row-numbers.js';
import { Columns, outputOf, type Resolved } from '../scope.js';
import { checkComparable, distinctRows } from './row-choice.js';
import { reshapedByName } from './to-schema.js';

type SetPlan = PlanOf<'setOperation'>;

/** The fields of both, by name: those of `a`, then any that only `b` has. */
function mergeFields(a: readonly Field[], b: readonly Field[], plan: SetPlan, settings: Settings): Field[] {
  const find = (fields: readonly Field[], name: string): Field | undefined =>
    fields.find((field) => sameName(field.name, name, settings));
  const mergeTypes = (x: DataType, y: DataType): DataType => {
    if (x.kind === 'struct' && y.kind === 'struct') return structType(mergeFields(x.fields, y.fields, plan, settings));
    return x.kind === 'array' && y.kind === 'array'
      ? arrayType(mergeTypes(x.element, y.element))
      : (widerType(x, y, settings.ansi) ?? x);
  };
  return [...a, ...b.filter(({ name }) => !find(a, name))].map((field) => {
    const [x, y] = [find(a, field.name), find(b, field.name)];
    if (x && y) return { ...field, type: mergeTypes(x.type, y.type), nullable: true };
    if (plan.allowMissingColumns) return { ...field, nullable: true };
    const others = (x ? b : a).map(({ name }) => name);
    throw analysisError(
      'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES',
      `Only one side has \`${field.name}\`.${suggest(field.name, others)} allowMissingColumns fills in nulls.`,
    );
  });
}

function alignByName(sides: readonly Attribute[][], plan: SetPlan, settings: Settings): Bound[][] {
  for (const side of sides) {
    const repeated = side.find(({ name }, i) => side.findIndex((other) => sameName(other.name, name, settings)) < i);
    if (repeated)
      throw analysisError(
        'COLUMN_ALREADY_EXISTS',
        `A union by name cannot tell the columns named \`${repeated.name}\` apart.`,
      );
  }
  const fields = mergeFields(sides[0], sides[1], plan, settings);
  return sides.map((side) =>
    fields.map(({ name, type }) => {
      const column = side.find((candidate) => sameName(candidate.name, name, settings));
      if (!column) return { ...constant(null, type), name };
      const hasFields = (inner: DataType): boolean =>
        inner.kind === 'struct' || (inner.kind === 'array' && hasFields(inner.element));
      return {
        ...(hasFields(column.type) ? reshapedByName(referenceTo(column), type, settings) : referenceTo(column)),
        name,
      };
    }),
  );
}

/** Structs whose fields differ only in name go together, under the names of the first. */
function unionType(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  const wider = widerType(a, b, ansi);
  if (wider || !isNested(a) || !sameType(a, b, false)) return wider;
  const renamed = (type: DataType, model: DataType): DataType => {
    const [first, second] = childTypes(type).map((child, i) => renamed(child, childTypes(model)[i]));
    if (type.kind === 'struct' && model.kind === 'struct')
      return structType(
        type.fields.map((field, i) => ({
          ...field,
          name: model.fields[i].name,
          type: renamed(field.type, model.fields[i].type),
        })),
      );
    return type.kind === 'array'
      ? { ...type, element: first }
      : type.kind === 'map'
        ? { ...type, key: first, value: second }
        : type;
  };
  return widerType(a, renamed(b, a), ansi);
}

interface Side {
  readonly relation: Relation;
  readonly columns: readonly Attribute[];
}

/** Both sides with the same columns, of the same types. */
function widen(inputs: readonly Resolved[], plan: SetPlan, settings: Settings): Side[] {
  const outputs = inputs.map(outputOf);
  const operator = plan.operator.toUpperCase();
  if (outputs[0].length !== outputs[1].length && !plan.allowMissingColumns) {
    throw analysisError(
      'NUM_COLUMNS_MISMATCH',
      `${operator} has ${outputs[0].length} columns on its left and ${outputs[1].length} on its right.`,
    );
  }
  const values = plan.byName ? alignByName(outputs, plan, settings) : outputs.map((output) => output.map(referenceTo));
  const types = values[0].map(({ type, name }, i) => {
    const wider = unionType(type, values[1][i].type, settings.ansi);
    if (wider) return wider;
    throw analysisError(
      'INCOMPATIBLE_COLUMN_TYPE',
      `In ${operator}, column ${i + 1} (\`${name}\`) is ${typeName(type)} on the left and ${typeName(values[1][i].type)} on the right.`,
    );
  });
  return inputs.map(({ relation }, side) => {
    const pipeline = new Pipeline(relation, settings);
    const seen = new Set<number>();
    const columns = values[side].map((value, i) => {
      const column = pipeline.column(castTo(value, types[i]), value.name);
      // One column selected twice must become two, since the other side's two differ.
      const isRepeat = seen.size === seen.add(column.id).size;
      return isRepeat ? pipeline.assign(copiesOf([column])[0].attribute, referenceTo(column)) : column;
    });
    return { relation: pipeline.relation, columns };
  });
}

/** A union of unions is one union, so that a long chain is not a deep tree. */
function branchesOf({ relation, columns }: Side): Union['branches'] {
  const ids = idsOf(columns);
  const isSame = relation.kind === 'union' && idsOf(relation.columns).join() === ids.join();
  return isSame ? relation.branches : [{ input: relation, ids }];
}

/** With ALL, the nth copy of a row on the left is matched by the nth copy on the right. */
function semiJoin(sides: readonly Side[], plan: SetPlan, settings: Settings): Relation {
  const [left, right] = sides.map((side): Side => {
    if (!plan.all) return side;
    const { relation, number } = numberRows(side.relation, side.columns.map(referenceTo), [], settings);
    return { relation, columns: [...side.columns, number] };
  });
  const copies = copiesOf(right.columns);
  const rightColumns = copies.map(({ attribute }) => attribute);
  const conditions = left.columns.map((column, i) => sameKeys(referenceTo(column), referenceTo(rightColumns[i])));
  return {
    kind: 'join',
    type: plan.operator === 'except' ? 'anti' : 'semi',
    input: left.relation,
    right: computeOver(right.relation, copies),
    rightColumns,
    conditions,
  };
}

export function analyzeSetOperation(plan: SetPlan, first: Resolved, context: Context): Resolved {
  const sides = widen([first, context.analyze(plan.right, context)], plan, context.settings);
  const [left, right] = sides;
  const isNullable = (a: boolean, b: boolean): boolean =>
    ({ union: a || b, intersect: a && b, except: a })[plan.operator];
  const columns = left.columns.map((column, i) => ({
    ...column,
    nullable: isNullable(column.nullable, right.columns[i].nullable),
  }));
  if (plan.operator !== 'union') checkComparable(columns);
  const relation: Relation =
    plan.operator === 'union'
      ? { kind: 'union', columns, branches: sides.flatMap(branchesOf) }
      : semiJoin(sides, plan, context.settings);
  const before = first.scope.columns.all;
  const result = {
    relation,
    scope: { columns: Columns.of(columns.map((attribute, i) => ({ ...(before[i] ?? { qualifier: [] }), attribute }))) },
  };
  return plan.all ? result : distinctRows(result, undefined, context);
}
