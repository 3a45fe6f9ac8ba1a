import type { Relation } from '../plan/relation.js';
import { gaugeOf, type Source } from '../plan/source.js';
import { type Chunk, sliceChunk } from '../vector/batch.js';
import { allocatingIn, type Scratch } from '../vector/scratch.js';
import { withoutMemory } from '../vector/renew.js';
import { withSource } from './chains.js';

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
    for (const chunk of pulledIn(
      undefined,
      allocatingIn(undefined, () => source.scan(request, settings)),
    )) {
      if (chunk.length === 0) yield chunk;
      for (let start = 0; start < chunk.length; start += settings.batchSize) {
        const columns = withoutMemory(chunk.columns);
        scratch.reset();
        yield sliceChunk({ length: chunk.length, columns }, start, Math.min(chunk.length, start + settings.batchSize));
      }
    }
  };
  return withSource(chain, { description: source.description, fields: source.fields, scan, progress: gaugeOf(source) });
}
