import { fileSystem } from '../platform/platform.js';

/** A file on disk or in memory. Plain data, so that it can cross threads. */
export interface InputFile {
  /** An absolute path, or what messages call a file that is in memory. */
  readonly path: string;
  readonly size: number;
  readonly content?: Uint8Array;
}
/** Text that changes when a file on disk does, or `undefined` if the file cannot be seen. */
export function versionOf({ path }: InputFile): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs } = fileSystem().statSync(path);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
