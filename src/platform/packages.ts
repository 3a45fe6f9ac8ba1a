// Dependencies, each loaded on first use. No bundler can follow that, so the builds for them take browser/packages.ts.
import type * as LegacyHashes from '@noble/hashes/legacy.js';
import type * as Sha2 from '@noble/hashes/sha2.js';
import type * as HashUtils from '@noble/hashes/utils.js';
import type * as Arrow from 'apache-arrow';
import type * as Zstd from 'fzstd';
import type * as Lz4 from 'lz4js';
import type * as Pako from 'pako';
import { nodeRequire } from './require.js';

let arrow: typeof Arrow | undefined;

function loadArrow(): typeof Arrow {
  const require = nodeRequire();
  const commonJs = require.resolve('apache-arrow');
  if (commonJs in require.cache) return require(commonJs) as typeof Arrow;
  try {
    return require(commonJs.replace(/\.js$/, '.mjs')) as typeof Arrow;
  } catch {
    // Some loaders cannot require an ES module.
    return require(commonJs) as typeof Arrow;
  }
}

/**
 * The build of apache-arrow that the program itself uses: the CommonJS one if something has required it, and else
 * the ES module. It matters because one build's `tableToIPC` silently writes garbage for the other's tables.
 */
export const arrowLibrary = (): typeof Arrow => (arrow ??= loadArrow());

export const legacyHashes = (): Pick<typeof LegacyHashes, 'md5' | 'sha1'> => nodeRequire()('@noble/hashes/legacy.js');
export const sha2Hashes = (): Pick<typeof Sha2, `sha${224 | 256 | 384 | 512}`> =>
  nodeRequire()('@noble/hashes/sha2.js');
export const hashUtils = (): Pick<typeof HashUtils, 'bytesToHex'> => nodeRequire()('@noble/hashes/utils.js');
export const lz4Library = (): Pick<typeof Lz4, 'decompressBlock'> => nodeRequire()('lz4js');
export const zstdLibrary = (): Pick<typeof Zstd, 'decompress' | 'Decompress'> => nodeRequire()('fzstd');
export const zlibLibrary = (): Pick<typeof Pako, 'Inflate'> => nodeRequire()('pako');
