import { Most, Region } from '../../kernels/assembly/csv/layout.js';
import type { ByteStream } from '../../storage/byte-stream.js';
import { ByteWindow } from '../../storage/byte-window.js';
import { Byte } from '../../values/byte.js';
import type { TextFile } from '../text/text-file.js';
import type { CsvOptions } from './options.js';
import { PlainRecords } from './plain-records.js';

/** So far past a limit is read at first, in the hope that the last record ends there. */
const BYTES_PAST_LIMIT = 1 << 13;

/** A stream that comes up short once, after some bytes, since most often no more are needed. */
class PausingStream implements ByteStream {
  hasPaused = false;

  constructor(
    private readonly stream: ByteStream,
    private left: number,
  ) {}

  read(target: Uint8Array): number {
    const wanted = Math.min(target.length, this.left);
    this.hasPaused = false;
    const count = this.stream.read(target.subarray(0, wanted));
    this.hasPaused = count === this.left;
    this.left = this.hasPaused ? Infinity : this.left - count;
    return count;
  }

  get filled(): number | undefined {
    return this.stream.filled;
  }

  close(): void {
    this.stream.close();
  }
}

/** A window on the records that begin in `[from, limit)`. It lies in the kernel's memory whenever it fits there. */
export class RecordWindow extends ByteWindow {
  readonly plain?: PlainRecords;
  /** Whether the last search ended at a record that more text must complete. */
  isCut = false;
  private readonly source: PausingStream;

  /** Without `from`, the text need not be one that can be read from any place, and its records begin at `start`. */
  constructor(
    text: TextFile,
    csv: CsvOptions,
    start: number,
    from?: number,
    private readonly limit = Infinity,
  ) {
    const stream = from === undefined ? text.open() : text.openBytes(from, Infinity);
    if (from === undefined) stream.read(new Uint8Array(start));
    const source = new PausingStream(stream, limit - (from ?? start) + BYTES_PAST_LIMIT);
    const plain = PlainRecords.open(csv, text.file.size);
    super(text.file.path, source, from ?? start, plain?.text);
    [this.source, this.plain] = [source, plain];
  }

  override slide(from: number): void {
    super.slide(from);
    this.isLast &&= !this.source.hasPaused;
  }

  /** Whether no record of this window's begins at `at` or later. */
  endsAt(at: number): boolean {
    return (this.isLast && at >= this.end) || this.offsetOf(at) >= this.limit;
  }

  /** Adds to the plain records until there are `most`, and returns where the first record begins that it left. */
  findPlain(at: number, most: number, leastCells: number, refused: number): number {
    const { plain, bytes, isLast } = this;
    this.isCut = false;
    if (bytes !== plain?.text) return at;
    // A carriage return at the very end may yet be followed by a line feed.
    const end = this.end - Number(!isLast && bytes[this.end - 1] === Byte.carriageReturn);
    const limit = Math.min(this.limit - this.offsetOf(0), Most.textBytes);
    const next = plain.workspace.kernels.findRecords(
      Region.text + at,
      Region.text + end,
      Region.text + limit,
      Math.min(most, Most.records),
      leastCells,
      refused,
    );
    this.isCut = !isLast && plain.word(Region.isCut) === 1;
    return next - Region.text;
  }

  close(): void {
    this.release();
    this.plain?.workspace.giveBack();
    this.source.close();
  }
}
