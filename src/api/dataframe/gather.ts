// Holding a whole result, within the memory budget.
import type { RecordBatch, Table } from 'apache-arrow';
import { tableOfBatches, toRecordBatch } from '../../arrow/export.js';
import { withProgress } from '../../display/progress-line.js';
import type { Plan } from '../../plan/plan.js';
import { Turns } from '../../plan/working.js';
import { heapLimit } from '../../platform/platform.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import { type Chunk, sliceChunk } from '../../vector/batch.js';
import { MemoryBudget } from '../../vector/memory.js';
import { bytesOf } from '../../vector/size.js';
import type { DataFrameActions } from './actions.js';

/** About what the heap spends on a JavaScript row, and on each value, beyond their data. */
const OBJECT_BYTES = 24;
/** Making this many bytes of JavaScript values takes a few milliseconds. */
const BYTES_A_TURN = 1 << 19;

interface Gatherer<Result> {
  /** Whether it lays every column out flat, and makes no JavaScript values. */
  readonly isFlat: boolean;
  /** Counts a chunk against the budget, and gives its size. */
  readonly hold: (chunk: Chunk) => number;
  add(chunk: Chunk): void;
  finish(): Result;
}

/** Rows must fit the JavaScript heap as well as the budget. */
function holderOf({ memoryBudget }: Settings, asRows: boolean): (chunk: Chunk) => number {
  const account = new MemoryBudget(Math.min(memoryBudget, asRows ? heapLimit() * 0.7 : Infinity)).account(
    'Holding the whole result',
    'Stream it with batches() or toLocalIterator(), write it to files',
  );
  let held = 0;
  return (chunk) => {
    const objects = asRows ? OBJECT_BYTES * chunk.length * (chunk.columns.length + 1) : 0;
    // Rows that repeat a parent share its JavaScript value.
    const sizes = chunk.columns.map((vector) =>
      asRows && 'base' in vector ? Math.min(bytesOf(vector), bytesOf(vector.base)) : bytesOf(vector),
    );
    const bytes = sizes.reduce((sum, size) => sum + size * (asRows ? 3 : 1), objects);
    account((held += bytes));
    return bytes;
  };
}

/** The columns are asked for only once rows come, since a cluster sends them with its answer. */
export function rowGatherer<Item>(
  df: DataFrameActions,
  itemsOf: (chunk: Chunk, fields: readonly Field[], settings: Settings) => Item[],
): Gatherer<Item[]> {
  const items: Item[] = [];
  let fields: readonly Field[] | undefined;
  return {
    isFlat: false,
    hold: holderOf(df.backend.settings, true),
    add: (chunk) => itemsOf(chunk, (fields ??= df.fields), df.backend.settings).forEach((item) => items.push(item)),
    finish: () => items,
  };
}

export function arrowGatherer(df: DataFrameActions): Gatherer<Table> {
  const batches: RecordBatch[] = [];
  let fields: readonly Field[] | undefined;
  return {
    isFlat: true,
    hold: holderOf(df.backend.settings, false),
    add: (chunk) => batches.push(toRecordBatch((fields ??= df.fields), chunk)),
    finish: () => tableOfBatches(fields ?? df.fields, batches),
  };
}

export function gathered<Result>({ backend }: DataFrameActions, plan: Plan, gatherer: Gatherer<Result>): Result {
  return withProgress(backend, () => {
    for (const chunk of backend.chunks(plan, gatherer.isFlat)) {
      gatherer.hold(chunk);
      gatherer.add(chunk);
    }
    return gatherer.finish();
  });
}

export async function gatheredAsync<Result>(
  { backend, plan }: DataFrameActions,
  gatherer: Gatherer<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  for await (const chunk of backend.chunksAsync(plan, signal)) {
    const bytes = gatherer.hold(chunk);
    const step = gatherer.isFlat ? chunk.length : Math.ceil((chunk.length * BYTES_A_TURN) / bytes);
    for (let start = 0, turns = new Turns(signal); start < chunk.length; start += step) {
      if (turns.isOver) await turns.next();
      gatherer.add(step >= chunk.length ? chunk : sliceChunk(chunk, start, Math.min(chunk.length, start + step)));
    }
  }
  return gatherer.finish();
}
