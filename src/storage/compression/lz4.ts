import { viewOf } from '../../values/byte.js';
import { copyMatch, copyRun, type Span, spanOf } from './copies.js';
import { expectSound } from './fields.js';
import { unpackInKernel } from './kernels.js';

const MOST_SWELLING = 255;

/** Decodes the block in `[from, end)`, and gives the end of its output. Matches may reach into what lies before `to`. */
function decodeBlock(source: Span, from: number, end: number, target: Span, to: number): number {
  const { bytes } = source;
  const limit = target.bytes.length;
  for (;;) {
    const token = bytes[from++];
    // A length of 15 goes on in the next bytes, up to the first that is not 255.
    let run = token >> 4;
    if (run === 15) for (let more = 255; more === 255; run += more) more = bytes[from++];
    expectSound(run <= end - from && run <= limit - to);
    copyRun(source, from, target, to, run);
    from += run;
    to += run;
    if (from === end) return to;
    const distance = bytes[from++] | (bytes[from++] << 8);
    let length = (token & 15) + 4;
    if (length === 19) for (let more = 255; more === 255; length += more) more = bytes[from++];
    expectSound(distance > 0 && distance <= to && length <= limit - to);
    copyMatch(target, to, distance, length);
    to += length;
  }
}

/** Gives what `fill` puts in a buffer of `room` bytes, without holding on to much that it left empty. */
function filled(room: number, fill: (target: Span) => number): Uint8Array {
  const bytes = new Uint8Array(room);
  const size = fill(spanOf(bytes));
  return size < room / 2 ? bytes.slice(0, size) : bytes.subarray(0, size);
}

/** The bytes of a block that has no frame, of which there may be `most`. */
export const unlz4 = (block: Uint8Array, most: number): Uint8Array =>
  unpackInKernel('unlz4', block, most) ??
  filled(Math.min(most, MOST_SWELLING * block.length), (target) =>
    decodeBlock(spanOf(block), 0, block.length, target, 0),
  );

const FrameFlag = { contentSize: 8, blockChecksums: 16 };

export function decodeLz4Frame(frame: Uint8Array, most = Infinity): Uint8Array {
  const view = viewOf(frame);
  const flags = frame[4];
  const blocks: { start: number; length: number; isStored: boolean }[] = [];
  for (let at = flags & FrameFlag.contentSize ? 15 : 7, header; (header = view.getInt32(at, true)) !== 0;) {
    blocks.push({ start: at + 4, length: header & 0x7fffffff, isStored: header < 0 });
    at += 4 + (header & 0x7fffffff) + (flags & FrameFlag.blockChecksums ? 4 : 0);
  }
  const largestBlock = 256 << (2 * ((frame[5] >> 4) & 7));
  const source = spanOf(frame);
  return filled(Math.min(blocks.length * largestBlock, MOST_SWELLING * frame.length, most), (target) =>
    blocks.reduce((size, { start, length, isStored }) => {
      if (!isStored) return decodeBlock(source, start, start + length, target, size);
      target.bytes.set(frame.subarray(start, start + length), size);
      return size + length;
    }, 0),
  );
}
