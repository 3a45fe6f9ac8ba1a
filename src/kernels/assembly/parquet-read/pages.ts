// Stored pages that lie in memory, from their headers on.
import { unlz4 } from '../decompress/lz4.js';
import { unsnappy } from '../decompress/snappy.js';
import { unzstd } from '../decompress/zstd.js';
import { decode, hasOldLevels, startPage } from './column.js';
import { Ahead, Column, Packing, Region, Status } from './layout.js';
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

// Of the page that was last unpacked.
let body = 0;
export let pageSize = 0;
let repetitionsSize = 0;
let levelsSize = 0;

export function isDictionary(): bool {
  return body === Header.dictionary;
}

export function entryCount(): i32 {
  return field(COUNT);
}

/** Puts `[from, end)` at `[to, limit)`. */
function unpack(codec: i32, from: i32, end: i32, to: i32, limit: i32): bool {
  if (codec === Packing.snappy) return unsnappy(from, end, to, limit) === limit;
  if (codec === Packing.zstd) return unzstd(from, end, to, limit, Region.literals) === limit;
  if (codec === Packing.lz4) return unlz4(from, end, to, limit) === limit;
  if (codec !== Packing.none || end - from !== limit - to) return false;
  memory.copy(to, from, end - from);
  return true;
}

/** Puts the page that is stored at `from` in the room at `to`, with its levels first, and gives its stored end. */
export function unpackPage(from: i32, limit: i32, codec: i32, to: i32, room: i32): i32 {
  let kind = -1;
  let size = -1;
  pageSize = -1;
  body = 0;
  startThrift(from, limit);
  for (let id = nextField(0); id > 0; id = nextField(id)) {
    if (id === Header.kind) kind = numberOf(Wire.i32);
    else if (id === Header.plainSize) pageSize = numberOf(Wire.i32);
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
  repetitionsSize = isV2 ? max(0, field(DataV2.repetitionsSize)) : 0;
  levelsSize = isV2 ? repetitionsSize + max(0, field(DataV2.definitionsSize)) : 0;
  if (!isSound() || body === 0 || kind === INDEX_KIND || (kind === DICTIONARY_KIND) !== isDictionary())
    return Status.declined;
  if (end > limit || levelsSize > min(size, pageSize) || pageSize > room) return Status.declined;
  memory.copy(to, start, levelsSize);
  if (isV2 && field(DataV2.isCompressed) === 0) codec = Packing.none;
  return unpack(codec, start + levelsSize, end, to + levelsSize, to + pageSize) ? end : Status.declined;
}

/** Starts a column on the entries of that page, which lies at `page`. Rarer encodings are rewritten in the room at `to`. */
export function startEntries(column: i32, page: i32, to: i32, room: i32): bool {
  const isV2 = body === Header.dataV2;
  if (!isV2 && hasOldLevels(column, field(Data.repetitions), field(Data.definitions))) return false;
  const encoding = isV2 ? field(DataV2.encoding) : field(Data.encoding);
  // The levels of the older kind of page have no sizes here.
  const first = isV2 ? repetitionsSize : -1;
  const second = isV2 ? levelsSize - repetitionsSize : -1;
  return (
    startPage(column, page, page + pageSize, entryCount(), encoding, first, second) && makePlain(column, to, room) === 0
  );
}

/** Goes on to the next of the pages that were read ahead, if it is there in whole and has ordinary entries. */
function turnPage(column: i32): bool {
  const page = load<i32>(column, Ahead.page);
  const from = load<i32>(column, Ahead.at);
  const end = unpackPage(
    from,
    load<i32>(column, Ahead.end),
    load<i32>(column, Ahead.codec),
    page,
    load<i32>(column, Ahead.pageRoom),
  );
  if (end < 0 || isDictionary() || entryCount() <= 0) return false;
  const isStarted = startEntries(
    column,
    page,
    load<i32>(column, Ahead.rewritten),
    load<i32>(column, Ahead.rewrittenRoom),
  );
  if (isStarted) store<i32>(column, end, Ahead.at);
  else store<i32>(column, 0, Column.leftInPage);
  return isStarted;
}

/** Like `decode`, but it asks only for pages that it cannot turn to itself. */
export function decodePages(column: i32, rows: i32, room: i32): i32 {
  let status = decode(column, rows, room);
  while (status === Status.needsPage && turnPage(column)) status = decode(column, rows, room);
  return status;
}
