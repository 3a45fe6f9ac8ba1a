import { compile } from '../../functions/core/evaluate.js';
import { type Aggregate, readBy } from '../../plan/relation.js';
import { allocate } from '../../vector/allocate.js';
import { type Batch, mapColumns, takeRows } from '../../vector/batch.js';
import { firstRowsOf, KeyTable } from '../../vector/keys/key-table.js';
import { slice } from '../../vector/slice.js';
import { selectionOf } from '../../vector/vector.js';
import { type Execution, TICK, type Wanted } from '../execution.js';
import { RowStore } from '../row-store.js';
import { GROUP_BYTES, RunningMeasure } from './measure.js';

const ADVICE = 'Group by fewer or coarser keys';

/** Groups come out in the order in which they first came in. Without measures, each comes out at once. */
export function* aggregate(
  node: Aggregate,
  wanted: Wanted,
  { settings, memory, batches }: Execution,
): Generator<Batch> {
  const [tableAccount, keysAccount] = [
    memory.account('An aggregation', ADVICE),
    memory.account('An aggregation', ADVICE),
  ];
  const keys = node.keys.map(({ value }) => compile(value, settings));
  const table = new KeyTable(node.keys.map(({ value }) => value.type));
  const store = new RowStore(keysAccount, 0);
  const measures = node.measures.map((measure) => new RunningMeasure(measure, settings));
  const streams = keys.length > 0 && measures.length === 0;
  const groupCount = (): number => (keys.length > 0 ? table.size : 1);
  for (const batch of batches(node.input, readBy(node))) {
    let output = TICK;
    if (batch.length > 0) {
      const known = table.size;
      const vectors = keys.map(({ run }) => run(batch));
      const groups = keys.length > 0 ? table.encode(vectors, batch.length) : allocate(Int32Array, batch.length);
      if (table.size > known) {
        const columns = new Map(node.keys.map(({ attribute }, i) => [attribute.id, vectors[i]]));
        const fresh = takeRows(
          { length: batch.length, columns },
          selectionOf(firstRowsOf(groups, known, table.size)),
          wanted,
        );
        if (streams) output = fresh;
        else store.add(fresh);
      }
      for (const measure of measures) {
        measure.accumulator.grow(groupCount());
        measure.add(batch, groups);
      }
      tableAccount(measures.reduce((sum, { bytes }) => sum + bytes + GROUP_BYTES * table.size, table.bytes));
    }
    yield output;
  }
  const groups = store.drain();
  for (const { accumulator } of measures) accumulator.grow(groupCount());
  for (let start = 0; !streams && start < groupCount(); start += settings.batchSize) {
    const end = Math.min(groupCount(), start + settings.batchSize);
    const columns = mapColumns(groups, wanted, (vector) => slice(vector, start, end));
    node.measures.forEach(({ attribute }, i) => columns.set(attribute.id, measures[i].accumulator.finish(start, end)));
    yield { length: end - start, columns };
  }
  tableAccount(0);
  keysAccount(0);
}
