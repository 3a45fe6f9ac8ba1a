import { Region, Window } from '../../kernels/assembly/keys/layout.js';
import { allocateToFill, type FixedLayout } from '../allocate.js';
import { type FixedArray, fixedVector, type FixedVector } from '../vector.js';
import { inWindows, KeySpace, MOST_EXPECTED, Part, slotsFor } from './key-space.js';
import { keepsKeys, MOST_DIRECT_BITS, type Packing, packingOf, packingWith, type Range } from './packing.js';

/** How a column lies in the window, and which fields hold it: a flag for null, and then one for each of `halves`. */
interface Column extends FixedLayout {
  /** Narrow integers are widened to 32 bits, and floats to doubles. */
  readonly Staged: FixedLayout['Class'];
  readonly step: number;
  readonly halves: number;
  readonly flag: number;
}

/** Keys have a slot each if that takes no more than this many, or this many times the slots of a hash table. */
const [FEW_SLOTS, DIRECT_EXCESS] = [1 << 16, 4];
/** After a window with few runs of equal keys, this many are not searched for them. */
const WINDOWS_WITHOUT_RUNS = 32;
const NO_RANGE: Range = [0n, -1n];

function columnsOf(layouts: readonly FixedLayout[]): Column[] {
  let fields = 0;
  return layouts.map(({ Class, width }) => {
    const Staged = Class === Float32Array ? Float64Array : width < 4 ? Int32Array : Class;
    const halves = width === 16 ? 2 : 1;
    fields += 1 + halves;
    return { Class, width, Staged, step: Math.max(width, Staged.BYTES_PER_ELEMENT), halves, flag: fields - 1 - halves };
  });
}

/**
 * Numbers rows of fixed-width columns, with kernels, and gives them back by id. Each column takes as many bits of a
 * key as the range of its values so far needs. Keys of few bits are looked up by position, and others by hash.
 */
export class WordTable {
  size = 0;
  readonly space = new KeySpace();
  private readonly columns: readonly Column[];
  private readonly areFlags: readonly boolean[];
  private packing!: Packing;
  /** Zero when they must be filled afresh. */
  private slots = 0;
  private expected = 0;
  private isDirect = false;
  private windowsUntilRuns = 0;

  constructor(layouts: readonly FixedLayout[]) {
    this.columns = columnsOf(layouts);
    this.areFlags = this.columns.flatMap(({ halves }) => (halves === 1 ? [true, false] : [true, false, false]));
    this.clear();
  }

  clear(): void {
    this.expected = Math.min(this.size, MOST_EXPECTED);
    this.size = this.slots = 0;
    this.packing = packingOf(this.areFlags.map(() => ({ base: 0n, bits: 0 })));
    this.space.clear();
  }

  /** The id of each row. Without `insert`, -1 for a key that is not there. */
  encode(vectors: readonly FixedVector[], length: number, insert: boolean): Int32Array {
    const ids = allocateToFill(Int32Array, length);
    for (let first = 0; first < length;) {
      const count = Math.min(length - first, windowRows(this.packing));
      const stage = (column: Column, i: number): boolean => this.stage(column, vectors[i], first, count);
      this.makeRoom(count);
      if (this.pack(this.packing, count, stage)) {
        ids.set(this.number(count, insert), first);
        first += count;
      } else this.widen(count, stage);
    }
    return ids;
  }

  private makeRoom(count: number): void {
    const { space, size, packing } = this;
    space.reserve(Part.entries, (size + count) * packing.stride);
    const hashed = slotsFor(Math.max(size + count, this.expected));
    if (this.slots > 0 && (this.isDirect || this.slots >= hashed)) return;
    const isDirect =
      packing.bits <= MOST_DIRECT_BITS && 1 << packing.bits <= Math.max(FEW_SLOTS, DIRECT_EXCESS * hashed);
    const slots = isDirect ? 1 << packing.bits : hashed;
    space.resetSlots(slots);
    [this.slots, this.isDirect] = [slots, isDirect];
    const [{ kernels }, entries] = [space, space.addressOf(Part.entries)];
    inWindows(0, size, (first, rows) =>
      isDirect
        ? kernels.placeDirectly(entries, first, rows)
        : kernels.placeWords(entries, first, rows, slots - 1, packing.stride),
    );
  }

  private staged({ Staged, step }: Column, count: number): FixedArray {
    return new Staged(this.space.bytes.buffer, Region.values, (count * step) / Staged.BYTES_PER_ELEMENT);
  }

  /** Puts some rows of a vector in the window, and tells whether they have nulls. */
  private stage(column: Column, { values, valid }: FixedVector, first: number, count: number): boolean {
    const { space } = this;
    this.staged(column, count).set(values.subarray(first * column.halves, (first + count) * column.halves) as never);
    if (column.Staged === Float64Array) space.kernels.normalizeDoubles(count);
    const flags = valid?.subarray(first, first + count);
    if (flags) space.bytes.set(flags, Region.valid);
    return flags !== undefined && (this.packing.fields[column.flag].bits > 0 || flags.includes(0));
  }

