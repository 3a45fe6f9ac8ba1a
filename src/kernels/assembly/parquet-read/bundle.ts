// Gathers the column chunks of small files, so that they can be decoded as one batch.
import { Aside, Batch, Bundle, ChunkField, FooterField, GroupField, Packing, Piece, Refusal } from './layout.js';
import {
  at,
  expect,
  expectWire,
  field,
  isSound,
  lengthOf,
  nextField,
  numberOf,
  passField,
  readNumbers,
  startThrift,
  Wire,
} from './thrift.js';

/** `PAR1` */
const MAGIC = 0x31524150;

/** The fields of a chunk's column in parquet.thrift. */
const enum Stored {
  codec = 4,
  entries = 5,
  plainSize = 6,
  size = 7,
  dataOffset = 9,
  dictionaryOffset = 11,
}
const STORED_WIRES: u64 = 0x606066650900;

let leafCount = 0;
/** How many of the leaves are read. */
export let readCount = 0;
export let groupCount = 0;
let storedSize = 0;
let plainSize = 0;
let isFull = false;

let headingSize = 0;
/** How much of the heading has been compared, and whether it was all the same. */
let compared = 0;
let isAlike = true;

/** `Aside.places` must be filled. */
export function startBundle(leaves: i32, read: i32): void {
  leafCount = leaves;
  readCount = read;
  groupCount = storedSize = plainSize = 0;
  memory.fill(Aside.entries, 0, 4 * read);
}

export function forgetHeading(): void {
  headingSize = 0;
}

/** Holds a field against the heading, and puts it there. */
function compareField(id: i32): void {
  const start = at;
  expectWire(id === FooterField.createdBy ? Wire.bytes : Wire.list);
  passField();
  const to = Aside.heading + compared;
  const size = at - start;
  if (i32(load<u8>(to)) !== id || memory.compare(to + 1, start, size) !== 0) isAlike = false;
  store<u8>(to, id);
  memory.copy(to + 1, start, size);
  compared += size + 1;
}

function addChunk(place: i32, fileSize: i32): void {
  const data = field(Stored.dataOffset);
  const dictionary = field(Stored.dictionaryOffset);
  const start = dictionary > 0 && (dictionary < data || data === 0) ? dictionary : data;
  const size = field(Stored.size);
  const codec = field(Stored.codec);
  expect((start | size | field(Stored.entries) | field(Stored.plainSize)) >= 0 && start + size <= fileSize);
  if (place < 0) return;
  expect(codec === Packing.none || codec === Packing.snappy || codec === Packing.zstd || codec === Packing.lz4);
  const entries = load<i32>(place << 2, Aside.entries) + field(Stored.entries);
  plainSize += field(Stored.plainSize);
  if (entries > Batch.usualEntries || plainSize > Bundle.plainBytes || storedSize + size > Bundle.storedBytes)
    isFull = true;
  expect(!isFull);
  if (!isSound()) return;
  const piece = Aside.pieces + (groupCount * readCount + place) * Piece.size;
  const to = Aside.stored + storedSize;
  memory.copy(to, Aside.file + start, size);
  v128.store(piece, i32x4(to, to + size, codec, 0));
  store<i32>(place << 2, entries, Aside.entries);
  storedSize += size;
}

function addChunks(fileSize: i32): void {
  expect(lengthOf(Wire.struct) === leafCount);
  for (let leaf = 0; leaf < leafCount && isSound(); leaf++) {
    let isFound = false;
    for (let id = nextField(0); id > 0; id = nextField(id)) {
      if (id === ChunkField.column) readNumbers(STORED_WIRES);
      else passField();
      if (id === ChunkField.column) isFound = true;
    }
    expect(isFound);
    addChunk(load<i32>(leaf << 2, Aside.places), fileSize);
  }
}

/** It gives the row group's rows. */
function addGroup(fileSize: i32): i32 {
  if ((groupCount + 1) * readCount > Bundle.chunks) isFull = true;
  expect(!isFull);
  let rows = -1;
  let hasChunks = false;
  for (let id = nextField(0); id > 0; id = nextField(id)) {
    if (id === GroupField.chunks) addChunks(fileSize);
    else if (id === GroupField.rows) rows = numberOf(Wire.i64);
    else passField();
    if (id === GroupField.chunks) hasChunks = true;
  }
  expect(hasChunks && rows >= 0);
  if (!isSound()) return 0;
  for (let place = 0; place < readCount; place++)
    store<i32>(Aside.pieces + (groupCount * readCount + place) * Piece.size, rows, Piece.rows);
  groupCount += i32(rows > 0);
  return rows;
}

/** Adds the file at `Aside.file` unless it has over `mostRows`, and gives its rows. A refusal ends the bundle. */
export function addFile(size: i32, mostRows: i32): i32 {
  const end = Aside.file + size - 8;
  if (size < 12 || load<i32>(end, 4) !== MAGIC || load<u32>(end) > u32(size - 12)) return Refusal.odd;
  const start = end - load<i32>(end);
  let groups = 0;
  compared = 0;
  isAlike = true;
  startThrift(start, end);
  for (let id = nextField(0); id > 0; id = nextField(id)) {
    if (id === FooterField.rowGroups) {
      groups = at;
      expectWire(Wire.list);
    }
    if (id === FooterField.schema || id === FooterField.notes || id === FooterField.createdBy) compareField(id);
    else passField();
  }
  if (compared !== headingSize) isAlike = false;
  headingSize = isSound() && groups > 0 ? compared : 0;
  if (headingSize === 0) return Refusal.odd;
  if (!isAlike) return Refusal.differs;
  const before = groupCount;
  let rows = 0;
  isFull = false;
  startThrift(groups - 1, end);
  nextField(0);
  for (let left = lengthOf(Wire.struct); left > 0 && isSound() && rows <= mostRows; left--) rows += addGroup(size);
  if (isSound() && rows <= mostRows) return rows;
  groupCount = before;
  return isFull || rows > mostRows ? Refusal.full : Refusal.odd;
}
