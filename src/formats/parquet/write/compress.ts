import code from 'kernel:compress';
import { argumentError } from '../../../errors/errors.js';
import { Block, Region } from '../../../kernels/assembly/compress/layout.js';
import { KernelModule, regionSize } from '../../../kernels/workspace.js';
import { brotli, gzip } from '../../../platform/platform.js';
import { type Options, textOption } from '../../../settings/options.js';
import type { Settings } from '../../../settings/settings.js';
import { Codec } from '../footer.js';
import { borrowed } from './failure.js';

type Kernels = Record<'lz4' | 'snappy' | 'zstd', (size: number, out: number) => number>;

const COMPRESS = new KernelModule<Kernels>(code);

export interface Compressor {
  readonly codec: number;
  /** The compressed bytes are good only until `use` returns. */
  compress(bytes: Uint8Array, use: (compressed: Uint8Array) => void): void;
}

const byKernel = (codec: number, name: keyof Kernels): Compressor => ({
  codec,
  compress(bytes, use) {
    const out = Region.input + regionSize(bytes.length);
    // No codec adds as much as that part, but a block of zstd may swell before it is stored as it was.
    const room = bytes.length + (bytes.length >> 5) + 4 * Block.bytes;
    const workspace = borrowed(COMPRESS, out + room);
    try {
      workspace.bytes.set(bytes, Region.input);
      use(workspace.bytes.subarray(out, workspace.kernels[name](bytes.length, out)));
    } finally {
      workspace.giveBack();
    }
  },
});

const NONE: Compressor = { codec: Codec.none, compress: (bytes, use) => use(bytes) };
const LZ4 = byKernel(Codec.lz4, 'lz4');

/** Spark's `lz4` is Hadoop's framing, which few other programs read, so it is written as the standard kind. */
const COMPRESSORS: Readonly<Record<string, Compressor>> = {
  none: NONE,
  uncompressed: NONE,
  snappy: byKernel(Codec.snappy, 'snappy'),
  gzip: { codec: Codec.gzip, compress: (bytes, use) => use(gzip(bytes)) },
  brotli: { codec: Codec.brotli, compress: (bytes, use) => use(brotli(bytes)) },
  lz4: LZ4,
  lz4_raw: LZ4,
  zstd: byKernel(Codec.zstd, 'zstd'),
};

export function compressorOf(options: Options, settings: Settings): Compressor {
  const name = textOption(options, 'compression') ?? settings.all['spark.sql.parquet.compression.codec'] ?? 'snappy';
  if (Object.hasOwn(COMPRESSORS, name.toLowerCase())) return COMPRESSORS[name.toLowerCase()];
  const message = `Parquet cannot be compressed with '${name}'. Choose from ${Object.keys(COMPRESSORS).join(', ')}.`;
  throw argumentError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', message);
}
