// Tables for finite state entropy, as RFC 8878 defines them.
import { Unpacked } from './layout.js';
import { bitsFrom, lowBits } from './zstd-bits.js';

/** The fields of a state. */
export const enum State {
  /** What its symbol stands for, before the extra bits are added. */
  value = 0,
  extraBits = 4,
  /** The next state is `next` plus this many bits. */
  nextBits = 5,
  next = 6,
  size = 8,
}

/** A table's states follow the number of bits that choose the first. That is -1 until the table is made. */
export const enum Table {
  bits = 0,
  states = 8,
  size = Table.states + 512 * State.size,
}

const MOST_SYMBOLS = 64;

/** How many states each symbol has. With -1 it has one, at the end of the table. */
const COUNTS = i32(memory.data(2 * MOST_SYMBOLS, 2));
const NEXT_NUMBERS = i32(memory.data(2 * MOST_SYMBOLS, 2));
const VALUES = i32(memory.data(4 * MOST_SYMBOLS, 4));

/** Each symbol's values begin where those of the one before end. */
function fillValues(extraBits: i32, symbols: i32, least: i32): void {
  for (let symbol = 0, value = least; symbol < symbols; symbol++) {
    store<i32>(VALUES + (symbol << 2), value);
    const bits: i32 = load<u8>(extraBits + symbol);
    value += 1 << bits;
  }
}

// @inline
function setSymbol(state: i32, symbol: i32, extraBits: i32): void {
  store<i32>(state, load<i32>(VALUES + (symbol << 2)), State.value);
  store<u8>(state, load<u8>(extraBits + symbol), State.extraBits);
}

export function fillWithOne(table: i32, symbol: i32, extraBits: i32, least: i32): void {
  fillValues(extraBits, symbol + 1, least);
  store<i32>(table, 0, Table.bits);
  store<u64>(table, 0, Table.states);
  setSymbol(table + Table.states, symbol, extraBits);
}

/** `counts` must add up to `1 << bits`. */
export function fillTable(table: i32, bits: i32, counts: i32, symbols: i32, extraBits: i32, least: i32): void {
  const states = table + Table.states;
  const size = 1 << bits;
  let shared = size;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const count = i32(load<i16>(counts + (symbol << 1)));
    if (count < 0) store<i32>(states + --shared * State.size, symbol);
    store<i16>(NEXT_NUMBERS + (symbol << 1), abs(count));
  }
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol = 0, place = 0; symbol < symbols; symbol++) {
    for (let left = i32(load<i16>(counts + (symbol << 1))); left > 0; left--) {
      store<i32>(states + place * State.size, symbol);
      do place = (place + step) & (size - 1);
      while (place >= shared && shared > 0);
    }
  }
  fillValues(extraBits, symbols, least);
  for (let state = states; state < states + size * State.size; state += State.size) {
    const symbol = load<i32>(state);
    const number = i32(load<i16>(NEXT_NUMBERS + (symbol << 1)));
    const nextBits = bits - 31 + clz(number);
    store<i16>(NEXT_NUMBERS + (symbol << 1), number + 1);
    setSymbol(state, symbol, extraBits);
    store<u8>(state, nextBits, State.nextBits);
    store<u16>(state, (number << nextBits) - size, State.next);
  }
  store<i32>(table, bits, Table.bits);
}

/** Makes the table that is described at `from`, and gives the end of the description. */
export function readTable(table: i32, from: i32, end: i32, mostBits: i32, most: i32, extraBits: i32, least: i32): i32 {
  const bits = (i32(load<u8>(from)) & 15) + 5;
  if (bits > mostBits) return Unpacked.declined;
  const last = min(end - from, 1 << 10) << 3;
  let position = 4;
  let symbols = 0;
  memory.fill(COUNTS, 0, 2 * MOST_SYMBOLS);
  for (let left = 1 << bits; left > 0;) {
    if (symbols >= most || position > last) return Unpacked.declined;
    // A number up to `left + 1`, of which the smallest take one bit fewer.
    const width = 32 - clz(left + 1);
    const short = (1 << width) - left - 2;
    const ahead = bitsFrom(from, position);
    let number = lowBits(ahead, width - 1);
    position += width - i32(number < short);
    if (number >= short && lowBits(ahead, width) !== number) number = lowBits(ahead, width) - short;
    store<i16>(COUNTS + (symbols++ << 1), number - 1);
    left -= abs(number - 1);
    for (let zeros = number === 1 ? 3 : 0; zeros === 3 && symbols < most; position += 2) {
      zeros = lowBits(bitsFrom(from, position), 2);
      symbols += zeros;
    }
  }
  if (position > last) return Unpacked.declined;
  fillTable(table, bits, COUNTS, symbols, extraBits, least);
  return from + ((position + 7) >> 3);
}

// @inline
export function stateAt(table: i32, number: i32): i32 {
  return table + Table.states + number * State.size;
}

/** The state that follows another, given the bits that it takes as the lowest of `bits`. */
// @inline
export function nextState(table: i32, state: i32, bits: u64): i32 {
  return stateAt(table, i32(load<u16>(state, State.next)) + lowBits(bits, load<u8>(state, State.nextBits)));
}
