import { idsOf, type Scan } from '../../plan/relation.js';
import type { Source } from '../../plan/source.js';
import type { Working } from '../../plan/working.js';
import { type Flow, withStep } from '../flow.js';
import { withKeyFilters } from '../join/key-filter.js';
import type { Piece } from '../memory/store.js';
import type { Need, Planner } from '../planner.js';
import { orderedFlowOf } from '../sort/plan.js';
import { RENAME } from '../steps/streaming.js';
import { flowOfPieces, storeRows } from './stored.js';

const HOLDER = { name: 'A subquery with several readers', advice: 'Filter or select fewer columns first' };

/** What each query has stored. It stays until the query ends. */
const stored = new WeakMap<Planner, Map<Source, readonly Piece[]>>();

/** The flow of a part of the query that has several readers. The first of them runs it. */
export function* reusedScan({ source, columns }: Scan, need: Need, planner: Planner): Working<Flow> {
  const { relation, columns: inner } = source.reused as NonNullable<Source['reused']>;
  const known = stored.get(planner) ?? new Map<Source, readonly Piece[]>();
  stored.set(planner, known);
  const ids = [...new Set(idsOf(inner))];
  if (!known.has(source)) {
    const flow = yield* orderedFlowOf(relation, { wanted: new Set(ids) }, planner);
    known.set(source, yield* storeRows(flow, ids, planner.leases.lease(HOLDER), planner));
  }
  const pairs = columns.flatMap(({ id }, i) => (need.wanted.has(id) ? [[id, inner[i].id] as const] : []));
  const flow = flowOfPieces(
    known.get(source) ?? [],
    pairs.map(([, id]) => id),
    [],
    planner,
  );
  return withKeyFilters(withStep(flow, RENAME(pairs)), need.keyFilters);
}
