import type { JsonOptions } from './options.js';
import type { RecordConsumer } from './records.js';
import { FAILED, isLineBreak, JsonText, opensContainer, skipSpace } from './scan.js';
import { type ByteWindow, PADDING, START } from '../../storage/byte-window.js';
import { isSurelyUtf8 } from '../../platform/platform.js';
import { Byte } from '../../values/byte.js';

const isBlank = (byte: number): boolean => byte === Byte.space || byte === Byte.tab || isLineBreak(byte);

/** Told of faults, each with its place in the file's text. */
export interface FaultListener {
  /** `isLine` tells whether the record was taken to end with its line. */
  malformed(record: Uint8Array, offset: number, isLine: boolean): void;
  /** Text after a good record, which is passed over. */
  leftover?(offset: number): void;
}

/** Finds the records in a stream and hands them to a consumer. */
export abstract class RecordReader {
  protected text: JsonText;
  protected at = START;

  constructor(
    protected readonly window: ByteWindow,
    protected readonly consumer: RecordConsumer,
    protected readonly options: JsonOptions,
    protected readonly listener: FaultListener,
  ) {
    this.text = new JsonText(window.bytes, false);
  }

  /** Hands over up to `most` records, from one window at most. Returns whether there may be more. */
  abstract advance(most: number): boolean;

  protected slide(oneLine: boolean): void {
    this.window.slide(this.at);
    this.at = START;
    this.text = new JsonText(this.window.bytes, this.options.leniency.nonNumeric, oneLine);
    // The window may end inside a character, but no string can end there.
    let { end } = this.window;
    while (end > START && this.window.bytes[end - 1] > 0x7f) end--;
    if (isSurelyUtf8(this.window.bytes.subarray(START, end))) this.text.unchecked = 0;
  }

  protected recover(start: number, end: number): void {
    if (this.consumer.recover(this.text, start, end)) return;
    this.listener.malformed(this.text.bytes.subarray(start, end), this.window.offsetOf(start), this.text.oneLine);
  }

  protected lineEnd(at: number): number {
    const { bytes, end } = this.window;
    while (at < end && !isLineBreak(bytes[at])) at++;
    return at;
  }
}

/** JSON Lines: a malformed record spoils only its own line. */
export class LineReader extends RecordReader {
  /** Where the window's last whole line ends. */
  private limit = START;

  advance(most: number): boolean {
    const { window, consumer } = this;
    if (this.at >= this.limit) {
      this.slide(true);
      this.limit = window.end;
      while (!window.isLast && this.limit > START && !isLineBreak(window.bytes[this.limit - 1])) this.limit--;
    }
    const { text, limit } = this;
    let { at } = this;
    for (; most > 0 && at < limit && !consumer.isFull; most--) {
      const run = consumer.readRun?.(text, at, limit, most);
      if (run) {
        at = run.end;
        if ((most -= run.count) === 0 || at >= limit || consumer.isFull) break;
      }
      const start = at;
      at = skipSpace(text, at);
      if (at < limit && !isLineBreak(text.bytes[at])) {
        const end = consumer.read(text, at);
        if (end === FAILED) this.recover(start, (at = this.lineEnd(at)));
        else at = text.bytes[end] === Byte.lineFeed ? end : this.afterRecord(end);
      }
      if (isLineBreak(text.bytes[at])) at++;
    }
    this.at = at;
    return at < limit || !window.isLast;
  }

  /** Spark ignores the rest of the line. We read on if another record follows, and report anything else. */
  private afterRecord(at: number): number {
    const { text } = this;
    at = skipSpace(text, at);
    if (text.bytes[at] === Byte.comma) at = skipSpace(text, at + 1);
    if (opensContainer(text.bytes[at])) return at;
    const end = this.lineEnd(at);
    const isComment = text.bytes[at] === Byte.slash && this.options.leniency.comments;
    if (end > at && !isComment) this.listener.leftover?.(this.window.offsetOf(at));
    return end;
  }
}

/** A place between two records of a file of documents, from which it can be read on. */
export interface Cut {
  readonly offset: number;
  /** Where in the file's text the array that is still open began, or -1. */
  readonly arrayOffset: number;
}

