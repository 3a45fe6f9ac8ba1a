// Tables for finite state entropy, as RFC 8878 defines them.
import type { Span } from './copies.js';
import { expectSound } from './fields.js';
import { bitsAt } from './zstd-bits.js';

/** A state is one word: the number of the next state is its base plus the value of some more bits. */
export type Table = Int32Array;

export const symbolOf = (state: number): number => state & 255;
export const stepBitsOf = (state: number): number => (state >> 8) & 255;
export const baseOf = (state: number): number => state >> 16;

/** How many bits choose the first state. */
export const firstBitsOf = (table: Table): number => 31 - Math.clz32(table.length);

/** `counts` says how many states each symbol has. With -1 it has one, at the end of the table. */
export function tableOf(counts: readonly number[]): Table {
  const numbers = counts.map(Math.abs);
  const size = numbers.reduce((sum, count) => sum + count);
  const table = new Int32Array(size);
  let spread = size;
  counts.forEach((count, symbol) => count < 0 && (table[--spread] = symbol));
  const stride = (size >> 1) + (size >> 3) + 3;
  let place = -stride;
  counts.forEach((count, symbol) => {
    for (let left = count; left > 0; left--) {
      do place = (place + stride) & (size - 1);
      while (place >= spread);
      table[place] = symbol;
    }
  });
  for (let i = 0; i < size; i++) {
    const number = numbers[table[i]]++;
    const stepBits = Math.clz32(number) - Math.clz32(size);
    table[i] |= (stepBits << 8) | (((number << stepBits) - size) << 16);
  }
  return table;
}

/** The table that is described at `from`, and the end of its description. */
export function readTable(
  { view }: Span,
  from: number,
  end: number,
  limits: { readonly mostBits: number; readonly symbols: number },
): [Table, number] {
  const bits = bitsAt(view, 8 * from, 4) + 5;
  expectSound(bits <= limits.mostBits);
  const counts: number[] = [];
  let position = 8 * from + 4;
  for (let left = 1 << bits; left > 0;) {
    // A number up to `left + 1`, of which the smallest take one bit fewer.
    const width = 32 - Math.clz32(left + 1);
    const shortOnes = (1 << width) - left - 2;
    const [short, long] = [bitsAt(view, position, width - 1), bitsAt(view, position, width)];
    const count = (short < shortOnes || long === short ? short : long - shortOnes) - 1;
    position += short < shortOnes ? width - 1 : width;
    left -= Math.abs(count);
    counts.push(count);
    for (let zeros = count === 0 ? 3 : 0; zeros === 3 && counts.length <= limits.symbols; position += 2) {
      zeros = bitsAt(view, position, 2);
      for (let i = 0; i < zeros; i++) counts.push(0);
    }
    expectSound(counts.length <= limits.symbols && position <= 8 * end);
  }
  return [tableOf(counts), (position + 7) >> 3];
}
