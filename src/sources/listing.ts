import { fileSystem, paths } from '../platform/platform.js';
import { badOption, flagOption, type Options, textOption } from '../settings/options.js';
import { sessionZone, type Settings } from '../settings/settings.js';
import { parseTimestamp } from '../values/datetime-text.js';
import { reading, unreadable } from '../storage/byte-stream.js';
import { alternativesOf, matcherOf } from './glob.js';
import { conflictingFolders, isPartitionFolder, layoutOf, type PlacedFile } from './layout.js';
import { localPath } from './locations.js';
import { type Root, rootsOf } from './roots.js';
import { ignoresMissingFiles } from '../formats/skipping.js';
import type { Working } from '../plan/working.js';
import type { InputFile } from '../storage/input-file.js';
import { BYTES_FOR_OPENING, LEAST_SHARED_BYTES, poolThreads } from '../threads/pool.js';
import { committedFiles, describeLog, isLogName, logsAround, SINK_LOG } from './table-logs.js';
import { type Findings, type FoundFile, isHidden, walk } from './walk.js';

export interface ListedFile {
  readonly file: InputFile;
  /** The `key=value` folders that give its partition columns. */
  readonly folders: readonly string[];
}

export interface Listing {
  readonly files: readonly ListedFile[];
  /** Files that have no bytes or that the options leave out. Their folders still have a say in the partitions' types. */
  readonly unread: readonly ListedFile[];
  /** Those of them that only lack bytes. */
  readonly empty: readonly InputFile[];
  /** What the reader should be told, by the code of the warning. */
  readonly warnings: ReadonlyMap<string, string>;
}

interface Entry extends PlacedFile {
  readonly isNamed?: boolean;
}

function fileFilter(options: Options, settings: Settings): (file: FoundFile) => boolean {
  const pattern = textOption(options, 'pathGlobFilter');
  const matchers = pattern === undefined ? undefined : alternativesOf(pattern).map(matcherOf);
  const [after = -Infinity, before = Infinity] = ['modifiedAfter', 'modifiedBefore'].map((name) => {
    const text = textOption(options, name);
    if (text === undefined) return undefined;
    const micros = parseTimestamp(text, textOption(options, 'timeZone') ?? sessionZone(settings));
    if (micros === undefined) throw badOption(name, 'a time such as 2020-06-01T13:00:00', text);
    return Number(micros) / 1000;
  });
  return ({ path, stat }) => {
    // Spark knows a file's time to the millisecond.
    const modified = Math.floor(stat.mtimeMs);
    return (
      modified > after && modified < before && (matchers?.some((matches) => matches(paths().basename(path))) ?? true)
    );
  };
}

/** The files that a streaming query has committed. The folder may have been moved since, so they are known by their ends. */
function committedAmong(
  files: readonly FoundFile[],
  committed: readonly string[],
  onMissing: (path: string) => void,
): Set<string> {
  const { basename } = paths();
  const byName = new Map<string, FoundFile[]>();
  for (const file of files) byName.set(basename(file.path), [...(byName.get(basename(file.path)) ?? []), file]);
  const paired = committed.flatMap((path) => {
    const name = path.slice(path.lastIndexOf('/') + 1);
    const file = byName.get(name)?.find(({ trail }) => path.endsWith(['', ...trail, name].join('/')));
    if (!file) onMissing(path);
    return file?.path ?? [];
  });
  return new Set(paired);
}

/** Starting a thread takes as long as listing thousands of files, so the two go side by side. */
function threadStarter({ threads }: Settings): (count: number) => void {
  let started = 0;
  return (count) => {
    const wanted = Math.min(threads - 1, Math.floor((count * BYTES_FOR_OPENING) / LEAST_SHARED_BYTES));
    if (wanted > started) poolThreads((started = wanted));
  };
}

/** Lists one root after another, and gathers what is worth a warning. */
class Lister {
  readonly accepts: (file: FoundFile) => boolean;
  readonly isRecursive: boolean;
  private readonly base?: string;
  private readonly ignoresMissing: boolean;
  private readonly findings: Findings;
  /** The folders above which logs have been looked for, and the logs that were obeyed. */
  private readonly searched = new Set<string>();
  private readonly obeyed = new Set<string>();
  private omission?: string;

  constructor(options: Options, settings: Settings) {
    this.findings = { logs: new Set(), brokenLinks: new Set(), onCount: threadStarter(settings) };
    const basePath = textOption(options, 'basePath');
    this.base = basePath === undefined ? undefined : localPath(basePath);
    this.accepts = fileFilter(options, settings);
    this.isRecursive = flagOption(options, 'recursiveFileLookup', false);
    this.ignoresMissing = ignoresMissingFiles(options, settings);
  }

  /** A file without bytes is not read, unless it was named: the system gives no size for a pipe or for some of its own. */
  isRead = (file: FoundFile & Pick<Entry, 'isNamed'>): boolean =>
    (file.stat.size > 0 || file.isNamed === true) && this.accepts(file);

