// Decoders of `[from, end)` into `[to, limit)`. Each gives the end of its output, and may spill into the margin after it.
export { addStripes } from './checksum.js';
export { unlz4 } from './lz4.js';
export { unsnappy } from './snappy.js';
export { startZstdFrame, unzstdBlock } from './zstd.js';
