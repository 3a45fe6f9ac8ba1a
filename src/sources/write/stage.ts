// A write builds its files in a hidden folder beside the target, which is also its lock. It lists in a journal what it
// will move, moves it, and deletes the journal. Whoever finds the journal of a dead process moves everything back.
import { runtimeError, SparkError } from '../../errors/errors.js';
import { isError } from '../../errors/realms.js';
import type { Working } from '../../plan/working.js';
import { fileSystem, paths, warn } from '../../platform/platform.js';

/** A file or a folder to put in place, as the names that lead to it from the target. What is there is set aside. */
export type Move = readonly string[];

export const STAGE_SUFFIX = '.flintframe-write';
/** What a write names its files. It serves for a stage that has no list of them. */
const OWN_NAME = /^(_SUCCESS|part-\d+-[\da-f-]{36}-c000\.[\w.]+)$/;

/** Unlike `existsSync`, it is true of a link that leads nowhere. */
const isThere = (path: string): boolean => fileSystem().lstatSync(path, { throwIfNoEntry: false }) !== undefined;
export const isLink = (path: string): boolean => isThere(path) && fileSystem().lstatSync(path).isSymbolicLink();
const isFolder = (path: string): boolean => fileSystem().lstatSync(path).isDirectory();
const isPlainName = (name: unknown): boolean =>
  typeof name === 'string' && name !== '..' && name === paths().basename(name);

function writeFault(target: string, error: unknown): unknown {
  if (error instanceof SparkError || !(isError(error) && 'syscall' in error)) return error;
  return runtimeError('TASK_WRITE_FAILED', `Cannot write ${target}: ${error.message}`, { cause: error });
}

/** Gives the faults of the file system a condition. */
export function writing<T>(target: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw writeFault(target, error);
  }
}

/** The same, for long work. */
export function* writingInSteps<T>(target: string, work: Working<T>): Working<T> {
  try {
    return yield* work;
  } catch (error) {
    throw writeFault(target, error);
  }
}

/** Whether a step of tidying up worked. Its failure must not hide how the write itself went. */
export function attempt(step: () => unknown): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}

/** The files in a tree, by the names that lead to them. Links are not followed. */
function filesIn(path: string, names: Move): Move[] {
  if (!isFolder(path)) return [names];
  return fileSystem()
    .readdirSync(path)
    .flatMap((name) => filesIn(paths().join(path, name), [...names, name]));
}

/** A folder that is read-only keeps its files from being removed. */
function makeWritable(path: string): void {
  if (!isFolder(path)) return;
  attempt(() => fileSystem().chmodSync(path, 0o700));
  for (const name of fileSystem().readdirSync(path)) makeWritable(paths().join(path, name));
}

function remove(path: string): void {
  const removeAll = (): void => fileSystem().rmSync(path, { recursive: true, force: true });
  if (attempt(removeAll)) return;
  makeWritable(path);
  removeAll();
}

/** The hidden folder of the writes to one target. */
export class Stage {
  readonly path: string;
  /** Names the process that holds the lock. */
  readonly owner: string;
  readonly journal: string;
  /** Where the new files are built. */
  readonly fresh: string;
  /** Lists the new files, by which they can be told from another program's. */
  private readonly contents: string;

  constructor(readonly target: string) {
    const { basename, dirname, join } = paths();
    this.path = join(dirname(target), `.${basename(target)}${STAGE_SUFFIX}`);
    [this.owner, this.journal, this.fresh, this.contents] = ['owner', 'journal', 'new', 'contents'].map((name) =>
      join(this.path, name),
    );
  }

  private placesOf(move: Move, index: number) {
    const { join } = paths();
    return {
      move,
      fresh: join(this.fresh, ...move),
      live: join(this.target, ...move),
      aside: join(this.path, `old-${index}`),
    };
  }

  /** Makes the moves. They count from the moment that the journal is gone. */
  commit(moves: readonly Move[]): void {
    const fs = fileSystem();
    const draft = paths().join(this.path, 'draft');
    fs.writeFileSync(this.contents, JSON.stringify(filesIn(this.fresh, [])), { flush: true });
    fs.writeFileSync(draft, JSON.stringify(moves), { flush: true });
    fs.renameSync(draft, this.journal);
    for (const { fresh, live, aside } of moves.map((move, index) => this.placesOf(move, index))) {
      if (isThere(live)) fs.renameSync(live, aside);
      fs.renameSync(fresh, live);
    }
    fs.unlinkSync(this.journal);
  }

  private readMoves(file: string): Move[] {
    const text = fileSystem().readFileSync(file, 'utf8');
    let moves: unknown;
    attempt(() => (moves = JSON.parse(text)));
    if (Array.isArray(moves) && moves.every((move) => Array.isArray(move) && move.every(isPlainName))) return moves;
    const advice = `Take what you need from ${this.path}, where old-* holds the old data, and then delete that folder.`;
    throw runtimeError('TASK_WRITE_FAILED', `A write to ${this.target} was killed, and ${file} is damaged. ${advice}`);
  }

  /** Undoes an unfinished commit, and tells whether that was wholly possible. It can itself be killed and run again. */
  private rollBack(): boolean {
    const fs = fileSystem();
    const places = this.readMoves(this.journal).map((move, index) => this.placesOf(move, index));
    const listed = isThere(this.contents) && new Set(this.readMoves(this.contents).map((names) => names.join('/')));
    const isOwn = (names: Move): boolean => (listed ? listed.has(names.join('/')) : OWN_NAME.test(names.at(-1) ?? ''));
    for (const { move, fresh, live } of places)
      if (!isThere(fresh) && isThere(live) && filesIn(live, move).every(isOwn)) fs.renameSync(live, fresh);
    const setAside = places.filter(({ aside }) => isThere(aside));
    // Whatever has no file in it is not worth keeping: a program may have made the folder only to look into it.
    const isTaken = ({ live }: { live: string }): boolean => isThere(live) && filesIn(live, []).length > 0;
    if (setAside.some((place) => isTaken(place) || !isThere(paths().dirname(place.live)))) return false;
    for (const { live, aside } of setAside) {
      remove(live);
      fs.renameSync(aside, live);
    }
    return true;
  }

  /** Takes the stage out of the way, and so lets go of the lock. */
  private setApart(): string {
    const apart = this.path.replace(/write$/, `old-${crypto.randomUUID().slice(0, 8)}`);
    fileSystem().renameSync(this.path, apart);
    return apart;
  }

  /** Removes the stage, after undoing its commit if that was not finished. It throws only if the undoing fails. */
  clear(): void {
    const fs = fileSystem();
    if (isThere(this.journal)) {
      if (!this.rollBack()) {
        const problem = `A write to ${this.target} was killed, and another program has written there since.`;
        return warn(
          `${problem} Its files stay, and the data from before is kept in ${this.setApart()}.`,
          'OLD_DATA_KEPT',
        );
      }
      fs.unlinkSync(this.journal);
    }
    // The owner goes last, so that no other write takes the stage for abandoned while this one is at it.
    const removeAll = (): void => {
      for (const name of fs.readdirSync(this.path)) if (name !== 'owner') remove(paths().join(this.path, name));
      remove(this.path);
    };
    if (attempt(removeAll) || !isThere(this.path)) return;
    let place = this.path;
    if (!attempt(() => (place = this.setApart()))) attempt(() => fs.unlinkSync(this.owner));
    warn(
      `Files that are no longer needed could not be removed from ${place}. That folder can be deleted.`,
      'LEFTOVER_FILES',
    );
  }
}
