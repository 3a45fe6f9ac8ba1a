import { pathOf } from '../plan/column-name.js';
import type { Plan } from '../plan/plan.js';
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
