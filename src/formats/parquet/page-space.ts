import { Aside, Batch, Region } from '../../kernels/assembly/parquet-read/layout.js';
import { regionSize, type Workspace } from '../../kernels/workspace.js';
import type { Settings } from '../../settings/settings.js';
import type { OpenFile } from '../../storage/open-file.js';
import type { Allocator, ArrayClass } from '../../vector/allocate.js';
import type { FixedArray } from '../../vector/vector.js';
import { decompress } from './decompress.js';
import { Codec, type ColumnChunk, Encoding } from './footer.js';
import { readStored, type StoredPage } from './pages.js';
import { type Kernels, PARQUET_READ, type Unpack } from './read-kernels.js';

/** Thrown where the kernels cannot go on. The general code then reads the column, and says what is wrong, if anything. */
export const DECLINED = new Error('The kernels leave this column to the general code');

/** The next page may be a little larger. */
const HEADROOM = 1.125;
/** Writers give up a dictionary that nears half of this. */
const USUAL_DICTIONARY = 2 << 20;
const MOST_BYTES = 1 << 29;

/** Pages up to this size are read several at a time, and the kernels go from one to the next by themselves. */
export const SMALL_PAGE_BYTES = 1 << 18;
export const AHEAD_BYTES = 1 << 19;

/** Enough for a chunk that is all one page, as DuckDB's are. */
function roomFor({ plainSize, size, valueCount = 0, encodings = [] }: ColumnChunk): number {
  const page = HEADROOM * Math.max(plainSize, size);
  const isRewritten = encodings.some((encoding) => encoding >= Encoding.delta && encoding !== Encoding.dictionary);
  const ahead = HEADROOM * (Math.min(size, AHEAD_BYTES) + Math.min(plainSize, SMALL_PAGE_BYTES));
  return 1024 + page + ahead + Math.min(page, USUAL_DICTIONARY) + (isRewritten ? page + 16 * valueCount : 0);
}

/** A stretch of the workspace that is used for one page after another. */
export interface Room {
  address: number;
  size: number;
}

/** The workspace in which the columns of one row group keep their pages, and take turns to make their batches. */
export class PageSpace {
  readonly kernels: Kernels;
  readonly words: Int32Array;
  private free: number = Region.end;
  private readonly packed: Room = { address: 0, size: 0 };

  private constructor(
    private readonly workspace: Workspace<Kernels>,
    private readonly end: number,
    /** For the vectors of batches. */
    private readonly memory: Allocator,
  ) {
    this.kernels = workspace.kernels;
    this.words = workspace.words;
  }

  /** `undefined` where kernels cannot run. It holds no more of the pages than the general code may. */
  static open(
    columns: readonly ColumnChunk[],
    { maxUnpackedBytes }: Settings,
    memory: Allocator,
  ): PageSpace | undefined {
    let [wanted, largest] = [Batch.usualText as number, 0];
    for (const column of columns) {
      wanted += roomFor(column);
      largest = Math.max(largest, column.size);
    }
    const most = Region.end + Math.min(maxUnpackedBytes, MOST_BYTES);
    const workspace = PARQUET_READ.borrow(Math.min(most, Region.end + wanted + HEADROOM * largest));
    return workspace && new PageSpace(workspace, Math.min(most, workspace.bytes.length), memory);
  }

  /** For a bundle of small files, whose regions are all fixed. */
  static forBundles(memory: Allocator): PageSpace | undefined {
    const workspace = PARQUET_READ.borrow(Aside.end - Region.counts);
    return workspace && new PageSpace(workspace, Region.end, memory);
  }

  bytesAt(address: number, size: number): Uint8Array {
    return new Uint8Array(this.workspace.memory, address, size);
  }

  reserve(size: number): number {
    const address = this.free;
    if (regionSize(size) > this.end - address) throw DECLINED;
    this.free += regionSize(size);
    return address;
  }

  /** Makes sure that it holds `size` bytes. What it held may be lost. */
  widen(room: Room, size: number): number {
    if (size <= room.size && room.address > 0) return room.address;
    if (room.address + regionSize(room.size) === this.free) this.free = room.address;
    room.size = Math.ceil(HEADROOM * size);
    return (room.address = this.reserve(room.size));
  }

  private readInto(file: OpenFile, position: number, size: number, to: number): Uint8Array {
    return readStored(file, position, size, this.bytesAt(to, size));
  }

  unpackerOf(codec: number): Unpack | undefined {
    const { kernels } = this;
    if (codec === Codec.snappy) return kernels.unsnappy;
    return codec === Codec.zstd ? kernels.unzstd : codec === Codec.lz4 ? kernels.unlz4 : undefined;
  }

  /** Puts a page at the start of a room, decompressed and with its levels first. It gives the address of its end. */
  load(file: OpenFile, { position, levelsSize, size, plainSize, codec }: StoredPage, room: Room): number {
    const isPacked = codec !== Codec.none;
    const from = isPacked ? this.widen(this.packed, size) : 0;
    const to = this.widen(room, levelsSize + (isPacked ? plainSize : size)) + levelsSize;
    if (!isPacked || levelsSize > 0) this.readInto(file, position, levelsSize + (isPacked ? 0 : size), room.address);
    if (!isPacked) return to + size;
    const packed = this.readInto(file, position + levelsSize, size, from);
    const end = to + plainSize;
    if (this.unpackerOf(codec)?.(from, from + size, to, end, Region.literals) !== end)
      this.workspace.bytes.set(decompress(packed, plainSize, codec, file.path), to);
    return end;
  }

  copyOut<T extends FixedArray>(Class: ArrayClass<T>, address: number, length: number, memory = this.memory): T {
    const copy = memory(Class, length);
    copy.set(new Class(this.workspace.memory, address, length) as never);
    return copy;
  }

  close(): void {
    this.workspace.giveBack();
  }
}
