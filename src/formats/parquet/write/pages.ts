// Encodes one column of a row group: perhaps a dictionary, then pages of ids into it, then plain pages.
import { Dictionary, Found } from '../../../kernels/assembly/parquet-write/layout.js';
import type { ByteSink } from '../../../values/byte-sink.js';
import { type ColumnChunk, Encoding, PAGE_HEADER, type PageHeader, PageKind } from '../footer.js';
import { encodeThrift } from '../thrift.js';
import { contentOf } from './buffers.js';
import type { Compressor } from './compress.js';
import { inWorkspace } from './failure.js';
import { load, PAGE_KERNELS, type PageWorkspace } from './kernels.js';
import { PendingTexts } from './pending-texts.js';
import type { PendingColumn } from './pending.js';
import { loadNumbers, loadTexts, type Span, type Values } from './values.js';

/** A page ends at a number of rows or, in a list, of slots, and a plain one at a size too. None ends inside a row. */
const PAGE_ROWS = 1 << 15;
const PAGE_SLOTS = 1 << 18;
const PAGE_BYTES = 1 << 20;

/** For the margins of a column's regions. */
const SPARE_BYTES = 1 << 12;

/** A place between two slots, and how many values come before it. */
interface Cut {
  readonly slot: number;
  readonly value: number;
}

const START: Cut = { slot: 0, value: 0 };

/** The ids of the first `count` values, and the entries that they stand for. */
interface Coded {
  readonly ids: number;
  readonly count: number;
  readonly entries: Span;
}

const NOT_CODED: Coded = { ids: 0, count: 0, entries: { address: 0, count: 0 } };

const tableBitsFor = (count: number): number => 33 - Math.clz32(Math.max(1, Math.min(count, Dictionary.entries) - 1));

/** The values of a full page or of one row, and their levels, which never take more than they do here. */
const pageRoomFor = ({ mostRowBytes, definitions, repetitions }: PendingColumn): number =>
  Math.max(PAGE_BYTES, Dictionary.bytes, 4 * PAGE_SLOTS) + mostRowBytes + definitions.size + repetitions.size;

function roomFor(pending: PendingColumn): number {
  const { values } = pending;
  const known = values instanceof PendingTexts ? values.offsets.size : 0;
  const dictionary = (4 << tableBitsFor(values.count)) + Dictionary.bytes + 4 * values.count + known;
  return pending.heldBytes + dictionary + pageRoomFor(pending) + SPARE_BYTES;
}

class PageWriter {
  private readonly definitions: number;
  private readonly repetitions: number;
  private readonly values: Values;
  /** Where each page is put together. */
  private readonly page: number;
  private plainSize = 0;

  constructor(
    private readonly workspace: PageWorkspace,
    private readonly pending: PendingColumn,
    private readonly compressor: Compressor,
    private readonly output: ByteSink,
  ) {
    const { column, definitions, repetitions, values } = pending;
    this.page = workspace.reserve(pageRoomFor(pending));
    this.definitions = load(workspace, definitions);
    this.repetitions = load(workspace, repetitions);
    workspace.kernels.closeLevels(this.definitions, definitions.size, column.definition);
    this.values =
      values instanceof PendingTexts ? loadTexts(workspace, values, column) : loadNumbers(workspace, values, column);
  }

  /** A dictionary is kept if it and the ids take less than the values that they stand for, and it serves a page. */
  private code(): Coded {
    const { workspace, values } = this;
    const total = this.pending.values.count;
    if (!values.code || total === 0) return NOT_CODED;
    const bits = tableBitsFor(total);
    const [table, address, ids] = [4 << bits, Dictionary.bytes, 4 * total].map((size) => workspace.reserve(size));
    const count = values.code([table, bits, address, ids]);
    const entries = workspace.words[Found.entries >> 2];
    const size = workspace.words[Found.dictionaryBytes >> 2] + (count * (32 - Math.clz32(entries - 1))) / 8;
    const [plainSize] = new Float64Array(workspace.memory, Found.plainBytes, 1);
    const isUseful = size < plainSize && this.pageFrom(START, count).value <= count;
    return isUseful ? { ids, count, entries: { address, count: entries } } : NOT_CODED;
  }

