import { ByteSink } from '../../values/byte-sink.js';
import { allocate, checkedSize } from '../../vector/allocate.js';
import { validityOf } from '../../vector/nulls.js';
import { slice } from '../../vector/slice.js';
import { bytesVector, type Vector } from '../../vector/vector.js';
import { ColumnTexts } from './column-texts.js';
import type { Form, GeneralWriter, Quoting } from './forms.js';
import { NoRoom, TextSpace } from './text-space.js';

/** How rows become text: by the general writer, and to the same effect by the kernels, if the options let them. */
export interface RowFormat {
  readonly general: GeneralWriter;
  forKernels(): { readonly form: Form; readonly quoting: Quoting } | undefined;
}

/** The texts of some rows, each of which ends where the next begins. They are good only until it returns. */
type Visitor = (bytes: Uint8Array, ends: Int32Array) => void;

/** Fewer rows than this are written before the kernels would have been compiled. */
const LEAST_ROWS = 256;
/** The rows that are written at a time should about fill this, so that they stay in the processor's cache. */
const USUAL_BYTES = 1 << 20;
/** Each column costs some calls a window, so a wide table's windows take more. */
const BYTES_FOR_COLUMN = 1 << 13;
const MOST_BYTES = 8 << 20;

/** Writes the rows of vectors as text. */
export class RowTexts {
  private rowsSeen = 0;
  private step = LEAST_ROWS;
  /** Null once it is known that they cannot run. */
  private kernels?: { readonly space: TextSpace; readonly texts: ColumnTexts; readonly form: Form } | null;

  constructor(private readonly format: RowFormat) {}

  write(vector: Vector, visit: Visitor): void {
    this.rowsSeen += vector.length;
    if (this.kernels === undefined && this.rowsSeen >= LEAST_ROWS) this.kernels = this.open();
    if (!this.kernels) return this.writeGenerally(vector, visit);
    const { space, form } = this.kernels;
    const columns = form.kind === 'record' ? form.members.length : 1;
    const usualBytes = Math.min(Math.max(USUAL_BYTES, columns * BYTES_FOR_COLUMN), MOST_BYTES);
    for (let start = 0; start < vector.length;) {
      const rows = slice(vector, start, Math.min(vector.length, start + this.step));
      const ends = this.endsOf(rows);
      if (ends) {
        this.step = Math.min(4 * this.step, Math.ceil((rows.length * usualBytes) / space.window.used));
        visit(space.bytes, ends);
      } else if (rows.length > 1) {
        this.step = rows.length >> 1;
        continue;
      } else this.writeGenerally(rows, visit);
      start += rows.length;
    }
  }

  /** The texts as a column, which is null where the vector is. */
  column(vector: Vector): Vector {
    const [text, offsets] = [new ByteSink(), allocate(Int32Array, vector.length + 1)];
    let row = 0;
    this.write(vector, (bytes, ends) => {
      const shift = text.size - ends[0];
      checkedSize(shift + ends[ends.length - 1]);
      text.append(bytes, ends[0], ends[ends.length - 1]);
      for (let i = 1; i < ends.length; i++) offsets[++row] = ends[i] + shift;
    });
    this.rest();
    return bytesVector(offsets, text.bytes.subarray(0, text.size), validityOf(vector));
  }

  /** Gives back the kernels' memory. A later write borrows it again. */
  rest(): void {
    if (!this.kernels) return;
    this.kernels.space.close();
    this.kernels = undefined;
  }

  private open(): RowTexts['kernels'] {
    const terms = this.format.forKernels();
    const space = terms && TextSpace.open(terms.quoting);
    return space ? { space, texts: new ColumnTexts(space), form: terms.form } : null;
  }

  /** `undefined` if the rows do not fit the kernels' memory. */
  private endsOf(rows: Vector): Int32Array | undefined {
    try {
      return this.kernels?.texts.write(rows, this.kernels.form);
    } catch (error) {
      if (error instanceof NoRoom) return undefined;
      throw error;
    }
  }

  private writeGenerally(vector: Vector, visit: Visitor): void {
    const [sink, ends] = [new ByteSink(), new Int32Array(vector.length + 1)];
    const write = this.format.general(vector, sink);
    for (let row = 0; row < vector.length; row++) {
      write(row);
      ends[row + 1] = sink.size;
    }
    visit(sink.bytes, ends);
  }
}
