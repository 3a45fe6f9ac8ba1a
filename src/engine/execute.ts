import { pulse } from '../plan/progress.js';
import type { Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { type Batch, type Chunk, columnOf } from '../vector/batch.js';
import type { Execution, Wanted } from './execution.js';
import { MemoryBudget } from '../vector/memory.js';
import { columnsToBound, withinBytes } from './batch-bytes.js';
import { aggregate } from './aggregate/groups.js';
import { generate } from './steps/generate.js';
import { join } from './join/probe.js';
import { sort } from './sort/sort.js';
import { compute, filter, limit, scan, union } from './steps/streaming.js';
import { window } from './window/window.js';

type Operator<Node> = (node: Node, wanted: Wanted, execution: Execution) => Iterable<Batch>;

const OPERATORS: { readonly [Node in Relation as Node['kind']]: Operator<Node> } = {
  scan,
  compute,
  filter,
  generate,
  aggregate,
  window,
  sort,
  limit,
  join,
  union,
};

/** Sees the batches of each operator on their way up. */
export type Observer = (node: Relation, batches: Iterable<Batch>) => Iterable<Batch>;

/** Streams a relation's rows as the columns `ids`. A chunk without rows only says that work goes on. */
export function* execute(
  relation: Relation,
  ids: readonly number[],
  settings: Settings,
  observe?: Observer,
): Generator<Chunk> {
  const execution: Execution = {
    settings,
    memory: new MemoryBudget(settings.memoryBudget),
    isObserved: observe !== undefined,
    batches(node, wanted) {
      const made = (OPERATORS[node.kind] as Operator<Relation>)(node, wanted, execution);
      const ids = columnsToBound(node, wanted);
      const batches = ids.length > 0 ? withinBytes(made, ids) : made;
      return observe ? observe(node, batches) : batches;
    },
  };
  for (const batch of execution.batches(relation, new Set(ids))) {
    pulse();
    yield { length: batch.length, columns: batch.length > 0 ? ids.map((id) => columnOf(batch, id)) : [] };
  }
}
