import type { Relation } from '../../plan/relation.js';
import { gaugeOf, type Source } from '../../plan/source.js';
import type { Settings } from '../../settings/settings.js';
import { type Chunk, sliceChunk } from '../../vector/batch.js';
import { allocatingIn, type Scratch } from '../../vector/scratch.js';
import { withoutMemory } from '../../vector/renew.js';
import { withSource } from '../chains.js';

/**
 * The rows in a query's first batches on a thread. A loop that gets hot in its first call is optimized before the code
 * after it has ever run, and is then thrown away and compiled again, several times. Odd sizes reach the loops' tails.
 */
const FIRST_BATCHES = [127, 127, 127, 251, 509, 1021, 2039, 4093];
/** Each query has settings of its own. */
const begun = new WeakSet<Settings>();

/** Pulls each item with `allocate` directed to `scratch`, or to the heap. */
export function* pulledIn<T>(scratch: Scratch | undefined, items: Iterable<T>): Generator<T> {
  const iterator = items[Symbol.iterator]();
  try {
    for (let step; !(step = allocatingIn(scratch, () => iterator.next())).done;) yield step.value;
  } finally {
    iterator.return?.();
  }
}

/**
 * The chain over a scan that resets `scratch` before each of its batches. Whoever pulls the chain in that scratch must
 * have copied what it keeps of a batch before it asks for the next.
 */
export function recycling(chain: Relation, source: Source, scratch: Scratch): Relation {
  const scan: Source['scan'] = function* (request, settings): Generator<Chunk> {
    let batches = begun.has(settings) ? Infinity : 0;
    begun.add(settings);
    for (const chunk of pulledIn(
      undefined,
      allocatingIn(undefined, () => source.scan(request, settings)),
    )) {
      if (chunk.length === 0) yield chunk;
      for (let start = 0, size; start < chunk.length; start += size) {
        size = Math.min(settings.batchSize, FIRST_BATCHES[batches++] ?? Infinity);
        const columns = withoutMemory(chunk.columns);
        scratch.reset();
        yield sliceChunk({ length: chunk.length, columns }, start, Math.min(chunk.length, start + size));
      }
    }
  };
  return withSource(chain, { description: source.description, fields: source.fields, scan, progress: gaugeOf(source) });
}
