import { analysisError, type SparkError } from '../../errors/errors.js';
import { bindCall } from '../../expressions/bind.js';
import { evaluateConstant } from '../../expressions/evaluate.js';
import { type Bound, type BoundCall, constant, newAttribute, referenceTo, TRUE } from '../../plan/bound.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { PlanOf } from '../../plan/plan.js';
import { filterOver, type Relation } from '../../plan/relation.js';
import { BIGINT, containsType, DOUBLE } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Context } from '../context.js';
import { bind } from '../expressions/bind.js';
import { unresolvedColumn } from '../expressions/names.js';
import { outputOf, type Resolved } from '../scope.js';
import { canonicalKey } from './group-by.js';

export function analyzeLimit(
  { kind, count: written, input: plan }: PlanOf<'limit' | 'offset'>,
  input: Resolved,
  context: Context,
): Resolved {
  const clause = kind.toUpperCase();
  const bound = bind(written, { context, scope: input.scope, clause });
  const refuse = (reason: string, need: string): SparkError =>
    analysisError(`INVALID_LIMIT_LIKE_EXPRESSION.${reason}`, `${clause} ${bound.label} must be ${need}.`);
  if (!isFoldable(bound)) throw refuse('IS_UNFOLDABLE', 'a constant');
  if (bound.type.kind !== 'int') throw refuse('DATA_TYPE', 'an int');
  const rows = evaluateConstant(bound, context.settings) as number | null;
  if (rows === null) throw refuse('IS_NULL', 'a number');
  if (rows < 0) throw refuse('IS_NEGATIVE', 'zero or more');
  if (
    kind === 'limit' &&
    plan.kind === 'offset' &&
    input.relation.kind === 'limit' &&
    input.relation.offset + rows >= 2 ** 31
  )
    throw analysisError('SUM_OF_LIMIT_AND_OFFSET_EXCEEDS_MAX_INT', 'LIMIT and OFFSET together must fit in an int.');
  const range = kind === 'limit' ? { offset: 0, count: rows } : { offset: rows, count: Infinity };
  return { ...input, relation: { kind: 'limit', input: input.relation, ...range } };
}

/** DISTINCT and the set operations compare whole rows, which Spark refuses for some types. */
export function checkComparable(columns: readonly { name: string; type: Bound['type'] }[]): void {
  for (const { name, type } of columns) {
    for (const kind of ['map', 'variant']) {
      if (!containsType(type, (inner) => inner.kind === kind)) continue;
      throw analysisError(
        `UNSUPPORTED_FEATURE.SET_OPERATION_ON_${kind.toUpperCase()}_TYPE`,
        `Rows cannot be compared while \`${name}\` is ${typeName(type)}.`,
      );
    }
  }
}

/** One row for each value of `subset`, or of all columns. The other columns come from the first such row. */
export function distinctRows(input: Resolved, subset: readonly string[] | undefined, { settings }: Context): Resolved {
  const named = subset?.flatMap((name) => {
    const columns = input.scope.columns.named(name, settings.caseSensitive);
    if (columns.length === 0) throw unresolvedColumn({ kind: 'column', path: [name] }, input.scope);
    return columns.map(({ attribute }) => attribute.id);
  });
  const columns = [...new Map(outputOf(input).map((attribute) => [attribute.id, attribute])).values()];
  const keyColumns = columns.filter(({ id }) => named?.includes(id) ?? true);
  checkComparable(keyColumns);
  const keys = keyColumns.map((attribute) => ({ attribute, value: canonicalKey(referenceTo(attribute), settings) }));
  if (keys.length === 0) keys.push({ attribute: newAttribute({ ...TRUE, name: 'all' }), value: TRUE });
  const others = columns.filter((attribute) => !keyColumns.includes(attribute));
  const measures = others.map((attribute) => ({
    attribute,
    call: bindCall('first', [referenceTo(attribute)], settings) as BoundCall,
  }));
  return {
    relation: { kind: 'aggregate', input: input.relation, keys, measures },
    scope: { columns: input.scope.columns },
  };
}

export function analyzeSample(
  { lower, upper, withReplacement, seed }: PlanOf<'sample'>,
  input: Resolved,
  { settings }: Context,
): Resolved {
  if (!(upper >= lower && (withReplacement || upper - lower <= 1 + 1e-6))) {
    throw analysisError('INVALID_FRACTION', `A sample's fraction must lie between 0 and 1, unlike ${upper - lower}.`);
  }
  const call = (name: string, ...args: Bound[]): Bound => bindCall(name, args, settings);
  const draw = (): Bound => call('rand', constant(BigInt(seed), BIGINT));
  let relation: Relation;
  if (withReplacement) {
    const copies = call('array_repeat', TRUE, call('__poisson', draw(), constant(upper - lower, DOUBLE)));
    relation = {
      kind: 'generate',
      input: input.relation,
      call: call('explode', copies) as BoundCall,
      outer: false,
      columns: [newAttribute({ ...TRUE, name: 'copy' })],
    };
  } else {
    const attribute = newAttribute({ name: 'draw', type: DOUBLE, nullable: false });
    const drawn: Relation = { kind: 'compute', input: input.relation, assignments: [{ attribute, value: draw() }] };
    relation = filterOver(drawn, [
      call('>=', referenceTo(attribute), constant(lower, DOUBLE)),
      call('<', referenceTo(attribute), constant(upper, DOUBLE)),
    ]);
  }
  return { ...input, relation };
}