  /** The end of a page with at most that many values, or else of its first row. */
  private pageFrom(start: Cut, mostValues: number): Cut {
    const { kernels } = this.workspace;
    const { column, definitions, repetitions } = this.pending;
    const levels = this.definitions + start.slot;
    const mostSlots = Math.min(column.repetition > 0 ? PAGE_SLOTS : PAGE_ROWS, definitions.size - start.slot);
    let slot = start.slot + kernels.slotsHolding(levels, mostSlots, column.definition, mostValues);
    if (column.repetition === 0) slot = Math.max(slot, start.slot + 1);
    else if (slot < definitions.size) {
      const rows = contentOf(repetitions);
      slot = rows.lastIndexOf(0, slot);
      if (slot === start.slot) slot = rows.indexOf(0, slot + 1);
      if (slot < 0) slot = rows.length;
    }
    return { slot, value: start.value + kernels.countValues(levels, slot - start.slot, column.definition) };
  }

  private emit(header: PageHeader, end: number): void {
    const plainSize = end - this.page;
    this.compressor.compress(this.workspace.bytes.subarray(this.page, end), (compressed) => {
      const head = encodeThrift({ ...header, plainSize, size: compressed.length }, PAGE_HEADER);
      this.output.append(head);
      this.output.append(compressed);
      this.plainSize += head.length + plainSize;
    });
  }

  private emitData(start: Cut, end: Cut, encoding: number, writeValues: (out: number) => number): void {
    const { kernels } = this.workspace;
    const { definition, repetition } = this.pending.column;
    const count = end.slot - start.slot;
    let out = this.page;
    if (repetition > 0) out = kernels.writeLevels(this.repetitions + start.slot, count, repetition, out);
    out = kernels.writeLevels(this.definitions + start.slot, count, definition, out);
    const data = { count, encoding, definitions: Encoding.runs, repetitions: Encoding.runs };
    this.emit({ kind: PageKind.data, data }, writeValues(out));
  }

  /** Returns where the last of them ends. */
  private emitIdPages({ ids, count }: Coded): Cut {
    let start = START;
    while (count > 0 && start.slot < this.pending.definitions.size) {
      const end = this.pageFrom(start, count - start.value);
      if (end.value > count) break;
      const [address, length] = [ids + 4 * start.value, end.value - start.value];
      this.emitData(start, end, Encoding.dictionary, (out) => this.workspace.kernels.writeIds(address, length, out));
      start = end;
    }
    return start;
  }

  private emitPlainPages(start: Cut): void {
    const { values, pending } = this;
    while (start.slot < pending.definitions.size) {
      const ahead = values.span(start.value, Math.min(start.value + PAGE_SLOTS, pending.values.count));
      const end = this.pageFrom(start, values.countWithin(ahead, PAGE_BYTES));
      const span = values.span(start.value, end.value);
      this.emitData(start, end, Encoding.plain, (out) => values.writePlain(span, out));
      start = end;
    }
  }

  write(): ColumnChunk {
    const { output, values, pending } = this;
    const start = output.size;
    const coded = this.code();
    const hasDictionary = coded.count > 0;
    if (hasDictionary) {
      const dictionary = { count: coded.entries.count, encoding: Encoding.plain };
      this.emit({ kind: PageKind.dictionary, dictionary }, values.writePlain(coded.entries, this.page));
    }
    const dataOffset = output.size;
    this.emitPlainPages(this.emitIdPages(coded));
    const bounds = pending.values.count > 0 ? values.bounds(coded.entries, coded.count) : {};
    return {
      physical: pending.column.physical,
      encodings: [Encoding.plain, Encoding.runs, ...(hasDictionary ? [Encoding.dictionary] : [])],
      path: pending.column.path,
      codec: this.compressor.codec,
      valueCount: pending.definitions.size,
      plainSize: this.plainSize,
      size: output.size - start,
      dataOffset,
      dictionaryOffset: hasDictionary ? start : undefined,
      statistics: { ...bounds, nullCount: pending.definitions.size - pending.values.count },
    };
  }
}

/** Appends the pages to `output`. The offsets that it gives are places in that. */
export const writePages = (pending: PendingColumn, compressor: Compressor, output: ByteSink): ColumnChunk =>
  inWorkspace(PAGE_KERNELS, roomFor(pending), (workspace) =>
    new PageWriter(workspace, pending, compressor, output).write(),
  );
