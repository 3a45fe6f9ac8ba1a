import { pathOf } from '../plan/column-name.js';
import type { Plan } from '../plan/plan.js';
import { unlessAborted } from '../plan/working.js';
import type { WriteRequest } from '../plan/write.js';
import type { SessionState } from './session-state.js';
import { createTable, insert } from './table-commands.js';

/** `saveAsTable` matches columns by name, and `insertInto` by position. */
export function writeTable(plan: Plan, table: string, request: WriteRequest, state: SessionState): void {
  const { mode, partitionBy, target } = request;
  const name = pathOf(table);
  const isInsert = target.kind === 'insertInto';
  state.startQuery();
  if (isInsert || (mode === 'append' && state.catalog.find(name))) {
    const columns = isInsert ? undefined : 'byName';
    insert({ kind: 'insert', name, overwrite: mode === 'overwrite', partition: [], columns, plan }, state);
  } else {
    const onExisting = mode === 'overwrite' ? 'replace' : mode === 'ignore' ? 'ignore' : 'error';
    createTable({ kind: 'createTable', name, onExisting, partitionBy, plan }, state);
  }
}

/** For each folder, the end of the last asynchronous write that was begun on it. */
const lastWrites = new Map<string, Promise<unknown>>();

/** A folder takes one write at a time. Those of one process wait their turn, where another process's is refused. */
export async function inLineFor(folder: string, write: () => Promise<void>, signal?: AbortSignal): Promise<void> {
  const earlier = lastWrites.get(folder) ?? Promise.resolve();
  const own = unlessAborted(earlier, signal).then(write);
  const end: Promise<unknown> = Promise.allSettled([earlier, own]).then(
    () => lastWrites.get(folder) === end && lastWrites.delete(folder),
  );
  lastWrites.set(folder, end);
  await own;
}
