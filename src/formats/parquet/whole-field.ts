import { unpackBits } from '../../arrow/bits.js';
import { BINARY } from '../../types/data-type.js';
import { nullVector } from '../../vector/build.js';
import { take } from '../../vector/gather.js';
import {
  bytesVector,
  fixedVector,
  listVector,
  selectionOf,
  structVector,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { rawStream } from '../../storage/byte-stream.js';
import type { InputFile } from '../../storage/input-file.js';
import { viewOf } from '../../values/byte.js';
import { type ColumnReader, entryBytesOf, tooFewRows } from './column.js';
import { dictionaryNotes } from './dictionaries.js';
import {
  type ColumnChunk,
  dictionarySizeOf,
  Encoding,
  MAGIC,
  movedTo,
  Physical,
  type RowGroup,
  startOf,
} from './footer.js';
import { type Layer, leafOf, pathsOf } from './levels.js';
import { decodeInLibrary, fileWithRoom, type ForeignArray, type ForeignColumn } from './library.js';
import { type GroupReading, pagesOf, storedPagesOf } from './pages.js';
import { plainSchemaOf } from './plain-schema.js';
import { type Group, isRead } from './schema.js';
import { storedVector } from './values.js';

// The fast path. The library decodes about twice as fast as JavaScript, but whole chunks at once. So it gets only the
// fields that are sure to stay small. Any that it fails on are streamed after all, and meet their errors there.

/** Fewer do not pay for a call into the library. */
const LEAST_ENTRIES = 1 << 12;

/** Of plain strings, each of which follows its length. */
function longestOf(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let longest = 0;
  for (let at = 0, length; at + 4 <= bytes.length; at += 4 + length)
    longest = Math.max(longest, (length = view.getUint32(at, true)));
  return longest;
}

function longestInDictionary(group: GroupReading, chunk: ColumnChunk): number {
  const alone = { ...chunk, size: dictionarySizeOf(chunk) };
  const [page] = pagesOf({ ...group, held: { stored: 0, unpacked: 0 } }, alone);
  return page ? longestOf(page.bytes) : Infinity;
}

/** The most that a chunk can decode to, by the headers of its pages. */
function mostBytesOf(group: GroupReading, chunk: ColumnChunk, path: readonly Layer[]): number {
  const isText = leafOf(path).physical === Physical.bytes;
  // The library gives a null as much room as a value.
  const entryBytes = entryBytesOf(path) + (leafOf(path).physical > Physical.bytes ? leafOf(path).width : 0);
  let [size, indices, dictionarySize] = [0, 0, 0];
  for (const page of storedPagesOf(group.file, chunk)) {
    const { count = 0, encoding } = page.header.data ?? page.header.dataV2 ?? {};
    if (count < 0) return Infinity;
    size += page.size + count * entryBytes;
    if (page.header.dictionary) dictionarySize += page.size;
    if (isText && encoding === Encoding.deltaStrings) size += count * page.size;
    if (isText && (encoding === Encoding.dictionary || encoding === Encoding.oldDictionary)) indices += count;
  }
  const isRough = indices * dictionarySize <= size;
  return size + indices * (isRough ? dictionarySize : longestInDictionary(group, chunk));
}

class WholeColumn implements ColumnReader {
  private next = 0;
  /** For each layer, the place of the next among its children. */
  private readonly places: readonly number[];
  /** Batches share their dictionaries. */
  private readonly dictionaries = new Map<number, Vector>();

  constructor(
    private readonly column: ForeignColumn,
    private readonly path: readonly Layer[],
  ) {
    this.places = path.map(({ stored }, i) =>
      stored.kind === 'group' ? stored.children.filter(isRead).indexOf(path[i + 1].stored) : 0,
    );
  }

  private leafIn(array: ForeignArray): Vector {
    const { length } = array;
    const leaf = leafOf(this.path);
    const valid = array.validity();
    const dictionary = array.dictionary();
    if (dictionary) {
      if (dictionary.length === 0) return nullVector(BINARY, length);
      const values = this.dictionaries.get(dictionary.offsetsAddress) ?? this.leafIn(dictionary);
      this.dictionaries.set(dictionary.offsetsAddress, values);
      const indices = wordsOf(array.bytes(1, 4 * length));
      if (valid) for (let i = 0; i < length; i++) indices[i] |= valid[i] - 1;
      return take(values, selectionOf(indices, valid !== null));
    }
    if (leaf.physical === Physical.boolean)
      return fixedVector(unpackBits(array.bytes(1, (length + 7) >> 3), 0, length), valid);
    if (leaf.physical !== Physical.bytes) return { ...storedVector(leaf, array.bytes(1, length * leaf.width)), valid };
    const offsets = array.offsets();
    return bytesVector(offsets, array.bytes(2, offsets[length]), valid);
  }

  private vectorIn(array: ForeignArray, layer: number): Vector {
    const { stored } = this.path[layer];
    if (stored.kind === 'leaf') return this.leafIn(array);
    const inner = this.vectorIn(array.child(this.places[layer]), layer + 1);
    if (stored.kind === 'list') return listVector(array.offsets(), inner, array.validity());
    return structVector(array.length, [inner], array.validity());
  }

  hasMore(): boolean {
    return this.next < this.column.batchCount;
  }

  read(): Vector {
    if (!this.hasMore()) throw tooFewRows();
    return this.vectorIn(this.column.batch(this.next++), 1);
  }

  close(): void {
    this.column.free();
  }
}

/** The bytes that the library may still decode for a row group, and that one column may average in a batch. */
interface Allowance {
  left: number;
  readonly batchBytes: number;
}

/** A whole Parquet file that holds just these chunks, and the chunks as they lie in it. */
function cutOut(
  file: InputFile,
  root: Group,
  { rows, columns }: RowGroup,
): { bytes: Uint8Array; moved: ColumnChunk[] } {
  const schema = plainSchemaOf(root);
  const leaves = schema.filter(({ physical }) => physical !== undefined);
  let end = MAGIC.length;
  const moved = columns.map((column, i) => ({
    ...movedTo(column, (end += column.size) - column.size),
    physical: leaves[i].physical,
    statistics: undefined,
  }));
  const notes = dictionaryNotes(root, columns);
  const bytes = fileWithRoom(end - MAGIC.length, { schema, rowGroups: [{ rows, columns: moved }], notes });
  columns.forEach((column, i) => {
    const stream = rawStream(file, startOf(column));
    try {
      const start = startOf(moved[i]);
      if (stream.read(bytes.subarray(start, start + column.size)) < column.size)
        throw new RangeError('It is cut short');
    } finally {
      stream.close();
    }
  });
  return { bytes, moved };
}

/** Readers for the leaves of a root with one field, if the library can decode their chunks within the allowance. */
export function wholeFieldOf(
  reading: GroupReading,
  root: Group,
  group: RowGroup,
  allowance: Allowance,
): ColumnReader[] | undefined {
  const { batchSize } = reading.settings;
  const { rows, columns } = group;
  const fits = (sizes: readonly number[], most: number): boolean =>
    sizes.every((size) => size <= most) && sizes.reduce((sum, size) => sum + size) <= allowance.left;
  const most = Math.min(allowance.left, allowance.batchBytes * Math.max(1, rows / batchSize));
  const claimed = columns.map(({ size, plainSize }) => Math.max(size, plainSize));
  if (columns.every(({ valueCount = 0 }) => valueCount < LEAST_ENTRIES) || !fits(claimed, most)) return undefined;
  try {
    const paths = pathsOf(root);
    const { bytes, moved } = cutOut(reading.file, root, group);
    const inMemory = { ...reading, file: { ...reading.file, content: bytes } };
    const sizes = moved.map((chunk, i) => mostBytesOf(inMemory, chunk, paths[i]));
    if (!fits(sizes, most)) return undefined;
    const column = decodeInLibrary(bytes, batchSize);
    for (const size of sizes) allowance.left -= size;
    return paths.map((path) => new WholeColumn(column, path));
  } catch {
    return undefined;
  }
}
