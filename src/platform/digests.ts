export type DigestName = 'md5' | 'sha1' | `sha${224 | 256 | 384 | 512}`;

/** A function that gives the digest of some bytes in hexadecimal. */
export function hexDigest(name: DigestName): (bytes: Uint8Array) => string {
  const { hash } = process.getBuiltinModule('node:crypto');
  return (bytes) => hash(name, bytes);
}