  /** The same for a column of the entries. */
  private stageEntries(
    { flag, step, halves }: Column,
    { fields, stride }: Packing,
    first: number,
    count: number,
  ): boolean {
    const { kernels } = this.space;
    const keys = this.space.addressOf(Part.entries) + first * stride;
    for (let half = 0; half < halves; half++) {
      const { at, base, shift, bits } = fields[flag + 1 + half];
      kernels.unpackField(Region.values + 8 * half, step, count, keys + at, stride, base, shift, bits);
    }
    const { at, shift, bits } = fields[flag];
    if (bits > 0) kernels.unpackNulls(count, keys + at, stride, shift);
    return bits > 0;
  }

  /** Makes the window's keys of the columns that `stage` brings. False if a value does not fit. */
  private pack({ fields, stride }: Packing, count: number, stage: (column: Column, i: number) => boolean): boolean {
    const { kernels, bytes } = this.space;
    bytes.fill(0, Region.keys, Region.keys + count * stride);
    return this.columns.every((column, i) => {
      const { flag, step, halves } = column;
      const hasNulls = stage(column, i);
      if (hasNulls && fields[flag].bits === 0) return false;
      if (hasNulls) kernels.packNulls(count, Region.keys + fields[flag].at, stride, fields[flag].shift);
      for (let half = 0; half < halves; half++) {
        const { at, base, shift, bits } = fields[flag + 1 + half];
        if (
          !kernels.packField(
            Region.values + 8 * half,
            step,
            hasNulls,
            count,
            Region.keys + at,
            stride,
            base,
            shift,
            bits,
          )
        )
          return false;
      }
      return true;
    });
  }

  private number(count: number, insert: boolean): Int32Array {
    const { space, size } = this;
    const [{ kernels }, { stride }, entries] = [space, this.packing, space.addressOf(Part.entries)];
    if (this.isDirect) {
      this.size = kernels.numberDirectly(count, entries, size, insert);
      return space.ids(count);
    }
    const seeksRuns = --this.windowsUntilRuns < 0;
    const runs = seeksRuns ? kernels.collapseRuns(count, stride) : count;
    if (seeksRuns && runs > 0.75 * count) this.windowsUntilRuns = WINDOWS_WITHOUT_RUNS;
    this.size = kernels.numberWords(runs, entries, stride, this.slots - 1, size, insert);
    if (runs < count) kernels.expandRuns(count);
    return space.ids(count);
  }

  /** Changes to a packing that also holds the rows that `stage` brings. */
  private widen(count: number, stage: (column: Column, i: number) => boolean): void {
    const { space, packing: before, size } = this;
    const ranges = this.columns.flatMap((column, i) => {
      const hasNulls = stage(column, i);
      const halves = Array.from({ length: column.halves }, (_, half): Range => {
        space.kernels.findRange(Region.values + 8 * half, column.step, hasNulls, count);
        const [least, greatest] = new BigInt64Array(space.bytes.buffer, Region.range, 2);
        return [least, greatest];
      });
      return [hasNulls ? ([0n, 1n] as const) : NO_RANGE, ...halves];
    });
    const after = packingWith(before, ranges, this.areFlags, size === 0);
    const staysTheSame = keepsKeys(before, after);
    if (!staysTheSame) this.recode(before, after);
    if (!staysTheSame || this.isDirect) this.slots = 0;
    this.packing = after;
  }

  /** In place, from the last entry, since keys never get shorter. */
  private recode(before: Packing, after: Packing): void {
    const { space } = this;
    space.reserve(Part.entries, this.size * after.stride);
    for (let end = this.size, count: number; end > 0; end -= count) {
      count = Math.min(end, windowRows(after));
      const first = end - count;
      this.pack(after, count, (column) => this.stageEntries(column, before, first, end - first));
      space.bytes.copyWithin(
        space.addressOf(Part.entries) + first * after.stride,
        Region.keys,
        Region.keys + count * after.stride,
      );
    }
  }

  /** The columns of the keys with ids `[start, end)`. */
  keys(start: number, end: number, isWanted: (column: number) => boolean): (FixedVector | undefined)[] {
    return this.columns.map((column, i) => {
      if (!isWanted(i)) return undefined;
      const values = allocateToFill(column.Class, (end - start) * column.halves);
      const valid = this.packing.fields[column.flag].bits > 0 ? allocateToFill(Uint8Array, end - start) : null;
      inWindows(start, end, (first, count) => {
        this.stageEntries(column, this.packing, first, count);
        values.set(this.staged(column, count) as never, (first - start) * column.halves);
        valid?.set(this.space.bytes.subarray(Region.valid, Region.valid + count), first - start);
      });
      return fixedVector(values, valid?.includes(0) ? valid : null, column.width);
    });
  }
}

const windowRows = ({ stride }: Packing): number => Math.min(Window.rows, Math.floor((8 * Window.words) / stride));
