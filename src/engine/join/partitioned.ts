// A join whose build side is too large for every thread to index. Both sides are stored by the hash of their keys, and a
// range of buckets is joined at a time, on any thread.
import { type Attribute, referenceTo } from '../../plan/bound.js';
import type { Working } from '../../plan/working.js';
import type { Batch } from '../../vector/batch.js';
import { type KeptBatch, keptBatch } from '../../vector/kept.js';
import { type Execution, grainOf, morselBytesOf, roomOf, TICK, type Wanted } from '../execution.js';
import { batchesOfSlices, inBatches, inGroups } from '../feeds/stored.js';
import { type Flow, flowFrom, type Reader, type Sink } from '../flow.js';
import { Arena } from '../memory/arena.js';
import { type Bucketed, bucketRanges, slicesIn, storeInBuckets } from '../memory/buckets.js';
import type { Lease } from '../memory/budget.js';
import { countUp, newOrdinal, newOrdinals, ordinalAt, withOrdinals } from '../memory/ordinals.js';
import {
  bytesOfBatch,
  bytesOfSlices,
  inMorselOrder,
  readTogether,
  type Slice,
  Store,
  wholeOf,
} from '../memory/store.js';
import { runInto } from '../pipeline/run.js';
import { needCaller, type Planner } from '../planner.js';
import { defineRecipe } from '../recipe.js';
import { Workbench } from '../sort/workbench.js';
import { leftoversOf, Probe } from './probe.js';
import type { Matching } from './sides.js';

/** One side, with a column for each key. */
export interface Keyed {
  readonly ids: readonly number[];
  readonly keys: readonly Attribute[];
}

interface Dealing extends Keyed {
  readonly lease: Lease;
  /** The column in which to number the rows, if their order will be needed. `ids` has it. */
  readonly ordinal?: number;
  /** The morsel that this side's first counts as. */
  readonly firstMorsel: number;
}

const DEAL = defineRecipe<Dealing, Sink<Bucketed[]>>(
  'deal',
  ({ ids, keys, lease, ordinal, firstMorsel }, execution) => {
    const [bench, store] = [new Workbench(execution.budget), new Store(lease, execution.budget)];
    const pieces: Bucketed[] = [];
    const held: KeptBatch[] = [];
    let [morsel, begunIn, count, bytes] = [0, 0, 0, 0];
    function* flush(): Working {
      if (held.length === 0) return;
      const rows = keptBatch(held.splice(0), ids, bench.memory);
      pieces.push(bench.run(() => storeInBuckets(store, rows, ids, keys, begunIn)));
      bench.clear();
      yield (bytes = 0);
    }
    return {
      prefersLongRuns: true,
      *begin(next, follows): Working {
        if (!follows) yield* flush();
        morsel = next;
      },
      add(batch): void {
        if (held.length === 0) begunIn = morsel;
        const first = ordinalAt(firstMorsel + morsel, count);
        const rows =
          ordinal === undefined ? batch : withOrdinals(batch, ordinal, countUp(newOrdinals(batch.length), first));
        held.push(keptBatch([rows], ids, bench.memory));
        bytes += bytesOfBatch(held[held.length - 1], ids);
        count += batch.length;
      },
      settle: () => (bytes >= grainOf(execution) / 2 ? flush() : []),
      *finish(): Working<Bucketed[]> {
        yield* flush();
        return pieces;
      },
      close: () => bench.close(),
    };
  },
);

interface Joining {
  readonly matching: Matching;
  readonly probe: Keyed;
  readonly build: Keyed;
  readonly wanted: Wanted;
  readonly ordinal: number;
}

interface Partition {
  readonly probe: readonly Slice[];
  readonly build: readonly Slice[];
}

