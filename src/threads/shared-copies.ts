// Arrays for another thread, in shared memory that is used again. A posted copy would take fresh memory on both
// sides, and moving a buffer slows every typed-array loop of its thread.
import { isUint8Array } from '../errors/realms.js';
import { sharedWords } from '../platform/threads.js';
import { classOf } from '../vector/allocate.js';
import type { FixedArray } from '../vector/vector.js';

const LEAST_BLOCK_BYTES = 2 << 20;
const MOST_KEPT_BYTES = 96 << 20;
const BYTES: FixedArray = new Uint8Array(0);

/** This thread's blocks. The first word of each counts the copies in it that are still needed. */
const blocks: Int32Array[] = [];

function freeBlock(size: number): Int32Array {
  const free = blocks.find((block) => block.byteLength >= size && Atomics.load(block, 0) === 0);
  if (free) return free;
  const block = sharedWords(Math.max(LEAST_BLOCK_BYTES, 2 ** Math.ceil(Math.log2(size))) / 4);
  blocks.push(block);
  // This is also how a block goes whose copies a failed write never released.
  while (blocks.reduce((sum, { byteLength }) => sum + byteLength, 0) > MOST_KEPT_BYTES) blocks.shift();
  return block;
}

/** Says, on any thread, that a copy will not be read again. */
export function release(copy: FixedArray): void {
  Atomics.sub(new Int32Array(copy.buffer, 0, 1), 0, 1);
}

/** Makes copies that will be released at about the same time. */
export class SharedCopier {
  private block?: Int32Array;
  private used = 0;

  copy<T extends FixedArray>(array: T): T {
    if (!this.block || this.used + array.byteLength + 16 > this.block.byteLength) {
      this.close();
      this.block = freeBlock(array.byteLength + 32);
      Atomics.store(this.block, 0, 1);
      this.used = 4;
    }
    // A copy to shared memory goes byte by byte, unless both sides are aligned alike.
    const start = ((this.used + 7) & ~7) + (array.byteOffset & 7);
    // Node's Buffer, which zlib gives, warns when its constructor is called.
    const Class = classOf(isUint8Array(array) ? (BYTES as T) : array);
    const copy = new Class(this.block.buffer, start, array.length);
    copy.set(array as never);
    this.used = start + array.byteLength;
    Atomics.add(this.block, 0, 1);
    return copy;
  }

  close(): void {
    if (this.block) release(this.block);
    this.block = undefined;
  }
}
