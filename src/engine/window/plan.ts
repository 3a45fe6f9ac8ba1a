import { expressionsOf, readBy, type Window } from '../../plan/relation.js';
import type { Working } from '../../plan/working.js';
import { type Flow, flowFrom } from '../flow.js';
import { withKeyFilters } from '../join/key-filter.js';
import { type Need, needCaller, type Planner } from '../planner.js';
import { ASCENDING } from '../sort/order.js';
import { keyedFlowOf, sortedRanges } from '../sort/plan.js';
import { WINDOWED } from './reader.js';

const HOLDER = { name: 'A window', advice: 'Filter or select fewer columns first' };

/** Rows come out sorted by partition and order, as they do in Spark. */
export function* window(node: Window, need: Need, planner: Planner): Working<Flow> {
  const { input, partitionBy, orderBy, measures, top } = node;
  // Once rows are sorted, only a RANGE with a distance reads a key.
  const hasDistance = measures.some(
    ({ frame: { start, end } }) => typeof start === 'object' || typeof end === 'object',
  );
  const wanted = readBy({ ...node, partitionBy: [], orderBy: hasDistance ? orderBy : [] }, new Set(need.wanted));
  for (const { attribute } of measures) wanted.delete(attribute.id);
  const allKeys = [...partitionBy.map((value) => ({ value, ...ASCENDING })), ...orderBy];
  const [flow, keys] = yield* keyedFlowOf(input, allKeys, { wanted }, planner);
  const depths = { partitionKeys: partitionBy.length, peerKeys: keys.length };
  const [sorting, feed] = yield* sortedRanges(flow, { keys, top, window: depths }, wanted, HOLDER, planner);
  const isOwn = needCaller(expressionsOf(node));
  const reader = WINDOWED({ sorting, window: { partitionBy, orderBy, measures }, ids: [...wanted], isOwn });
  return withKeyFilters(flowFrom({ ...feed, reader, isOwn }, [sorting.lease]), need.keyFilters);
}
