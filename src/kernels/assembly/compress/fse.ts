// Finite state entropy (RFC 8878, 4.1). A table shares out its states among up to 64 symbols, by how often each occurs.
import { beginBits, endBits, flushBits, highestBit, putBits } from './bits.js';

const SYMBOLS = 64;
const LEAST_LOG = 5;

/** Where the parts of a table lie. The first four have a word for each symbol. */
const enum Table {
  counts = 0,
  shares = 256,
  /** Added to a state, it leaves in the upper half how many bits the symbol takes. */
  widths = 512,
  /** Added to what is left of the state, it gives a place among the states. */
  places = 768,
  states = 1024,
  log = 2048,
  size = 2052,
}

const TABLES = memory.data(3 * Table.size, 4);
const SYMBOL_OF_STATE = memory.data(512);

/** One of three, with nothing counted. */
export function emptyTable(index: i32): i32 {
  const table = i32(TABLES) + index * Table.size;
  memory.fill(table, 0, 4 * SYMBOLS);
  return table;
}

// @inline
export function countSymbol(table: i32, symbol: i32): void {
  store<i32>(table + (symbol << 2), load<i32>(table + (symbol << 2), Table.counts) + 1, Table.counts);
}

// @inline
function shareOf(table: i32, symbol: i32): i32 {
  return load<i32>(table + (symbol << 2), Table.shares);
}

function shareOut(table: i32, total: i32, log: i32): void {
  let left = 1 << log;
  for (let at = table; at < table + 4 * SYMBOLS; at += 4) {
    const count = load<i32>(at, Table.counts);
    const share = count === 0 ? 0 : max(1, ((count << log) + (total >> 1)) / total);
    store<i32>(at, share, Table.shares);
    left -= share;
  }
  // The largest shares make up for the rounding, which costs them least.
  while (left !== 0) {
    let largest = 0;
    for (let symbol = 1; symbol < SYMBOLS; symbol++)
      if (shareOf(table, symbol) > shareOf(table, largest)) largest = symbol;
    const change = max(left, -1 - (shareOf(table, largest) >> 3));
    store<i32>(table + (largest << 2), shareOf(table, largest) + change, Table.shares);
    left -= change;
  }
}

function layOutStates(table: i32, log: i32): void {
  const size = 1 << log;
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol = 0, state = 0, taken = 0; symbol < SYMBOLS; symbol++) {
    const share = shareOf(table, symbol);
    for (let i = 0; i < share; i++, state = (state + step) & (size - 1)) store<u8>(SYMBOL_OF_STATE + state, symbol);
    const width = log - highestBit(share | 1);
    store<i32>(table + (symbol << 2), (width << 16) - (share << width), Table.widths);
    store<i32>(table + (symbol << 2), (taken += share), Table.places);
  }
  for (let state = size - 1; state >= 0; state--) {
    const at = table + (i32(load<u8>(SYMBOL_OF_STATE + state)) << 2);
    const place = load<i32>(at, Table.places) - 1;
    store<i32>(at, place, Table.places);
    store<u16>(table + (place << 1), size + state, Table.states);
  }
  for (let at = table; at < table + 4 * SYMBOLS; at += 4)
    store<i32>(at, load<i32>(at, Table.places) - load<i32>(at, Table.shares), Table.places);
}

/** Makes the table from its counts, which add up to `total`. False if they are of one symbol, which takes no bits. */
export function buildTable(table: i32, total: i32, mostLog: i32): bool {
  let used = 0;
  for (let at = table; at < table + 4 * SYMBOLS; at += 4) used += i32(load<i32>(at, Table.counts) > 0);
  const log = used === 1 ? 0 : min(mostLog, max(max(LEAST_LOG, highestBit(used) + 2), highestBit(total) - 1));
  store<i32>(table, log, Table.log);
  shareOut(table, total, log);
  layOutStates(table, log);
  return used > 1;
}

/** Writes the shares, each in as few bits as could hold what is left. */
export function describeTable(table: i32, out: i32): i32 {
  const log = load<i32>(table, Table.log);
  beginBits(out);
  putBits(log - LEAST_LOG, 4);
  for (let symbol = 0, left = 1 << log; left > 0;) {
    const share = shareOf(table, symbol++);
    const width = highestBit(left + 1);
    const short = (2 << width) - 2 - left;
    const value = share + 1;
    putBits(value >= 1 << width ? value + short : value, width + i32(value >= short));
    left -= share;
    if (share === 0) {
      let zeros = 0;
      for (; shareOf(table, symbol) === 0; symbol++) zeros++;
      for (; zeros >= 0; zeros -= 3) {
        putBits(min(zeros, 3), 2);
        flushBits();
      }
    }
    flushBits();
  }
  return endBits();
}

// Symbols are put last first.

// @inline
function stateAt(table: i32, symbol: i32, rest: i32): i32 {
  return load<u16>(table + ((load<i32>(table + (symbol << 2), Table.places) + rest) << 1), Table.states);
}

/** Of the symbol's states, the one after which a reader asks for most bits, and so is sure to notice the end. */
export function firstState(table: i32, symbol: i32): i32 {
  return stateAt(table, symbol, shareOf(table, symbol));
}

// @inline
export function putSymbol(table: i32, state: i32, symbol: i32): i32 {
  const width = (state + load<i32>(table + (symbol << 2), Table.widths)) >> 16;
  putBits(state, width);
  return stateAt(table, symbol, state >> width);
}

export function putState(table: i32, state: i32): void {
  putBits(state, load<i32>(table, Table.log));
}