/** Documents laid out in any way. The elements of an array at the top are records, so that it can stream. */
export class DocumentReader extends RecordReader {
  private arrayOffset = -1;
  private stop = Infinity;
  private needsMore = true;

  /** For a window that begins at a cut. It takes no record that begins at `stop` or after it. */
  between({ arrayOffset }: Cut, stop: number): this {
    [this.arrayOffset, this.stop] = [arrayOffset, stop];
    return this;
  }

  get cut(): Cut {
    return { offset: this.window.offsetOf(this.at), arrayOffset: this.arrayOffset };
  }

  advance(most: number): boolean {
    const { window } = this;
    if (this.needsMore) this.slide(false);
    this.needsMore = false;
    const stop = this.stop - window.offsetOf(0);
    for (; most > 0 && !this.needsMore && !this.consumer.isFull; most--) {
      const run = this.consumer.readRun?.(this.text, this.at, Math.min(window.end, stop), most);
      if (run) {
        this.at = run.end;
        if ((most -= run.count) === 0 || this.consumer.isFull) break;
      }
      this.skipSeparators();
      if (this.at >= stop) return false;
      const end = this.at < window.end ? this.readRecord(this.at) : FAILED;
      if (end === FAILED) this.needsMore = true;
      else this.at = end;
    }
    if (!this.needsMore || !window.isLast) return true;
    if (this.arrayOffset >= 0) this.listener.malformed(Uint8Array.of(Byte.openArray), this.arrayOffset, false);
    return false;
  }

  private skipSeparators(): void {
    const { bytes } = this.window;
    const spreadsArrays = this.options.variantColumn === undefined;
    for (; ; this.at++) {
      const byte = bytes[this.at];
      if (byte === Byte.openArray && this.arrayOffset < 0 && spreadsArrays)
        this.arrayOffset = this.window.offsetOf(this.at);
      else if (byte === Byte.closeArray && this.arrayOffset >= 0) this.arrayOffset = -1;
      else if (byte !== Byte.comma && !isBlank(byte)) return;
    }
  }

  /** Returns where the record ends, or `FAILED` if that lies beyond the window. */
  private readRecord(at: number): number {
    const { text, window } = this;
    text.failedAt = 0;
    let end = opensContainer(text.bytes[at]) ? this.consumer.read(text, at) : FAILED;
    if (end !== FAILED) return end;
    end = text.failedAt >= window.end - PADDING && !window.isLast ? window.end : this.guessEnd(at);
    if (end >= window.end) {
      if (!window.isLast) return FAILED;
      end = window.end;
      // The record that was cut short accounts for the array too.
      if (text.failedAt >= end - PADDING) this.arrayOffset = -1;
    }
    this.recover(at, end);
    return end;
  }

  /** Where a record that is not standard JSON ends, going by its brackets alone. */
  private guessEnd(start: number): number {
    const { bytes, end } = this.window;
    const { comments, singleQuotes } = this.options.leniency;
    let at = start;
    for (let depth = 0; at < end; at++) {
      const byte = bytes[at];
      if (byte === Byte.quote || (byte === Byte.apostrophe && singleQuotes)) {
        // A string that is never closed stops at its line's end, so that it cannot swallow the records after it.
        for (at++; at < end && bytes[at] !== byte && !isLineBreak(bytes[at]); at++)
          if (bytes[at] === Byte.backslash) at++;
      } else if (byte === Byte.slash && comments && (bytes[at + 1] === Byte.slash || bytes[at + 1] === Byte.star)) {
        at = this.commentEnd(at) - 1;
        if (depth === 0) return at + 1;
      } else if (opensContainer(byte)) {
        depth++;
      } else if (depth > 0) {
        if ((byte === Byte.closeObject || byte === Byte.closeArray) && --depth === 0) return at + 1;
      } else if (
        at > start &&
        (isLineBreak(byte) || (this.arrayOffset >= 0 && (byte === Byte.comma || byte === Byte.closeArray)))
      ) {
        break;
      }
    }
    return at;
  }

  private commentEnd(at: number): number {
    const { bytes, end } = this.window;
    if (bytes[at + 1] === Byte.slash) return this.lineEnd(at);
    for (at += 3; at < end && (bytes[at] !== Byte.slash || bytes[at - 1] !== Byte.star);) at++;
    return at + 1;
  }
}