  *entriesOf({ path, isNamed }: Root): Working<Entry[]> {
    const { basename, dirname } = paths();
    const stat = reading(path, () => fileSystem().statSync(path));
    const above = this.partitionsAbove(stat.isDirectory() ? path : dirname(path), path);
    if (stat.isDirectory() ? !isLogName(basename(path)) : !isNamed) this.findLogsAbove(dirname(path));
    if (stat.isDirectory()) return yield* this.filesIn(path, above);
    return isNamed || (stat.isFile() && !isHidden(basename(path)))
      ? [{ path, stat, trail: [], folders: above, isNamed }]
      : [];
  }

  /** The `key=value` folders between the base path and a root's folder. */
  private partitionsAbove(folder: string, root: string): string[] {
    const { relative, sep } = paths();
    if (!this.base) return [];
    if (relative(this.base, root).split(sep)[0] === '..')
      throw badOption('basePath', `a folder above ${root}`, this.base);
    return this.isRecursive ? [] : relative(this.base, folder).split(sep).filter(isPartitionFolder);
  }

  private findLogsAbove(folder: string): void {
    if (!this.searched.has(folder)) logsAround(folder).forEach((log) => this.findings.logs.add(log));
    this.searched.add(folder);
  }

  private *filesIn(root: string, above: readonly string[]): Working<PlacedFile[]> {
    const log = paths().join(root, SINK_LOG);
    const committed = fileSystem().existsSync(log) ? committedFiles(log) : undefined;
    if (!committed && !this.isRecursive && above.length === 0) {
      const { files, omission } = yield* layoutOf(root, this.isRead, this.findings);
      this.omission ??= omission;
      return [...files];
    }
    const all = yield* walk(root, () => true, this.findings);
    const kept = committed && committedAmong(all, committed, (path) => this.noteMissing(path, log));
    if (committed) this.obeyed.add(log);
    return all
      .filter(({ path }) => kept?.has(path) ?? true)
      .map((file) => ({
        ...file,
        folders: this.isRecursive ? [] : [...above, ...file.trail.filter(isPartitionFolder)],
      }));
  }

  private noteMissing(path: string, log: string): void {
    const problem = `${log} lists it, but it is not in that folder. Set ignoreMissingFiles to read the others.`;
    if (!this.ignoresMissing) throw unreadable(path, problem, { code: 'ENOENT' });
  }

  warningsFor(files: readonly Entry[]): Map<string, string> {
    const { dirname, sep } = paths();
    const warnings = new Map<string, string>();
    const governs = (log: string): boolean => files.some(({ path }) => path.startsWith(dirname(log) + sep));
    const log = [...this.findings.logs].find((each) => !this.obeyed.has(each) && governs(each));
    if (log) {
      const risk =
        'Its files are read without that log, so rows that were deleted, replaced or never committed may be among them.';
      warnings.set('TABLE_LOG_IGNORED', `${describeLog(log)}. ${risk}`);
    }
    if (this.omission) warnings.set('FILES_LEFT_OUT', `${this.omission} Set recursiveFileLookup to read every file.`);
    const [link, ...others] = this.ignoresMissing ? [] : this.findings.brokenLinks;
    const more = others.length > 0 ? `, as are ${others.length} more` : '';
    if (link) warnings.set('BROKEN_LINKS', `${link} is a link that leads nowhere, and is passed over${more}.`);
    return warnings;
  }
}

function listedAs({ path, stat, folders }: Entry): ListedFile {
  // A pipe can be read only once, and not by position.
  const content = stat.isFIFO() ? reading(path, () => fileSystem().readFileSync(path)) : undefined;
  return { file: content ? { path, size: content.length, content } : { path, size: stat.size }, folders };
}

/** The files that paths, folders and globs stand for, in the order given and then by name. */
export function* listFiles(locations: readonly string[], options: Options, settings: Settings): Working<Listing> {
  const lister = new Lister(options, settings);
  const roots: Root[][] = [];
  for (const location of locations) yield roots.push(rootsOf(location));
  const byRoot: Entry[][] = [];
  for (const root of roots.flat()) yield byRoot.push(yield* lister.entriesOf(root));
  let entries = byRoot.flat();
  const partitioned = entries.find((entry) => entry.folders.length > 0 && lister.isRead(entry));
  // As in Spark, a file that two roots hold is read twice only where no folder is searched.
  if (partitioned || lister.isRecursive) entries = [...new Map(entries.map((entry) => [entry.path, entry])).values()];
  const hasBytes = entries.some((entry) => entry.stat.size > 0 && lister.isRead(entry));
  const isRead = (entry: Entry): boolean =>
    lister.isRead(entry) && !(hasBytes && entry.stat.size === 0 && entry.stat.isFile());
  const read = entries.filter(isRead);
  const loose = read.find(({ folders }) => folders.length === 0);
  const inPartition = read.find(({ folders }) => folders.length > 0);
  if (loose && inPartition) throw conflictingFolders(inPartition.path, loose.path);
  const unread = entries.filter((entry) => entry.stat.isFile() && !isRead(entry));
  return {
    files: read.map(listedAs),
    unread: unread.map(listedAs),
    empty: unread.filter(lister.accepts).map((entry) => listedAs(entry).file),
    warnings: lister.warningsFor(read),
  };
}
