import { ByteSink } from '../../values/byte-sink.js';
import { compareByteRanges } from '../../values/compare.js';
import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import { allocate, checkedSize, withRoom } from '../../vector/allocate.js';
import { bytesVector, type BytesVector, type Selection, selectionOf } from '../../vector/vector.js';

/**
 * The cells of some records as plain text, end to end. A column is then a selection of them, so one that no query
 * reads costs nothing more. The buffers are reused from batch to batch.
 *
 *   a,"b,c" ⏎ d  →  cells ["a", "b,c", "d"], firsts [0, 2, 3]
 */
export class CellTable {
  /** Append the text of a cell here, and then call `endCell`. */
  readonly text = new ByteSink();
  records = 0;
  private cells = 0;
  private offsets = new Int32Array(16);
  private valid = new Uint8Array(16);
  /** The first cell of each record. */
  private firsts = new Int32Array(16);
  private readonly nullText: Uint8Array;

  constructor(nullValue = '') {
    this.nullText = encodeUtf8(nullValue);
  }

  /** Where the text of the open cell begins. */
  get cellStart(): number {
    return this.offsets[this.cells];
  }

  endCell(isNull: boolean): void {
    const { text, nullText } = this;
    const start = this.offsets[this.cells];
    if (this.cells + 2 > this.offsets.length) {
      this.offsets = withRoom(this.offsets, this.cells + 2);
      this.valid = withRoom(this.valid, this.offsets.length);
    }
    isNull ||=
      text.size - start === nullText.length &&
      compareByteRanges(text.bytes, start, text.size, nullText, 0, nullText.length) === 0;
    this.valid[this.cells] = isNull ? 0 : 1;
    this.offsets[++this.cells] = text.size;
  }

  endRecord(): void {
    this.firsts = withRoom(this.firsts, this.records + 2);
    this.firsts[++this.records] = this.cells;
  }

  /** Keeps the first `records` records, and drops the rest with any that is still open. */
  truncate(records: number): void {
    this.records = records;
    this.cells = this.firsts[records];
    this.text.size = this.offsets[this.cells];
  }

  widthOf(record: number): number {
    return this.firsts[record + 1] - this.firsts[record];
  }

  /** The most cells that a record has. */
  get widest(): number {
    let most = 0;
    for (let record = 0; record < this.records; record++) most = Math.max(most, this.widthOf(record));
    return most;
  }

  firstCellOf(record: number): number {
    return this.firsts[record];
  }

  /** Whether a cell of a record has more than `most` UTF-16 units. */
  hasLongerCell(record: number, most: number): boolean {
    const { offsets, firsts, text } = this;
    for (let cell = firsts[record]; cell < firsts[record + 1]; cell++) {
      const [start, end] = [offsets[cell], offsets[cell + 1]];
      if (end - start > most && decodeUtf8(text.bytes.subarray(start, end)).length > most) return true;
    }
    return false;
  }

  /** The cells of one record, with the empty string for null. */
  textsOf(record: number): string[] {
    const { offsets, valid, text } = this;
    return Array.from({ length: this.widthOf(record) }, (_, i) => {
      const cell = this.firsts[record] + i;
      return valid[cell] ? decodeUtf8(text.bytes.subarray(offsets[cell], offsets[cell + 1])) : '';
    });
  }

  /** Every cell. The vector is good until the table next changes. */
  view(): BytesVector {
    checkedSize(this.text.size);
    return bytesVector(this.offsets.subarray(0, this.cells + 1), this.text.bytes, this.valid.subarray(0, this.cells));
  }

  /** For each record, its cell in one column, or -1 if that is null or missing. */
  column(index: number): Selection {
    const { firsts, valid, records } = this;
    const cells = allocate(Int32Array, records);
    let hasNulls = false;
    for (let i = 0; i < records; i++) {
      const cell = firsts[i] + index;
      const isPresent = cell < firsts[i + 1] && valid[cell] === 1;
      cells[i] = isPresent ? cell : -1;
      hasNulls ||= !isPresent;
    }
    return selectionOf(cells, hasNulls);
  }
}
