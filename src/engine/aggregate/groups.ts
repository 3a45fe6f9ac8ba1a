import type { Evaluator } from '../../expressions/definition.js';
import { type Aggregate, expressionsOf, readBy } from '../../plan/relation.js';
import { allocate } from '../../vector/allocate.js';
import { type Batch, mapColumns, takeRows } from '../../vector/batch.js';
import { concat } from '../../vector/concat.js';
import { firstRowsOf, KeyTable } from '../../vector/keys/key-table.js';
import { allocatingIn, Scratch } from '../../vector/scratch.js';
import { slice } from '../../vector/slice.js';
import { selectionOf } from '../../vector/vector.js';
import { isBoundToCaller, scanUnder } from '../chains.js';
import { type Execution, TICK, type Wanted } from '../execution.js';
import { Pace } from '../pace.js';
import { pulledIn, recycling } from '../pipeline/pipeline.js';
import { RowStore } from '../row-store.js';
import { GROUP_BYTES, keepsNoVectors, RunningMeasure } from './measure.js';

/** The groups so far, numbered in the order in which they first came. */
class Groups {
  private readonly keys: readonly Evaluator[];
  private readonly table: KeyTable;
  private readonly measures: readonly RunningMeasure[];

  constructor(
    private readonly node: Aggregate,
    private readonly wanted: Wanted,
    { settings }: Execution,
    pace: Pace,
  ) {
    this.keys = node.keys.map(({ value }) => pace.compile(value));
    this.table = new KeyTable(node.keys.map(({ value }) => value.type));
    this.measures = node.measures.map((measure) => new RunningMeasure(measure, settings, pace));
  }

  get count(): number {
    return this.keys.length > 0 ? this.table.size : 1;
  }

  get bytes(): number {
    return this.measures.reduce((sum, { bytes }) => sum + bytes + GROUP_BYTES * this.count, this.table.bytes);
  }

  /** Adds rows, and gives a copy of the keys that are new. */
  add(batch: Batch): Batch {
    const { keys, table } = this;
    const known = table.size;
    const vectors = keys.map(({ run }) => run(batch));
    const groups = keys.length > 0 ? table.encode(vectors, batch.length) : allocate(Int32Array, batch.length);
    for (const measure of this.measures) {
      allocatingIn(undefined, () => measure.accumulator.grow(this.count));
      measure.add(batch, groups);
    }
    if (table.size === known) return TICK;
    const columns = new Map(this.node.keys.map(({ attribute }, i) => [attribute.id, vectors[i]]));
    const fresh = takeRows({ length: batch.length, columns }, selectionOf(firstRowsOf(groups, known, table.size)));
    return {
      length: fresh.length,
      columns: allocatingIn(undefined, () => mapColumns(fresh, this.wanted, (vector) => concat([vector]))),
    };
  }

  *results(keys: Batch, batchSize: number): Generator<Batch> {
    for (const { accumulator } of this.measures) accumulator.grow(this.count);
    for (let start = 0; start < this.count; start += batchSize) {
      const end = Math.min(this.count, start + batchSize);
      const columns = mapColumns(keys, this.wanted, (vector) => slice(vector, start, end));
      this.node.measures.forEach(({ attribute }, i) =>
        columns.set(attribute.id, this.measures[i].accumulator.finish(start, end)),
      );
      yield { length: end - start, columns };
    }
  }
}

/** Without measures, each group comes out as soon as it is met. */
export function* aggregate(node: Aggregate, wanted: Wanted, execution: Execution): Generator<Batch> {
  const { settings, memory, batches, isObserved } = execution;
  const [stateAccount, keysAccount] = [0, 1].map(() =>
    memory.account('An aggregation', 'Group by fewer or coarser keys'),
  );
  const pace = new Pace(expressionsOf(node), settings);
  const groups = new Groups(node, wanted, execution, pace);
  const store = new RowStore(keysAccount, 0);
  const streams = node.keys.length > 0 && node.measures.length === 0;
  const scan =
    !isObserved && !isBoundToCaller(node) && node.measures.every(keepsNoVectors) ? scanUnder(node.input) : undefined;
  const scratch = scan && Scratch.borrow();
  try {
    for (const batch of pulledIn(
      scratch,
      pace.cut(batches(scan && scratch ? recycling(node.input, scan.source, scratch) : node.input, readBy(node))),
    )) {
      const fresh = batch.length > 0 ? allocatingIn(scratch, () => groups.add(batch)) : TICK;
      stateAccount(groups.bytes);
      if (!streams) store.add(fresh);
      yield streams ? fresh : TICK;
    }
  } finally {
    scratch?.giveBack();
  }
  if (!streams) yield* groups.results(store.drain(), settings.batchSize);
  stateAccount(0);
  keysAccount(0);
}
