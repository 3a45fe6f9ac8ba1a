// On a stream, each message follows five bytes: whether it is compressed, and its size.
import { inflated } from '../../../platform/http2.js';
import { RpcFailure } from './status.js';

const HEAD_BYTES = 5;
const MOST_MESSAGE_BYTES = 128 << 20;

function checkSize(what: string, size: number): void {
  if (size <= MOST_MESSAGE_BYTES) return;
  const limit = `the limit of ${MOST_MESSAGE_BYTES >> 20} MiB`;
  throw new RpcFailure('RESOURCE_EXHAUSTED', `a ${what} of ${size} bytes is over ${limit}`);
}

export function framed(message: Uint8Array): Buffer {
  checkSize('request', message.length);
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt32BE(message.length, 1);
  return Buffer.concat([head, message]);
}

/** Puts messages together from the pieces in which they arrive. */
export class FrameReader {
  private readonly head = Buffer.alloc(HEAD_BYTES);
  /** The head, or the message after it. */
  private part: Buffer = this.head;
  private filled = 0;

  get isBetweenMessages(): boolean {
    return this.part === this.head && this.filled === 0;
  }

  /** The messages that this piece completes. */
  *read(piece: Buffer): Generator<Uint8Array> {
    for (let at = 0; ;) {
      const count = piece.copy(this.part, this.filled, at);
      at += count;
      this.filled += count;
      const { head, part } = this;
      if (this.filled < part.length) return;
      this.filled = 0;
      if (part === head) {
        checkSize('response', head.readUInt32BE(1));
        this.part = Buffer.allocUnsafe(head.readUInt32BE(1));
      } else {
        this.part = head;
        yield head[0] === 0 ? part : inflated(part, MOST_MESSAGE_BYTES);
      }
    }
  }
}
