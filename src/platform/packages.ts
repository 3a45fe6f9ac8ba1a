// Dependencies, each loaded on first use. Bundlers and Jest follow a plain `require` of a package that has CommonJS.
import type * as LegacyHashes from '@noble/hashes/legacy.js';
import type * as Sha2 from '@noble/hashes/sha2.js';
import type * as HashUtils from '@noble/hashes/utils.js';
import type * as Arrow from 'apache-arrow';
import type * as Zstd from 'fzstd';
import type * as Lz4 from 'lz4js';
import type * as Pako from 'pako';
import { placement } from './placement/placement.js';

export const arrowLibrary = (): typeof Arrow => placement().arrowLibrary();

export const legacyHashes = (): Pick<typeof LegacyHashes, 'md5' | 'sha1'> => require('@noble/hashes/legacy.js');
export const sha2Hashes = (): Pick<typeof Sha2, `sha${224 | 256 | 384 | 512}`> => require('@noble/hashes/sha2.js');
export const hashUtils = (): Pick<typeof HashUtils, 'bytesToHex'> => require('@noble/hashes/utils.js');
export const lz4Library = (): Pick<typeof Lz4, 'decompressBlock'> => require('lz4js');
export const zstdLibrary = (): Pick<typeof Zstd, 'decompress' | 'Decompress'> => require('fzstd');
export const zlibLibrary = (): Pick<typeof Pako, 'Inflate'> => require('pako');
