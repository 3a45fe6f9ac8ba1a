// Parquet's pages, from their stored bytes to the buffers of vectors.
export { unlz4 } from '../decompress/lz4.js';
export { unsnappy } from '../decompress/snappy.js';
export { unzstd } from '../decompress/zstd.js';
export { addFile, forgetHeading, startBundle } from './bundle.js';
export { hasOldLevels, passPage, startBatch, startColumn, startPage } from './column.js';
export { fromBigEndian, fromInt96, fromNanoseconds, resize } from './convert.js';
export { listRowGroups } from './footer.js';
export { findLists, findNulls, spread } from './layers.js';
export { makePlain } from './make-plain.js';
export { decodePages } from './pages.js';
export { decodePieces } from './pieces.js';
export { layOutStrings, setDictionary } from './values.js';
