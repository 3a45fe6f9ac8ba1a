import { decodeUtf8, writeUtf8 } from './utf8.js';

/** Bytes that grow at the end. Lower `size` to take some back. */
export class ByteSink {
  bytes = new Uint8Array(64);
  view = new DataView(this.bytes.buffer);
  size = 0;

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.size + count > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    const larger = new Uint8Array(Math.max(this.size + count, this.bytes.length * 2));
    larger.set(this.bytes.subarray(0, this.size));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  push(byte: number): void {
    this.reserve(1);
    this.bytes[this.size++] = byte;
  }

  append(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    const { bytes, size } = this;
    // Making a subarray costs more than copying a few bytes by hand.
    if (end - start > 40) bytes.set(source.subarray(start, end), size);
    else for (let i = start; i < end; i++) bytes[size + i - start] = source[i];
    this.size += end - start;
  }

  appendText(text: string): void {
    this.reserve(3 * text.length);
    this.size = writeUtf8(text, this.bytes, this.size);
  }

  toBytes(): Uint8Array {
    return this.bytes.slice(0, this.size);
  }

  toString(): string {
    return decodeUtf8(this.bytes.subarray(0, this.size));
  }
}
