import { compile } from '../../functions/core/evaluate.js';
import { readBy, type Sort, type SortKey } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch, takeRows } from '../../vector/batch.js';
import { sortRows } from '../../vector/sort.js';
import { selectionOf } from '../../vector/vector.js';
import { type Execution, TICK, type Wanted } from '../execution.js';
import { inOrder, RowStore } from '../row-store.js';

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

export function* sort(node: Sort, wanted: Wanted, { settings, memory, batches }: Execution): Generator<Batch> {
  const { top = Infinity } = node;
  const account = memory.account('A sort', 'Add a limit, filter first');
  const store = new RowStore(account, SORT_BYTES);
  const orderOf = sorterOf(node.keys, settings);
  const needed = readBy(node, new Set(wanted));
  for (const batch of batches(node.input, needed)) {
    store.add(batch, needed);
    if (store.length >= Math.max(4 * top, 2 * settings.batchSize)) {
      const rows = store.drain();
      store.add(takeRows(rows, selectionOf(orderOf(rows).slice(0, top))));
    }
    yield TICK;
  }
  const rows = store.drain();
  if (rows.length > 0) yield* inOrder(rows, orderOf(rows).subarray(0, Math.min(top, rows.length)), settings.batchSize);
  account(0);
}
