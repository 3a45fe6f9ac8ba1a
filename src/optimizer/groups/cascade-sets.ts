import { type Attribute, newAttribute, referenceTo, TRUE } from '../../plan/bound.js';
import { inputsOf, keyOf } from '../../plan/bound-tree.js';
import {
  type Aggregate,
  allColumnsOf,
  computeOver,
  idsOf,
  mapInputs,
  type Measure,
  type Relation,
  scanOf,
} from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { MAX_PRECISION, sameType } from '../../types/data-type.js';
import { idsReadBy } from '../assignments.js';
import type { Estimator } from '../estimates/estimator.js';
import { hasFewRows } from '../few-rows.js';
import { reusedSource } from '../reuse/reused-source.js';
import { type GroupingSets, groupingSetsUnder } from './grouping-sets.js';
import { SELF_MERGING } from './split-measures.js';

const MOST_SETS = 64;

/** Whether it merges a column into one of the same type, so that it can be done any number of times. */
const mergesAgain = ({ call, filter }: Measure, { ansi }: Settings): boolean =>
  // A sum that overflows to null would be passed over.
  (ansi || call.type.kind !== 'decimal' || call.type.precision < MAX_PRECISION) &&
  SELF_MERGING.has(call.function) &&
  !filter &&
  !call.modifiers?.distinct &&
  call.args[0].kind === 'reference' &&
  sameType(call.type, call.args[0].type);

/** Whether the aggregation's keys are all the stack's columns, and tell the sets apart. */
function groupsBySet({ keys }: Aggregate, { stack, sets }: GroupingSets): boolean {
  const read = new Set(keys.map(({ value }) => (value.kind === 'reference' ? value.id : NaN)));
  const numbers = sets.map((set) => set[set.length - 1]);
  return (
    !read.has(NaN) &&
    stack.columns.every(({ id }) => read.has(id)) &&
    numbers.every(({ kind }) => kind === 'constant') &&
    new Set(numbers.map((number) => keyOf(number))).size === sets.length
  );
}

/** For each list of keys, its groups, made from the fewest keys that hold them. Those that others read are kept. */
function levelsOf(finest: Aggregate, lists: readonly (readonly Attribute[])[], merges: readonly Measure[]): Relation[] {
  const all = [finest.keys.map(({ attribute }) => attribute), ...lists.toSorted((a, b) => b.length - a.length)];
  const parentOf = (level: number): number =>
    all.findLastIndex((keys, i) => i < level && all[level].every((key) => keys.includes(key)));
  const parents = all.map((_, level) => parentOf(level));
  const levels: Relation[] = [];
  for (const [level, columns] of all.entries()) {
    if (level > 0 && columns.length === all[parents[level]].length) {
      levels.push(levels[parents[level]]);
      continue;
    }
    // Without a key there would be a row even for no input.
    const keys =
      columns.length > 0
        ? columns.map((attribute) => ({ attribute, value: referenceTo(attribute) }))
        : [{ attribute: newAttribute({ ...TRUE, name: 'all' }), value: TRUE }];
    const groups: Aggregate =
      level === 0 ? finest : { kind: 'aggregate', input: levels[parents[level]], keys, measures: merges };
    const kept = allColumnsOf(groups);
    levels.push(parents.includes(level) ? scanOf(reusedSource(groups, kept), kept) : groups);
  }
  return lists.map((list) => levels[all.lastIndexOf(list)]);
}

function cascaded(node: Aggregate, { stack, sets }: GroupingSets, finest: Aggregate): Relation {
  const keys = finest.keys.map(({ attribute }) => attribute);
  const partOf = ({ call }: Measure): Attribute | undefined =>
    finest.measures.find(({ attribute }) => inputsOf(call).has(attribute.id))?.attribute;
  const parts = node.measures.map(partOf).filter((part) => part !== undefined);
  const grouped = idsReadBy(node.keys.map(({ value }) => value));
  const constant = keys.filter(({ id }) => grouped.has(id));
  const known = new Set(idsOf([...keys, ...stack.columns]));
  const readsKeys = [...idsReadBy([...stack.call.args, ...node.keys.map(({ value }) => value)])].every((id) =>
    known.has(id),
  );
  if (new Set(parts).size < node.measures.length || !readsKeys) return node;
  const lists = sets.map((set) => keys.filter(({ id }) => grouped.has(id) || idsReadBy(set).has(id)));
  const levels = levelsOf(
    finest,
    lists,
    node.measures.map(({ call }, i) => ({ attribute: parts[i], call })),
  );
  const columns = [...stack.columns, ...constant, ...parts];
  const branches = sets.map((set, i) => ({
    input: computeOver(
      levels[i],
      stack.columns.map((attribute, column) => ({ attribute, value: set[column] })),
    ),
    ids: idsOf(columns),
  }));
  const renamed = node.keys.filter(({ attribute, value }) => !inputsOf(value).has(attribute.id));
  const results = node.measures.map(({ attribute, call }) => ({ attribute, value: call.args[0] }));
  return computeOver({ kind: 'union', columns, branches }, [...renamed, ...results]);
}

/**
 * Where even the finest groups are many, makes each grouping set from the smallest one that holds it.
 *
 *   sum(s) by ROLLUP(a, b) over G  →  G ∪ A ∪ (sum(s) over A), where A is sum(s) by a over G
 *
 * It follows `groupBeneathSets`, and comes last of all, since no rule looks into the rows that it keeps.
 */
export function cascadeSets(relation: Relation, estimator: Estimator): Relation {
  const node = mapInputs(relation, (input) => cascadeSets(input, estimator));
  const found =
    node.kind === 'aggregate' &&
    node.measures.every((measure) => mergesAgain(measure, estimator.settings)) &&
    groupingSetsUnder(node);
  if (!found || found.tests.length > 0 || found.sets.length > MOST_SETS || !groupsBySet(node, found)) return node;
  const finest = found.stack.input;
  return finest.kind === 'aggregate' && finest.keys.length > 0 && !hasFewRows(finest, estimator)
    ? cascaded(node, found, finest)
    : node;
}
