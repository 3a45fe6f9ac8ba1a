/* eslint-disable no-control-regex -- The patterns are of bytes. */
import { SparkError } from '../../errors/errors.js';
import { isUtf8 } from '../../values/utf8.js';
import {
  type ByteStream,
  decompressed,
  type Decompressor,
  gunzip,
  isGzip,
  rawStream,
  startsWith,
} from '../byte-stream.js';
import type { InputFile } from '../input-file.js';
import { decodeBzip2 } from './bzip2.js';
import { decodeHadoopLz4, decodeHadoopSnappy } from './hadoop-blocks.js';
import { hasZlibHeader, inflateZlib } from './zlib.js';
import { decodeZstd } from './zstd.js';

export interface Codec {
  readonly name: string;
  readonly extension: RegExp;
  /** Whether a file begins as no text would. */
  readonly hasMagic?: (head: Uint8Array) => boolean;
  /** Whether it begins as this codec's files do, which a text may too. */
  readonly mayBegin: (head: Uint8Array) => boolean;
  readonly decompress: Decompressor;
}

export const byteText = (head: Uint8Array): string => String.fromCharCode(...head);

/** Whether a file begins with `magic`, or ends part of the way through it. */
const beginning =
  (magic: string) =>
  (head: Uint8Array): boolean =>
    startsWith(head, magic.slice(0, head.length));

/** Hadoop's blocks begin with two sizes of four bytes, and then a byte that is not zero, as it would be in UTF-16. */
const hasBlockSize = (head: Uint8Array): boolean => head[0] < 9 && (head[8] !== 0 || head.length === 9);

const CODECS: readonly Codec[] = [
  { name: 'gzip', extension: /\.gz(ip)?$/i, hasMagic: isGzip, mayBegin: beginning('\x1f\x8b'), decompress: gunzip },
  {
    name: 'zstd',
    extension: /\.zstd?$/i,
    hasMagic: (head) => /^(\x28\xb5\x2f\xfd|[P-_]\*M\x18)/.test(byteText(head.subarray(0, 4))),
    mayBegin: beginning('\x28\xb5\x2f\xfd'),
    decompress: decodeZstd,
  },
  {
    name: 'bzip2',
    extension: /\.bz2$/i,
    hasMagic: (head) => /^BZh[1-9](1AY&SY|\x17rE8P\x90)/.test(byteText(head.subarray(0, 10))),
    mayBegin: beginning('BZh'),
    decompress: decodeBzip2,
  },
  {
    name: 'deflate',
    extension: /\.deflate$/i,
    mayBegin: (head) => hasZlibHeader(head) || (head.length === 1 && head[0] === 0x78),
    decompress: inflateZlib,
  },
  { name: 'LZ4', extension: /\.lz4$/i, mayBegin: hasBlockSize, decompress: decodeHadoopLz4 },
  { name: 'Snappy', extension: /\.snappy$/i, mayBegin: hasBlockSize, decompress: decodeHadoopSnappy },
];

export const codecNamed = (name: string): Codec => CODECS.find((codec) => codec.name === name) as Codec;

export const codecOfName = (path: string): Codec | undefined => CODECS.find(({ extension }) => extension.test(path));

export const codecOfMagic = (head: Uint8Array): Codec | undefined => CODECS.find(({ hasMagic }) => hasMagic?.(head));

export const unpacked = (file: InputFile, { name, decompress }: Codec): ByteStream =>
  decompressed(file.path, rawStream(file), name, decompress);

const TRIAL_BYTES = 1 << 18;

/**
 * Whether a file that only may be in a codec decodes with it. A few bytes of almost any text inflate to something, so
 * a file that then fails counts only if it is plainly not text.
 */
function decodesAs(file: InputFile, head: Uint8Array, codec: Codec): boolean {
  const isBinary = !isUtf8(head) && /[\0-\x08\x0e-\x1f]/.test(byteText(head));
  const stream = unpacked(file, codec);
  try {
    return stream.read(new Uint8Array(TRIAL_BYTES)) >= 0;
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    return isBinary && Boolean(stream.filled);
  } finally {
    stream.close();
  }
}

/** Spark goes by the name alone. We go by the first bytes, so that bytes in memory and misnamed files are read too. */
export function codecOf(file: InputFile, head: Uint8Array): Codec | undefined {
  if (head.length === 0) return undefined;
  const named = codecOfName(file.path);
  const isLikely = (codec: Codec): boolean => !codec.hasMagic && codec.mayBegin(head) && decodesAs(file, head, codec);
  return codecOfMagic(head) ?? (named?.mayBegin(head) ? named : CODECS.find(isLikely));
}
