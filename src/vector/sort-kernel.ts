import { KeyKind, Sorting } from '../kernels/assembly/sort/layout.js';
import { regionSize } from '../kernels/workspace.js';
import { copyOf } from './allocate.js';
import {
  type KeyArrays,
  keyArraysOf,
  keyKindOf,
  type SortColumn,
  SORTING,
  stagedBytesOf,
  stageKeys,
} from './sort-keys.js';

/** Fewer rows are sorted before the kernel is compiled. */
const LEAST_ROWS = 1024;
/** About how many rows are worked through between pauses. */
const STEP_ROWS = 1 << 17;
/** Up to this size a sort asks for room to spare, so that the next finds the same workspace and its warm pages. */
const MOST_ROUNDED_BYTES = 1 << 25;

const arraysOf = (column: SortColumn): KeyArrays =>
  column.vector.kind === 'constant' ? { order: column, kind: KeyKind.constant } : keyArraysOf(column);

/** `sortInSteps` for flat keys. It returns `undefined` if it declines. */
export function* sortInKernel(
  columns: readonly SortColumn[],
  length: number,
  ties?: Int32Array,
): Generator<void, Int32Array | undefined> {
  if (length < LEAST_ROWS || columns.some(({ type }) => keyKindOf(type) === undefined) || !SORTING.canRun())
    return undefined;
  const keys = columns.map(arraysOf);
  const stackBytes = Math.ceil(length / Sorting.fewRows) * Sorting.rangeBytes;
  const sizes = [8 * length, 8 * length, 4 * length, 4 * length, Sorting.countBytes, stackBytes, stagedBytesOf(keys)];
  const bytes = sizes.reduce((sum, size) => sum + regionSize(size), 0);
  const workspace = SORTING.borrow(bytes < MOST_ROUNDED_BYTES ? 1.5 * 2 ** Math.ceil(Math.log2(bytes)) : bytes);
  if (!workspace) return undefined;
  const { kernels, words } = workspace;
  const [items, spare, rows, tiesAt, counts, stack, keysAt] = sizes.map((size) => workspace.reserve(size));
  stageKeys(workspace, keysAt, keys);
  kernels.beginSort(keysAt, keys.length, length, items, spare, rows, ties ? tiesAt : 0, counts, stack);
  while (kernels.continueSort(STEP_ROWS)) yield;
  kernels.finishSort();
  ties?.set(words.subarray(tiesAt >> 2, (tiesAt >> 2) + length));
  const order = copyOf(words.subarray(rows >> 2), length);
  workspace.giveBack();
  return order;
}