/** A bucket that is too large, because a key repeats or there is none, is taken a block at a time. */
function* joinPartition(
  { probe: probing, build: building }: Partition,
  joining: Joining,
  probe: Probe,
  execution: Execution,
): Generator<Batch> {
  const { matching, build, ordinal } = joining;
  const { budget } = execution;
  const blocks = inGroups(building, Infinity, roomOf(execution));
  const groups = inBatches(probing, execution);
  const matched: Uint8Array[] = [];
  const [arena, bench] = [new Arena(budget), new Workbench(budget)];
  try {
    for (const block of blocks) {
      const rows = readTogether(block, build.ids, arena.allocate, budget);
      // Pairs take the ordinal of their probing row.
      const paired = { length: rows.length, columns: new Map([...rows.columns].filter(([id]) => id !== ordinal)) };
      const flags = matching.ofBuild === 'none' ? undefined : new Uint8Array(rows.length);
      probe.aimAt({ built: { rows: paired, keys: build.keys, nullsMatch: matching.nullsMatch }, matched: flags });
      for (const [i, slices] of groups.entries()) {
        const batch = readTogether(slices, joining.probe.ids, bench.memory, budget);
        yield* bench.stream(
          blocks.length === 1 ? probe.run(batch) : probe.runBlock(batch, (matched[i] ??= new Uint8Array(batch.length))),
        );
        bench.clear();
        yield TICK;
      }
      if (flags) yield leftoversOf(rows, flags, matching.ofBuild, matching.probeColumns, matching.mark);
      probe.aimAt({});
      arena.clear();
    }
    if (blocks.length === 1 || matching.ofProbe === 'none') return;
    for (const batch of batchesOfSlices(probing, joining.probe.ids, execution))
      yield leftoversOf(
        batch,
        matched.shift() ?? new Uint8Array(batch.length),
        matching.ofProbe,
        matching.buildColumns,
        matching.mark,
      );
  } finally {
    bench.close();
    arena.clear();
  }
}

const JOINED = defineRecipe<Joining, Reader<Partition>>('joined', (joining, execution) => {
  const probe = new Probe(joining.matching, joining.probe.keys.map(referenceTo), joining.wanted, execution.settings);
  return function* (partitions): Generator<Batch> {
    for (const partition of partitions) yield* joinPartition(partition, joining, probe, execution);
  };
});

/** Both flows must be in order. Built rows that come out alone come after all the others. */
export function* partitionedJoin(
  probe: Keyed & { readonly flow: Flow },
  build: Keyed & { readonly flow: Flow },
  matching: Matching,
  wanted: Wanted,
  lease: Lease,
  planner: Planner,
): Working<Flow> {
  const ordinal = newOrdinal();
  function* dealt(
    { flow, ids: given, keys }: typeof probe,
    isNumbered: boolean,
    firstMorsel: number,
  ): Working<[Keyed, Bucketed[]]> {
    const side = { ids: isNumbered ? [...given, ordinal.id] : given, keys };
    const sink = DEAL({ ...side, lease, ordinal: isNumbered ? ordinal.id : undefined, firstMorsel });
    return [side, inMorselOrder(yield* runInto(sink, flow, planner))];
  }
  const probeMorsels = probe.flow.branches.reduce((sum, { feed }) => sum + feed.morsels.length, 0);
  const [buildSide, built] = yield* dealt(build, matching.ofBuild !== 'none', probeMorsels);
  const [probeSide, probing] = yield* dealt(probe, matching.givesPairs || matching.ofProbe !== 'none', 0);
  const ranges = bucketRanges(built, morselBytesOf(bytesOfSlices(built.map(wholeOf)), planner) / 2);
  const feed = {
    reader: JOINED({
      matching,
      probe: probeSide,
      build: buildSide,
      wanted: new Set(wanted).add(ordinal.id),
      ordinal: ordinal.id,
    }),
    morsels: ranges.map((range): Partition => ({ probe: slicesIn(probing, range), build: slicesIn(built, range) })),
    rows: probing.reduce((sum, { length }) => sum + length, 0),
    isOwn: needCaller([...matching.guards, ...matching.residual]),
  };
  return { ...flowFrom(feed, [lease]), ordinal: { attribute: ordinal, isUnique: !matching.givesPairs } };
}
