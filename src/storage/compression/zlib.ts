import type { Inflate } from 'pako';
import { zlibLibrary } from '../../platform/packages.js';
import { type ByteStream, DEFLATED_PIECE, piecesOf } from '../byte-stream.js';
import { expectSound } from './fields.js';

/** Has zlib hand over all that it can, so that a file which is cut short gives what it holds. */
const SYNC_FLUSH = 2;

/** Deflate with a window of 32 KiB at most, no dictionary, and a check that the two bytes add up. */
export const hasZlibHeader = ([method, flags]: Uint8Array): boolean =>
  (method & 0x8f) === 8 && (flags & 0x20) === 0 && (256 * method + flags) % 31 === 0;

/** Hadoop's `.deflate` files. Node's own zlib would drop a second stream without a word. */
export function* inflateZlib(compressed: ByteStream): Generator<Uint8Array, void> {
  const output: Uint8Array[] = [];
  let input = { avail_in: 0 };
  const newInflater = (): Inflate =>
    Object.assign(new (zlibLibrary().Inflate)({ windowBits: 15 }), {
      onStart: (stream: typeof input) => (input = stream),
      onData: (piece: Uint8Array) => output.push(piece),
    });
  let inflater = newInflater();
  for (let piece of piecesOf(compressed, DEFLATED_PIECE)) {
    for (; piece.length > 0; piece = piece.subarray(piece.length - input.avail_in)) {
      if (inflater.ended) inflater = newInflater();
      expectSound(inflater.push(piece, SYNC_FLUSH));
      yield* output.splice(0);
    }
  }
  expectSound(inflater.ended);
}
