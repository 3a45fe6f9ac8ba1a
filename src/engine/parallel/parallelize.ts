import type { Attribute } from '../../plan/bound.js';

import { idsOf, mapInputs, type Relation, type Scan, scanOf } from '../../plan/relation.js';
import { type Progress, pulse } from '../../plan/progress.js';
import type { PiecePlan, WrittenChunk } from '../../sources/write/pieces.js';
import type { Source } from '../../plan/source.js';
import type { Settings } from '../../settings/settings.js';
import type { Chunk } from '../../vector/batch.js';
import { isBoundToCaller, scanUnder, withSource } from '../chains.js';
import { Exchange } from '../pipeline/exchange.js';
import type { Morsel } from '../pipeline/job.js';
import { fileMorsels, inShrinkingRuns, memoryMorsels } from '../feeds/scan.js';
import { splitAggregate } from './partial-aggregate.js';
import { sizeOf } from '../operators/join-sides.js';
import { hasThreads } from '../../platform/threads.js';

/** How much input makes a morsel whose rows are sent back one and all. */
const MORSEL_BYTES = 2 << 20;
const morselsFor = (bytes: number): number => Math.ceil(bytes / MORSEL_BYTES);

/** An exchange's chunks. Then the source of its `scan` hears what the morsels met. */
function* chunksOf(exchange: Exchange, scan: Scan): Generator<Chunk> {
  let hasFailed = false;
  try {
    yield* exchange.chunks();
  } catch (error) {
    hasFailed = true;
    throw error;
  } finally {
    if (!hasFailed) scan.source.finish?.(exchange.logs.filter(Boolean));
  }
}

/** A scan of the rows that `fragment` gives when threads run it over the morsels of `scan`. */
function onThreads(
  fragment: Relation,
  columns: readonly Attribute[],
  scan: Scan,
  morsels: readonly Morsel[],
  flatten: boolean,
): Relation {
  const ids = idsOf(columns);
  let exchange: Exchange | undefined;
  const source: Source = {
    description: 'threads',
    fields: columns,
    bytes: () => sizeOf(fragment),
    progress: () => exchange?.progress() ?? {},
    *scan(_, settings): Generator<Chunk> {
      exchange = new Exchange({ fragment: withSource(fragment, undefined), ids, morsels, settings, flatten });
      yield* chunksOf(exchange, scan);
    },
  };
  return scanOf(source, columns);
}

function shareOut(node: Relation, settings: Settings): Relation {
  if (node.kind === 'scan') {
    const morsels = fileMorsels(node, settings);
    const used = node.columns.filter((_, i) => node.request.usage[i] !== false);
    return morsels.length > 1 ? onThreads(node, used, node, morsels, false) : node;
  }
  // Threads read ahead, which under a limit is mostly waste.
  if (node.kind === 'limit' && node.count !== Infinity && !node.fromEnd && scanUnder(node.input)) return node;
  const scan = node.kind === 'aggregate' && !isBoundToCaller(node) ? scanUnder(node.input) : undefined;
  const parts = scan && node.kind === 'aggregate' && splitAggregate(node, settings);
  if (parts) {
    // Every morsel repeats the groups, so there are as few as will keep the threads busy.
    const morsels = scan.source.files
      ? inShrinkingRuns(fileMorsels(scan, settings), settings.threads)
      : memoryMorsels(scan, () => settings.threads);
    if (morsels.length > 1) return parts.merge(onThreads(parts.partial, parts.columns, scan, morsels, false));
  }
  return mapInputs(node, (input) => shareOut(input, settings));
}

/**
 * Hands to threads what they can do apart: reading files, the first step of an aggregation, and, when the caller will
 * lay the rows out `flat`, a whole chain over memory. The rows and their order stay as on one thread.
 */
export function parallelize(
  root: Relation,
  columns: readonly Attribute[],
  settings: Settings,
  flat: boolean,
): Relation {
  if (!hasThreads) return root;
  const scan = flat && root.kind !== 'scan' ? scanUnder(root) : undefined;
  const morsels = scan ? memoryMorsels(scan, morselsFor, true) : [];
  // Even one thread gains from this, since morsels reuse their memory.
  if (scan && morsels.length > 1) return onThreads(root, columns, scan, morsels, true);
  return settings.threads > 1 ? shareOut(root, settings) : root;
}

/** For a write of a chain over a scan, has each thread encode the rows that it makes, if there is enough to share out. */
export function encodedOnThreads(
  root: Relation,
  columns: readonly Attribute[],
  settings: Settings,
  write: PiecePlan,
): Iterable<WrittenChunk> | undefined {
  const scan = hasThreads ? scanUnder(root) : undefined;
  const morsels = !scan ? [] : scan.source.files ? fileMorsels(scan, settings) : memoryMorsels(scan, morselsFor);
  if (!scan || morsels.length < 2) return undefined;
  const job = { fragment: withSource(root, undefined), ids: idsOf(columns), morsels, settings, flatten: false, write };
  return (function* (): Generator<WrittenChunk> {
    const exchange = new Exchange(job);
    const report = (): Progress => exchange.progress();
    for (const chunk of chunksOf(exchange, scan)) {
      pulse(report);
      yield chunk;
    }
  })();
}
