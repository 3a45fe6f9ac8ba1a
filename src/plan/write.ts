import type { Options } from '../settings/options.js';

export type SaveMode = 'error' | 'ignore' | 'append' | 'overwrite';

/** What `df.write` asks of a back end. Plain data. */
export interface WriteRequest {
  readonly target:
    | { readonly kind: 'path'; readonly path: string }
    | { readonly kind: 'saveAsTable' | 'insertInto'; readonly name: string };
  readonly format: string;
  readonly mode: SaveMode;
  readonly partitionBy: readonly string[];
  readonly options: Options;
}

export type FolderRequest = WriteRequest & { readonly target: { readonly kind: 'path' } };
