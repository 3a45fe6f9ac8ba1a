import { Region, Size } from '../../../kernels/assembly/json/layout.js';
import { isSurelyUtf8 } from '../../../platform/platform.js';
import { START } from '../../../storage/byte-window.js';
import { allocate, sequenceOf } from '../../../vector/allocate.js';
import { concat } from '../../../vector/concat.js';
import { flat, take } from '../../../vector/gather.js';
import { rowsWhere } from '../../../vector/nulls.js';
import { type BytesVector, type Selection, selectionOf, type Vector } from '../../../vector/vector.js';
import type { JsonOptions } from '../options.js';
import { type ColumnPlan, KernelColumn } from './columns.js';
import { borrowWorkspace, type JsonWorkspace } from './module.js';

/** Several strings share a call up to this size, which leaves them in the processor's cache. */
const USUAL_BYTES = 1 << 17;

export interface ParsedTexts {
  /** Null for a string that is null, blank or odd. */
  readonly rows: Vector;
  /** A one for each string that is left to the general code. */
  readonly isOdd: Uint8Array;
}

function readAll(workspace: JsonWorkspace, root: number, { offsets, data, valid, length }: BytesVector): Uint8Array {
  const { kernels, bytes, words } = workspace;
  const isOdd = allocate(Uint8Array, length, false);
  if (valid) isOdd.set(valid);
  else isOdd.fill(1);
  for (let first = 0, rows; first < length; first += rows) {
    rows = Math.min(Size.rows, length - first);
    while (rows > 1 && offsets[first + rows] - offsets[first] > USUAL_BYTES) rows >>= 1;
    const text = data.subarray(offsets[first], offsets[first + rows]);
    if (text.length > Size.text - 16) continue;
    // A copy from shared memory goes byte by byte, unless both sides are aligned alike.
    const address = Region.text + START + ((text.byteOffset - START) & 7);
    bytes.set(text, address);
    if (!isSurelyUtf8(bytes.subarray(address, address + text.length))) continue;
    words.set(offsets.subarray(first, first + rows + 1), Region.offsets >> 2);
    bytes.set(isOdd.subarray(first, first + rows), Region.valid);
    kernels.readTexts(root, address - offsets[first], rows, first);
    isOdd.set(bytes.subarray(Region.valid, Region.valid + rows), first);
  }
  return isOdd;
}

/** Parses the strings that are ordinary as a struct, an array or a map, if kernels can run and would pay. */
export function parseTexts(texts: BytesVector, plan: ColumnPlan, options: JsonOptions): ParsedTexts | undefined {
  const workspace = borrowWorkspace(texts.offsets[texts.length] - texts.offsets[0]);
  try {
    workspace?.kernels.reset(false);
    const column = workspace && KernelColumn.of(workspace, plan);
    if (!column) return undefined;
    const isOdd = readAll(workspace, column.address, texts);
    return { rows: column.vector(texts.length, options), isOdd };
  } finally {
    workspace?.giveBack();
  }
}

/** The rows, with each odd one replaced by what `general` gives for its string. */
export function withOddRows({ rows, isOdd }: ParsedTexts, general: (odd: Selection) => Vector): Vector {
  const odd = rowsWhere(isOdd);
  if (odd.indices.length === 0) return rows;
  const indices = sequenceOf(rows.length);
  odd.indices.forEach((row, i) => (indices[row] = rows.length + i));
  return flat(take(concat([rows, general(odd)]), selectionOf(indices)));
}
