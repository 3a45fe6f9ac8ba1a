import { type ArrowData, itemsAs, longestViewOf, TypeId, VIEW_SIZE } from '../../arrow/arrow-data.js';
import type { Settings } from '../../settings/settings.js';
import type { InputFile } from '../../storage/input-file.js';
import { viewOf } from '../../values/byte.js';
import { checkUnpacked, COLUMN_BYTES } from '../unpacking.js';

/** About the bytes of a column's strings once it is imported. Any number of views may show the same ones. */
function textBytesOf(data: ArrowData): number {
  const { type, length, children } = data;
  if (type.typeId === TypeId.utf8View || type.typeId === TypeId.binaryView) {
    const views = viewOf(itemsAs(Uint8Array, data.values, length * VIEW_SIZE));
    const longest = longestViewOf(data);
    let size = 0;
    for (let i = 0; i < length; i++) size += Math.min(views.getUint32(i * VIEW_SIZE, true), longest);
    return size;
  }
  const offsets = data.valueOffsets as Int32Array | BigInt64Array | undefined;
  if (!offsets) return children.reduce((sum, child) => sum + textBytesOf(child), 0);
  const [start, end] = [Number(offsets[0]), Number(offsets[length])];
  // Importing will say what is wrong with these.
  if (!(start >= 0 && end > start && end <= (children[0]?.length ?? data.values?.byteLength))) return 0;
  return children.length > 0 ? textBytesOf(children[0].slice(start, end - start)) : end - start;
}

interface Rows {
  readonly length: number;
  readonly columns: readonly ArrowData[];
}

const sliceOf = ({ columns }: Rows, start: number, length: number): Rows => ({
  length,
  columns: columns.map((column) => column.slice(start, length)),
});

/** The rows of a batch, halved until no column has too much text. */
export function* slicesOf(rows: Rows, file: InputFile, settings: Settings): Generator<Rows> {
  const size = rows.columns.reduce((most, column) => Math.max(most, textBytesOf(column)), 0);
  if (size > COLUMN_BYTES && rows.length > 1) {
    const half = Math.floor(rows.length / 2);
    yield* slicesOf(sliceOf(rows, 0, half), file, settings);
    yield* slicesOf(sliceOf(rows, half, rows.length - half), file, settings);
    return;
  }
  checkUnpacked(file.path, 'One row', file.size, size, settings);
  yield rows;
}
