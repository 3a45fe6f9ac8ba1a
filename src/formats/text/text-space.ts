import code from 'kernel:text-write';
import { Memory } from '../../kernels/assembly/memory.js';
import { Mark, Most, Region } from '../../kernels/assembly/text-write/layout.js';
import { KernelModule, regionSize, type Workspace } from '../../kernels/workspace.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { FixedArray } from '../../vector/vector.js';
import type { Quoting } from './forms.js';

/** src/kernels/assembly/text-write describes each. Their arguments are addresses and counts. */
type Kernels = Record<
  'bounds' | 'rebase' | 'records' | 'lists' | 'scalars' | 'seconds' | 'strings',
  (...numbers: number[]) => number
>;

const TEXT_WRITE = new KernelModule<Kernels>(code);
const [DICTIONARY_BYTES, WINDOW_BYTES] = [12 << 20, 19 << 20];
/** A kernel may write this far past the limit that it is given. */
const SLACK = 2 * Memory.margin;

export class NoRoom extends Error {}

/** A region that is filled from its start, and emptied all at once. */
export class Arena {
  readonly limit: number;
  at: number;

  constructor(
    private readonly start: number,
    size: number,
  ) {
    this.at = start;
    this.limit = start + size - SLACK;
  }

  get used(): number {
    return this.at - this.start;
  }

  /** The address of that many bytes, at a multiple of sixteen. */
  take(size: number): number {
    const address = (this.at + 15) & ~15;
    if (address + size > this.limit) throw new NoRoom();
    this.at = address + size;
    return address;
  }

  clear(): void {
    this.at = this.start;
  }
}

/** The memory in which text is written: for the rows at hand, and for dictionaries, which outlast them. */
export class TextSpace {
  readonly kernels: Kernels;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly window: Arena;
  readonly dictionaries: Arena;

  private constructor(private readonly workspace: Workspace<Kernels>) {
    ({ kernels: this.kernels, bytes: this.bytes, words: this.words } = workspace);
    workspace.reserve(Region.end - Memory.firstFree);
    this.window = new Arena(workspace.reserve(WINDOW_BYTES), WINDOW_BYTES);
    this.dictionaries = new Arena(workspace.reserve(DICTIONARY_BYTES), DICTIONARY_BYTES);
  }

  /** `undefined` where kernels cannot run. */
  static open(quoting: Quoting): TextSpace | undefined {
    const sizes = [Region.end - Memory.firstFree, WINDOW_BYTES, DICTIONARY_BYTES];
    const workspace = TEXT_WRITE.borrow(sizes.reduce((sum, size) => sum + regionSize(size), 0));
    const space = workspace && new TextSpace(workspace);
    space?.learn(quoting);
    return space;
  }

  private learn({ quote, quotesAll, empty, quoted, doubtful, escapes, oddFirst, oddLast }: Quoting): void {
    const { bytes, words } = this;
    const codesOf = (characters: Iterable<string>): number[] => Array.from(characters, (each) => each.charCodeAt(0));
    bytes.fill(0, Region.special, Region.end);
    for (const byte of codesOf(quoted + doubtful)) bytes[Region.special + (byte & 15)] |= 1 << (byte >> 4);
    for (const byte of codesOf(quoted)) bytes[Region.marks + byte] |= Mark.quoted;
    for (const byte of codesOf(oddFirst)) bytes[Region.marks + byte] |= Mark.oddFirst;
    for (const byte of codesOf(oddLast)) bytes[Region.marks + byte] |= Mark.oddLast;
    for (const [character, escape] of escapes) {
      const byte = character.charCodeAt(0);
      bytes[Region.escaped + (byte & 15)] |= 1 << (byte >> 4);
      bytes.set(encodeUtf8(escape), Region.escapes + 8 * byte);
      bytes[Region.escapes + 8 * byte + Most.escapeBytes] = escape.length;
    }
    bytes.set(empty.subarray(0, Most.emptyBytes), Region.empty);
    words[Region.emptyLength >> 2] = empty.length > Most.emptyBytes ? -1 : empty.length;
    bytes[Region.quote] = quote.charCodeAt(0);
    bytes[Region.quotesAll] = Number(quotesAll);
  }

  /** The address of a copy in the window, which a zero follows. No array has the address zero. */
  copy(array: FixedArray | null): number {
    if (!array) return 0;
    // A copy from shared memory goes byte by byte, unless both sides are aligned alike.
    const address = this.window.take(array.byteLength + 16) + (array.byteOffset & 7);
    const source =
      array instanceof Uint8Array ? array : new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    this.bytes.set(source, address);
    this.bytes[address + array.byteLength] = 0;
    return address;
  }

  close(): void {
    this.workspace.giveBack();
  }
}
