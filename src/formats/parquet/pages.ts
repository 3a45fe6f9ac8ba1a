import { SparkError } from '../../errors/errors.js';
import { isRangeError } from '../../errors/realms.js';
import type { Settings } from '../../settings/settings.js';
import { unreadable } from '../../storage/byte-stream.js';
import type { OpenFile } from '../../storage/open-file.js';
import { checkUnpacked } from '../unpacking.js';
import { decompress } from './decompress.js';
import { Codec, type ColumnChunk, PAGE_HEADER, type PageHeader, PageKind, startOf } from './footer.js';
import { decodeThrift } from './thrift.js';

/** A page whose bytes are yet to be read. Its sizes leave out the levels that lie apart. */
export interface StoredPage {
  readonly header: PageHeader;
  /** Where its bytes begin in the file. */
  readonly position: number;
  /** The newer kind of page keeps its levels apart, and never compresses them. */
  readonly levelsSize: number;
  readonly size: number;
  readonly plainSize: number;
  readonly codec: number;
}

export interface Page {
  readonly header: PageHeader;
  readonly levels: Uint8Array;
  readonly bytes: Uint8Array;
}

/** What the columns of a row group share. */
export interface GroupReading {
  readonly file: OpenFile;
  readonly settings: Settings;
  /** The bytes of the pages that are in memory, as they were stored and as they are now. */
  readonly held: { stored: number; unpacked: number };
}

const USUAL_HEADER = 1 << 10;
/** Some writers get the size of a whole chunk wrong, so only a page above this is held against it. */
const MOST_SIZE_ON_TRUST = 1 << 26;
/** Its statistics may hold two whole values. */
const LONGEST_HEADER = 1 << 28;

/** The error that a user should see for whatever went wrong inside a row group. */
export function faultInPages({ path }: OpenFile, error: unknown): unknown {
  if (error instanceof SparkError && !error.condition.includes('MALFORMED_VARIANT')) return error;
  return unreadable(path, `a page is damaged, or of a kind unknown here (${String(error)}).`, error);
}

/** Bytes that the footer says are there. */
export function readStored(file: OpenFile, position: number, size: number, target?: Uint8Array): Uint8Array {
  const bytes = file.read(position, size, target);
  if (bytes.length < size) throw unreadable(file.path, 'it has been cut short since it was opened.');
  return bytes;
}

/** Goes through the headers of a column chunk's pages. */
export class PageCursor {
  private position: number;
  private readonly end: number;

  constructor(
    private readonly file: OpenFile,
    private readonly column: ColumnChunk,
  ) {
    this.position = startOf(column);
    this.end = this.position + column.size;
  }

  /** The bytes of the pages that are still to come. */
  get left(): number {
    return this.end - this.position;
  }

  /** Fills `target` with the first of those, and stays where it is. */
  peek(target: Uint8Array): void {
    readStored(this.file, this.position, target.length, target);
  }

  /** Moves past whole pages that have been read in another way. */
  pass(bytes: number): void {
    this.position += bytes;
  }

  /** Only decoding a header tells its length. */
  private takeHeader(): PageHeader {
    const most = Math.min(this.end - this.position, LONGEST_HEADER);
    for (let size = USUAL_HEADER; ; size *= 8) {
      try {
        const { value, length } = decodeThrift(readStored(this.file, this.position, Math.min(size, most)), PAGE_HEADER);
        this.position += length;
        return value;
      } catch (error) {
        if (!isRangeError(error) || size >= most) throw error;
      }
    }
  }

  next(): StoredPage | undefined {
    if (this.position >= this.end) return undefined;
    const header = this.takeHeader();
    const { position, column } = this;
    const { size = -1, plainSize = -1, dataV2 } = header;
    const repetitionsSize = dataV2?.repetitionsSize ?? 0;
    const levelsSize = repetitionsSize + (dataV2?.definitionsSize ?? 0);
    if (Math.min(repetitionsSize, levelsSize - repetitionsSize, size - levelsSize, plainSize - levelsSize) < 0)
      throw new RangeError('A page has a wrong size');
    if (plainSize > Math.max(column.plainSize, MOST_SIZE_ON_TRUST))
      throw new RangeError('A page is larger than its column');
    if ((this.position += size) > this.end) throw new RangeError('A page ends after its column');
    const codec = dataV2?.isCompressed === false ? Codec.none : (column.codec ?? Codec.none);
    return { header, position, levelsSize, size: size - levelsSize, plainSize: plainSize - levelsSize, codec };
  }
}

/** The pages of a column chunk, decompressed. Its dictionary counts as held for good, and any other until the next. */
export function* pagesOf({ file, held, settings }: GroupReading, column: ColumnChunk): Generator<Page, void> {
  if (column.codec === Codec.lzo) throw unreadable(file.path, 'it is compressed with LZO.');
  function count({ size, plainSize, codec }: StoredPage, sign: number): void {
    if (codec === Codec.none) return;
    held.stored += sign * size;
    held.unpacked += sign * plainSize;
  }
  const cursor = new PageCursor(file, column);
  for (let page; (page = cursor.next());) {
    const { header, position, levelsSize, size } = page;
    count(page, 1);
    checkUnpacked(file.path, 'The pages', held.stored, held.unpacked, settings);
    const stored = readStored(file, position, levelsSize + size);
    const bytes = decompress(stored.subarray(levelsSize), page.plainSize, page.codec, file.path);
    yield { header, levels: stored.subarray(0, levelsSize), bytes };
    if (header.kind !== PageKind.dictionary) count(page, -1);
  }
}
