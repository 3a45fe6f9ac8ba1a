import { compile } from '../../functions/core/evaluate.js';
import { readBy, type Sort, type SortKey } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch, takeRows } from '../../vector/batch.js';
import { sortRows } from '../../vector/sort.js';
import { selectionOf } from '../../vector/vector.js';
import { type Execution, TICK, type Wanted } from '../execution.js';
import { inOrder, RowStore } from '../row-store.js';
import { bindCall } from '../../functions/core/bind.js';
import type { Evaluator } from '../../functions/core/definition.js';
import { constant, TRUE } from '../../plan/bound.js';
import { isVolatile } from '../../plan/bound-tree.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { valueAt } from '../../vector/read.js';

/** Row numbers, keys and a spare of each. */
export const SORT_BYTES = 24;

export function sorterOf(keys: readonly SortKey[], settings: Settings): (rows: Batch, ties?: Int32Array) => Int32Array {
  const evaluators = keys.map(({ value }) => compile(value, settings));
  return (rows, ties) =>
    sortRows(
      keys.map((key, i) => ({ ...key, type: key.value.type, vector: evaluators[i].run(rows) })),
      rows.length,
      ties,
    );
}

/** A quick test that every row passes which could still be among the best. */
function notWorseThanLast(best: Batch, { value, descending }: SortKey, settings: Settings): Evaluator | undefined {
  if (best.length === 0 || isVolatile(value)) return undefined;
  const last = constant(valueAt(compile(value, settings).run(best), value.type, best.length - 1), value.type);
  return compile(
    bindCall('coalesce', [bindCall(descending ? '>=' : '<=', [value, last], settings), TRUE], settings),
    settings,
  );
}

export function* sort(node: Sort, wanted: Wanted, { settings, memory, batches }: Execution): Generator<Batch> {
  const { top = Infinity } = node;
  const account = memory.account('A sort', 'Add a limit, filter first');
  const store = new RowStore(account, SORT_BYTES);
  const orderOf = sorterOf(node.keys, settings);
  const needed = readBy(node, new Set(wanted));
  let contends: Evaluator | undefined;
  for (const batch of batches(node.input, needed)) {
    store.add(
      contends && batch.length > 0 ? takeRows(batch, rowsWhere(truthOf(contends.run(batch))), needed) : batch,
      needed,
    );
    if (store.length >= Math.max(4 * top, 2 * settings.batchSize)) {
      const rows = store.drain();
      const best = takeRows(rows, selectionOf(orderOf(rows).slice(0, top)));
      contends = notWorseThanLast(best, node.keys[0], settings);
      store.add(best);
    }
    yield TICK;
  }
  const rows = store.drain();
  if (rows.length > 0) yield* inOrder(rows, orderOf(rows).subarray(0, Math.min(top, rows.length)), settings.batchSize);
  account(0);
}
