import type { Bound } from '../plan/bound.js';
import { isFoldable } from '../plan/bound-tree.js';
import { filterOver, mapInputs, type Relation, type Scan } from '../plan/relation.js';
import type { ScanFilter } from '../plan/source.js';
import type { Settings } from '../settings/settings.js';
import { isIntegral, sameType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { constantOf } from './constants.js';

const MIRRORED: Readonly<Record<string, ScanFilter['operator']>> = {
  '=': '=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

function scanFilterOf(test: Bound, { columns, source }: Scan, settings: Settings): ScanFilter[] {
  if (test.kind !== 'call' || !(test.function in MIRRORED || ['in', 'isnull', 'isnotnull'].includes(test.function)))
    return [];
  const isMirrored = test.function in MIRRORED && isFoldable(test.args[0]);
  const [subject, ...others] = isMirrored ? test.args.toReversed() : test.args;
  // An int column is widened to meet a bigint constant, and the constant can be narrowed instead.
  const isWidened =
    subject.kind === 'call' &&
    subject.function === 'cast' &&
    subject.type.kind === 'bigint' &&
    isIntegral(subject.args[0].type);
  const read = isWidened ? subject.args[0] : subject;
  const column = columns.findIndex(({ id }) => read.kind === 'reference' && id === read.id);
  const values = others.map((other) => (sameType(other.type, subject.type) ? constantOf(other, settings) : undefined));
  if (!source.fields[column] || values.some((value) => value === undefined || value === null)) return [];
  const operator = isMirrored ? MIRRORED[test.function] : (test.function as ScanFilter['operator']);
  return [
    { column, operator, values: isWidened && read.type.kind !== 'bigint' ? values.map(Number) : (values as Value[]) },
  ];
}

/**
 * Tells a scan of the simple tests right above it, so that it can skip folders and row groups. The tests stay.
 *
 *   filter(year = 2024) over scan  →  filter(year = 2024) over scan [year = 2024]
 */
export function addScanFilters(relation: Relation, settings: Settings): Relation {
  const tests: Bound[] = [];
  let below = relation;
  for (; below.kind === 'filter'; below = below.input) tests.unshift(below.condition);
  if (below.kind !== 'scan' || !below.source.files)
    return filterOver(
      mapInputs(below, (input) => addScanFilters(input, settings)),
      tests,
    );
  const scan = below;
  return filterOver(
    { ...scan, request: { ...scan.request, filters: tests.flatMap((test) => scanFilterOf(test, scan, settings)) } },
    tests,
  );
}
