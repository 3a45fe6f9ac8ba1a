import type { ByteStream } from '../byte-stream.js';

/** Throws what a decompressor throws for bad data. */
export function expectSound(isSound: boolean): void {
  if (!isSound) throw new Error('The compressed data is not sound.');
}

/** Reads the fields of a compressed stream. One that the stream ends in the middle of is an error. */
export class FieldReader {
  private readonly buffer = new Uint8Array(1 << 16);
  private at = 0;
  private end = 0;

  constructor(private readonly stream: ByteStream) {}

  hasMore(): boolean {
    if (this.at === this.end) [this.at, this.end] = [0, this.stream.read(this.buffer)];
    return this.at < this.end;
  }

  byte(): number {
    if (this.at === this.end) expectSound(this.hasMore());
    return this.buffer[this.at++];
  }

  littleEndian(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value += this.byte() * 256 ** i;
    return value;
  }

  bigEndian(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + this.byte();
    return value;
  }

  /** Steps over `size` bytes, and copies them to `target` if there is one. */
  pass(size: number, target?: Uint8Array): void {
    for (let done = 0; done < size;) {
      expectSound(this.hasMore());
      const count = Math.min(size - done, this.end - this.at);
      target?.set(this.buffer.subarray(this.at, this.at + count), done);
      this.at += count;
      done += count;
    }
  }
}
