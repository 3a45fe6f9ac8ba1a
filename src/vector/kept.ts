import { concat } from './concat.js';
import { allocatingIn } from './scratch.js';
import type { Vector } from './vector.js';

declare const lasting: unique symbol;

/** A vector in memory of its own, which may be held after the batch that it came from is gone. */
export type Kept<T extends Vector = Vector> = T & { readonly [lasting]: true };

/** A copy of one or more vectors of a type, end to end. */
export const keptTogether = (vectors: readonly Vector[]): Kept =>
  allocatingIn(undefined, () => concat(vectors)) as Kept;

export const kept = (vector: Vector): Kept => keptTogether([vector]);
