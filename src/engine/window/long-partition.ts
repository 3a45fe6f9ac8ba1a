// One partition that is too long to sort at once. Its sorted blocks come in turn, and only the rows that some result
// still depends on are held.
import type { Reach } from '../../expressions/definition.js';
import { allocateToFill, copyOf, onHeap } from '../../vector/allocate.js';
import { type Batch, columnOf, sliceRows } from '../../vector/batch.js';
import { concat, joinArrays } from '../../vector/concat.js';
import { keptBatch } from '../../vector/kept.js';
import { TICK } from '../execution.js';
import { bytesOfBatch } from '../memory/store.js';
import type { Workbench } from '../sort/workbench.js';
import { type Bounds, Groups } from './layout.js';
import type { Block, WindowMeasure, WindowShape } from './measures.js';
import { type Scout, type Streamed, streamed } from './streamed.js';

/** Some rows of a partition, which have no peers elsewhere. */
export interface Stretch {
  /** Their number, if they are one group of peers. Otherwise no group is split between blocks. */
  readonly peers?: number;
  /** It may be called again. A block lies on the workbench, and one that is missing stands for a pause. */
  blocks(): Iterable<Block | undefined>;
}

/** The first row from `from` on that reaches past the rows at hand. */
function firstWaiting(reach: Reach, from: number, length: number): number {
  let [low, high] = [from, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reach(middle)[1] > length) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class LongPartition {
  private readonly measures: readonly Streamed[];
  private readonly keyCount: number;
  private held: Block[] = [];
  private heldRows = 0;
  private heldBytes = 0;
  /** How many of the held rows have been given out. */
  private given = 0;
  /** Of the rows that were let go: their number, the groups of peers that began among them, and where the last did. */
  private dropped = 0;
  private peerGroups = 0;
  private lastPeerStart = 0;

  /** `check` refuses to hold too many bytes. */
  constructor(
    private readonly stretches: readonly Stretch[],
    private readonly length: number,
    private readonly window: WindowShape,
    measures: readonly WindowMeasure[],
    private readonly ids: readonly number[],
    private readonly bench: Workbench,
    private readonly check: (bytes: number) => void,
  ) {
    this.measures = measures.map(streamed);
    this.keyCount = window.partitionBy.length + window.orderBy.length;
  }

  /** Its rows, with the window's columns. */
  *batches(): Generator<Batch> {
    const { measures, stretches, bench } = this;
    yield* this.scout(
      measures.flatMap(({ scoutAll }) => scoutAll?.() ?? []),
      [],
      stretches,
    );
    let seen = 0;
    for (const stretch of stretches) {
      const end = seen + (stretch.peers ?? 0);
      const scouts = stretch.peers ? measures.flatMap(({ scoutPeers }) => scoutPeers?.() ?? []) : [];
      yield* this.scout(scouts, this.held, [stretch]);
      for (const block of stretch.blocks()) {
        seen += block?.rows.length ?? 0;
        const peersAfter = Math.max(end - seen, 0);
        yield block ? bench.run(() => this.advance(block, seen === this.length, peersAfter)) : TICK;
      }
    }
  }

  private *scout(scouts: readonly Scout[], held: readonly Block[], stretches: readonly Stretch[]): Generator<Batch> {
    if (scouts.length === 0) return;
    for (const blocks of [held, ...stretches.map((stretch) => stretch.blocks())]) {
      for (const block of blocks) {
        if (block) this.bench.run(() => scouts.forEach((scout) => scout.add(block.rows)));
        this.checkWith(scouts);
        yield TICK;
      }
    }
    for (const scout of scouts) scout.finish();
  }

  private checkWith(holders: readonly Pick<Streamed, 'accumulator'>[]): void {
    this.check(holders.reduce((sum, { accumulator }) => sum + (accumulator?.bytes ?? 0), 2 * this.heldBytes));
  }

  private hold({ rows, ties }: Block): void {
    if (rows.length === 0) return;
    const copy = keptBatch([rows], this.ids);
    this.held.push({ rows: copy, ties: joinArrays([ties], onHeap) });
    this.heldRows += rows.length;
    this.heldBytes += bytesOfBatch(copy, this.ids) + ties.byteLength;
    this.checkWith(this.measures);
  }

  /** The held rows and then the block's. */
  private takeHeld(block: Block): Block {
    const blocks = [...this.held, block];
    const length = this.heldRows + block.rows.length;
    [this.held, this.heldRows, this.heldBytes] = [[], 0, 0];
    if (blocks.length === 1) return block;
    const columns = this.ids.map((id) => [id, concat(blocks.map(({ rows }) => columnOf(rows, id)))] as const);
    return { rows: { length, columns: new Map(columns) }, ties: joinArrays(blocks.map(({ ties }) => ties)) };
  }

  /** Gives the rows whose results the block completes. */
  private advance(block: Block, isLast: boolean, peersAfter: number): Batch {
    // The rows that were left over are gone through again, so as many must have come since.
    if (!isLast && this.heldRows + block.rows.length < 2 * (this.held[0]?.rows.length ?? 0)) {
      this.hold(block);
      return TICK;
    }
    const { rows, ties } = this.takeHeld(block);
    const { length } = rows;
    const groups = new Groups(ties, this.window);
    let outer: Bounds | undefined;
    const outerGroups = (): Bounds => (outer ??= this.outerGroups(groups, ties, peersAfter));
    const looks = this.measures.map((measure) => measure.look({ rows, groups, outerGroups, isOpen: peersAfter > 0 }));
    const reaches = isLast ? [] : looks.flatMap(({ reach }) => reach ?? []);
    const from = this.given;
    const to = reaches.reduce((end, reach) => Math.min(end, firstWaiting(reach, from, length)), length);
    const columns = new Map(sliceRows(rows, from, to).columns);
    if (to > from) looks.forEach(({ resultsOf }, i) => columns.set(this.measures[i].id, resultsOf(from, to)));
    if (!isLast) {
      const needed = reaches.reduce((start, reach) => Math.min(start, reach(Math.min(to, length - 1))[0]), to);
      this.drop(sliceRows(rows, 0, needed), ties);
      this.given = to - needed;
      this.hold({ rows: sliceRows(rows, needed, length), ties: ties.subarray(needed) });
    }
    return to > from ? { length: to - from, columns } : TICK;
  }

  private drop(rows: Batch, ties: Int32Array): void {
    if (rows.length === 0) return;
    for (const { drop } of this.measures) drop?.(rows);
    for (let row = 0; row < rows.length; row++) {
      if (ties[row] >= this.keyCount) continue;
      this.peerGroups++;
      this.lastPeerStart = this.dropped + row;
    }
    this.dropped += rows.length;
    this.checkWith(this.measures);
  }

  private outerGroups({ length, peerStart, peerEnd }: Groups, ties: Int32Array, peersAfter: number): Bounds {
    const { dropped } = this;
    const continues = dropped > 0 && ties[0] >= this.keyCount;
    return {
      length,
      earlierPeerGroups: this.peerGroups - Number(continues),
      partitionStart: allocateToFill(Int32Array, length).fill(-dropped),
      partitionEnd: allocateToFill(Int32Array, length).fill(this.length - dropped),
      peerStart: copyOf(peerStart, length).fill(continues ? this.lastPeerStart - dropped : 0, 0, peerEnd[0]),
      peerEnd: copyOf(peerEnd, length).fill(length + peersAfter, peerStart[length - 1]),
    };
  }
}
