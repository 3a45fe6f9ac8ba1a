// Finds records and the ends of their cells, 64 bytes at a time.
import { Byte } from '../../../values/byte.js';
import {
  carriageReturn,
  comment,
  escape,
  lineFeed,
  mostBytes,
  mostCells,
  multiLine,
  quote,
  readsDoubledQuotes,
  separator,
  trimsStart,
} from './dialect.js';
import { Mark, Most, Region, Sign } from './layout.js';
import { before, leadsOf, maskOf, matches, spans } from './masks.js';

/** Notes the address of each bit from `place` on. It writes four at a time, and so a few too many. */
// @inline
function noteEnds(place: i32, block: i32, ends: u64): void {
  while (ends !== 0) {
    store<i32>(place, block + i32(ctz(ends)));
    ends &= ends - 1;
    store<i32>(place, block + i32(ctz(ends)), 4);
    ends &= ends - 1;
    store<i32>(place, block + i32(ctz(ends)), 8);
    ends &= ends - 1;
    store<i32>(place, block + i32(ctz(ends)), 12);
    ends &= ends - 1;
    place += 16;
  }
}

function isBlank(at: i32, end: i32): bool {
  while (at < end && i32(load<u8>(at)) <= Byte.space) at++;
  return at >= end;
}

// @inline
function addRecord(first: i32, width: i32, signs: i32): void {
  const count = load<i32>(Region.recordCount);
  store<i32>(count << 3, first, Region.records);
  store<i32>(count << 3, width, Region.records + 4);
  store<i32>(Region.recordCount, count + 1);
  store<i32>(Region.endCount, ((first - Region.ends) >> 2) + width);
  store<i32>(Region.narrowest, min(load<i32>(Region.narrowest), width));
  store<i32>(Region.widest, max(load<i32>(Region.widest), width));
  store<i32>(Region.signs, load<i32>(Region.signs) | signs);
}

// @inline
function signsIn(stretch: u64, escapedQuotes: u64, escapedEscapes: u64, unescaped: u64): i32 {
  return (
    select(Sign.escapedQuote, 0, (escapedQuotes & stretch) !== 0) |
    select(Sign.escapedEscape, 0, (escapedEscapes & stretch) !== 0) |
    select(Sign.lacksEscape, 0, (unescaped & stretch) !== 0)
  );
}

/**
 * Adds the records that begin in `[start, limit)` and have their line break before `end`, until there are `most`, and
 * returns where the next begins. It stops at a comment, at a record with a bad quote or fewer than `leastCells`, and at
 * one whose signs number a bit that is set in `refused`.
 */
