// Lays out the row groups of a footer as a table of numbers.
import { ChunkField, FooterField, GroupField, Listed, Listing } from './layout.js';
import {
  at,
  expect,
  expectWire,
  flagOf,
  isSound,
  lengthOf,
  nextField,
  numberOf,
  passBytes,
  passField,
  signedOf,
  startThrift,
  Wire,
} from './thrift.js';

/** As `readNumbers` takes them. */
const COLUMN_WIRES: u64 = 0xc606066659950;
const STATISTICS_WIRES: u64 = 0x118806880;

let table = 0;
let limit = 0;

/** The next row of the table, in which nothing is known yet. The last is given again when there is no room. */
function newRow(): i32 {
  expect(table + 8 * Listed.size <= limit);
  if (isSound()) table += 8 * Listed.size;
  const row = table - 8 * Listed.size;
  for (let slot = row; slot < table; slot += 16) v128.store(slot, f64x2.splat(NaN));
  return row;
}

function readEncodings(): i32 {
  let encodings = 0;
  for (let left = lengthOf(Wire.i32); left > 0 && isSound(); left--) {
    const encoding = numberOf(Wire.i32);
    expect(encoding < 31);
    encodings |= 1 << encoding;
  }
  return encodings;
}

/** Puts each wanted field of a struct in the slot of its number. Bytes are given by their address and length. */
function readSlots(row: i32, wires: u64): void {
  expectWire(Wire.struct);
  for (let id = nextField(0); id > 0; id = nextField(id)) {
    const expected = id < 16 ? i32(wires >> u64(4 * id)) & 15 : 0;
    const slot = row + 8 * id;
    if (expected === Wire.struct) {
      expect(isNaN(load<f64>(slot)));
      store<f64>(slot, 1);
      readSlots(slot, STATISTICS_WIRES);
    } else if (expected === Wire.bytes) {
      const size = passBytes();
      store<i32>(slot, at - size);
      store<i32>(slot, size, 4);
    } else if (expected === Wire.list) {
      if (id === Listed.encodings) store<f64>(slot, readEncodings());
      else for (let left = lengthOf(Wire.bytes); left > 0 && isSound(); left--) passBytes();
    } else if (expected === Wire.i32 || expected === Wire.i64) store<f64>(slot, signedOf(expected));
    else if (expected === Wire.yes) flagOf();
    else passField();
  }
}

function listChunks(): i32 {
  const count = lengthOf(Wire.struct);
  for (let left = count; left > 0 && isSound(); left--) {
    const row = newRow();
    let columns = 0;
    for (let id = nextField(0); id > 0; id = nextField(id)) {
      if (id === ChunkField.column) readSlots(row, COLUMN_WIRES);
      else if (id === ChunkField.offset) signedOf(Wire.i64);
      else passField();
      columns += i32(id === ChunkField.column);
    }
    expect(columns === 1);
  }
  return count;
}

function listGroup(): void {
  const row = newRow();
  let lists = 0;
  for (let id = nextField(0); id > 0; id = nextField(id)) {
    if (id === GroupField.chunks) store<f64>(row + 8 * id, listChunks());
    else if (id === GroupField.size || id === GroupField.rows) store<f64>(row + 8 * id, signedOf(Wire.i64));
    else passField();
    lists += i32(id === GroupField.chunks);
  }
  expect(lists === 1);
}

/** Writes a `Listing` of the footer `[from, end)` in `[to, last)`, and tells whether it could. */
export function listRowGroups(from: i32, end: i32, to: i32, last: i32): bool {
  let lists = 0;
  table = to + 8 * Listed.size;
  limit = last;
  startThrift(from, end);
  for (let id = nextField(0); id > 0; id = nextField(id)) {
    if (id !== FooterField.rowGroups) {
      passField();
      continue;
    }
    store<i32>(to, at - from, Listing.start);
    const count = lengthOf(Wire.struct);
    for (let left = count; left > 0 && isSound(); left--) listGroup();
    store<i32>(to, at - from, Listing.end);
    store<i32>(to, count, Listing.groups);
    lists++;
  }
  return isSound() && lists === 1;
}
