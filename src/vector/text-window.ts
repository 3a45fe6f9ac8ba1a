import { instantiate } from '../platform/platform.js';
import { slice } from './slice.js';
import type { BytesVector } from './vector.js';

export const WINDOW_ROWS = 2048;
/** The longest string that a window holds. */
export const WINDOW_BYTES = 1 << 20;
/** Several strings share a window up to this size, which leaves it in the processor's cache. */
const USUAL_BYTES = 1 << 16;
/** Follows each region, since a vector instruction may reach past the end. The first region starts after it, too. */
const MARGIN = 64;

const WINDOW_REGIONS = { text: WINDOW_BYTES, offsets: 4 * (WINDOW_ROWS + 1), valid: WINDOW_ROWS };

/** Whether no string is too long for a window. */
export function fitsWindows({ offsets, length }: BytesVector): boolean {
  if (offsets[length] - offsets[0] <= WINDOW_BYTES) return true;
  for (let row = 0; row < length; row++) if (offsets[row + 1] - offsets[row] > WINDOW_BYTES) return false;
  return true;
}

/**
 * A WebAssembly module that works on strings. It can read only its own memory, so they are copied there some rows at a
 * time. That memory is cut into named regions, whose addresses the module imports. It never grows: growing detaches a
 * buffer, and that slows every typed-array loop of the thread.
 */
export class TextWindow<Kernels, Region extends string> {
  private constructor(
    readonly kernels: Kernels,
    private readonly memory: ArrayBuffer,
    private readonly addresses: Readonly<Record<string, number>>,
  ) {}

  /** With regions of these sizes, followed by the window's own. `undefined` where the module cannot run. */
  static open<Kernels, Region extends string>(
    code: Uint8Array<ArrayBuffer>,
    sizes: Readonly<Record<Region, number>>,
  ): TextWindow<Kernels, Region> | undefined {
    const addresses: Record<string, number> = {};
    let end = MARGIN;
    for (const [name, size] of Object.entries<number>({ ...sizes, ...WINDOW_REGIONS })) {
      addresses[name] = end;
      end += (Math.ceil(size / MARGIN) + 1) * MARGIN;
    }
    const instance = instantiate(code, end, addresses);
    return instance && new TextWindow(instance.exports as Kernels, instance.memory, addresses);
  }

  bytes(region: Region | keyof typeof WINDOW_REGIONS, length: number): Uint8Array {
    return new Uint8Array(this.memory, this.addresses[region], length);
  }

  words(region: Region | keyof typeof WINDOW_REGIONS, length: number): Int32Array {
    return new Int32Array(this.memory, this.addresses[region], length);
  }

  /** Calls `visit` as each run of rows is in the window, where a string lies at `base` plus its offset. */
  slideOver(strings: BytesVector, visit: (part: BytesVector, base: number, firstRow: number) => void): void {
    const { offsets, data, length } = strings;
    for (let first = 0, rows; first < length; first += rows) {
      rows = Math.min(WINDOW_ROWS, length - first);
      while (rows > 1 && offsets[first + rows] - offsets[first] > USUAL_BYTES) rows >>= 1;
      const part = slice(strings, first, first + rows) as BytesVector;
      const text = data.subarray(offsets[first], offsets[first + rows]);
      // A copy from shared memory goes byte by byte, unless both sides are aligned alike.
      const shift = text.byteOffset & 7;
      this.bytes('text', shift + text.length).set(text, shift);
      this.words('offsets', rows + 1).set(part.offsets);
      if (part.valid) this.bytes('valid', rows).set(part.valid);
      else this.bytes('valid', rows).fill(1);
      visit(part, this.addresses.text + shift - offsets[first], first);
    }
  }
}
