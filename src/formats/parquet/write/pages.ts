// Cuts the rows that wait in one column into pages, and encodes them.
import { Dictionary, Found } from '../../../kernels/assembly/parquet-write/layout.js';
import type { Working } from '../../../plan/working.js';
import { Encoding, type PageHeader, PageKind } from '../footer.js';
import { contentOf } from './buffers.js';
import { borrowed } from './failure.js';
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

/** The ids of the first `count` values, and the entries that they stand for. */
export interface Coded {
  readonly ids: number;
  readonly count: number;
  readonly entries: Span;
  /** Whether the entries and the ids take less than the values do. */
  readonly isSmaller: boolean;
}

/** Takes a page, whose header is yet to get its sizes. */
export type PageSink = (header: PageHeader, content: Uint8Array) => void;

function tableBitsFor({ values }: PendingColumn): number {
  const mostEntries = Math.min(values.count, values instanceof PendingTexts ? values.textCount : Infinity);
  return 33 - Math.clz32(Math.max(2, Math.min(mostEntries, Dictionary.entries)) - 1);
}

/** The values of a full page or of one row, and their levels, which never take more than they do here. */
const pageRoomFor = ({ mostRowBytes, definitions, repetitions }: PendingColumn): number =>
  Math.max(PAGE_BYTES, Dictionary.bytes, 4 * PAGE_SLOTS) + mostRowBytes + definitions.size + repetitions.size;

function roomFor(pending: PendingColumn): number {
  const { values } = pending;
  const known = values instanceof PendingTexts ? values.offsets.size : 0;
  const dictionary = (4 << tableBitsFor(pending)) + Dictionary.bytes + 4 * values.count + known;
  return pending.heldBytes + dictionary + pageRoomFor(pending) + SPARE_BYTES;
}

export class PageWriter {
  readonly values: Values;
  private readonly definitions: number;
  private readonly repetitions: number;
  /** Where each page is put together. */
  private readonly page: number;
  /** Where the next begins. */
  private next: Cut;

  private constructor(
    private readonly workspace: PageWorkspace,
    private readonly pending: PendingColumn,
    private readonly sink: PageSink,
  ) {
    const { column, definitions, repetitions, values, kept } = pending;
    this.next = { slot: 0, value: kept };
    this.page = workspace.reserve(pageRoomFor(pending));
    this.definitions = load(workspace, definitions);
    this.repetitions = load(workspace, repetitions);
    workspace.kernels.closeLevels(this.definitions, definitions.size, column.definition);
    this.values =
      values instanceof PendingTexts ? loadTexts(workspace, values, column) : loadNumbers(workspace, values, column);
  }

  static *over<T>(pending: PendingColumn, sink: PageSink, work: (writer: PageWriter) => Working<T>): Working<T> {
    const workspace = borrowed(PAGE_KERNELS, roomFor(pending));
    try {
      return yield* work(new PageWriter(workspace, pending, sink));
    } finally {
      workspace.giveBack();
    }
  }

  /** Makes a dictionary, if the type may have one. */
  code(): Coded | undefined {
    const { workspace, values } = this;
    if (!values.code) return undefined;
    const total = this.pending.values.count;
    const bits = tableBitsFor(this.pending);
    const [table, address, ids] = [4 << bits, Dictionary.bytes, 4 * total].map((size) => workspace.reserve(size));
    const count = values.code([table, bits, address, ids]);
    const entries = workspace.words[Found.entries >> 2];
    const size = workspace.words[Found.dictionaryBytes >> 2] + (count * (32 - Math.clz32(entries - 1))) / 8;
    const [plainSize] = new Float64Array(workspace.memory, Found.plainBytes, 1);
    return { ids, count, entries: { address, count: entries }, isSmaller: size < plainSize };
  }

  /** The end of the next page, with at most that many values, or else with one row. */
  private pageEnd(mostValues: number): Cut {
    const start = this.next;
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

  private writeData(end: Cut, encoding: number, writeValues: (out: number) => number): void {
    const { kernels, bytes } = this.workspace;
    const { definition, repetition } = this.pending.column;
    const { slot } = this.next;
    const count = end.slot - slot;
    let out = this.page;
    if (repetition > 0) out = kernels.writeLevels(this.repetitions + slot, count, repetition, out);
    out = kernels.writeLevels(this.definitions + slot, count, definition, out);
    const data = { count, encoding, definitions: Encoding.runs, repetitions: Encoding.runs };
    this.sink({ kind: PageKind.data, data }, bytes.subarray(this.page, writeValues(out)));
    this.next = end;
  }

  writeDictionary(entries: Span): void {
    const content = this.workspace.bytes.subarray(this.page, this.values.writePlain(entries, this.page));
    this.sink({ kind: PageKind.dictionary, dictionary: { count: entries.count, encoding: Encoding.plain } }, content);
  }

  /** Writes as many rows as have ids for all their values. */
  *writeIds({ ids, count }: Coded): Working {
    while (this.next.slot < this.pending.definitions.size) {
      const { value } = this.next;
      const end = this.pageEnd(count - value);
      if (end.value > count) return;
      const write = (out: number): number => this.workspace.kernels.writeIds(ids + 4 * value, end.value - value, out);
      yield this.writeData(end, Encoding.dictionary, write);
    }
  }

  /** Writes all the rows that are left. */
  *writePlain(): Working {
    const { values, pending } = this;
    while (this.next.slot < pending.definitions.size) {
      const { value } = this.next;
      const ahead = values.span(value, Math.min(value + PAGE_SLOTS, pending.values.count));
      const end = this.pageEnd(values.countWithin(ahead, PAGE_BYTES));
      yield this.writeData(end, Encoding.plain, (out) => values.writePlain(values.span(value, end.value), out));
    }
  }
}
