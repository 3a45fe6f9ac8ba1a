import type { Attribute } from '../../plan/bound.js';
import type { Relation } from '../../plan/relation.js';
import type { Source } from '../../plan/source.js';

/** The rows of `relation`, which the engine works out once for all the scans of this source. */
export const reusedSource = (relation: Relation, columns: readonly Attribute[]): Source => ({
  description: 'reused rows',
  // An attribute does not tell whether an outer join has padded it since.
  fields: columns.map((column) => ({ ...column, nullable: true })),
  queries: [relation],
  reused: { relation, columns },
  scan(): never {
    throw new TypeError('Only the engine can read reused rows');
  },
});
