import { pulse } from '../../plan/progress.js';
import { idsOf, type Scan } from '../../plan/relation.js';
import { gaugeOf } from '../../plan/source.js';
import type { Working } from '../../plan/working.js';
import type { Settings } from '../../settings/settings.js';
import { scanSplits, type Split } from '../../sources/split.js';
import { isNested } from '../../types/data-type.js';
import { type Allocator, fixedLayoutOf } from '../../vector/allocate.js';
import { type Batch, type Chunk, sliceChunk } from '../../vector/batch.js';
import { chunksOfRange, type NumberRange } from '../../vector/number-range.js';
import { TICK } from '../execution.js';
import { type Feed, type Flow, flowFrom, ownFeed, type Reader } from '../flow.js';
import { scanFiltersOf, withKeyFilters } from '../join/key-filter.js';
import type { Need, Planner } from '../planner.js';
import { defineRecipe } from '../recipe.js';
import { fileMorsels, memoryMorsels, millisecondsFor, rangeMorsels } from './morsels.js';

/** The id of each wanted column, and its place in a chunk. */
type Places = readonly (readonly [id: number, place: number])[];

function* batchesOf(chunks: Iterable<Chunk>, places: Places): Generator<Batch> {
  for (const { length, columns } of chunks)
    yield length > 0 ? { length, columns: new Map(places.map(([id, place]) => [id, columns[place]])) } : TICK;
}

const FILES = defineRecipe<Places, Reader<readonly Split[]>>(
  'files',
  (places) =>
    function* (morsels, { log, memory }): Generator<Batch> {
      for (const splits of morsels) yield* batchesOf(scanSplits(splits, log, memory), places);
    },
);

const CHUNKS = defineRecipe<Places, Reader<readonly Chunk[]>>(
  'chunks',
  (places) => (morsels) => batchesOf(morsels.flat(), places),
);

const NUMBERS = defineRecipe<Places, Reader<NumberRange>>(
  'numbers',
  (places, { settings }) =>
    function* (morsels, { memory }): Generator<Batch> {
      for (const range of morsels) yield* batchesOf(chunksOfRange(range, settings.batchSize, memory), places);
    },
);

function* sharedFeed(node: Scan, places: Places, isFlat: boolean | undefined, settings: Settings): Working<Feed> {
  const { source } = node;
  if (source.numbers)
    return {
      reader: NUMBERS(places),
      morsels: rangeMorsels(source.numbers, settings),
      rows: Number(source.numbers.count),
    };
  if (source.files) {
    const morsels = yield* fileMorsels(node, settings);
    return {
      reader: FILES(places),
      morsels,
      milliseconds: morsels.map(millisecondsFor),
      finish: (logs) => source.finish?.(logs),
    };
  }
  const morsels = memoryMorsels(node, settings, isFlat);
  return { reader: CHUNKS(places), morsels, rows: morsels.flat().reduce((sum, { length }) => sum + length, 0) };
}

/** So that progress shows within a long chunk of rows in memory. */
function* inPieces(chunks: Iterable<Chunk>, size: number): Generator<Chunk> {
  for (const chunk of chunks)
    for (let start = 0; start < chunk.length || start === 0; start += size)
      yield sliceChunk(chunk, start, Math.min(chunk.length, start + size));
}

function* ownBatches(
  { source, request }: Scan,
  places: Places,
  settings: Settings,
  memory: Allocator,
): Generator<Batch> {
  let rows = 0;
  const gauge = gaugeOf(source);
  const report = gauge && (() => gauge(rows));
  const chunks = source.scan(request, settings, memory);
  for (const batch of batchesOf(source.files ? chunks : inPieces(chunks, settings.batchSize), places)) {
    pulse(report);
    yield batch;
    rows += batch.length;
  }
}

/** About the bytes in a long batch, and in a value of no fixed width. */
const [LONG_BATCH_BYTES, TEXT_BYTES] = [3 << 20, 32];
const MOST_LENGTHENING = 4;

/** Each batch costs some JavaScript in every step, which for a few narrow columns is more than the kernels cost. */
function batchSizeFor({ columns, source }: Scan, places: Places, { batchSize, all }: Settings): number {
  const types = places.map(([, place]) => columns[place].type);
  if (all['flintframe.batchSize']) return batchSize;
  // Rows in memory are not read, and are cut by their bytes as they go.
  if (source.chunks) return MOST_LENGTHENING * batchSize;
  if (!source.files || types.some(isNested)) return batchSize;
  const width = types.reduce((sum, type) => sum + (fixedLayoutOf(type)?.width ?? TEXT_BYTES), 0);
  return batchSize * Math.max(1, Math.min(MOST_LENGTHENING, Math.floor(LONG_BATCH_BYTES / (width * batchSize))));
}

export function* scan(given: Scan, { wanted, keyFilters, mayStop, isFlat }: Need, planner: Planner): Working<Flow> {
  const filters = [...given.request.filters, ...scanFiltersOf(given, keyFilters)];
  const node = { ...given, request: { ...given.request, filters } };
  const places = idsOf(node.columns).flatMap((id, place) => (wanted.has(id) ? [[id, place] as const] : []));
  const batchSize = mayStop || isFlat ? planner.settings.batchSize : batchSizeFor(node, places, planner.settings);
  const settings = node.source.files ? { ...planner.settings, batchSize } : planner.settings;
  // Rows in memory that will be laid out flat gain from morsels even on one thread.
  const isCut = !mayStop && (settings.threads > 1 || (isFlat && !node.source.files));
  const shared = isCut ? yield* sharedFeed(node, places, isFlat, settings) : undefined;
  const feed =
    shared && shared.morsels.length > 1 ? shared : ownFeed(({ memory }) => ownBatches(node, places, settings, memory));
  return withKeyFilters(flowFrom({ ...feed, batchSize }), keyFilters);
}
