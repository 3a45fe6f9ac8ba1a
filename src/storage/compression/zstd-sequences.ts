// The sequences of a zstd block. Each is a run of literals, and then a match with a distance and a length.
import { copyMatch, copyRun, type Span } from './copies.js';
import { expectSound } from './fields.js';
import { bitsAt, topOf } from './zstd-bits.js';
import { baseOf, firstBitsOf, readTable, stepBitsOf, symbolOf, type Table, tableOf } from './zstd-tables.js';

const Mode = { usual: 0, one: 1, described: 2, asBefore: 3 };

/** How one of the three numbers of a sequence is coded: as the value of a symbol, plus some extra bits. */
interface Alphabet {
  readonly symbols: number;
  readonly mostBits: number;
  readonly values: Int32Array;
  readonly extraBits: Uint8Array;
  readonly usual: Table;
}

/** The RFC's lists take a digit of base 36 for each symbol, and a dash for a count of -1. */
function alphabetOf(least: number, mostBits: number, extraBitDigits: string, usualCounts: string): Alphabet {
  const extraBits = Uint8Array.from(extraBitDigits, (digit) => parseInt(digit, 36));
  const values = new Int32Array(extraBits.length).fill(least);
  for (let i = 1; i < values.length; i++) values[i] = values[i - 1] + 2 ** extraBits[i - 1];
  const usual = tableOf(Array.from(usualCounts, (digit) => (digit === '-' ? -1 : Number(digit))));
  return { symbols: values.length, mostBits, values, extraBits, usual };
}

let alphabets: readonly Alphabet[] | undefined;

/** Those of runs, distances and lengths, which is the order of their tables in a block. */
const allAlphabets = (): readonly Alphabet[] =>
  (alphabets ??= [
    alphabetOf(0, 9, `${'0'.repeat(16)}1111223346789abcdefg`, '43222222222221112222222223211111----'),
    alphabetOf(1, 8, '0123456789abcdefghijklmnopqrstu', `111111222${'1'.repeat(15)}-----`),
    alphabetOf(3, 9, `${'0'.repeat(32)}11112233445789abcdefg`, `143222222${'1'.repeat(37)}-------`),
  ]);

/** The number of sequences takes one to three bytes. It gives that number and their end. */
function readCount({ bytes, view }: Span, from: number): [number, number] {
  if (bytes[from] < 128) return [bytes[from], from + 1];
  if (bytes[from] < 255) return [view.getUint16(from) - 0x8000, from + 2];
  return [view.getUint16(from + 1, true) + 0x7f00, from + 3];
}

/** Carries out the sequences of one frame's blocks. A block may use the tables and distances of an earlier one. */
export class SequenceReader {
  private readonly tables: Table[] = [];
  /** The latest three distances. */
  private readonly recent = Int32Array.of(1, 4, 8);
  /** How many literals of the block have been copied. */
  private taken = 0;

  constructor(private readonly output: Span) {}

  /** Builds a block from its literals and the section in `[from, end)`, and gives the end of its output. */
  read(block: Span, from: number, end: number, literals: Span, to: number, limit: number): number {
    const [count, start] = readCount(block, from);
    this.taken = 0;
    if (count > 0) to = this.carryOut(block, this.chooseTables(block, start, end), end, count, literals, to);
    else expectSound(start === end);
    const rest = literals.bytes.length - this.taken;
    expectSound(to + rest <= limit);
    copyRun(literals, this.taken, this.output, to, rest);
    return to + rest;
  }

  private chooseTables(block: Span, from: number, end: number): number {
    const modes = block.bytes[from++];
    expectSound((modes & 3) === 0);
    allAlphabets().forEach((alphabet, i) => {
      const mode = (modes >> (6 - 2 * i)) & 3;
      if (mode === Mode.usual) this.tables[i] = alphabet.usual;
      else if (mode === Mode.one) this.tables[i] = Int32Array.of(block.bytes[from++]);
      else if (mode === Mode.described) [this.tables[i], from] = readTable(block, from, end, alphabet);
      expectSound(i in this.tables && symbolOf(this.tables[i][0]) < alphabet.symbols);
    });
    return from;
  }

  /** Codes from 1 to 3 choose a recent distance, and after an empty run each means the next one. */
  private distanceOf(code: number, run: number): number {
    const { recent } = this;
    const place = code > 3 ? 3 : run === 0 ? code : code - 1;
    if (place === 0) return recent[0];
    const distance = code > 3 ? code - 3 : place === 3 ? recent[0] - 1 : recent[place];
    if (place > 1) recent[2] = recent[1];
    recent[1] = recent[0];
    return (recent[0] = distance);
  }

  private carryOut(block: Span, from: number, end: number, count: number, literals: Span, to: number): number {
    const { view } = block;
    const { output } = this;
    const [runs, distances, lengths] = allAlphabets();
    const [runTable, distanceTable, lengthTable] = this.tables;
    const [literalCount, room] = [literals.bytes.length, output.bytes.length];
    let position = topOf(block, from, end);
    let bits = firstBitsOf(runTable);
    let runState = runTable[bitsAt(view, (position -= bits), bits)];
    let distanceState = distanceTable[bitsAt(view, (position -= bits = firstBitsOf(distanceTable)), bits)];
    let lengthState = lengthTable[bitsAt(view, (position -= bits = firstBitsOf(lengthTable)), bits)];
    let taken = 0;
    for (;;) {
      position -= bits = distances.extraBits[symbolOf(distanceState)];
      let code = distances.values[symbolOf(distanceState)] + bitsAt(view, position, Math.min(bits, 24));
      if (bits > 24) code += bitsAt(view, position + 24, bits - 24) << 24;
      position -= bits = lengths.extraBits[symbolOf(lengthState)];
      const length = lengths.values[symbolOf(lengthState)] + bitsAt(view, position, bits);
      position -= bits = runs.extraBits[symbolOf(runState)];
      const run = runs.values[symbolOf(runState)] + bitsAt(view, position, bits);
      const distance = this.distanceOf(code, run);
      const match = to + run;
      expectSound(position >= 8 * from && taken + run <= literalCount);
      expectSound(match + length <= room && distance > 0 && distance <= match);
      copyRun(literals, taken, output, to, run);
      copyMatch(output, match, distance, length);
      taken += run;
      to = match + length;
      if (--count === 0) break;
      position -= bits = stepBitsOf(runState);
      runState = runTable[baseOf(runState) + bitsAt(view, position, bits)];
      position -= bits = stepBitsOf(lengthState);
      lengthState = lengthTable[baseOf(lengthState) + bitsAt(view, position, bits)];
      position -= bits = stepBitsOf(distanceState);
      distanceState = distanceTable[baseOf(distanceState) + bitsAt(view, position, bits)];
    }
    expectSound(position === 8 * from);
    this.taken = taken;
    return to;
  }
}
