// Some folders are tables with a log, which says which of their files count.
import { fileSystem, paths } from '../platform/platform.js';
import { unescapePath } from './locations.js';

export const SINK_LOG = '_spark_metadata';

/** What each log belongs to, by the name of its folder. */
const OWNERS = new Map([
  ['_delta_log', 'a Delta table'],
  ['.hoodie', 'a Hudi table'],
  [SINK_LOG, "a streaming query's output"],
]);

export const isLogName = (name: string): boolean => OWNERS.has(name);

export const describeLog = (log: string): string =>
  `${paths().dirname(log)} is ${OWNERS.get(paths().basename(log))}, with a log in ${paths().basename(log)}`;

/** The logs in a folder and in those above it, but none for a folder that is itself a part of a log. */
export function logsAround(folder: string): string[] {
  const { basename, dirname, join } = paths();
  const logs: string[] = [];
  for (let at = folder, last = ''; at !== last; [last, at] = [at, dirname(at)]) {
    if (isLogName(basename(at))) return [];
    logs.push(...[...OWNERS.keys()].map((name) => join(at, name)).filter((log) => fileSystem().existsSync(log)));
  }
  return logs;
}

/** A log anywhere beneath a folder. Links are not followed, since removing one spares what it leads to. */
export function logWithin(folder: string): string | undefined {
  let entries;
  try {
    entries = fileSystem().readdirSync(folder, { withFileTypes: true });
  } catch {
    return undefined;
  }
  for (const entry of entries) {
    const path = paths().join(folder, entry.name);
    const log = isLogName(entry.name) ? path : entry.isDirectory() ? logWithin(path) : undefined;
    if (log) return log;
  }
  return undefined;
}

/**
 * The paths of the files that a streaming query has committed, as they were when it wrote them, or `undefined` if its log
 * cannot be read. The log has a file for each batch, named by its number, and a `.compact` one repeats all before it.
 */
export function committedFiles(log: string): string[] | undefined {
  const fs = fileSystem();
  try {
    const batches = fs
      .readdirSync(log)
      .filter((name) => /^\d+(\.compact)?$/.test(name))
      .sort((a, b) => parseInt(a) - parseInt(b));
    const committed = new Set<string>();
    for (const name of batches.slice(
      Math.max(
        batches.findLastIndex((batch) => batch.endsWith('.compact')),
        0,
      ),
    )) {
      const [version, ...lines] = fs.readFileSync(paths().join(log, name), 'utf8').trimEnd().split(/\r?\n/);
      if (version !== 'v1') return undefined;
      for (const line of lines) {
        const { path, action } = JSON.parse(line) as { path: string; action: string };
        committed[action === 'delete' ? 'delete' : 'add'](unescapePath(path));
      }
    }
    return [...committed];
  } catch {
    return undefined;
  }
}
