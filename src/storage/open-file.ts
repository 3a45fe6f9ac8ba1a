import { fileSystem } from '../platform/platform.js';
import { openToRead, readAt } from './byte-stream.js';
import type { InputFile } from './input-file.js';

/** Reading this much costs about as much as a few calls to the system. */
const TAIL_BYTES = 1 << 17;

/** Thousands of small files are read in turn, and fresh memory for each would cost more than the reading. */
let spare: Uint8Array | undefined;

/** A file that is read here and there. It is opened on first use, and must be closed. */
export class OpenFile {
  readonly path: string;
  readonly size: number;
  private descriptor?: number;
  private buffer?: Uint8Array;
  /** The bytes that are in memory, and where they begin. */
  private tail?: Uint8Array;
  private tailStart = 0;

  constructor({ path, size, content }: InputFile) {
    this.path = path;
    this.size = size;
    this.tail = content;
  }

  private readFromDisk(target: Uint8Array, position: number): number {
    return readAt(this.path, (this.descriptor ??= openToRead(this.path)), target, position);
  }

  /** Keeps the end of the file in memory, which is all of a small one. */
  holdTail(): void {
    if (this.tail) return;
    this.buffer = spare ?? new Uint8Array(TAIL_BYTES);
    spare = undefined;
    this.tailStart = Math.max(0, this.size - TAIL_BYTES);
    const wanted = this.buffer.subarray(0, this.size - this.tailStart);
    this.tail = wanted.subarray(0, this.readFromDisk(wanted, this.tailStart));
  }

  /** As many of `length` bytes as there are, good until the file is closed. A `target` of that length gets them too. */
  read(position: number, length: number, target?: Uint8Array): Uint8Array {
    const start = position - this.tailStart;
    if (!this.tail || start < 0) {
      const bytes = target ?? new Uint8Array(length);
      return bytes.subarray(0, this.readFromDisk(bytes, position));
    }
    const held = this.tail.subarray(start, start + length);
    target?.set(held);
    return held;
  }

  close(): void {
    if (this.descriptor !== undefined) fileSystem().closeSync(this.descriptor);
    spare = this.buffer ?? spare;
    this.descriptor = this.buffer = this.tail = undefined;
  }
}

export function withOpenFile<T>(file: InputFile, work: (open: OpenFile) => T): T {
  const open = new OpenFile(file);
  try {
    return work(open);
  } finally {
    open.close();
  }
}
