// Decodes one leaf of all the row groups of a bundle.
import { unlz4 } from '../decompress/lz4.js';
import { unsnappy } from '../decompress/snappy.js';
import { unzstd } from '../decompress/zstd.js';
import { groupCount, readCount } from './bundle.js';
import { decode, hasOldLevels, startBatch, startPage } from './column.js';
import { Aside, Bundle, Column, Count, Form, Packing, Piece, Region, Status } from './layout.js';
import { makePlain } from './make-plain.js';
import {
  at,
  expect,
  field,
  isSound,
  nextField,
  numberOf,
  passField,
  readNumbers,
  startThrift,
  Wire,
} from './thrift.js';
import { layOutStrings, setDictionary } from './values.js';

// The fields of a page's header in parquet.thrift, and those of its three kinds.
const enum Header {
  kind = 1,
  plainSize = 2,
  size = 3,
  data = 5,
  dictionary = 7,
  dataV2 = 8,
}
const COUNT = 1;
const enum Data {
  encoding = 2,
  definitions = 3,
  repetitions = 4,
}
const enum DataV2 {
  encoding = 4,
  definitionsSize = 5,
  repetitionsSize = 6,
  isCompressed = 7,
}
const DICTIONARY_KIND = 2;
const INDEX_KIND = 1;

/** Puts `[from, end)` at `to`, as `size` bytes. */
function unpack(codec: i32, from: i32, end: i32, to: i32, size: i32): bool {
  const limit = to + size;
  if (limit > Aside.page + Bundle.pageBytes) return false;
  if (codec === Packing.snappy) return unsnappy(from, end, to, limit) === limit;
  if (codec === Packing.zstd) return unzstd(from, end, to, limit, Region.literals) === limit;
  if (codec === Packing.lz4) return unlz4(from, end, to, limit) === limit;
  memory.copy(to, from, end - from);
  return end - from === size;
}

function takeDictionary(size: i32): bool {
  const count = field(COUNT);
  if (load<i32>(Aside.column, Column.dictionaryLength) > 0 || count < 0 || count > size) return false;
  if (size + 4 * count + 4 > Bundle.pageBytes) return false;
  return setDictionary(Aside.column, Aside.page, Aside.page + size, count, Aside.dictionary);
}

/** The levels of the older kind of page have no sizes here. */
function takeEntries(size: i32, encoding: i32, first: i32, second: i32, rows: i32, room: i32): bool {
  const count = field(COUNT);
  if (count <= 0) return count === 0;
  if (!startPage(Aside.column, Aside.page, Aside.page + size, count, encoding, first, second)) return false;
  if (makePlain(Aside.column, Aside.rewritten, Bundle.pageBytes) !== 0) return false;
  return decode(Aside.column, rows, room) !== Status.declined && load<i32>(Aside.column, Column.leftInPage) === 0;
}

/** Decodes the page at `from`, and gives its end. */
function takePage(from: i32, limit: i32, codec: i32, rows: i32, room: i32): i32 {
  let kind = -1;
  let plainSize = -1;
  let size = -1;
  let body = 0;
  startThrift(from, limit);
  for (let id = nextField(0); id > 0; id = nextField(id)) {
    if (id === Header.kind) kind = numberOf(Wire.i32);
    else if (id === Header.plainSize) plainSize = numberOf(Wire.i32);
    else if (id === Header.size) size = numberOf(Wire.i32);
    else if (id === Header.data || id === Header.dictionary || id === Header.dataV2) {
      expect(body === 0);
      body = id;
      readNumbers(id === Header.data ? 0x55550 : id === Header.dataV2 ? 0x15550050 : 0x50);
    } else passField();
  }
  const start = at;
  const end = start + size;
  const isV2 = body === Header.dataV2;
  const first = isV2 ? max(0, field(DataV2.repetitionsSize)) : 0;
  const levels = isV2 ? first + max(0, field(DataV2.definitionsSize)) : 0;
  if (!isSound() || body === 0 || kind === INDEX_KIND || (kind === DICTIONARY_KIND) !== (body === Header.dictionary))
    return Status.declined;
  if (end > limit || levels > min(size, plainSize)) return Status.declined;
  memory.copy(Aside.page, start, levels);
  if (isV2 && field(DataV2.isCompressed) === 0) codec = Packing.none;
  if (!unpack(codec, start + levels, end, Aside.page + levels, plainSize - levels)) return Status.declined;
  if (body === Header.dictionary) return takeDictionary(plainSize) ? end : Status.declined;
  if (isV2)
    return takeEntries(plainSize, field(DataV2.encoding), first, levels - first, rows, room) ? end : Status.declined;
  if (hasOldLevels(Aside.column, field(Data.repetitions), field(Data.definitions))) return Status.declined;
  return takeEntries(plainSize, field(Data.encoding), -1, -1, rows, room) ? end : Status.declined;
}

/** Makes a batch of the leaf at a place, for which `Aside.column` has been started. */
export function decodePieces(place: i32, room: i32): bool {
  startBatch();
  for (let group = 0, rows = 0; group < groupCount; group++) {
    const piece = Aside.pieces + (group * readCount + place) * Piece.size;
    const end = load<i32>(piece, Piece.end);
    const first = load<i32>(Count.entries);
    rows += load<i32>(piece, Piece.rows);
    store<i32>(Aside.column, 0, Column.dictionaryLength);
    for (let from = load<i32>(piece, Piece.at); from < end;) {
      from = takePage(from, end, load<i32>(piece, Piece.codec), rows, room);
      if (from < 0) return false;
    }
    if (load<i32>(Count.rows) !== rows || load<u8>(first, Region.repetitions) !== 0) return false;
    // The next dictionary takes the place of this one.
    if (load<i32>(Aside.column, Column.form) === Form.strings) layOutStrings(Aside.column);
  }
  return true;
}
