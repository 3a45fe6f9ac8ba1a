import { allocate } from '../../vector/allocate.js';
import { rowsWhere } from '../../vector/nulls.js';
import type { Validity } from '../../vector/vector.js';

/**
 * Finds the row that is `steps` counted rows on from the first at or after `row`; steps below zero go back.
 * Only the rows that `counted` marks are counted. Past either end it gives a row outside every partition.
 */
export function stepperOver(counted: Validity): (row: number, steps: number) => number {
  if (!counted) return (row, steps) => row + steps;
  const { indices } = rowsWhere(counted);
  const before = allocate(Int32Array, counted.length + 1);
  for (let i = 0; i < counted.length; i++) before[i + 1] = before[i] + counted[i];
  return (row, steps) => {
    const place = before[row] + steps;
    return place >= 0 && place < indices.length ? indices[place] : -1;
  };
}