export function findRecords(start: i32, end: i32, limit: i32, most: i32, leastCells: i32, refused: i32): i32 {
  const separators = i8x16.splat(separator as i8);
  const quoteMarks = i8x16.splat(quote as i8);
  const escapeMarks = i8x16.splat(escape as i8);
  const feeds = i8x16.splat(lineFeed as i8);
  const returns = i8x16.splat(carriageReturn as i8);
  let place = Region.ends + (load<i32>(Region.endCount) << 2) + 4;
  store<i32>(place - 4, start - 1);
  store<i32>(Region.isCut, 0);
  if (start >= limit || load<i32>(Region.recordCount) >= most || i32(load<u8>(start)) === comment) return start;
  let first = place;
  let signs = 0;
  // What the last byte of a block means for the first of the next.
  let isQuoted: u64 = 0;
  let isCellStart: u64 = 1;
  let isAfterQuote: u64 = 0;
  let isEscaped: u64 = 0;
  for (let block = start; block < end; block += 64) {
    if (place >= Region.ends + 4 * Most.ends) return start;
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    let breaks = maskOf(
      v128.or(i8x16.eq(a, feeds), i8x16.eq(a, returns)),
      v128.or(i8x16.eq(b, feeds), i8x16.eq(b, returns)),
      v128.or(i8x16.eq(c, feeds), i8x16.eq(c, returns)),
      v128.or(i8x16.eq(d, feeds), i8x16.eq(d, returns)),
    );
    let ends = matches(a, b, c, d, separators) | breaks;
    let quotes = matches(a, b, c, d, quoteMarks);
    let faults: u64 = 0;
    let escapedQuotes: u64 = 0;
    let escapedEscapes: u64 = 0;
    let unescaped: u64 = 0;
    if ((quotes | isQuoted | isAfterQuote) !== 0 && quote !== Mark.none) {
      const hasEscapes = v128.any_true(
        v128.or(
          v128.or(i8x16.eq(a, escapeMarks), i8x16.eq(b, escapeMarks)),
          v128.or(i8x16.eq(c, escapeMarks), i8x16.eq(d, escapeMarks)),
        ),
      );
      if ((i32(hasEscapes) | i32(isEscaped)) !== 0 && escape !== Mark.none) {
        const escapes = matches(a, b, c, d, escapeMarks);
        const leads = leadsOf(escapes & ~isEscaped);
        const escaped = (leads << 1) | isEscaped;
        isEscaped = leads >> 63;
        escapedQuotes = escaped & quotes;
        escapedEscapes = escaped & escapes;
        unescaped = escaped & ~(quotes | escapes);
        quotes &= ~escaped;
      }
      // Quoted bytes take in the quote that opens, and not the one that closes.
      let quoted: u64;
      let afterQuotes: u64;
      while (true) {
        quoted = spans(quotes) ^ isQuoted;
        afterQuotes = ((quotes & ~quoted) << 1) | isAfterQuote;
        faults = quotes & quoted & ~((ends << 1) | isCellStart | afterQuotes);
        if (faults === 0 || trimsStart) break;
        // The quotes of a cell that does not begin with one are text.
        const earlier = before(faults);
        quotes &= earlier | ~before(ends & ~earlier);
      }
      faults |= afterQuotes & ~(ends | select<u64>(quotes, 0, readsDoubledQuotes));
      if (!multiLine) faults |= breaks & quoted;
      escapedQuotes &= quoted;
      escapedEscapes &= quoted;
      unescaped = (unescaped | afterQuotes) & quoted;
      ends &= ~quoted;
      breaks &= ~quoted;
      isQuoted = u64(i64(quoted) >> 63);
      isAfterQuote = (quotes & ~quoted) >> 63;
    } else {
      isEscaped = 0;
    }
    isCellStart = ends >> 63;
    if (end - block < 64) {
      const text = (u64(1) << u64(end - block)) - 1;
      breaks &= text;
      faults &= text;
    }
    noteEnds(place, block, ends);
    let rest: u64 = -1;
    for (breaks &= before(faults); breaks !== 0; breaks &= breaks - 1) {
      const at = block + i32(ctz(breaks));
      const line = breaks ^ (breaks - 1);
      const next = place + (i32(popcnt(ends & line)) << 2);
      const width = (next - first) >> 2;
      signs |= signsIn(line & rest, escapedQuotes, escapedEscapes, unescaped);
      if (width > 1 || !isBlank(start, at)) {
        if (width < leastCells || width > mostCells || at - start > mostBytes || (refused >> signs) & 1) return start;
        addRecord(first, width, signs);
      }
      // The second byte of a pair is then met as an empty line.
      start = at + 1 + i32(load<u16>(at) === Byte.carriageReturn + (Byte.lineFeed << 8) && lineFeed !== carriageReturn);
      if (start >= limit || load<i32>(Region.recordCount) >= most || i32(load<u8>(start)) === comment) return start;
      first = next;
      signs = 0;
      rest = ~line;
    }
    if (faults !== 0) return start;
    signs |= signsIn(rest, escapedQuotes, escapedEscapes, unescaped);
    place += i32(popcnt(ends)) << 2;
  }
  store<i32>(Region.isCut, 1);
  return start;
}
