import code from 'kernel:strings';
import { Region, Window } from '../kernels/assembly/strings/layout.js';
import { KernelModule, type Workspace } from '../kernels/workspace.js';
import { slice } from './slice.js';
import type { BytesVector } from './vector.js';

/** Several strings share a window up to this size, which leaves it in the processor's cache. */
const USUAL_BYTES = 1 << 16;

interface Kernels {
  split(base: number, rows: number, separator: number, size: number, count: number): void;
}

const STRINGS = new KernelModule<Kernels>(code);

/** Whether no string is too long for a window. */
export function fitsWindows({ offsets, length }: BytesVector): boolean {
  if (offsets[length] - offsets[0] <= Window.bytes) return true;
  for (let row = 0; row < length; row++) if (offsets[row + 1] - offsets[row] > Window.bytes) return false;
  return true;
}

/** Kernels can read only their own memory, so strings are copied there some rows at a time. */
export class TextWindow {
  readonly kernels: Kernels;

  private constructor(private readonly workspace: Workspace<Kernels>) {
    this.kernels = workspace.kernels;
  }

  /** With the regions up to `end`. `undefined` where kernels cannot run. */
  static open(end: Region): TextWindow | undefined {
    const workspace = STRINGS.borrow(end);
    return workspace && new TextWindow(workspace);
  }

  bytes(region: Region, length: number): Uint8Array {
    return new Uint8Array(this.workspace.memory, region, length);
  }

  words(region: Region, length: number): Int32Array {
    return new Int32Array(this.workspace.memory, region, length);
  }

  /** Calls `visit` as each run of rows is in the window, where a string lies at `base` plus its offset. */
  slideOver(strings: BytesVector, visit: (part: BytesVector, base: number, firstRow: number) => void): void {
    const { offsets, data, length } = strings;
    for (let first = 0, rows; first < length; first += rows) {
      rows = Math.min(Window.rows, length - first);
      while (rows > 1 && offsets[first + rows] - offsets[first] > USUAL_BYTES) rows >>= 1;
      const part = slice(strings, first, first + rows) as BytesVector;
      const text = data.subarray(offsets[first], offsets[first + rows]);
      // A copy from shared memory goes byte by byte, unless both sides are aligned alike.
      const shift = text.byteOffset & 7;
      this.bytes(Region.text, shift + text.length).set(text, shift);
      this.words(Region.offsets, rows + 1).set(part.offsets);
      if (part.valid) this.bytes(Region.valid, rows).set(part.valid);
      else this.bytes(Region.valid, rows).fill(1);
      visit(part, Region.text + shift - offsets[first], first);
    }
  }
}
