import code from 'kernel:routines';
import { Memory } from '../../kernels/assembly/memory.js';
import { Answer, Argument, Region } from '../../kernels/assembly/routines/layout.js';
import { KernelModule, type Workspace } from '../../kernels/workspace.js';
import { hasWebAssembly } from '../../kernels/webassembly.js';
import type { DataType } from '../../types/data-type.js';
import { type ArrayClass, copyOf, fixedLayoutOf } from '../../vector/allocate.js';
import {
  bytesVector,
  type BytesVector,
  type FixedArray,
  fixedVector,
  type FixedVector,
  type FlatVector,
  listVector,
  type Validity,
} from '../../vector/vector.js';
import { type Routine, Topic } from './routine.js';

/** The most that the arguments of one run may take, and the most rows. The rest is for results. */
export const MOST_INPUT_BYTES = 2 << 20;
export const MOST_ROWS = 1 << 15;
/** The most that the arrays of a routine may take. */
export const MOST_GIVEN_BYTES = 1 << 18;
const ELEMENT_BYTES = 4 << 20;
const DESK_BYTES = 14 << 20;
/** An answer may lead to another question. Rows that still have one after this many runs stay declined. */
const MOST_RUNS = 4;

type Kernels = Readonly<Record<string, (...args: number[]) => number>>;

const ROUTINES = new KernelModule<Kernels>(code);

/** An argument with a row for each result, or with one for all. */
export type Input = BytesVector | FixedVector;

export interface Outcome {
  /** It holds anything in the rows that were declined. */
  readonly results: FlatVector;
  readonly declined: Int32Array;
}

/** The memory in which this thread's routines run. Arguments are copied in, and results out, within one call. */
export class Desk {
  /** Null where it cannot run. */
  private static own: Desk | null | undefined;
  private free = 0;

  private constructor(private readonly workspace: Workspace<Kernels>) {}

  static open(): Desk | undefined {
    if (!hasWebAssembly()) return undefined;
    if (Desk.own === undefined) {
      const workspace = ROUTINES.borrow(DESK_BYTES);
      Desk.own = workspace ? new Desk(workspace) : null;
    }
    return Desk.own ?? undefined;
  }

  run(routine: Routine, inputs: readonly Input[], length: number, valid: Validity, type: DataType): Outcome {
    const { kernels, words } = this.workspace;
    this.free = Region.free;
    inputs.forEach((input, i) => this.describe(i, input, input.length === length, Boolean(routine.skipsNulls)));
    const given = (routine.given ?? []).map((item) =>
      item instanceof Topic ? item.id : typeof item === 'object' ? this.put(item) : Number(item),
    );
    const layout = fixedLayoutOf(type);
    const width = layout?.width ?? 4;
    const validAt = valid ? this.put(valid) : 0;
    const declinedAt = this.reserve(4 * length);
    const results = this.reserve(width * (length + 1));
    const text = this.reserve(0);
    const ends = DESK_BYTES - (type.kind === 'array' ? ELEMENT_BYTES : 0);
    let declined = 0;
    for (let runs = 0, hasAsked = true; hasAsked && runs < MOST_RUNS; runs++) {
      kernels.forget();
      kernels.open(length, inputs.length, validAt, declinedAt, results, width, text, ends, DESK_BYTES);
      declined = kernels[routine.name](...given);
      hasAsked = this.answer(routine);
    }
    const strings = (at: number, count: number, nulls: Validity): BytesVector =>
      bytesVector(this.copy(Int32Array, at, count + 1), this.copy(Uint8Array, text, words[(at >> 2) + count]), nulls);
    let vector: FlatVector;
    if (layout) {
      const { Class } = layout;
      vector = fixedVector(this.copy(Class, results, (length * width) / Class.BYTES_PER_ELEMENT), valid, width);
    } else if (type.kind === 'array') {
      const offsets = this.copy(Int32Array, results, length + 1);
      vector = listVector(offsets, strings(ends, offsets[length], null), valid);
    } else vector = strings(results, length, valid);
    return { results: vector, declined: this.copy(Int32Array, declinedAt, declined) };
  }

  private reserve(size: number): number {
    const address = this.free;
    this.free = (address + size + Memory.margin) & ~15;
    return address;
  }

  private put({ buffer, byteOffset, byteLength }: FixedArray): number {
    // A copy from shared memory goes byte by byte, unless both sides are aligned alike.
    const address = this.reserve(byteLength + 8) + (byteOffset & 7);
    this.workspace.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  private copy<T extends FixedArray>(Class: ArrayClass<T>, address: number, length: number): T {
    return copyOf(new Class(this.workspace.memory, address, length), length);
  }

  private describe(index: number, input: Input, varies: boolean, withNulls: boolean): void {
    const { words } = this.workspace;
    const at = (Region.arguments >> 2) + index * Argument.words;
    words[at + Argument.mask] = varies ? -1 : 0;
    words[at + Argument.valid] = withNulls && input.valid ? this.put(input.valid) : 0;
    words[at + Argument.width] = input.kind === 'fixed' ? input.width : 0;
    words[at + Argument.values] = this.put(input.kind === 'fixed' ? input.values : input.offsets);
    if (input.kind === 'fixed') return;
    const { data, offsets, length } = input;
    words[at + Argument.base] = this.put(data.subarray(offsets[0], offsets[length])) - offsets[0];
  }

  /** Answers the questions that a run left, and says whether there were any. */
  private answer({ given = [], topics = [] }: Routine): boolean {
    const { kernels, words } = this.workspace;
    const count = kernels.unanswered();
    const known = count > 0 ? [...topics, ...given.filter((item) => item instanceof Topic)] : [];
    for (let i = 0; i < count; i++) {
      const at = words[(Region.unanswered >> 2) + i] >> 2;
      const topic = known.find(({ id }) => id === words[at + Answer.topic]) as Topic;
      words.set(topic.answer(words[at + Answer.question]), at + Answer.first);
    }
    return count > 0;
  }
}
