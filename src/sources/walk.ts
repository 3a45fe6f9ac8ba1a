import type { Stats } from 'node:fs';
import { fileSystem, paths } from '../platform/platform.js';
import { reading } from '../storage/byte-stream.js';
import { isLogName } from './table-logs.js';
import { settledNames } from './write/staging.js';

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

/**
 * The regular files in a folder and in each subfolder that `enters` allows, by name. Links are followed, except back to a
 * folder that the walk is in.
 */
export function walk(start: string, enters: (name: string) => boolean, findings: Findings): FoundFile[] {
  const found: FoundFile[] = [];
  function visit(folder: string, trail: readonly string[], ancestors: readonly string[]): void {
    const real = reading(folder, () => fileSystem().realpathSync.native(folder));
    if (ancestors.includes(real)) return;
    for (const name of reading(folder, () => settledNames(folder)).sort()) {
      const path = paths().join(folder, name);
      if (isLogName(name)) findings.logs.add(path);
      const stat = isHidden(name) ? undefined : statOf(path, findings);
      if (stat?.isFile()) found.push({ path, stat, trail });
      else if (stat?.isDirectory() && enters(name)) visit(path, [...trail, name], [...ancestors, real]);
    }
  }
  visit(start, [], []);
  return found;
}
