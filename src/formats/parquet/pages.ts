import { SparkError } from '../../errors/errors.js';
import type { Settings } from '../../settings/settings.js';
import { headOf, rawStream, unreadable } from '../../storage/byte-stream.js';
import type { InputFile } from '../../storage/input-file.js';
import { checkUnpacked } from '../unpacking.js';
import { decompress } from './decompress.js';
import { Codec, type ColumnChunk, PAGE_HEADER, type PageHeader, PageKind, startOf } from './footer.js';
import { decodeThrift } from './thrift.js';

export interface Page {
  readonly header: PageHeader;
  /** The newer kind of page keeps its levels apart, and never compresses them. */
  readonly levels: Uint8Array;
  readonly bytes: Uint8Array;
  /** The size of `bytes` once they are decompressed. */
  readonly size: number;
}

/** What the columns of a row group share. */
export interface GroupReading {
  readonly file: InputFile;
  readonly settings: Settings;
  /** The bytes of the pages that are in memory, as they were stored and as they are now. */
  readonly held: { stored: number; unpacked: number };
}

/** Small pages are read and decompressed many at a time. */
const LEAST_READ = 1 << 16;
const LEAST_UNPACKED = 1 << 18;
const MOST_PAGES_AT_ONCE = 64;
/** Read along with a page, so that the next header is at hand. */
const USUAL_HEADER = 1 << 10;
/** Some writers get the size of a whole chunk wrong, so only a page above this is held against it. */
const MOST_SIZE_ON_TRUST = 1 << 26;
/** Its statistics may hold two whole values. */
const LONGEST_HEADER = 1 << 28;

/** The error that a user should see for whatever went wrong inside a row group. */
export function faultInPages({ path }: InputFile, error: unknown): unknown {
  if (error instanceof SparkError && !error.condition.includes('MALFORMED_VARIANT')) return error;
  return unreadable(path, `a page is damaged, or of a kind unknown here (${String(error)}).`, error);
}

/** The pages of a column chunk as they are stored, each read when it is asked for. */
export function* storedPagesOf(file: InputFile, column: ColumnChunk): Generator<Page, void> {
  let position = startOf(column);
  const end = position + column.size;
  /** The file's bytes from `position` on. */
  let ahead: Uint8Array = new Uint8Array(0);

  function readAhead(size: number): void {
    if (size > end - position) throw new RangeError('A page ends after its column');
    if (size <= ahead.length) return;
    const wanted = Math.min(Math.max(size + USUAL_HEADER, LEAST_READ), end - position);
    ahead = file.content?.subarray(position, position + wanted) ?? headOf(rawStream(file, position), wanted);
    if (ahead.length < wanted) throw unreadable(file.path, 'it has been cut short since it was opened.');
  }

  function take(size: number): Uint8Array {
    readAhead(size);
    const bytes = ahead.subarray(0, size);
    ahead = ahead.subarray(size);
    position += size;
    return bytes;
  }

  /** Only decoding a header tells its length. */
  function takeHeader(): PageHeader {
    for (let size = 1; ; size = Math.min(4 * ahead.length, end - position)) {
      readAhead(size);
      try {
        const { value, length } = decodeThrift(ahead, PAGE_HEADER);
        take(length);
        return value;
      } catch (error) {
        if (!(error instanceof RangeError) || ahead.length >= Math.min(end - position, LONGEST_HEADER)) throw error;
      }
    }
  }

  while (position < end) {
    const header = takeHeader();
    const { size = -1, plainSize = -1 } = header;
    const { repetitionsSize = 0, definitionsSize = 0 } = header.dataV2 ?? {};
    const levels = repetitionsSize + definitionsSize;
    if (Math.min(repetitionsSize, definitionsSize, size - levels, plainSize - levels) < 0)
      throw new RangeError('A page has a wrong size');
    if (plainSize > Math.max(column.plainSize, MOST_SIZE_ON_TRUST))
      throw new RangeError('A page is larger than its column');
    yield { header, levels: take(levels), bytes: take(size - levels), size: plainSize - levels };
  }
}

function* bunchesOf(pages: Iterable<Page>): Generator<Page[]> {
  let [bunch, size]: [Page[], number] = [[], 0];
  for (const page of pages) {
    size += page.size;
    if (bunch.push(page) < MOST_PAGES_AT_ONCE && size < LEAST_UNPACKED) continue;
    yield bunch;
    [bunch, size] = [[], 0];
  }
  if (bunch.length > 0) yield bunch;
}

/** The pages of a column chunk, decompressed. Its dictionary counts as held for good, and any other until the next. */
export function* pagesOf({ file, held, settings }: GroupReading, column: ColumnChunk): Generator<Page, void> {
  const { codec = Codec.none } = column;
  if (codec === Codec.lzo) throw unreadable(file.path, 'it is compressed with LZO.');
  function count(pages: readonly Page[], sign: number): void {
    for (const { bytes, size } of pages) {
      held.stored += sign * bytes.length;
      held.unpacked += sign * size;
    }
  }
  for (const bunch of bunchesOf(storedPagesOf(file, column))) {
    const packed = bunch.filter(({ header }) => codec !== Codec.none && header.dataV2?.isCompressed !== false);
    count(packed, 1);
    checkUnpacked(file.path, 'The pages', held.stored, held.unpacked, settings);
    const unpacked = decompress(packed, codec, file.path);
    for (const page of bunch) yield packed.includes(page) ? { ...page, bytes: unpacked[packed.indexOf(page)] } : page;
    count(
      packed.filter(({ header }) => header.kind !== PageKind.dictionary),
      -1,
    );
  }
}
