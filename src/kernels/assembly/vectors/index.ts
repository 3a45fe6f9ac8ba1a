// The loops of `vector/loops.ts`, which describes each, with addresses in place of arrays.
export { compareInts, compareLongs, longsToDoubles, widenInts } from './numbers.js';
export {
  chosenBytes,
  findParents,
  findRows,
  findRuns,
  gatherFlags,
  gatherInts,
  gatherLongs,
  longestRange,
} from './rows.js';
export { learnIds, listUnknown, recallIds } from './ids.js';
