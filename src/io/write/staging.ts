import { runtimeError, SparkError } from '../../errors/errors.js';
import { fileSystem, mayBeRunning, mayManage, paths, type ProcessMark, thisProcess } from '../../platform/platform.js';

// A write builds its files in a hidden folder beside the target, which is also its lock. It lists in a journal what it
// will move, moves it, and deletes the journal. Whoever finds the journal of a dead process moves everything back.

/** A file or a folder to put in place, as the names that lead to it from the target. What is there is set aside. */
export type Move = readonly string[];

const SUFFIX = '.flintframe-write';
const COMMIT_WAIT_MILLISECONDS = 5000;

const stageOf = (target: string): string =>
  paths().join(paths().dirname(target), `.${paths().basename(target)}${SUFFIX}`);
const exists = (path: string): boolean => fileSystem().existsSync(path);
const readJson = <T>(path: string): T => JSON.parse(fileSystem().readFileSync(path, 'utf8')) as T;
const isPlainName = (name: string): boolean => name !== '..' && name === paths().basename(name);

const busy = (target: string): Error =>
  runtimeError(
    'CONCURRENT_WRITE',
    `Another process is writing ${target}. If it has ended, delete ${paths().join(stageOf(target), 'owner')} and try again.`,
  );

/** Gives the faults of the file system a condition. */
export function writing<T>(target: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SparkError || !(error instanceof Error && 'syscall' in error)) throw error;
    throw runtimeError('TASK_WRITE_FAILED', `Cannot write ${target}: ${error.message}`, { cause: error });
  }
}

function placesOf(target: string, move: Move, index: number) {
  const { join } = paths();
  const stage = stageOf(target);
  return { fresh: join(stage, 'new', ...move), live: join(target, ...move), aside: join(stage, `old-${index}`) };
}

/** Undoes an unfinished commit and removes the stage. It can itself be interrupted and run again. */
function clear(target: string): void {
  const fs = fileSystem();
  const journal = paths().join(stageOf(target), 'journal');
  if (exists(journal)) {
    readJson<Move[]>(journal).forEach((move, index) => {
      if (!move.every(isPlainName)) throw runtimeError('TASK_WRITE_FAILED', `${journal} is damaged.`);
      const { fresh, live, aside } = placesOf(target, move, index);
      if (!exists(fresh) && exists(live)) fs.renameSync(live, fresh);
      if (exists(aside)) fs.renameSync(aside, live);
    });
    fs.unlinkSync(journal);
  }
  fs.rmSync(stageOf(target), { recursive: true, force: true });
}

function isAbandoned(stage: string): boolean {
  const stat = fileSystem().lstatSync(stage, { throwIfNoEntry: false });
  if (!stat?.isDirectory() || !mayManage(stat.uid)) return false;
  const owner = paths().join(stage, 'owner');
  return !exists(owner) || !mayBeRunning(readJson<ProcessMark>(owner));
}

/** Waits for a commit that is under way, or undoes one that was killed. */
function settle(target: string): void {
  const stage = stageOf(target);
  const deadline = Date.now() + COMMIT_WAIT_MILLISECONDS;
  while (exists(paths().join(stage, 'journal'))) {
    if (writing(target, () => isAbandoned(stage))) return writing(target, () => clear(target));
    if (Date.now() > deadline) throw busy(target);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
}

/** The path with its links followed, even if its end is missing. */
export function realPath(path: string): string {
  const { basename, dirname, join, resolve } = paths();
  const fs = fileSystem();
  // A pipe such as /dev/stdin is a link to something that has no path.
  const stat = exists(path) ? fs.statSync(path) : undefined;
  if (stat) return stat.isFile() || stat.isDirectory() ? fs.realpathSync.native(path) : path;
  if (dirname(path) === path) return path;
  const parent = realPath(dirname(path));
  const place = join(parent, basename(path));
  try {
    // Only a link that leads nowhere gives ENOENT here and can still be read; a loop gives ELOOP.
    fs.statSync(place, { throwIfNoEntry: false });
    return realPath(resolve(parent, fs.readlinkSync(place)));
  } catch {
    return place;
  }
}

/** Settles writes to a path and to the folders above it. */
export function settleWrites(path: string): void {
  const { dirname } = paths();
  for (let at = realPath(path); at !== dirname(at); at = dirname(at)) settle(at);
}

/** The names in a folder, once writes to its children are settled. */
export function settledNames(folder: string): string[] {
  const names = fileSystem().readdirSync(folder);
  const stages = names.filter((name) => name.startsWith('.') && name.endsWith(SUFFIX));
  for (const name of stages) settle(paths().join(folder, name.slice(1, -SUFFIX.length)));
  return stages.length > 0 ? fileSystem().readdirSync(folder) : names;
}

function lock(target: string): void {
  const fs = fileSystem();
  const stage = stageOf(target);
  fs.mkdirSync(paths().dirname(target), { recursive: true });
  if (isAbandoned(stage)) clear(target);
  // The stage appears with its owner already in it, so that it never looks abandoned.
  const draft = `${stage}-${crypto.randomUUID().slice(0, 8)}`;
  fs.mkdirSync(draft);
  try {
    fs.writeFileSync(paths().join(draft, 'owner'), JSON.stringify(thisProcess()), { flush: true });
    fs.renameSync(draft, stage);
  } catch (error) {
    fs.rmSync(draft, { recursive: true });
    throw exists(stage) ? busy(target) : error;
  }
}

/** Has `build` fill a new folder, and then makes all of the moves that it returns, or none. */
export function staged(target: string, build: (folder: string) => readonly Move[]): void {
  const fs = fileSystem();
  const [folder, draft, journal] = ['new', 'draft', 'journal'].map((name) => paths().join(stageOf(target), name));
  lock(target);
  try {
    fs.mkdirSync(folder);
    const moves = build(folder);
    fs.writeFileSync(draft, JSON.stringify(moves), { flush: true });
    fs.renameSync(draft, journal);
    moves.forEach((move, index) => {
      const { fresh, live, aside } = placesOf(target, move, index);
      if (exists(live)) fs.renameSync(live, aside);
      fs.renameSync(fresh, live);
    });
    fs.unlinkSync(journal);
  } finally {
    clear(target);
  }
}
