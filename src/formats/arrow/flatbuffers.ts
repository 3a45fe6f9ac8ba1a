import { TypeId } from '../../arrow/arrow-data.js';
import { MAX_NESTING } from '../../errors/limits.js';
import { decodeUtf8 } from '../../values/utf8.js';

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
const Field = { typeId: 2, type: 3, children: 5, notes: 6 };
const Batch = { rows: 0, nodes: 1, buffers: 2, compression: 3, viewCounts: 4 };
const DICTIONARY_BATCH = 1;
const MILLISECONDS = 1;
/** How many times LZ4 and zstd can expand their input. */
const MOST_SWELLING = [2 ** 8, 2 ** 15];

export const longAt = (view: DataView, at: number): number => Number(view.getBigInt64(at, true));

const listIn = (view: DataView, table: number, field: number, size = 4): number[] =>
  itemsOf(view, fieldAt(view, table, field), size);

const kindOf = (message: DataView): number => message.getUint8(rootField(message, Message.kind));
const headerOf = (message: DataView): number => follow(message, rootField(message, Message.header));

/** The tables of a schema's fields at any depth, each before those inside it. */
function fieldsIn(message: DataView): number[] {
  const fields: number[] = [];
  function visit(items: readonly number[], depth: number): void {
    if (depth > 2 * MAX_NESTING) throw new RangeError(`Fields nest over ${MAX_NESTING} deep`);
    for (const field of items.map((item) => follow(message, item))) {
      // Fields that shared their children could be many more than their bytes.
      if (4 * fields.push(field) > message.byteLength) throw new RangeError('A field is used again and again');
      visit(listIn(message, field, Field.children), depth + 1);
    }
  }
  visit(listIn(message, headerOf(message), Schema.fields), 0);
  return fields;
}

function batchIn(message: DataView): number {
  const header = headerOf(message);
  return kindOf(message) === Kind.dictionary ? follow(message, fieldAt(message, header, DICTIONARY_BATCH)) : header;
}

/** apache-arrow believes the length of any list, so one damaged byte could keep it busy until memory ran out. */
export function checkListsIn(message: DataView): void {
  listIn(message, follow(message, 0), Message.notes);
  if (kindOf(message) === Kind.schema) {
    listIn(message, headerOf(message), Schema.notes);
    for (const field of fieldsIn(message)) listIn(message, field, Field.notes);
    return;
  }
  const batch = batchIn(message);
  const [rows, [first]] = [fieldAt(message, batch, Batch.rows), listIn(message, batch, Batch.nodes, 16)];
  // The library would make up the difference with nulls, or drop it.
  if (first && (rows && longAt(message, rows)) !== longAt(message, first))
    throw new RangeError('A batch is not as long as its columns');
  const buffers = listIn(message, batch, Batch.buffers, 16).length;
  if (listIn(message, batch, Batch.viewCounts, 8).some((count) => longAt(message, count) > buffers)) {
    throw new RangeError('A column has more buffers than its batch');
  }
}

/** The bytes of a message's buffers once they are decompressed. Each compressed one begins with its size, or -1. */
export function unpackedSizeOf(message: DataView, body: DataView): number {
  const compression = kindOf(message) === Kind.schema ? 0 : fieldAt(message, batchIn(message), Batch.compression);
  if (!compression) return 0;
  const codec = fieldAt(message, follow(message, compression), 0);
  const mostSwelling = MOST_SWELLING[codec && message.getUint8(codec)];
  return listIn(message, batchIn(message), Batch.buffers, 16).reduce((sum, buffer) => {
    const stored = longAt(message, buffer + 8);
    const size = stored && Math.max(stored, longAt(body, longAt(message, buffer)));
    if (stored > body.byteLength || !(size <= mostSwelling * stored))
      throw new RangeError('A buffer cannot be as large as it states');
    return sum + size;
  }, 0);
}

/** For each field of a record batch at any depth, whether it has any value. Other messages have no such list. */
export function presenceOfValues(message: DataView): boolean[] {
  if (kindOf(message) === Kind.schema || kindOf(message) === Kind.dictionary) return [];
  const nodes = listIn(message, headerOf(message), Batch.nodes, 16);
  return nodes.map((node) => longAt(message, node) > longAt(message, node + 8));
}

/** A field with none inside it. `unit` is that of a date or a time, and `bitWidth` that of an integer. */
export interface SchemaLeaf {
  readonly typeId: number;
  readonly unit?: number;
  readonly bitWidth?: number;
  readonly notes: ReadonlyMap<string, string>;
}

function textAt(view: DataView, at: number): string {
  const start = at && follow(view, at);
  return at ? decodeUtf8(new Uint8Array(view.buffer, view.byteOffset + start + 4, view.getUint32(start, true))) : '';
}

function leafAt(message: DataView, field: number): SchemaLeaf {
  const typeId = message.getUint8(fieldAt(message, field, Field.typeId));
  const first = fieldAt(message, follow(message, fieldAt(message, field, Field.type)), 0);
  const pairs = listIn(message, field, Field.notes).map((item) => follow(message, item));
  const text = (pair: number, part: number): string => textAt(message, fieldAt(message, pair, part));
  const notes = new Map(pairs.map((pair) => [text(pair, 0), text(pair, 1)]));
  if (typeId === TypeId.int) return { typeId, notes, bitWidth: message.getInt32(first, true) };
  const usualUnit = typeId === TypeId.timestamp ? 0 : MILLISECONDS;
  return { typeId, notes, unit: first ? message.getInt16(first, true) : usualUnit };
}

export const leavesInSchema = (message: DataView): SchemaLeaf[] =>
  fieldsIn(message)
    .filter((field) => listIn(message, field, Field.children).length === 0)
    .map((field) => leafAt(message, field));
