// The literals of a zstd block, which are mostly in a Huffman code.
import { Zstd } from '../../kernels/assembly/decompress/layout.js';
import type { Span } from './copies.js';
import { expectSound } from './fields.js';
import { bitsAt, topOf } from './zstd-bits.js';
import { baseOf, firstBitsOf, readTable, stepBitsOf, symbolOf } from './zstd-tables.js';

const Kind = { raw: 0, repeated: 1, coded: 2, codedAsBefore: 3 };
const CODE_BITS = 11;

/** Two states take turns, until one of them runs out of bits. */
function readCodedWeights(block: Span, from: number, end: number): number[] {
  const [table, start] = readTable(block, from, end, { mostBits: 6, symbols: CODE_BITS + 1 });
  let position = topOf(block, start, end);
  const take = (count: number): number => bitsAt(block.view, (position -= count), count);
  let [state, other] = [table[take(firstBitsOf(table))], table[take(firstBitsOf(table))]];
  expectSound(position >= 8 * start);
  const weights: number[] = [];
  while (position >= 8 * start) {
    expectSound(weights.push(symbolOf(state)) < 255);
    [state, other] = [other, table[baseOf(state) + take(stepBitsOf(state))]];
  }
  return [...weights, symbolOf(state)];
}

/** For any eleven bits, the byte whose code they begin with, and above it the length of that code. */
function codesOf(stored: readonly number[]): Uint16Array {
  const sum = stored.reduce((total, weight) => total + ((1 << weight) >> 1), 0);
  const longest = 32 - Math.clz32(sum);
  // The last byte's weight is not stored: it fills the sum up to a power of two.
  const rest = (1 << longest) - sum;
  expectSound(sum > 0 && longest <= CODE_BITS && (rest & (rest - 1)) === 0);
  const weights = [...stored, 32 - Math.clz32(rest)];
  const codes = new Uint16Array(1 << CODE_BITS);
  for (let weight = 1, at = 0; weight <= longest; weight++) {
    const length = longest + 1 - weight;
    for (let byte = -1; (byte = weights.indexOf(weight, byte + 1)) >= 0;)
      codes.fill((length << 8) | byte, at, (at += 1 << (CODE_BITS - length)));
  }
  return codes;
}

/** The codes that are described at `from`, and the end of their description. */
function readCodes(block: Span, from: number, end: number): [Uint16Array, number] {
  const header = block.bytes[from++];
  const plainCount = header - 127;
  const last = from + (plainCount > 0 ? (plainCount + 1) >> 1 : header);
  expectSound(last <= end);
  const weights =
    plainCount > 0
      ? Array.from({ length: plainCount }, (_, i) => bitsAt(block.view, 8 * from + 4 * (i ^ 1), 4))
      : readCodedWeights(block, from, last);
  return [codesOf(weights), last];
}

/** The stream must end with the last byte of `output`. */
function decodeStream(block: Span, from: number, end: number, codes: Uint16Array, output: Uint8Array): void {
  const { view } = block;
  const bottom = 8 * from;
  let position = topOf(block, from, end);
  let to = 0;
  for (const count = output.length; to < count && position > bottom; to++) {
    const code = codes[bitsAt(view, position - CODE_BITS, CODE_BITS)];
    output[to] = code;
    position -= code >> 8;
  }
  expectSound(to === output.length && position === bottom);
}

/** Four streams each hold a quarter of the bytes, after the sizes of the first three. */
function decodeStreams(block: Span, from: number, end: number, codes: Uint16Array, output: Uint8Array): void {
  const quarter = (output.length + 3) >> 2;
  expectSound(3 * quarter <= output.length);
  for (let i = 0, start = from + 6; i < 4; i++) {
    const last = i < 3 ? start + block.view.getUint16(from + 2 * i, true) : end;
    expectSound(last <= end);
    decodeStream(block, start, last, codes, output.subarray(i * quarter, (i + 1) * quarter));
    start = last;
  }
}

/** Reads the literals of one frame's blocks. A block may use the codes of an earlier one. */
export class LiteralReader {
  private codes?: Uint16Array;

  /** The literals whose section begins at `from`, and the end of that section. */
  read(block: Span, from: number, end: number): [Uint8Array, number] {
    const header = 8 * from;
    const field = (at: number, size: number): number => bitsAt(block.view, header + at, size);
    const [kind, form] = [field(0, 2), field(2, 2)];
    const isCoded = kind >= Kind.coded;
    const [countAt, countBits] = isCoded ? [4, [10, 10, 14, 18][form]] : form & 1 ? [4, 8 + 4 * form] : [3, 5];
    const count = field(countAt, countBits);
    let start = from + ((countAt + (isCoded ? 2 : 1) * countBits) >> 3);
    const last = start + (isCoded ? field(countAt + countBits, countBits) : kind === Kind.raw ? count : 1);
    expectSound(last <= end && count <= Zstd.blockBytes);
    if (kind === Kind.raw) return [block.bytes.subarray(start, last), last];
    const literals = new Uint8Array(count);
    if (kind === Kind.repeated) return [literals.fill(block.bytes[start]), last];
    if (kind === Kind.coded) [this.codes, start] = readCodes(block, start, last);
    expectSound(this.codes !== undefined);
    (form === 0 ? decodeStream : decodeStreams)(block, start, last, this.codes as Uint16Array, literals);
    return [literals, last];
  }
}
