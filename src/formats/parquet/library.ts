import { unpackBits } from '../../arrow/bits.js';
import { parquetLibrary } from '../../platform/platform.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { copyOf } from '../../vector/allocate.js';
import { type Validity, wordsOf } from '../../vector/vector.js';
import { encodeFooter, type Footer, MAGIC } from './footer.js';

// parquet-wasm reads only whole files, and decodes all of one at once. So it is handed small ones that are made for it.

/** An `ArrowArray` of Arrow's C data interface, in the library's memory. Whatever is taken from it is a copy. */
export class ForeignArray {
  readonly length: number;

  constructor(
    private readonly memory: DataView,
    private readonly address: number,
  ) {
    this.length = this.word(address);
  }

  private word(address: number): number {
    return this.memory.getUint32(address, true);
  }

  private view(buffer: number, size: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.word(this.word(this.address + 40) + 4 * buffer), size);
  }

  bytes(buffer: number, size: number): Uint8Array {
    return copyOf(this.view(buffer, size), size);
  }

  offsets(): Int32Array {
    return wordsOf(this.bytes(1, 4 * (this.length + 1)));
  }

  /** Tells apart the arrays of strings that are in memory at one time. */
  get offsetsAddress(): number {
    return this.view(1, 0).byteOffset;
  }

  dictionary(): ForeignArray | undefined {
    const address = this.word(this.address + 48);
    return address === 0 ? undefined : new ForeignArray(this.memory, address);
  }

  validity(): Validity {
    const hasNulls = this.word(this.address + 8) > 0;
    return hasNulls ? unpackBits(this.view(0, (this.length + 7) >> 3), 0, this.length) : null;
  }

  child(index: number): ForeignArray {
    return new ForeignArray(this.memory, this.word(this.word(this.address + 44) + 4 * index));
  }
}

/** A file with room for `size` bytes of pages, which are yet to be put after its magic. */
export function fileWithRoom(size: number, footer: Footer): Uint8Array {
  const tail = encodeFooter(footer);
  const bytes = new Uint8Array(MAGIC.length + size + tail.length);
  bytes.set(encodeUtf8(MAGIC));
  bytes.set(tail, MAGIC.length + size);
  return bytes;
}

/** The batches of a file's one column, which take the library's memory until they are freed. */
export interface ForeignColumn {
  readonly batchCount: number;
  /** Good until the library is next called. */
  batch(index: number): ForeignArray;
  /** It may be called again. */
  free(): void;
}

export function decodeInLibrary(file: Uint8Array, batchSize: number): ForeignColumn {
  const { readParquet, wasmMemory } = parquetLibrary();
  const batches = readParquet(file, { batchSize }).intoFFI();
  let isFreed = false;
  const addresses = batches.arrayAddrs();
  return {
    batchCount: addresses.length,
    batch: (index) => new ForeignArray(new DataView(wasmMemory().buffer), addresses[index]).child(0),
    free() {
      if (!isFreed) batches.free();
      isFreed = true;
    },
  };
}
