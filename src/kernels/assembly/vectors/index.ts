// The loops of `vector/loops.ts`, which describes each, with addresses in place of arrays.
export * from './operators/index.js';
export {
  chosenBytes,
  findParents,
  findRuns,
  gatherFlags,
  gatherInts,
  gatherLongs,
  gatherWides,
  longestRange,
} from './rows.js';
export * from './dense-keys.js';
export * from './row-hashes.js';
export { findFirstRows, learnIds, listUnknown, recallIds } from './ids.js';
export * from './strings.js';
export * from './rough-order.js';
export { markTotals, writeWholes } from './sums.js';
export * from './frames.js';
export * from './window-layouts.js';
