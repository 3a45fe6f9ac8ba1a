import { analysisError } from '../errors/errors.js';
import { fileSystem, paths } from '../platform/platform.js';
import { reading } from '../storage/byte-stream.js';
import { alternativesOf, isGlob, matcherOf } from './glob.js';
import { localPath } from './locations.js';
import { isLogName } from './table-logs.js';
import { isStagingName, settledEntries, settleWrites } from './write/staging.js';

/** A file or a folder that was asked for. */
export interface Root {
  readonly path: string;
  /** Whether it was spelled out, rather than matched by a glob. */
  readonly isNamed: boolean;
}

const exists = (path: string): boolean => fileSystem().existsSync(path);
const isFolder = (path: string): boolean =>
  exists(path) && reading(path, () => fileSystem().statSync(path)).isDirectory();

/** What `pattern`, which has no braces, matches beneath `start`. As in Spark, that may be a folder with a hidden name. */
function matchesBeneath(start: string, pattern: string): string[] {
  let found = [start];
  for (const segment of pattern.split('/').filter(Boolean)) {
    const matches = isGlob(segment) ? matcherOf(segment) : undefined;
    const isMatch = (name: string): boolean => Boolean(matches?.(name)) && !isStagingName(name) && !isLogName(name);
    const namesIn = (folder: string): string[] =>
      matches
        ? reading(folder, () => settledEntries(folder).map(({ name }) => name))
            .filter(isMatch)
            .sort()
        : [segment];
    found = found
      .filter(isFolder)
      .flatMap((folder) => namesIn(folder).map((name) => paths().join(folder, name)))
      .filter(exists);
  }
  return found;
}

function expandGlob(path: string): string[] {
  const { dirname, parse, sep } = paths();
  // On Windows a backslash parts folders, and escapes nothing.
  const expand = (start: string): string[] =>
    alternativesOf(path.slice(start.length).replaceAll(sep, '/')).flatMap((pattern) => matchesBeneath(start, pattern));
  const found = expand(parse(path).root);
  if (found.length > 0) return found;
  // A folder on the way, such as the working directory, may have brackets in its own name.
  let start = dirname(path);
  while (!exists(start) && dirname(start) !== start) start = dirname(start);
  return isGlob(start.replaceAll(sep, '/')) ? expand(start) : [];
}

/** A path that exists is taken as it is, and any other as a glob. */
export function rootsOf(location: string): Root[] {
  const path = location === '' ? '' : localPath(location);
  if (path !== '') settleWrites(path);
  if (exists(path)) return [{ path, isNamed: true }];
  const found = path === '' ? [] : expandGlob(path);
  if (found.length === 0) throw analysisError('PATH_NOT_FOUND', `There is no file or folder at '${path}'.`);
  return [...new Set(found)].map((match) => ({ path: match, isNamed: false }));
}
