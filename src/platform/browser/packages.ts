// The same dependencies by plain imports, which any bundler can follow.
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import * as arrow from 'apache-arrow';
import { Decompress, decompress } from 'fzstd';
import lz4 from 'lz4js';
import { Inflate } from 'pako';

export const arrowLibrary = () => arrow;
export const legacyHashes = () => ({ md5, sha1 });
export const sha2Hashes = () => ({ sha224, sha256, sha384, sha512 });
export const hashUtils = () => ({ bytesToHex });
export const lz4Library = () => lz4;
export const zstdLibrary = () => ({ decompress, Decompress });
export const zlibLibrary = () => ({ Inflate });
