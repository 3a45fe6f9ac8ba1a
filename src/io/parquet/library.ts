import type * as ParquetWasm from 'parquet-wasm/node';
import { loadPackage } from '../../platform/platform.js';

let library: typeof ParquetWasm | undefined;

/** Rust's Parquet codecs as WebAssembly. It sees one row group at a time, as a small file of its own. */
export const parquetLibrary = (): typeof ParquetWasm =>
  (library ??= loadPackage<typeof ParquetWasm>('parquet-wasm/node'));
