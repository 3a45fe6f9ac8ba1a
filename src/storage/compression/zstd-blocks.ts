import { Unpacked, Zstd } from '../../kernels/assembly/decompress/layout.js';
import { regionSize } from '../../kernels/workspace.js';
import type { StripeAdder } from '../../values/xxhash.js';
import { spanOf } from './copies.js';
import { expectSound, type FieldReader } from './fields.js';
import { DECOMPRESS } from './kernels.js';
import { MARGIN } from './zstd-bits.js';
import { LiteralReader } from './zstd-literals.js';
import { SequenceReader } from './zstd-sequences.js';

const Kind = { raw: 0, repeated: 1, packed: 2 };

const kindOf = (header: number): number => (header >> 1) & 3;
const storedSizeOf = (header: number): number => (kindOf(header) === Kind.repeated ? 1 : header >> 3);

/** Decodes the blocks of one frame into `output`, where their matches find what came before. */
interface Unpacker {
  readonly output: Uint8Array;
  /** Reads the block that has this header, and gives the end of its output. */
  unpack(header: number, fields: FieldReader, to: number): number;
  readonly addStripes?: StripeAdder;
  close?(): void;
}

function generalUnpacker(room: number): Unpacker {
  const output = new Uint8Array(room);
  const [literalReader, sequenceReader] = [new LiteralReader(), new SequenceReader(spanOf(output))];
  return {
    output,
    unpack(header, fields, to) {
      const [kind, size, end] = [kindOf(header), header >> 3, MARGIN + storedSizeOf(header)];
      if (kind === Kind.raw) fields.pass(size, output.subarray(to));
      else if (kind === Kind.repeated) output.fill(fields.byte(), to, to + size);
      if (kind < Kind.packed) return to + size;
      expectSound(kind === Kind.packed);
      const block = spanOf(new Uint8Array(end + MARGIN));
      fields.pass(size, block.bytes.subarray(MARGIN));
      const [literals, from] = literalReader.read(block, MARGIN, end);
      return sequenceReader.read(block, from, end, spanOf(literals), to, to + Zstd.blockBytes);
    },
  };
}

const LANES_BYTES = 32;

function kernelUnpacker(room: number): Unpacker | undefined {
  const regions = [LANES_BYTES, Zstd.blockBytes, Zstd.blockBytes, room];
  const workspace = DECOMPRESS.borrow(regions.reduce((sum, size) => sum + regionSize(size), 0));
  if (!workspace) return undefined;
  const { kernels, bytes, words } = workspace;
  const [lanes, input, literals, first] = regions.map((size) => workspace.reserve(size));
  kernels.startZstdFrame();
  return {
    output: bytes.subarray(first, first + room),
    unpack(header, fields, to) {
      fields.pass(storedSizeOf(header), bytes.subarray(input));
      const end = kernels.unzstdBlock(header, input, first, first + to, first + room, literals);
      expectSound(end !== Unpacked.declined);
      return end - first;
    },
    addStripes(state, { byteOffset, length }) {
      words.set(state, lanes >> 2);
      kernels.addStripes(lanes, byteOffset, byteOffset + length);
      state.set(words.subarray(lanes >> 2, (lanes + LANES_BYTES) >> 2));
    },
    close: () => workspace.giveBack(),
  };
}

/** Output goes on past the window by about as much again, within these bounds, before it is moved back. */
const LEAST_STRETCH = 1 << 20;
const MOST_STRETCH = 1 << 24;

interface BlockDecoder extends Pick<Unpacker, 'addStripes' | 'close'> {
  /** The bytes of the block that has this header, which are good until the next call. */
  decode(header: number, fields: FieldReader): Uint8Array;
}

/** For the blocks of one frame. `window` is how far back a match may lie. */
export function blockDecoderOf(window: number, hasOneBlock: boolean): BlockDecoder {
  const room = hasOneBlock ? Zstd.blockBytes : window + Math.max(LEAST_STRETCH, Math.min(window, MOST_STRETCH));
  const { output, unpack, addStripes, close } = kernelUnpacker(room) ?? generalUnpacker(room);
  let end = 0;
  function decode(header: number, fields: FieldReader): Uint8Array {
    expectSound(header >> 3 <= Zstd.blockBytes);
    if (end + Zstd.blockBytes > room) {
      output.copyWithin(0, end - window, end);
      end = window;
    }
    return output.subarray(end, (end = unpack(header, fields, end)));
  }
  return { decode, addStripes, close };
}
