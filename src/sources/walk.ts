import type { Working } from '../plan/working.js';
import type { Dirent, Stats } from 'node:fs';
import { fileSystem, paths } from '../platform/platform.js';
import { reading } from '../storage/byte-stream.js';
import { isLogName } from './table-logs.js';
import { settledEntries } from './write/staging.js';

export interface FoundFile {
  readonly path: string;
  readonly stat: Stats;
  /** The folders between the start of the walk and the file. */
  readonly trail: readonly string[];
}

/** What a walk meets besides files. */
export interface Findings {
  /** The paths of tables' logs. */
  readonly logs: Set<string>;
  readonly brokenLinks: Set<string>;
  /** Hears, before each folder is gone through, of about how many files there are so far. */
  readonly onCount?: (count: number) => void;
}

/** Spark passes over `_SUCCESS`, `.crc` files and copies that are under way. S3's tools leave markers for folders. */
export const isHidden = (name: string): boolean =>
  name.startsWith('.') ||
  (name.startsWith('_') && !name.includes('=')) ||
  name.endsWith('._COPYING_') ||
  name.endsWith('_$folder$');

/** `undefined` for what has gone since its folder was listed, and for a link that leads nowhere. */
function statOf(path: string, findings: Findings): Stats | undefined {
  const fs = fileSystem();
  return reading(path, () => {
    try {
      return fs.statSync(path);
    } catch (error) {
      if (!['ENOENT', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      if (fs.lstatSync(path, { throwIfNoEntry: false })) findings.brokenLinks.add(path);
      return undefined;
    }
  });
}

/** By name. A subfolder that has gone since its parent was listed has none. */
function entriesOf(folder: string, isSubfolder: boolean): Dirent[] {
  return reading(folder, () => {
    try {
      return settledEntries(folder).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      if (isSubfolder && (error as NodeJS.ErrnoException).code === 'ENOENT') return [];
      throw error;
    }
  });
}

const ENTRIES_A_STEP = 64;

const realPathOf = (folder: string): string => reading(folder, () => fileSystem().realpathSync.native(folder));

/**
 * The regular files in a folder and in each subfolder that `enters` allows, by name. Links are followed, except back to a
 * folder that the walk is in.
 */
export function* walk(start: string, enters: (name: string) => boolean, findings: Findings): Working<FoundFile[]> {
  const found: FoundFile[] = [];
  const { sep } = paths();
  const inside = (folder: string, name: string): string => (folder.endsWith(sep) ? folder : folder + sep) + name;
  // Only a link leads to a folder whose real path is not its parent's and its name.
  function* visit(folder: string, real: string, trail: readonly string[], ancestors: readonly string[]): Working {
    if (ancestors.includes(real)) return;
    const entries = entriesOf(folder, trail.length > 0);
    findings.onCount?.(found.length + entries.length);
    for (const [index, entry] of entries.entries()) {
      if (index % ENTRIES_A_STEP === 0) yield;
      const { name } = entry;
      const path = inside(folder, name);
      if (isLogName(name)) findings.logs.add(path);
      if (isHidden(name)) continue;
      const stat = entry.isDirectory() ? undefined : statOf(path, findings);
      if (stat?.isFile()) found.push({ path, stat, trail });
      else if ((stat ?? entry).isDirectory() && enters(name))
        yield* visit(path, stat ? realPathOf(path) : inside(real, name), [...trail, name], [...ancestors, real]);
    }
  }
  yield* visit(paths().normalize(start), realPathOf(start), [], []);
  return found;
}
