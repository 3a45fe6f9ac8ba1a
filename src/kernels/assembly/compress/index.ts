// Each compresses the `size` bytes at `Region.input`, writes from `out` on, and returns where it stopped.
export { lz4 } from './lz4.js';
export { snappy } from './snappy.js';
export { zstd } from './zstd.js';
