// Which of the files beneath a folder Spark reads, and which of their folders are partitions.
import { runtimeError, SparkError } from '../errors/errors.js';
import type { Working } from '../plan/working.js';
import { paths } from '../platform/platform.js';
import { type Findings, type FoundFile, walk } from './walk.js';

export interface PlacedFile extends FoundFile {
  /** Its `key=value` folders, from the outermost. */
  readonly folders: readonly string[];
}

interface Layout {
  readonly files: readonly PlacedFile[];
  /** Why some data is not among them, where that could surprise. */
  readonly omission?: string;
}

/** How far to look for partitions beneath a folder whose own files will be read in any case. */
const MOST_FOLDERS_SEARCHED = 200;

export const isPartitionFolder = (name: string): boolean => name.indexOf('=') > 0;

/**
 * A file's partitions are the lowest run of `key=value` folders above it. Its table is the folder above that run.
 *
 *   top/k=1/j=2/batch  →  partitions [k=1, j=2] of the table [top]
 */
function placed(file: FoundFile): PlacedFile & { readonly table: string } {
  const end = file.trail.findLastIndex(isPartitionFolder) + 1;
  const start =
    end === 0 ? file.trail.length : file.trail.slice(0, end).findLastIndex((name) => !isPartitionFolder(name)) + 1;
  const { path, stat, trail } = file;
  return { path, stat, trail, folders: trail.slice(start, end), table: trail.slice(0, start).join('/') };
}

export const conflictingFolders = (one: string, other: string): SparkError =>
  runtimeError(
    'CONFLICTING_DIRECTORY_STRUCTURES',
    `${one} and ${other} do not lie in the key=value folders of one table. Read them apart, or set recursiveFileLookup to read every file without such columns.`,
  );

/** A file in a partition somewhere beneath these subfolders, if one is soon found. */
function* partitionedFileIn(root: string, subfolders: readonly string[]): Working<FoundFile | undefined> {
  let entered = 0;
  const enters = (): boolean => ++entered <= MOST_FOLDERS_SEARCHED;
  const unheeded: Findings = { logs: new Set(), brokenLinks: new Set() };
  try {
    const nearby: FoundFile[][] = [];
    for (const name of subfolders) if (enters()) nearby.push(yield* walk(paths().join(root, name), enters, unheeded));
    return nearby.flat().find(({ trail }) => trail.some(isPartitionFolder));
  } catch (error) {
    // A subfolder that cannot be listed was never going to be read.
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/** Without partitions, only the folder's own files are read. With them, every file beneath them is. */
export function* layoutOf(root: string, counts: (file: FoundFile) => boolean, findings: Findings): Working<Layout> {
  const subfolders: string[] = [];
  const own = (yield* walk(root, (name) => (subfolders.push(name), false), findings)).map(placed);
  if (subfolders.length === 0) return { files: own };
  if (own.some(counts) && !subfolders.some(isPartitionFolder)) {
    const deep = yield* partitionedFileIn(root, subfolders);
    return {
      files: own,
      omission:
        deep &&
        `Only the files right in ${root} are read, and not those in folders such as ${paths().dirname(deep.path)}.`,
    };
  }
  const all = (yield* walk(root, () => true, findings)).map(placed);
  const first = all.find((file) => file.folders.length > 0 && counts(file));
  if (!first) return { files: all.filter(({ folders, trail }) => folders.length > 0 || trail.length === 0) };
  const stray = all.find((file) => file.table !== first.table && counts(file));
  if (stray) throw conflictingFolders(first.path, stray.path);
  const loose = all.find((file) => file.folders.length === 0 && counts(file));
  return {
    files: all.filter(({ folders }) => folders.length > 0),
    omission: loose && `Files such as ${loose.path} lie beside the key=value folders, and are not read.`,
  };
}
