/** A file on disk or in memory. Plain data, so that it can cross threads. */
export interface InputFile {
  /** An absolute path, or what messages call a file that is in memory. */
  readonly path: string;
  readonly size: number;
  readonly content?: Uint8Array;
}
