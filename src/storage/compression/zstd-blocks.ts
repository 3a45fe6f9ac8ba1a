import { Unpacked, Zstd } from '../../kernels/assembly/decompress/layout.js';
import { regionSize, type Workspace } from '../../kernels/workspace.js';
import { zstdLibrary } from '../../platform/packages.js';
import { viewOf } from '../../values/byte.js';
import type { StripeAdder } from '../../values/xxhash.js';
import { expectSound } from './fields.js';
import { DECOMPRESS, type DecompressKernels } from './kernels.js';

export const MAGIC = 0xfd2fb528;

export const windowBytes = (descriptor: number): number => 2 ** (7 + (descriptor >> 3)) * (8 + (descriptor & 7));

/** Decodes the blocks of one frame, in turn. */
interface BlockDecoder {
  /** Where the next block's bytes should be put, along with the header after them. */
  inputOf(size: number): Uint8Array;
  /** The bytes that are ready, which are good until the next call. */
  decode(header: number, input: Uint8Array): Uint8Array[];
  /** For the bytes that it gives. */
  readonly addStripes?: StripeAdder;
  close?(): void;
}

/** fzstd decodes all that it is given at once and checks neither size nor sum, so it gets one block at a time. */
function libraryDecoder(window: number, first: number): BlockDecoder {
  let descriptor = 0;
  while (windowBytes(descriptor) < window) descriptor++;
  // A frame's header that asks for a window and nothing else, with the header of the first block.
  const plain = Uint8Array.of(0, 0, 0, 0, 0, descriptor, first, first >> 8, first >> 16);
  viewOf(plain).setUint32(0, MAGIC, true);
  const output: Uint8Array[] = [];
  const decoder = new (zstdLibrary().Decompress)((piece) => output.push(piece));
  decoder.push(plain);
  return {
    inputOf: (size) => new Uint8Array(size),
    decode(header, input) {
      decoder.push(input, (header & 1) === 1);
      return output.splice(0);
    },
  };
}

/** Output goes on past the window by about as much again, within these bounds, before it is moved back. */
const LEAST_STRETCH = 1 << 20;
const MOST_STRETCH = 1 << 24;
const LANES_BYTES = 32;

function kernelDecoder(workspace: Workspace<DecompressKernels>, window: number, room: number): BlockDecoder {
  const { kernels, bytes, words } = workspace;
  const [lanes, input, literals, first] = regionsOf(room).map((size) => workspace.reserve(size));
  let end = first;
  kernels.startZstdFrame();
  return {
    inputOf: (size) => bytes.subarray(input, input + size),
    decode(header) {
      if (end + Zstd.blockBytes > first + room) {
        bytes.copyWithin(first, end - window, end);
        end = first + window;
      }
      const start = end;
      end = kernels.unzstdBlock(header, input, first, start, first + room, literals);
      expectSound(end !== Unpacked.declined);
      return [bytes.subarray(start, end)];
    },
    addStripes(state, { byteOffset, length }) {
      words.set(state, lanes >> 2);
      kernels.addStripes(lanes, byteOffset, byteOffset + length);
      state.set(words.subarray(lanes >> 2, (lanes + LANES_BYTES) >> 2));
    },
    close: () => workspace.giveBack(),
  };
}

const regionsOf = (room: number): number[] => [LANES_BYTES, Zstd.blockBytes, Zstd.blockBytes, room];

/** `window` is how far back a match may lie, and `first` is the header of the first block. */
export function blockDecoderOf(window: number, first: number): BlockDecoder {
  const room = window + Math.max(LEAST_STRETCH, Math.min(window, MOST_STRETCH));
  const workspace = DECOMPRESS.borrow(regionsOf(room).reduce((sum, size) => sum + regionSize(size), 0));
  return workspace ? kernelDecoder(workspace, window, room) : libraryDecoder(window, first);
}
