// Who may use a stage: one write at a time, and whoever finds it abandoned.
import type { Dirent } from 'node:fs';
import { runtimeError } from '../../errors/errors.js';
import type { Working } from '../../plan/working.js';
import { fileSystem, mayBeRunning, mayManage, paths, type ProcessMark, thisProcess } from '../../platform/platform.js';
import { attempt, isLink, type Move, Stage, STAGE_SUFFIX, writing } from './stage.js';

const COMMIT_WAIT_MILLISECONDS = 5000;

/** The stages that this thread has locked. */
const held = new Set<Stage>();

const exists = (path: string): boolean => fileSystem().existsSync(path);

/** Whether a folder is a stage, the draft of one, or one that was set apart. */
export const isStagingName = (name: string): boolean => /^\..*\.flintframe-(write|old)\b/.test(name);

const busy = ({ target, owner }: Stage): Error =>
  runtimeError(
    'CONCURRENT_WRITE',
    `Another write to ${target} is under way. If its process has ended, delete ${owner} and try again.`,
  );

function isAbandoned({ path, owner }: Stage): boolean {
  const stat = fileSystem().lstatSync(path, { throwIfNoEntry: false });
  if (!stat?.isDirectory() || !mayManage(stat.uid)) return false;
  try {
    return !mayBeRunning(JSON.parse(fileSystem().readFileSync(owner, 'utf8')) as ProcessMark);
  } catch (error) {
    // An owner that is gone or damaged holds nothing. One that only cannot be read just now may well be at work.
    if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === 'ENOENT') return true;
    throw error;
  }
}

/** Waits for a commit that is under way, or undoes one that was killed. */
function settle(target: string): void {
  const stage = new Stage(target);
  const deadline = Date.now() + COMMIT_WAIT_MILLISECONDS;
  while (exists(stage.journal)) {
    if (writing(target, () => isAbandoned(stage))) return writing(target, () => stage.clear());
    if (Date.now() > deadline) throw busy(stage);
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

/** The path with the links above it followed, but not one that it is itself. */
const placeOf = (path: string): string => paths().join(realPath(paths().dirname(path)), paths().basename(path));

/** What an overwrite replaces: a link itself, and not what it leads to, unless it is the system's, as /dev/stdout is. */
export function replacedBy(path: string): string {
  const place = placeOf(path);
  return isLink(place) && !/^\/(dev\/[^/]+$|proc\/)/.test(place) ? place : realPath(path);
}

/** Settles writes to a path, to what it leads to, and to the folders above that. */
export function settleWrites(path: string): void {
  const { dirname } = paths();
  settle(placeOf(path));
  for (let at = realPath(path); at !== dirname(at); at = dirname(at)) settle(at);
}

/** What is in a folder, once writes to its children are settled. */
export function settledEntries(folder: string): Dirent[] {
  const list = (): Dirent[] => fileSystem().readdirSync(folder, { withFileTypes: true });
  const entries = list();
  const stages = entries.filter(({ name }) => name.startsWith('.') && name.endsWith(STAGE_SUFFIX));
  for (const { name } of stages) settle(paths().join(folder, name.slice(1, -STAGE_SUFFIX.length)));
  return stages.length > 0 ? list() : entries;
}

function lock(stage: Stage): void {
  const fs = fileSystem();
  if (isAbandoned(stage)) stage.clear();
  // The stage appears with its owner already in it, so that it never looks abandoned.
  const draft = `${stage.path}-${crypto.randomUUID().slice(0, 8)}`;
  fs.mkdirSync(draft);
  try {
    fs.writeFileSync(paths().join(draft, 'owner'), JSON.stringify(thisProcess()), { flush: true });
    fs.renameSync(draft, stage.path);
  } catch (error) {
    attempt(() => fs.rmSync(draft, { recursive: true }));
    throw exists(stage.path) ? busy(stage) : error;
  }
  held.add(stage);
}

/** If a commit cannot be undone now, the stage is left without an owner, and the next read or write tries again. */
function unlock(stage: Stage): void {
  held.delete(stage);
  if (!attempt(() => stage.clear())) attempt(() => fileSystem().unlinkSync(stage.owner));
}

/** Ends the writes that were stopped without their `finally`, as Ctrl-C stops a line of the shell. */
export const abandonWrites = (): void => held.forEach(unlock);

/** Makes a folder and those above it. It returns what takes them away again, where they are still empty. */
export function makeFolder(folder: string): () => void {
  const { dirname, resolve } = paths();
  const missing: string[] = [];
  for (let at = resolve(folder); at !== dirname(at) && !exists(at); at = dirname(at)) missing.push(at);
  const undo = (): void => missing.forEach((made) => attempt(() => fileSystem().rmdirSync(made)));
  try {
    fileSystem().mkdirSync(resolve(folder), { recursive: true });
  } catch (error) {
    undo();
    throw error;
  }
  return undo;
}

/** Has `build` fill a new folder, and then makes all of the moves that it returns, or none. */
export function* staged(target: string, build: (folder: string) => Working<readonly Move[]>): Working {
  const stage = new Stage(target);
  const removeEmptyParents = makeFolder(paths().dirname(target));
  try {
    lock(stage);
    try {
      fileSystem().mkdirSync(stage.fresh);
      stage.commit(yield* build(stage.fresh));
    } finally {
      unlock(stage);
    }
  } finally {
    removeEmptyParents();
  }
}
