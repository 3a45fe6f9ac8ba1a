import type { MalformedLog } from '../../formats/format.js';
import type { Allocator } from '../../vector/allocate.js';
import { type Batch, type Chunk, columnOf, sliceRows } from '../../vector/batch.js';
import { withoutMemory } from '../../vector/renew.js';
import { allocatingIn, Scratch } from '../../vector/scratch.js';
import { rangesWithinBytes } from '../batch-bytes.js';
import { TICK } from '../execution.js';
import type { Reader, Sink, Step } from '../flow.js';
import { Count } from '../memory/budget.js';
import { make, type Recipe } from '../recipe.js';
import { branchAt, claim, Control, type Job, type Run } from './job.js';
import { NO_PARCEL, type Parcel, parcelOf, unpacked } from './parcel.js';
import { morselsInPiece, writtenParcels } from './writing.js';

/**
 * The rows in a pipeline's first batches. A loop that gets hot in its first call is optimized before the code after it
 * has ever run, and is then thrown away and compiled again, several times. Odd sizes reach the loops' tails.
 */
const FIRST_BATCHES = [127, 127, 127, 251, 509, 1021, 2039, 4093];
/** The caller's own rows are copied out of a scratch, which pays only after a row for so many of the least shared bytes. */
const BYTES_A_ROW = 1 << 8;
const LONGEST_RUN = 32;

function renewed({ length, columns }: Batch): Batch {
  const vectors = withoutMemory([...columns.values()]);
  return { length, columns: new Map([...columns.keys()].map((id, i) => [id, vectors[i]])) };
}

/** One thread's part of a job. It makes each step once, and owns the scratch memory in which they work. */
export class Pipeline {
  readonly sink?: Sink<unknown>;
  private readonly made = new Map<Recipe<unknown>, unknown>();
  private scratch?: Scratch;
  private batchCount = 0;
  private rowCount = 0;
  /** The morsel after its latest run. */
  private next = 0;

  constructor(
    private readonly job: Job,
    private readonly control: Int32Array,
    private readonly thread: number,
  ) {
    this.sink = job.sink && make(job.sink, job);
  }

  /** Long runs shrink, so that the threads end together. */
  claim(end?: number): Run | undefined {
    const { job, control, sink } = this;
    const lengthOf = (left: number): number | undefined => {
      if (job.write) return morselsInPiece(job, job.write, Atomics.load(control, Control.RunLength));
      return sink?.prefersLongRuns ? Math.min(LONGEST_RUN, Math.ceil(left / (2 * job.settings.threads))) : 1;
    };
    return claim(job, control, this.thread, lengthOf, end);
  }

  /**
   * A run's rows, in memory that lasts, or nothing but ticks if a sink takes them. A write's are encoded, or else packed
   * too, unless the caller's thread writes each chunk as it comes, `inTurn`.
   */
  *parcels(run: Run, log: MalformedLog, inTurn = false): Generator<Parcel> {
    const { job, sink } = this;
    if (sink) return yield* this.fill(sink, run, log);
    const chunks = this.chunks(run, log);
    const note = (length: number): unknown => Atomics.store(this.control, Control.RunLength, length);
    if (job.write) return yield* writtenParcels(chunks, job.write, run, inTurn, note);
    for (const chunk of chunks) {
      const usesBlocks = Atomics.load(job.budget.counts, Count.UsesBlocks) === 1;
      yield this.scratch || this.thread > 0 || usesBlocks
        ? allocatingIn(this.scratch, () => parcelOf(chunk, usesBlocks))
        : unpacked(chunk);
    }
  }

  close(): void {
    this.dropScratch();
    this.sink?.close?.();
  }

  private dropScratch(): void {
    this.scratch?.giveBack();
    this.scratch = undefined;
  }

  private *fill(sink: Sink<unknown>, run: Run, log: MalformedLog): Generator<Parcel> {
    for (const _ of sink.begin(run.first, run.first === this.next)) yield NO_PARCEL;
    this.next = run.first + run.count;
    for (const batch of this.batches(run, log)) {
      if (batch.length > 0) {
        allocatingIn(this.scratch, () => sink.add(batch));
        for (const _ of sink.settle?.() ?? []) yield NO_PARCEL;
      }
      yield NO_PARCEL;
    }
  }

  private *chunks(run: Run, log: MalformedLog): Generator<Chunk> {
    const { ids = [] } = this.job;
    for (const batch of this.batches(run, log))
      yield { length: batch.length, columns: batch.length > 0 ? ids.map((id) => columnOf(batch, id)) : [] };
  }

  private part<Made>(recipe: Recipe<Made>): Made {
    if (!this.made.has(recipe)) this.made.set(recipe, make(recipe, this.job));
    return this.made.get(recipe) as Made;
  }

  private readonly forChunk: Allocator = (Class, length) => this.scratch?.forChunk(Class, length) ?? new Class(length);

  /** Each lasts until the next is asked for. */
  private *batches({ first, count }: Run, log: MalformedLog): Generator<Batch> {
    const { job } = this;
    const branch = branchAt(job, first);
    const steps = (branch.steps ?? []).map((step) => this.part(step));
    const read = this.part(branch.reader as Recipe<Reader>);
    const leastRows = this.sink
      ? 0
      : steps.length === 0
        ? Infinity
        : branch.isOwn
          ? Math.floor(job.settings.leastSharedBytes / BYTES_A_ROW)
          : 0;
    if (branch.isPlain) this.dropScratch();
    this.scratch?.reset();
    for (const chunk of read(job.morsels.slice(first, first + count) as never[], { log, memory: this.forChunk })) {
      if (chunk.length === 0) yield TICK;
      // Not before the first rows, since a feed may run whole pipelines to make them.
      else if (this.rowCount >= leastRows && !branch.isPlain) this.scratch ??= Scratch.borrow();
      this.rowCount += chunk.length;
      Atomics.add(this.control, Control.Scanned, chunk.length);
      for (const batch of this.cut(chunk)) yield* this.through(batch, steps);
      this.scratch?.reset();
    }
  }

  private *cut(chunk: Batch): Generator<Batch> {
    const { scratch } = this;
    for (let start = 0, end: number; start < chunk.length; start = end) {
      const size = (scratch && FIRST_BATCHES[this.batchCount]) ?? Infinity;
      end = Math.min(chunk.length, start + Math.min(this.job.settings.batchSize, size));
      this.batchCount++;
      scratch?.nextBatch();
      const rows = sliceRows(scratch ? renewed(chunk) : chunk, start, end);
      for (const [from, to] of allocatingIn(scratch, () => [
        ...rangesWithinBytes([...rows.columns.values()], rows.length),
      ]))
        yield to - from === rows.length ? rows : sliceRows(rows, from, to);
    }
  }

  /** Depth first, with a stack of its own, since a chain may be thousands of steps long. */
  private *through(batch: Batch, steps: readonly Step[]): Generator<Batch> {
    const stack: Iterator<Batch>[] = [[batch].values()];
    const advance = (): Batch | undefined => {
      while (stack.length > 0) {
        const next = stack[stack.length - 1].next();
        if (next.done) stack.pop();
        else if (next.value.length === 0 || stack.length > steps.length) return next.value;
        else stack.push(steps[stack.length - 1](next.value)[Symbol.iterator]());
      }
      return undefined;
    };
    let isSilent = true;
    for (let made; (made = allocatingIn(this.scratch, advance)); isSilent = false) yield made;
    if (isSilent) yield TICK;
  }
}
