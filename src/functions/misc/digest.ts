import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { argumentError } from '../../errors/errors.js';
import { hexDigest } from '../../platform/digests.js';
import { BIGINT, BINARY, INT, STRING } from '../../types/data-type.js';
import { defineScalar } from '../../expressions/registry.js';

defineScalar({ name: 'md5', parameters: [BINARY], returns: STRING, prepare: () => hexDigest('md5') });
/**
 * The MD5 digest of a string or binary value, in hexadecimal.
 * @example md5(lit('abc')) // '900150983cd24fb0d6963f7d28e17f72'
 */
export const md5 = (col: ColumnOrName): Column<string | null> => invoke('md5', col);

defineScalar({
  name: 'sha1',
  aliases: ['sha'],
  parameters: [BINARY],
  returns: STRING,
  prepare: () => hexDigest('sha1'),
});
/**
 * The SHA-1 digest of a string or binary value, in hexadecimal.
 * @example sha1(lit('abc')) // 'a9993e364706816aba3e25717850c26c9cd0d89d'
 */
export const sha1 = (col: ColumnOrName): Column<string | null> => invoke('sha1', col);
/**
 * The same as {@link sha1}.
 * @example sha(lit('')) // 'da39a3ee5e6b4b0d3255bfef95601890afd80709'
 */
export const sha = (col: ColumnOrName): Column<string | null> => invoke('sha', col);

const SHA2_BY_BITS = { 0: 'sha256', 224: 'sha224', 256: 'sha256', 384: 'sha384', 512: 'sha512' } as const;

defineScalar({
  name: 'sha2',
  parameters: [BINARY, INT],
  returns: STRING,
  nullable: true,
  prepare() {
    const digests = new Map(Object.entries(SHA2_BY_BITS).map(([bits, name]) => [Number(bits), hexDigest(name)]));
    return (bytes: Uint8Array, bits: number) => digests.get(bits)?.(bytes) ?? null;
  },
});
/**
 * The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. Zero stands for 256.
 * @example sha2(lit('abc'), 224) // '23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7'
 */
export function sha2(col: ColumnOrName, numBits: number): Column<string | null> {
  if (Object.hasOwn(SHA2_BY_BITS, numBits)) return invoke('sha2', col, numBits);
  throw argumentError('VALUE_NOT_ALLOWED', `sha2 takes 0, 224, 256, 384 or 512 bits, not ${numBits}.`);
}

function crcOfByte(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  return crc;
}

defineScalar({
  name: 'crc32',
  parameters: [BINARY],
  returns: BIGINT,
  prepare() {
    const table = Int32Array.from({ length: 256 }, (_, byte) => crcOfByte(byte));
    return (bytes: Uint8Array) => {
      let crc = -1;
      for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ table[(crc ^ bytes[i]) & 0xff];
      return BigInt(~crc >>> 0);
    };
  },
});
/**
 * The CRC-32 checksum of a string or binary value.
 * @example crc32(lit('abc')) // 891568578
 */
export const crc32 = (col: ColumnOrName): Column<number | bigint | null> => invoke('crc32', col);
