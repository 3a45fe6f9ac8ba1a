// What a plan costs, in units of about a nanosecond.
import { equalitiesOf } from '../plan/join-keys.js';
import { type Aggregate, expressionsOf, inputRelationsOf, type Relation, type Scan } from '../plan/relation.js';
import { type DataType, isNested } from '../types/data-type.js';
import { fixedLayoutOf } from '../vector/allocate.js';
import type { Estimator } from './estimates/estimator.js';
import { expressionCost } from './expression-cost.js';

/** The work of moving one row of these columns. */
export const movingWork = (columns: readonly { readonly type: DataType }[]): number =>
  columns.reduce((sum, { type }) => sum + (fixedLayoutOf(type) ? 2 : isNested(type) ? 30 : 10), 1);

/** Past about this many keys, a table no longer fits the processor's caches. */
const CACHED_KEYS = 100_000;

const missingWork = (keys: number): number => (20 * keys) / (keys + CACHED_KEYS);

export const probingWork = (rows: number, heldRows: number): number => rows * (5 + missingWork(heldRows));
export const buildingWork = (rows: number): number => rows * (15 + missingWork(rows));

export function groupingWork({ keys, measures }: Aggregate, rows: number, groups: number): number {
  const hashing = keys.length > 0 ? 2 * movingWork(keys.map(({ value }) => value)) : 0;
  const adding = measures.reduce((sum, { filter }) => sum + (filter ? 1 : 3), 0);
  return rows * (hashing + adding + missingWork(groups)) + groups * 4 * hashing;
}

function scanWork({ source, request }: Scan, rows: number): number {
  const moving = rows * movingWork(source.fields.filter((_, i) => request.usage[i]));
  if (!source.files) return moving / 2;
  // Text must be gone through whole, however few columns are read.
  return 1.5 * moving + (/^(parquet|arrow) /.test(source.description) ? 0 : (source.bytes?.() ?? 0));
}

function ownWork(node: Relation, estimator: Estimator): number {
  const [out, rows, right] = [node, ...inputRelationsOf(node)].map((one) => estimator.of(one).rows);
  const computing = expressionsOf(node).reduce((sum, bound) => sum + expressionCost(bound), 0);
  switch (node.kind) {
    case 'scan':
      return scanWork(node, out);
    case 'join':
      return equalitiesOf(node).length > 0
        ? probingWork(rows, right) + buildingWork(right) + (2 + computing) * out
        : (2 + computing) * rows * right;
    case 'aggregate':
      return rows * computing + groupingWork(node, rows, out);
    case 'sort':
    case 'window':
      return rows * (computing + 100);
    case 'generate':
      return rows * computing + 3 * out;
    default:
      return rows * computing;
  }
}

export const workOf = (node: Relation, estimator: Estimator): number =>
  inputRelationsOf(node).reduce((sum, input) => sum + workOf(input, estimator), ownWork(node, estimator));
