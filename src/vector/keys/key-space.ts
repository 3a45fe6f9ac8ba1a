import code from 'kernel:keys';
import { Region, Window } from '../../kernels/assembly/keys/layout.js';
import { KernelModule, regionSize, type Workspace } from '../../kernels/workspace.js';

/** The address of a field's word in the first key, the bytes from key to key, and how the field is coded. */
type FieldAt = [key: number, stride: number, base: bigint, shift: number, bits: number];
type Flag = boolean;

interface Kernels {
  numberDirectly(count: number, entries: number, size: number, inserts: Flag): number;
  numberWords(count: number, entries: number, stride: number, mask: number, size: number, inserts: Flag): number;
  numberText(count: number, entries: number, text: number, mask: number, size: number, inserts: Flag): number;
  placeDirectly(entries: number, first: number, count: number): void;
  placeWords(entries: number, first: number, count: number, mask: number, stride: number): void;
  placeText(entries: number, first: number, count: number, mask: number): void;
  packField(from: number, step: number, hasNulls: Flag, count: number, ...field: FieldAt): number;
  unpackField(to: number, step: number, count: number, ...field: FieldAt): void;
  packNulls(count: number, key: number, stride: number, shift: number): void;
  unpackNulls(count: number, key: number, stride: number, shift: number): void;
  findRange(from: number, step: number, hasNulls: Flag, count: number): void;
  normalizeDoubles(count: number): void;
  collapseRuns(count: number, stride: number): number;
  expandRuns(count: number): void;
  describeText(base: number, offsets: number, valid: number, count: number, isChosen: Flag): void;
  measureText(entries: number, count: number, size: number): number;
  copyText(entries: number, text: number, count: number, to: number, limit: number): number;
}

const KEYS = new KernelModule<Kernels>(code);

/** The regions that grow, in the order in which they lie. `input` holds the strings that are being looked up. */
export const enum Part {
  slots,
  entries,
  text,
  input,
}

/** The room of each part at first. With the window it comes to a workspace of 4 MiB. */
const FIRST_ROOM = [1 << 20, 1 << 20, 1 << 20, 1 << 19];
/** Pages that are never touched cost nothing, so a table moves seldom and far. Near the limit it takes all there is. */
const GROWTH = 12;

/** Kernels cannot run here, or cannot address as much as a table now needs. The table is as it was. */
export class NoRoom extends Error {}

/** Slots come in powers of two, and the input does not grow with the table. */
const roomFor = ([slots, entries, text, input]: readonly number[], growth: number): number[] =>
  [2 ** Math.round(Math.log2(slots * growth)), entries * growth, text * growth, input * Math.min(growth, 2)].map(
    (size, part) => Math.max(FIRST_ROOM[part], Math.ceil(size)),
  );

function borrow(room: readonly number[]): Workspace<Kernels> | undefined {
  return KEYS.borrow(room.reduce((sum, size) => sum + regionSize(size), Region.slots - Region.range));
}

/** The memory of one table of the `keys` kernels, which moves to a larger workspace when a part outgrows its room. */
export class KeySpace {
  private workspace: Workspace<Kernels>;
  private room = FIRST_ROOM;
  private readonly used = [0, 0, 0, 0];

  constructor() {
    const workspace = borrow(FIRST_ROOM);
    if (!workspace) throw new NoRoom();
    this.workspace = workspace;
    this.clear();
  }

  get kernels(): Kernels {
    return this.workspace.kernels;
  }

  get bytes(): Uint8Array {
    return this.workspace.bytes;
  }

  get words(): Int32Array {
    return this.workspace.words;
  }

  get bytesUsed(): number {
    return this.used[Part.slots] + this.used[Part.entries] + this.textSize + this.used[Part.input];
  }

  /** The bytes of the long strings so far. */
  get textSize(): number {
    return this.words[Region.textSize >> 2];
  }

  addressOf(part: Part): number {
    let address: number = Region.slots;
    for (let before = 0; before < (part as number); before++) address += regionSize(this.room[before]);
    return address;
  }

  /** Makes a part at least that long. Addresses and views may change, and what was in the window is lost. */
  reserve(part: Part, size: number): void {
    if (size > this.room[part]) this.move(this.used.with(part, size));
    if (size > this.used[part]) this.used[part] = size;
  }

  private move(needed: readonly number[]): void {
    const { workspace: old, used } = this;
    const addresses = used.map((_, part) => this.addressOf(part));
    for (let growth = GROWTH; growth > 1; growth *= 0.97) {
      const room = roomFor(needed, growth);
      const workspace = borrow(room);
      if (!workspace) continue;
      [this.workspace, this.room] = [workspace, room];
      addresses.forEach((from, part) =>
        this.bytes.set(old.bytes.subarray(from, from + used[part]), this.addressOf(part)),
      );
      this.words[Region.textSize >> 2] = old.words[Region.textSize >> 2];
      return old.giveBack();
    }
    throw new NoRoom();
  }

  /** Leaves that many empty slots. */
  resetSlots(count: number): void {
    this.used[Part.slots] = 0;
    this.reserve(Part.slots, 4 * count);
    this.bytes.fill(0, Region.slots, Region.slots + 4 * count);
  }

  /** The ids of the window's first rows. */
  ids(count: number): Int32Array {
    return this.words.subarray(Region.ids >> 2, (Region.ids >> 2) + count);
  }

  clear(): void {
    this.used.fill(0);
    this.words[Region.textSize >> 2] = 0;
  }

  giveBack(): void {
    this.workspace.giveBack();
  }
}

/** The slots with which a hash table of that many keys is at most half full. A small one stays sparser. */
export function slotsFor(keys: number): number {
  const bits = 33 - Math.clz32(Math.max(keys, Window.rows) - 1);
  return 2 ** (bits < 18 ? bits + (bits & 1) : bits);
}

/** A table that is filled again starts with slots for as many keys as it had, up to this many. */
export const MOST_EXPECTED = 1 << 17;

/** Calls `visit` for `[start, end)` in windows. */
export function inWindows(
  start: number,
  end: number,
  visit: (first: number, count: number) => void,
  rows: number = Window.rows,
): void {
  for (let first = start; first < end; first += rows) visit(first, Math.min(rows, end - first));
}
