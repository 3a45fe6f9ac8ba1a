import { Ahead, Batch, Column, Count, Form, Status } from '../../kernels/assembly/parquet-read/layout.js';
import { onHeap } from '../../vector/allocate.js';
import { bytesVector, type Vector } from '../../vector/vector.js';
import { type ColumnReader, keepsDictionary, StreamedColumn } from './column.js';
import { Codec, type ColumnChunk, PageKind } from './footer.js';
import { formOf, startColumn, vectorOfBatch } from './kernel-vectors.js';
import { type Layer, leafOf } from './levels.js';
import { AHEAD_BYTES, DECLINED, type PageSpace, type Room, SMALL_PAGE_BYTES } from './page-space.js';
import { type GroupReading, PageCursor, type StoredPage } from './pages.js';

/** So that counts do not overflow in the kernels. */
const MOST_ENTRIES = 1 << 30;
/** The size that the kernels take for levels that begin with their own. */
const STATED_INSIDE = -1;

function expect(isOrdinary: unknown): void {
  if (!isOrdinary) throw DECLINED;
}

function entriesOf({ header: { data, dataV2 } }: StoredPage): number {
  const count = (data ?? dataV2)?.count ?? -1;
  expect(count >= 0 && count <= MOST_ENTRIES);
  return count;
}

/** Decodes a chunk in kernels, holding a page at a time. It throws at anything odd. */
class KernelColumn implements ColumnReader {
  private readonly cursor: PageCursor;
  private readonly state: number;
  private readonly page: Room = { address: 0, size: 0 };
  private readonly rewritten: Room = { address: 0, size: 0 };
  /** Stored pages that follow the present one. */
  private readonly ahead: Room = { address: 0, size: 0 };
  private hasDictionary = false;
  /** The dictionary, if batches are to be indices into it. */
  private kept?: Vector;

  constructor(
    private readonly space: PageSpace,
    private readonly group: GroupReading,
    private readonly chunk: ColumnChunk,
    private readonly path: readonly Layer[],
  ) {
    this.cursor = new PageCursor(group.file, chunk);
    this.state = space.reserve(Column.size);
    startColumn(space, this.state, path);
    space.widen(this.page, Math.min(Math.max(chunk.plainSize, 0), SMALL_PAGE_BYTES));
  }

  private readDictionary(stored: StoredPage): void {
    const { space, page } = this;
    const leaf = leafOf(this.path);
    const count = stored.header.dictionary?.count ?? -1;
    const end = space.load(this.group.file, stored, page);
    const size = end - page.address;
    expect(!this.hasDictionary && stored.levelsSize === 0 && count >= 0 && count * (leaf.width || 4) <= size);
    const isText = formOf(leaf) === Form.strings;
    const to = space.reserve(size + 4 + (formOf(leaf) !== Form.numbers && leaf.width > 0 ? 8 * count : 0));
    expect(space.kernels.setDictionary(this.state, page.address, end, count, to));
    this.hasDictionary = true;
    const staysText = leaf.type?.kind === 'string' || leaf.type?.kind === 'binary';
    if (!isText || !staysText || count === 0 || !keepsDictionary(this.chunk, count)) return;
    const offsets = space.copyOut(Int32Array, to, count + 1, onHeap);
    this.kept = bytesVector(offsets, space.copyOut(Uint8Array, to + offsets.byteLength, offsets[count], onHeap));
  }

  /** The page after those that the kernels have turned to. They then have none ahead. */
  private takePage(): StoredPage | undefined {
    const { words } = this.space;
    const at = (this.state + Ahead.at) >> 2;
    if (words[at] > 0) this.cursor.pass(words[at] - this.ahead.address);
    words[at] = words[(this.state + Ahead.end) >> 2] = 0;
    return this.cursor.next();
  }

  private readAhead(): void {
    const { space, cursor, page, rewritten } = this;
    const { codec = Codec.none } = this.chunk;
    const size = Math.min(cursor.left, AHEAD_BYTES);
    if (size === 0 || (codec !== Codec.none && !space.unpackerOf(codec))) return;
    const at = space.widen(this.ahead, size);
    cursor.peek(space.bytesAt(at, size));
    const state = [at, at + size, codec, page.address, page.size, rewritten.address, rewritten.size];
    space.words.set(state, (this.state + Ahead.at) >> 2);
  }

