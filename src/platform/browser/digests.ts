// A browser's own digests are asynchronous, and lack MD5 and SHA-224.
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { DigestName } from '../digests.js';

export function hexDigest(name: DigestName): (bytes: Uint8Array) => string {
  const digest = { md5, sha1, sha224, sha256, sha384, sha512 }[name];
  return (bytes) => bytesToHex(digest(bytes));
}
