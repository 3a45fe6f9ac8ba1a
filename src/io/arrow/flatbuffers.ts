import { MAX_NESTING } from '../../errors/limits.js';

// Just enough of FlatBuffers to find Arrow's messages and to check them. A read out of bounds throws.

/** What an offset points at. The one at 0 points at the root table. */
export const follow = (view: DataView, at: number): number => at + view.getUint32(at, true);

/** Where a field of a table lies, or 0 if it is absent. */
function fieldAt(view: DataView, table: number, field: number): number {
  const layout = table - view.getInt32(table, true);
  const offset = 4 + 2 * field < view.getUint16(layout, true) ? view.getUint16(layout + 4 + 2 * field, true) : 0;
  return offset && table + offset;
}

export const rootField = (view: DataView, field: number): number => fieldAt(view, follow(view, 0), field);

/** Where each item lies, of the list that the field at `at` points to. */
export function itemsOf(view: DataView, at: number, itemSize: number): number[] {
  if (at === 0) return [];
  const first = follow(view, at) + 4;
  const length = view.getUint32(first - 4, true);
  if (first + length * itemSize > view.byteLength) throw new RangeError('A list is longer than its message');
  return Array.from({ length }, (_, i) => first + i * itemSize);
}

/** The places of fields in Arrow's tables. */
const Message = { kind: 1, header: 2, notes: 4 };
const Kind = { schema: 1, dictionary: 2 };
const Schema = { fields: 1, notes: 2 };
const Field = { children: 5, notes: 6 };
const Batch = { nodes: 1, buffers: 2, viewCounts: 4 };
const DICTIONARY_BATCH = 1;

/** apache-arrow believes the length of any list, so one damaged byte could keep it busy until memory ran out. */
export function checkListsIn(message: DataView): void {
  const list = (table: number, field: number, size = 4): number[] =>
    itemsOf(message, fieldAt(message, table, field), size);
  function checkFields(table: number, { children, notes }: typeof Field, depth: number): void {
    if (depth > 2 * MAX_NESTING) throw new RangeError(`Fields nest over ${MAX_NESTING} deep`);
    list(table, notes);
    for (const item of list(table, children)) checkFields(follow(message, item), Field, depth + 1);
  }
  list(follow(message, 0), Message.notes);
  const kind = message.getUint8(rootField(message, Message.kind));
  const header = follow(message, rootField(message, Message.header));
  if (kind === Kind.schema) return checkFields(header, { children: Schema.fields, notes: Schema.notes }, 0);
  const batch = kind === Kind.dictionary ? follow(message, fieldAt(message, header, DICTIONARY_BATCH)) : header;
  list(batch, Batch.nodes, 16);
  list(batch, Batch.buffers, 16);
  list(batch, Batch.viewCounts, 8);
}
