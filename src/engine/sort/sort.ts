import { compile } from '../../expressions/evaluate.js';
import { readBy, type Sort, type SortKey } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch, takeRows } from '../../vector/batch.js';
import { sortInSteps } from '../../vector/sort.js';
import { selectionOf } from '../../vector/vector.js';
import { BATCH_BYTES, type Execution, TICK, type Wanted } from '../execution.js';
import { inOrder, RowStore } from '../row-store.js';
import { bindCall } from '../../expressions/bind.js';
import type { Evaluator } from '../../expressions/definition.js';
import { constant, TRUE } from '../../plan/bound.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { valueAt } from '../../vector/read.js';

/** Row numbers, keys and a spare of each. */
export const SORT_BYTES = 24;

/** Returns the order of the rows, and yields ticks while it works. */
export function* orderOf(
  keys: readonly SortKey[],
  rows: Batch,
  settings: Settings,
  ties?: Int32Array,
): Generator<Batch, Int32Array> {
  if (rows.length === 0) return new Int32Array(0);
  const columns = keys.map((key) => ({ ...key, type: key.value.type, vector: compile(key.value, settings).run(rows) }));
  for (const steps = sortInSteps(columns, rows.length, ties); ; yield TICK) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** A quick test that every row passes which could still be among the best. */
function notWorseThanLast(best: Batch, { value, descending }: SortKey, settings: Settings): Evaluator | undefined {
  if (best.length === 0) return undefined;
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

  const needed = readBy(node, new Set(wanted));
  let contends: Evaluator | undefined;
  for (const batch of batches(node.input, needed)) {
    store.add(
      contends && batch.length > 0 ? takeRows(batch, rowsWhere(truthOf(contends.run(batch))), needed) : batch,
      needed,
    );
    const isFull = store.length >= 2 * settings.batchSize || store.bytes > 8 * BATCH_BYTES;
    if (isFull && store.length >= 4 * top) {
      const rows = store.drain();
      const best = takeRows(rows, selectionOf((yield* orderOf(node.keys, rows, settings)).slice(0, top)));
      contends = notWorseThanLast(best, node.keys[0], settings);
      store.add(best);
    }
    yield TICK;
  }
  const rows = store.drain();
  const order = yield* orderOf(node.keys, rows, settings);
  yield* inOrder(rows, order.subarray(0, Math.min(top, rows.length)), wanted, settings.batchSize);
  account(0);
}
