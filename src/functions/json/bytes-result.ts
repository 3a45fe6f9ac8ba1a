import { ByteSink } from '../../values/byte-sink.js';
import { allocate, checkedSize } from '../../vector/allocate.js';
import { bytesVector, type Vector } from '../../vector/vector.js';

/** A column of strings or variants whose rows are written in order. Those that are passed over are null. */
export class BytesResult {
  readonly sink = new ByteSink();
  private readonly offsets: Int32Array;
  private readonly valid: Uint8Array;
  private kept = 0;

  constructor(length: number) {
    this.offsets = allocate(Int32Array, length + 1);
    this.valid = allocate(Uint8Array, length);
  }

  /** Drops whatever was appended since the last row. */
  discard(): void {
    this.sink.size = this.kept;
  }

  /** Makes a row of whatever was appended since the last one. */
  keep(row: number): void {
    this.valid[row] = 1;
    this.offsets[row + 1] = this.kept = checkedSize(this.sink.size);
  }

  finish(): Vector {
    const { offsets, valid } = this;
    for (let row = 0; row < valid.length; row++) if (!valid[row]) offsets[row + 1] = offsets[row];
    return bytesVector(offsets, this.sink.bytes.subarray(0, this.kept), valid);
  }
}
