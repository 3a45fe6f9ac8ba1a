import { unpackBits } from '../../arrow/bits.js';
import { parquetLibrary } from '../../platform/platform.js';
import { STRING, VOID } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { copyOf } from '../../vector/allocate.js';
import { nullVector } from '../../vector/build.js';
import { take } from '../../vector/gather.js';
import { listVector, selectionOf, structVector, type Validity, type Vector, wordsOf } from '../../vector/vector.js';
import { rawStream, reading, unreadable } from '../byte-stream.js';
import type { InputFile } from '../format.js';
import { dictionaryNotes } from './dictionaries.js';
import { encodeFooter, MAGIC, movedTo, Physical, type RowGroup, startOf } from './footer.js';
import { leafVector } from './leaf.js';
import { type Group, isRead, plainSchemaOf, type Stored } from './schema.js';
import { variantsOf } from './variant.js';

/** The library decodes all that it is asked for at once, so a larger row group is taken in several passes. */
const MOST_ROWS_A_PASS = 1 << 21;
const MOST_BYTES_A_PASS = 1 << 29;
/** The stored bytes must fit in WebAssembly's memory, with room to decode them. */
const MOST_STORED_BYTES = 1.5 * 2 ** 30;

/** An `ArrowArray` of Arrow's C data interface, in the library's memory. Whatever is taken from it is a copy. */
class ForeignArray {
  readonly length: number;

  constructor(
    private readonly memory: DataView,
    private readonly address: number,
  ) {
    this.length = this.word(address);
  }

  private word(address: number): number {
    return this.memory.getUint32(address, true);
  }

  private view(buffer: number, size: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.word(this.word(this.address + 40) + 4 * buffer), size);
  }

  bytes(buffer: number, size: number): Uint8Array {
    return copyOf(this.view(buffer, size), size);
  }

  offsets(): Int32Array {
    return wordsOf(this.bytes(1, 4 * (this.length + 1)));
  }

  /** Tells apart the arrays of strings that are in memory at one time. */
  get offsetsAddress(): number {
    return this.view(1, 0).byteOffset;
  }

  dictionary(): ForeignArray | undefined {
    const address = this.word(this.address + 48);
    return address === 0 ? undefined : new ForeignArray(this.memory, address);
  }

  validity(): Validity {
    const hasNulls = this.word(this.address + 8) > 0;
    return hasNulls ? unpackBits(this.view(0, (this.length + 7) >> 3), 0, this.length) : null;
  }

  child(index: number): ForeignArray {
    return new ForeignArray(this.memory, this.word(this.word(this.address + 44) + 4 * index));
  }
}

/** The dictionaries of one pass, which its batches share. */
type Dictionaries = Map<number, Vector>;

function vectorIn(array: ForeignArray, stored: Stored, dictionaries: Dictionaries): Vector {
  const { length } = array;
  const valid = array.validity();
  const dictionary = array.dictionary();
  if (dictionary) {
    if (dictionary.length === 0) return nullVector(STRING, length);
    const values = dictionaries.get(dictionary.offsetsAddress) ?? vectorIn(dictionary, stored, dictionaries);
    dictionaries.set(dictionary.offsetsAddress, values);
    const indices = wordsOf(array.bytes(1, 4 * length));
    if (valid) for (let i = 0; i < length; i++) indices[i] |= valid[i] - 1;
    return take(values, selectionOf(indices, valid !== null));
  }
  if (stored.kind === 'list')
    return listVector(array.offsets(), vectorIn(array.child(0), stored.item, dictionaries), valid);
  if (stored.kind === 'group') {
    let next = 0;
    const children = stored.children.map((child) =>
      isRead(child) ? vectorIn(array.child(next++), child, dictionaries) : nullVector(VOID, length),
    );
    const struct = structVector(length, children, valid);
    return stored.isVariant ? variantsOf(struct, stored) : struct;
  }
  if (stored.kind === 'skipped' || stored.type?.kind === 'void') return nullVector(VOID, length);
  if (stored.physical === Physical.bytes) {
    const offsets = array.offsets();
    return leafVector(stored, { length, valid, offsets, data: array.bytes(2, offsets[length]) });
  }
  const size = stored.physical === Physical.boolean ? (length + 7) >> 3 : length * stored.width;
  return leafVector(stored, { length, valid, data: array.bytes(1, size) });
}

/** A whole Parquet file that holds just these column chunks. */
function cutOut(file: InputFile, root: Group, { rows, columns }: RowGroup): Uint8Array {
  const schema = plainSchemaOf(root);
  const leaves = schema.filter(({ physical }) => physical !== undefined);
  let end = MAGIC.length;
  const moved = columns.map((column, i) => ({
    ...movedTo(column, (end += column.size) - column.size),
    physical: leaves[i].physical,
    statistics: undefined,
  }));
  if (end > MOST_STORED_BYTES) throw unreadable(file.path, 'one row group has over 1.5 GiB of the selected columns.');
  const notes = dictionaryNotes(root, columns);
  const footer = encodeFooter({ schema, rowGroups: [{ rows, columns: moved }], notes });
  const bytes = new Uint8Array(end + footer.length);
  bytes.set(encodeUtf8(MAGIC));
  bytes.set(footer, end);
  columns.forEach((column, i) => {
    const stream = rawStream(file, startOf(column));
    try {
      const start = startOf(moved[i]);
      if (stream.read(bytes.subarray(start, start + column.size)) === column.size) return;
      throw unreadable(file.path, 'it has been cut short since it was opened.');
    } finally {
      stream.close();
    }
  });
  return bytes;
}

/** The first `rows` rows of a row group, whose columns are the leaves of `root`, as structs of up to `batchSize`. */
export function* decodeRowGroup(
  file: InputFile,
  root: Group,
  group: RowGroup,
  rows: number,
  batchSize: number,
): Generator<Vector> {
  const bytes = cutOut(file, root, group);
  const { readParquet, wasmMemory } = parquetLibrary();
  const plainSize = group.columns.reduce((sum, column) => sum + column.plainSize, 1);
  const step = Math.min(MOST_ROWS_A_PASS, Math.ceil((group.rows * MOST_BYTES_A_PASS) / plainSize));
  for (let offset = 0; offset < rows; offset += step) {
    const limit = Math.min(step, rows - offset);
    const window = limit < group.rows ? { offset, limit } : {};
    const decode = () => readParquet(bytes, { batchSize, ...window }).intoFFI();
    const batches = reading(file.path, decode, 'a page is damaged, too large, or compressed with LZO');
    try {
      const dictionaries: Dictionaries = new Map();
      let count = 0;
      for (const address of batches.arrayAddrs()) {
        // Another scan may have grown the memory since the last batch.
        const array = new ForeignArray(new DataView(wasmMemory().buffer), address);
        count += array.length;
        yield vectorIn(array, root, dictionaries);
      }
      if (count !== limit) throw unreadable(file.path, 'a row group does not have the rows that the footer promises.');
    } finally {
      batches.free();
    }
  }
}