  /** Gives the kernels more to decode, if there is any. */
  private feed(): boolean {
    const stored = this.takePage();
    if (!stored) return false;
    const isDictionary = stored.header.kind === PageKind.dictionary;
    if (isDictionary) this.readDictionary(stored);
    else if (stored.header.kind !== PageKind.index && entriesOf(stored) > 0) {
      this.startPage(stored);
      this.startValues();
    }
    if (isDictionary || stored.size <= SMALL_PAGE_BYTES) this.readAhead();
    return true;
  }

  /** The next page that has entries. */
  private nextPage(): StoredPage | undefined {
    for (let stored; (stored = this.takePage());) {
      if (stored.header.kind === PageKind.dictionary) this.readDictionary(stored);
      else if (stored.header.kind !== PageKind.index && entriesOf(stored) > 0) return stored;
    }
    return undefined;
  }

  private startPage(stored: StoredPage): void {
    const { space, page, state } = this;
    const { data, dataV2 } = stored.header;
    const { encoding = -1 } = data ?? dataV2 ?? {};
    expect(!data || !(dataV2 ?? space.kernels.hasOldLevels(state, data.repetitions ?? -1, data.definitions ?? -1)));
    const end = space.load(this.group.file, stored, page);
    const first = data ? STATED_INSIDE : (dataV2?.repetitionsSize ?? 0);
    const second = data ? STATED_INSIDE : stored.levelsSize - first;
    expect(space.kernels.startPage(state, page.address, end, entriesOf(stored), encoding, first, second));
  }

  private startValues(): void {
    const { space, rewritten } = this;
    for (let needed; (needed = space.kernels.makePlain(this.state, rewritten.address, rewritten.size)) !== 0;) {
      expect(needed > 0);
      space.widen(rewritten, needed);
    }
  }

  /** Leaves the next rows in the regions of the batch, and tells how many they are. */
  private decode(rows: number, room: number): number {
    const { kernels, words } = this.space;
    kernels.startBatch();
    for (let status; (status = kernels.decodePages(this.state, rows, room)) !== Status.done;) {
      expect(status === Status.needsPage);
      if (!this.feed()) break;
    }
    expect(words[Count.rows >> 2] > 0 || rows === 0);
    return words[Count.rows >> 2];
  }

  read(rows: number, room: number): Vector {
    this.decode(Math.min(rows, Batch.mostEntries), Math.min(room, Batch.usualText));
    return vectorOfBatch(this.space, this.state, this.path, this.kept, this.group.file.path);
  }

  /** A page that lies wholly before those rows' end is not decoded, and without lists it is not even read. */
  skip(rows: number): void {
    const hasLists = this.path[this.path.length - 1].depth > 0;
    let left = rows;
    for (let stored; (stored = this.nextPage());) {
      if (!hasLists && entriesOf(stored) <= left) {
        left -= entriesOf(stored);
        continue;
      }
      this.startPage(stored);
      const begun = this.space.kernels.passPage(this.state, Math.min(left, MOST_ENTRIES));
      expect(begun >= 0);
      if (begun > left) {
        this.startValues();
        break;
      }
      left -= begun;
    }
    // With no row left to skip, the page may still begin inside the last one.
    do left -= this.decode(Math.min(left, Batch.mostEntries), Batch.usualText);
    while (left > 0);
  }

  hasMore(): boolean {
    return this.space.words[(this.state + Column.leftInPage) >> 2] > 0 || this.nextPage() !== undefined;
  }
}

/** Reads a chunk in kernels for as long as they can. The general code then starts over, and skips what was given. */
export class FastColumn implements ColumnReader {
  private reader?: ColumnReader;
  private done = 0;

  constructor(
    private readonly space: PageSpace,
    private readonly group: GroupReading,
    private readonly chunk: ColumnChunk,
    private readonly path: readonly Layer[],
  ) {}

  private attempt<T>(step: (reader: ColumnReader) => T): T {
    if (this.reader instanceof StreamedColumn) return step(this.reader);
    try {
      return step((this.reader ??= new KernelColumn(this.space, this.group, this.chunk, this.path)));
    } catch {
      this.reader = new StreamedColumn(this.group, this.chunk, this.path);
      this.reader.skip(this.done);
      return step(this.reader);
    }
  }

  read(rows: number, room: number): Vector {
    const vector = this.attempt((reader) => reader.read(rows, room));
    this.done += vector.length;
    return vector;
  }

  skip(rows: number): void {
    this.attempt((reader) => reader.skip(rows));
    this.done = rows;
  }

  hasMore(): boolean {
    return this.attempt((reader) => reader.hasMore());
  }
}
