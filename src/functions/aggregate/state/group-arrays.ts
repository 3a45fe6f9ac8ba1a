import code from 'kernel:groups';
import { Form, Mode, Region, Window } from '../../../kernels/assembly/groups/layout.js';
import { KernelModule, regionSize, type Workspace } from '../../../kernels/workspace.js';
import { allocateToFill, withRoom } from '../../../vector/allocate.js';
import { flat } from '../../../vector/gather.js';
import {
  type FixedArray,
  type FixedVector,
  type NumberArray,
  type Validity,
  type Vector,
  wordsOf,
} from '../../../vector/vector.js';

type Name = 'countRows' | 'addDoubles' | 'addExactly' | 'seekLeast' | 'seekGreatest';
type Kernels = { fetchStates(count: number): number } & Record<
  Name,
  (count: number, mode: number, form: Form, seen: number) => number
>;

const GROUPS = new KernelModule<Kernels>(code);

/** Fewer rows than this do not pay for setting up kernels. */
const LEAST_ROWS = 2048;
/** A state of up to this many groups can visit a workspace for the length of a call. */
const MOST_VISITING = 1 << 16;
/** Copying this many groups there and back, beyond a share for each row, costs as much as a workspace of one's own. */
const [COPIES_FOR_A_WORKSPACE, ROWS_FOR_A_COPY] = [1 << 18, 2];
/** Pages that are never touched cost nothing, so a state moves seldom and far. */
const GROWTH = 8;
/** With this many rows a group, a new least or greatest value is rare. */
const MATURE_ROWS = 32;
/** The states of more groups than this are not in the processor's nearer caches. */
const CACHED_GROUPS = 1 << 16;
/** The general code takes this many rows from where a kernel stopped, and four times as many the next time. */
const FIRST_STRETCH = 16;

/** A column as kernels and the general loops take it. */
export interface Addends {
  readonly values: FixedArray | undefined;
  readonly form: Form;
  readonly valid: Validity;
}

/** Narrow integers are widened to 32 bits, and floats to doubles. */
export function addendsOf(vector: Vector): Addends & { readonly values: FixedArray } {
  const { values, valid, width } = flat<FixedVector>(vector);
  if (values instanceof BigInt64Array) return { values, valid, form: width === 8 ? Form.longs : Form.wide };
  if (values instanceof Int32Array) return { values, valid, form: Form.ints };
  if (values instanceof Float64Array) return { values, valid, form: Form.doubles };
  const isFloat = values instanceof Float32Array;
  const wider = allocateToFill<NumberArray>(isFloat ? Float64Array : Int32Array, values.length);
  wider.set(values);
  return { values: wider, valid, form: isFloat ? Form.doubles : Form.ints };
}

const seenAt = (room: number): number => Region.state + regionSize(8 * room);
const borrow = (room: number): Workspace<Kernels> | undefined => GROUPS.borrow(seenAt(room) + room - Region.groups);

/**
 * Eight bytes for each group, and if asked a flag, that both kernels and the general code work on. With many groups the
 * time goes in trips to memory, so the state is that small. It starts on the heap, from where it is copied for each call
 * of a kernel, and moves to a workspace once that is cheaper.
 */
export class GroupArrays {
  count = 0;
  /** `grow` and `add` may replace these three. `words` is `numbers` by halves. */
  numbers: Float64Array = new Float64Array(0);
  words: Int32Array = new Int32Array(0);
  seen: Uint8Array = new Uint8Array(0);
  private home?: Workspace<Kernels>;
  private rows = 0;
  private copies = 0;

  /** `empty` is the number that a group starts with. */
  constructor(
    private readonly empty: number,
    private readonly hasFlags = false,
  ) {}

  grow(count: number): void {
    if (count <= this.count) return;
    if (count > this.numbers.length && !(this.home && this.moveHome(count))) {
      this.home = undefined;
      this.adopt(withRoom(this.numbers, count), this.hasFlags ? withRoom(this.seen, count) : this.seen);
    }
    this.numbers.fill(this.empty, this.count, count);
    this.seen.fill(0, this.count, count);
    this.count = count;
  }

  clear(): void {
    this.count = this.rows = 0;
  }

  private adopt(numbers: Float64Array, seen: Uint8Array): void {
    [this.numbers, this.seen] = [numbers, seen];
    this.words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
  }

  /** Copies the state to a workspace, where it has that much room. */
  private enter({ memory }: Workspace<Kernels>, room: number): void {
    const { words, seen, count } = this;
    this.adopt(
      new Float64Array(memory, Region.state, room),
      new Uint8Array(memory, seenAt(room), this.hasFlags ? room : 0),
    );
    this.words.set(words.subarray(0, 2 * count));
    this.seen.set(seen.subarray(0, count));
  }

  private moveHome(count: number): boolean {
    const room = Math.max(GROWTH * count, 3 * MOST_VISITING);
    const home = borrow(room);
    if (!home) return false;
    this.enter(home, room);
    this.home?.giveBack();
    this.home = home;
    return true;
  }

  /** Adds rows with a kernel. `general` adds rows `[start, end)` in its place: those that it leaves, or all of them. */
  add(kernel: Name, groups: Int32Array, addends: Addends, general: (start: number, end: number) => void): void {
    // A window's state takes all its rows in one call, and never earns a workspace.
    if (!this.home && this.copies > COPIES_FOR_A_WORKSPACE && this.rows >= LEAST_ROWS) this.moveHome(this.count);
    this.rows += groups.length;
    if (this.home) return this.run(this.home, kernel, groups, addends, general);
    this.copies += Math.max(0, this.count - groups.length / ROWS_FOR_A_COPY);
    const host = this.rows >= LEAST_ROWS && this.count <= MOST_VISITING ? borrow(MOST_VISITING) : undefined;
    if (!host) return general(0, groups.length);
    const { numbers, words, seen, count } = this;
    this.enter(host, count);
    this.run(host, kernel, groups, addends, general);
    words.set(this.words);
    seen.set(this.seen);
    [this.numbers, this.words, this.seen] = [numbers, words, seen];
    host.giveBack();
  }

  private run(
    { kernels, bytes, words }: Workspace<Kernels>,
    kernel: Name,
    groups: Int32Array,
    { values, valid, form }: Addends,
    general: (start: number, end: number) => void,
  ): void {
    const { length } = groups;
    const mode =
      (valid ? Mode.hasNulls : 0) |
      (this.count === 1 ? Mode.isAlone : 0) |
      (this.rows > MATURE_ROWS * this.count ? Mode.isMature : 0);
    const given = values && wordsOf(values);
    const step = (given?.length ?? 0) / length;
    for (let first = 0, stretch = FIRST_STRETCH; first < length;) {
      const end = Math.min(length, first + Window.rows);
      if (this.count > 1) words.set(groups.subarray(first, end), Region.groups >> 2);
      if (valid) bytes.set(valid.subarray(first, end), Region.valid);
      if (given) words.set(given.subarray(first * step, end * step), Region.values >> 2);
      if (given && this.count > CACHED_GROUPS) kernels.fetchStates(end - first);
      first += kernels[kernel](end - first, mode, form, this.seen.byteOffset);
      if (first === end) continue;
      general(first, (first = Math.min(length, first + stretch)));
      stretch *= 4;
    }
  }
}
