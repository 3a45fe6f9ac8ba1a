import { md5 } from '@noble/hashes/legacy.js';

export type DigestName = 'md5' | 'sha1' | `sha${224 | 256 | 384 | 512}`;

/** A function that gives the digest of some bytes in hexadecimal. */
export function hexDigest(name: DigestName): (bytes: Uint8Array) => string {
  const { hash } = process.getBuiltinModule('node:crypto');
  try {
    if (name === 'md5') hash(name, '');
    return (bytes) => hash(name, bytes);
  } catch {
    // In FIPS mode OpenSSL refuses MD5.
    return (bytes) => Buffer.from(md5(bytes)).toString('hex');
  }
}
