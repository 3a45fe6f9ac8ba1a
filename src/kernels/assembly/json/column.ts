// Columns as they are built. A row that is never written is null, so a missing field costs nothing until the column is
// next written. Buffers double as they fill, and are used again from chunk to chunk.
import { noKey } from './keys.js';
import { Kind, Region } from './layout.js';
import { newNode, Node } from './nodes.js';

@unmanaged
export class Column extends Node {
  length: i32;
  /** Rows below this fit in the buffers. */
  capacity: i32;
  valid: i32;
  /** For strings, lists and maps, these are offsets. */
  values: i32;
  /** Bytes a row. */
  width: i32;
  hasNulls: bool;
  /** A string's bytes, and how many fit, with room for a block after them. */
  data: i32;
  room: i32;
  /** A list's elements, or a struct's first field. The keys of a map follow its values, as a struct's fields do. */
  child: i32;
  sibling: i32;
  /** The bounds of an int, or the precision and scale of a decimal. */
  first: i32;
  second: i32;
  /** The cells that a row takes, whether or not it has values for them, elements of lists aside. */
  cells: i32;
}

let free = 0;
/** Whether a record has failed for want of room in the buffers. */
export let isOutOfRoom = false;

export function dropBuffers(): void {
  free = Region.buffers;
  isOutOfRoom = false;
}

/** Zero if there is no room. A column's children are added after it. */
export function newColumn(kind: Kind, width: i32, first: i32, second: i32, cells: i32, parent: i32): i32 {
  const address = newNode(offsetof<Column>());
  if (address === 0) return 0;
  const column = changetype<Column>(address);
  column.next = noKey;
  column.kind = kind;
  column.width = width;
  column.first = first;
  column.second = second;
  column.cells = cells;
  if (parent !== 0) {
    column.sibling = changetype<Column>(parent).child;
    changetype<Column>(parent).child = address;
  }
  return address;
}

// @inline
export function hasOffsets(kind: Kind): bool {
  return kind === Kind.string || kind === Kind.compactString || kind >= Kind.list;
}

/** A larger buffer that begins with `kept` bytes of an old one, or zero. */
function regrown(old: i32, kept: i32, size: i32): i32 {
  const buffer = free;
  size = (size + 47) & -16;
  if (size > Region.end - buffer) {
    isOutOfRoom = true;
    return 0;
  }
  free += size;
  memory.copy(buffer, old, kept);
  return buffer;
}

/** Pads a column with nulls up to `row`, and makes room for that. It fails if the row has been written. */
export function seek(column: Column, row: i32): bool {
  const length = column.length;
  if (row < length) return false;
  if (row >= column.capacity) {
    const capacity = max(2 * row, 16);
    const valid = regrown(column.valid, length, capacity);
    const values = regrown(column.values, (length + 1) * column.width, (capacity + 1) * column.width);
    if (valid === 0 || values === 0) return false;
    if (length === 0) store<i32>(values, 0);
    column.valid = valid;
    column.values = values;
    column.capacity = capacity;
  }
  if (row === length) return true;
  // Whole blocks are written, which the buffers have room for.
  for (let i = length; i < row; i += 16) v128.store(column.valid + i, i32x4.splat(0));
  if (hasOffsets(column.kind)) {
    const offset = v128.load32_splat(column.values + (length << 2));
    for (let i = length; i < row; i += 4) v128.store(column.values + (i << 2), offset, 4);
  }
  column.hasNulls = true;
  column.length = row;
  return true;
}

/** Makes room for `more` bytes after the first `size` of a string column. */
export function widen(column: Column, size: i32, more: i32): bool {
  const room = max(2 * size + more, 64);
  const data = regrown(column.data, size, room);
  if (data === 0) return false;
  column.data = data;
  column.room = room;
  return true;
}

/** Drops `row` and any later rows, with whatever a record that failed has left in the children. */
export function truncate(column: Column, row: i32): void {
  column.length = min(column.length, row);
  if (column.kind >= Kind.list) row = column.length === 0 ? 0 : load<i32>(column.values + (column.length << 2));
  for (let child = column.child; child !== 0; child = changetype<Column>(child).sibling)
    truncate(changetype<Column>(child), row);
}

/** Drops every row and, if `isFreed`, forgets the buffers too. */
export function empty(column: Column, isFreed: bool): void {
  column.length = 0;
  column.hasNulls = false;
  if (isFreed) column.capacity = column.room = 0;
  for (let child = column.child; child !== 0; child = changetype<Column>(child).sibling)
    empty(changetype<Column>(child), isFreed);
}
