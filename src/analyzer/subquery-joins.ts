import { bindCall, castTo } from '../expressions/bind.js';
import { type Attribute, type Bound, constant, newAttribute, referenceTo, TRUE } from '../plan/bound.js';
import { anyOf } from '../plan/logic.js';
import { ONE_ROW_SCAN } from '../plan/memory-source.js';
import { type Assignment, computeOver, filterOver, type Join, mergeComputes, type Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { BOOLEAN, type DataType } from '../types/data-type.js';
import { widerType } from '../types/widening.js';
import { asRightSide } from './decorrelate.js';
import { type Deferred, draws } from './deferred.js';
import { joinGrouped } from './lift-correlation.js';

export interface SubqueryUse {
  readonly subquery: Extract<Deferred, { kind: 'subquery' }>;
  readonly args: readonly Bound[];
  /** Rows that hold every parameter value that can come. */
  readonly outer: Relation;
  /** Whether null and false mean the same here, as at the top of WHERE. */
  readonly isTest: boolean;
}

interface Joined {
  readonly relation: Relation;
  readonly value: Bound;
}

/** A subquery without FROM is only an expression, as in Spark, so `(SELECT rand())` is drawn for each row. */
function drawnForEachRow(
  input: Relation,
  { relation, columns }: SubqueryUse['subquery'],
  parameters: readonly Assignment[],
): Joined | undefined {
  const top = mergeComputes(relation);
  if (top.kind !== 'compute' || top.input !== ONE_ROW_SCAN || !top.assignments.some(({ value }) => draws(value)))
    return undefined;
  return {
    relation: computeOver(input, [...parameters, ...top.assignments]),
    value: referenceTo({ ...columns[0], nullable: true }),
  };
}

/** Joins a subquery to `input`, and gives the expression that stands for it after that. */
export function joinSubquery(
  input: Relation,
  { subquery, args, outer, isTest }: SubqueryUse,
  settings: Settings,
): Joined {
  const parameters = subquery.parameters.map((attribute, i) => ({ attribute, value: args[i] }));
  const inlined = subquery.form === 'scalar' ? drawnForEachRow(input, subquery, parameters) : undefined;
  if (inlined) return inlined;
  const grouped = subquery.form === 'scalar' && joinGrouped(input, subquery, parameters, settings);
  if (grouped) return grouped;
  const side = asRightSide(subquery.relation, subquery.columns, parameters, outer, settings);
  if (subquery.form === 'scalar') {
    return {
      relation: { kind: 'join', type: 'single', input, ...side },
      value: referenceTo({ ...side.rightColumns[0], nullable: true }),
    };
  }
  let relation = input;
  const call = (name: string, ...operands: Bound[]): Bound => bindCall(name, operands, settings);
  const exists = (conditions: readonly Bound[], right: Join['right'] = side.right): Bound => {
    const mark: Attribute = newAttribute({ name: 'exists', type: BOOLEAN, nullable: false });
    relation = {
      kind: 'join',
      type: 'mark',
      input: relation,
      ...side,
      right,
      conditions: [...side.conditions, ...conditions],
      mark,
    };
    return referenceTo(mark);
  };
  const pairs = args.slice(parameters.length).map((value, i) => {
    const column = referenceTo(side.rightColumns[i]);
    const type = widerType(value.type, column.type, settings.ansi) as DataType;
    return [castTo(value, type), castTo(column, type)];
  });
  const equalities = pairs.map(([left, right]) => call('=', left, right));
  const found = exists(equalities);
  if (isTest || !equalities.some(({ nullable }) => nullable)) return { relation, value: found };

  // Without a match, IN is null if some row might have matched, were a null on either side known.
  const mightMatch = pairs.length > 1 ? equalities.map((equality) => call('coalesce', equality, TRUE)) : [];
  const [leftNulls, rightNulls] = [0, 1].map((which) =>
    pairs.filter((pair) => pair[which].nullable).map((pair) => call('isnull', pair[which])),
  );
  const unknown = anyOf([
    ...(leftNulls.length > 0 ? [exists([anyOf(leftNulls), ...mightMatch])] : []),
    ...(rightNulls.length > 0 ? [exists(mightMatch, filterOver(side.right, [anyOf(rightNulls)]))] : []),
  ]);
  return { relation, value: call('or', found, call('and', unknown, constant(null, BOOLEAN))) };
}
