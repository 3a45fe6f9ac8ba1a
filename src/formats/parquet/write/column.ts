import type { Working } from '../../../plan/working.js';
import type { ByteSink } from '../../../values/byte-sink.js';
import { type ColumnChunk, Encoding, PAGE_HEADER } from '../footer.js';
import { encodeThrift } from '../thrift.js';
import { type Buffers, contentOf } from './buffers.js';
import type { Compressor } from './compress.js';
import { type Coded, type PageSink, PageWriter } from './pages.js';
import { PendingColumn } from './pending.js';
import type { Column } from './schema.js';
import type { Span } from './values.js';

/** How the rows that wait are to be written. */
interface Plan {
  /** None for plain pages alone. */
  readonly coded?: Coded;
  readonly entries: Span;
  /** The first value that may not be among the entries. */
  readonly rest: number;
}

/**
 * One column of a row group: perhaps a dictionary, then pages of ids into it, and plain pages once it is full.
 *
 * Rows may be encoded before the group ends, to save memory. Later ones need only the dictionary and the bounds, so
 * those are kept as the first values that wait, where they get the same ids again.
 */
export class ColumnWriter {
  readonly pending: PendingColumn;
  /** The pages of the rows that have been encoded. */
  private readonly pages: ByteSink;
  private hasDictionary = false;
  private entryCount = 0;
  private isPlain = false;
  private slots = 0;
  private nulls = 0;
  private plainSize = 0;

  constructor(
    column: Column,
    private readonly compressor: Compressor,
    buffers: Buffers,
  ) {
    this.pending = new PendingColumn(column, buffers);
    this.pages = buffers.borrow();
  }

  get heldBytes(): number {
    return this.pages.size + this.pending.heldBytes;
  }

  private sinkTo(output: ByteSink): PageSink {
    return (header, content) =>
      this.compressor.compress(content, (compressed) => {
        const head = encodeThrift({ ...header, plainSize: content.length, size: compressed.length }, PAGE_HEADER);
        output.append(head);
        output.append(compressed);
        this.plainSize += head.length + content.length;
      });
  }

  /** Until the last rows, or the last entry, it is too soon to say that a dictionary does not pay. */
  private plan(writer: PageWriter, isLast: boolean): Plan {
    const { count } = this.pending.values;
    const coded = this.isPlain ? undefined : writer.code();
    const isComplete = coded?.count === count;
    if (coded && (this.hasDictionary || coded.isSmaller || (isComplete && !isLast))) {
      this.hasDictionary = true;
      this.isPlain = !isComplete;
      return { coded, entries: coded.entries, rest: coded.count };
    }
    this.isPlain = true;
    return { entries: writer.values.span(0, this.entryCount), rest: this.entryCount };
  }

  /** Gives the least and the greatest value so far, if there is any. */
  private *writeRows(writer: PageWriter, { coded, entries, rest }: Plan): Working<Span[]> {
    const { definitions, values, kept } = this.pending;
    yield;
    if (coded) yield* writer.writeIds(coded);
    yield* writer.writePlain();
    this.entryCount = entries.count;
    this.slots += definitions.size;
    this.nulls += definitions.size - (values.count - kept);
    return values.count > 0 ? writer.values.extremes(entries, rest) : [];
  }

  /** Encodes the rows that wait, with more to come. */
  encode(): Working {
    return PageWriter.over(this.pending, this.sinkTo(this.pages), (writer) => this.encodeWith(writer));
  }

  private *encodeWith(writer: PageWriter): Working {
    const plan = this.plan(writer, false);
    const extremes = yield* this.writeRows(writer, plan);
    this.pending.restartWith([plan.entries, ...(this.isPlain ? extremes : [])].map(writer.values.vectorOf));
  }

  /** Appends all the pages to `output`. The offsets that it gives are places in that. */
  finish(output: ByteSink): Working<ColumnChunk> {
    return PageWriter.over(this.pending, this.sinkTo(output), (writer) => this.finishWith(writer, output));
  }

  private *finishWith(writer: PageWriter, output: ByteSink): Working<ColumnChunk> {
    const plan = this.plan(writer, true);
    yield;
    const { hasDictionary } = this;
    const start = output.size;
    if (hasDictionary) writer.writeDictionary(plan.entries);
    const dataOffset = output.size;
    output.append(contentOf(this.pages));
    const extremes = yield* this.writeRows(writer, plan);
    return {
      physical: this.pending.column.physical,
      encodings: [Encoding.plain, Encoding.runs, ...(hasDictionary ? [Encoding.dictionary] : [])],
      path: this.pending.column.path,
      codec: this.compressor.codec,
      valueCount: this.slots,
      plainSize: this.plainSize,
      size: output.size - start,
      dataOffset,
      dictionaryOffset: hasDictionary ? start : undefined,
      statistics: { ...(extremes.length > 0 && writer.values.bounds(extremes)), nullCount: this.nulls },
    };
  }
}
