// Decodes one leaf of all the row groups of a bundle.
import { groupCount, readCount } from './bundle.js';
import { decode, startBatch } from './column.js';
import { Aside, Bundle, Column, Count, Form, Piece, Region, Status } from './layout.js';
import { entryCount, isDictionary, pageSize, startEntries, unpackPage } from './pages.js';
import { layOutStrings, setDictionary } from './values.js';

function takeDictionary(): bool {
  const count = entryCount();
  if (load<i32>(Aside.column, Column.dictionaryLength) > 0 || count < 0 || count > pageSize) return false;
  if (pageSize + 8 * count + 4 > Bundle.pageBytes) return false;
  return setDictionary(Aside.column, Aside.page, Aside.page + pageSize, count, Aside.dictionary);
}

function takeEntries(rows: i32, room: i32): bool {
  if (entryCount() <= 0) return entryCount() === 0;
  if (!startEntries(Aside.column, Aside.page, Aside.rewritten, Bundle.pageBytes)) return false;
  return decode(Aside.column, rows, room) !== Status.declined && load<i32>(Aside.column, Column.leftInPage) === 0;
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
      from = unpackPage(from, end, load<i32>(piece, Piece.codec), Aside.page, Bundle.pageBytes);
      if (from < 0 || !(isDictionary() ? takeDictionary() : takeEntries(rows, room))) return false;
    }
    if (load<i32>(Count.rows) !== rows || load<u8>(first, Region.repetitions) !== 0) return false;
    // The next dictionary takes the place of this one.
    if (load<i32>(Aside.column, Column.form) === Form.strings) layOutStrings(Aside.column);
  }
  return true;
}
