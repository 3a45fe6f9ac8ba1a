import { compile, typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import { readBy, type Window } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type Batch, sliceRows, takeRows } from '../../vector/batch.js';
import { selectionOf } from '../../vector/vector.js';
import { type Execution, TICK, type Wanted } from '../execution.js';
import { RowStore } from '../row-store.js';
import { RunningMeasure } from '../aggregate/measure.js';
import { orderOf, SORT_BYTES } from '../sort/sort.js';
import { aggregateFrames } from './aggregate.js';
import { groupsOf, layoutOf } from './layout.js';

/** Adds the window's columns to some whole partitions, which are sorted. */
function withMeasures(
  { partitionBy, orderBy, measures }: Window,
  rows: Batch,
  ties: Int32Array,
  settings: Settings,
): Batch {
  const groups = groupsOf(ties, partitionBy.length, partitionBy.length + orderBy.length);
  const columns = new Map(rows.columns);
  for (const measure of measures) {
    const { attribute, call, frame } = measure;
    const definition = definitionOf<'window' | 'aggregate'>(call);
    const layout = layoutOf(frame, orderBy, rows, groups, settings);
    const vector =
      definition.kind === 'aggregate'
        ? aggregateFrames(new RunningMeasure(measure, settings), frame, rows, layout)
        : definition.compute(typedCallOf(call, settings))(
            layout,
            call.args.map((arg) => compile(arg, settings).run(rows)),
          );
    columns.set(attribute.id, vector);
  }
  return { length: rows.length, columns };
}

/** Rows come out sorted by partition and order, as they do in Spark. */
export function* window(node: Window, wanted: Wanted, { settings, memory, batches }: Execution): Generator<Batch> {
  const { batchSize } = settings;
  const account = memory.account('A window', 'Filter or select fewer columns first');
  const store = new RowStore(account, SORT_BYTES + 4);
  const needed = readBy(node, new Set(wanted));
  for (const { attribute } of node.measures) needed.delete(attribute.id);
  for (const batch of batches(node.input, needed)) {
    store.add(batch, needed);
    yield TICK;
  }
  const all = store.drain();
  const ties = new Int32Array(all.length);
  const keys = [...node.partitionBy.map((value) => ({ value, descending: false, nullsFirst: true })), ...node.orderBy];
  const order = yield* orderOf(keys, all, settings, ties);
  for (let start = 0, end: number; start < all.length; start = end) {
    for (end = Math.min(all.length, start + batchSize); end < all.length && ties[end] >= node.partitionBy.length;)
      end++;
    const rows = withMeasures(
      node,
      takeRows(all, selectionOf(order.subarray(start, end))),
      ties.subarray(start, end),
      settings,
    );
    // The last partition runs a little past a batch, and halves make better batches than a whole and a crumb.
    const size = Math.ceil(rows.length / Math.ceil(rows.length / batchSize));
    for (let at = 0; at < rows.length; at += size) yield sliceRows(rows, at, Math.min(rows.length, at + size));
  }
  account(0);
}
