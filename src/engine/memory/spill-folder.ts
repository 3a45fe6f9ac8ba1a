// The private folder in which one query spills. Its name tells whose it is, so that a later process can clear it away.
import { runtimeError, SparkError } from '../../errors/errors.js';
import { isError } from '../../errors/realms.js';
import {
  fileSystem,
  isWindows,
  mayBeRunning,
  mayManage,
  paths,
  type ProcessMark,
  temporaryFolder,
  thisProcess,
} from '../../platform/platform.js';
import type { Settings } from '../../settings/settings.js';
import { attempt } from '../../sources/write/stage.js';

const NAME = /^flintframe-spill\.(\d+)\.(\d+)\.[a-z\d]+\.(.*)$/;

let owner: ProcessMark | undefined;
/** The folders that a user has named, and that this process has looked through. */
const swept = new Set<string>();

/** Removes the folders beside `own` whose processes were killed. */
function sweep(own: string): void {
  const [fs, root] = [fileSystem(), paths().dirname(own)];
  const [, ownPid, ownStart] = NAME.exec(paths().basename(own)) ?? [];
  for (const name of fs.readdirSync(root)) {
    const [, pid, started, host] = NAME.exec(name) ?? [];
    // Once the clock has jumped, this process no longer seems to have started when its folders say.
    if (pid === undefined || (pid === ownPid && started === ownStart)) continue;
    attempt(() => {
      const path = paths().join(root, name);
      const stat = fs.lstatSync(path);
      const mark = { pid: Number(pid), started: Number(started), host: decodeURIComponent(host) };
      if (stat.isDirectory() && mayManage(stat.uid) && !mayBeRunning(mark)) removeSpills(path);
    });
  }
}

/** A new folder's path. It is made only when something spills. A runtime that forbids asking for it gives none. */
export function spillFolderFor({ all }: Settings): string | undefined {
  const named = all['spark.local.dir']?.split(',')[0].trim();
  let folder: string | undefined;
  attempt(() => {
    const { pid, started, host } = (owner ??= thisProcess());
    const random = Math.floor(Math.random() * 2 ** 52).toString(36);
    const name = `flintframe-spill.${pid}.${Math.round(started)}.${random}.${encodeURIComponent(host)}`;
    folder = paths().resolve(named || temporaryFolder(), name);
    if (!named || swept.has(named)) return;
    swept.add(named);
    sweep(folder);
  });
  return folder;
}

/** Gives a failure of the disk a code. */
export function spilling<T>(folder: string, work: () => T, cause = 'This query is past its memory budget'): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SparkError || !(isError(error) && 'code' in error)) throw error;
    const isFull = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(String(error.code));
    const root = paths().dirname(folder);
    const problem = isFull
      ? `there is no room for the rest in ${root}`
      : `${root} cannot hold the rest (${error.message})`;
    const message = `${cause}, and ${problem}. Set spark.local.dir to another folder, or raise flintframe.memoryBudget.`;
    throw isFull
      ? runtimeError('SPILL_FAILED.DISK_FULL', message, { cause: error })
      : runtimeError('SPILL_FAILED.FOLDER', message, { cause: error });
  }
}

/** Makes the folder, unless another thread has. */
export function makeSpillFolder(folder: string): void {
  const fs = fileSystem();
  fs.mkdirSync(paths().dirname(folder), { recursive: true });
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
    attempt(() => sweep(folder));
  } catch (error) {
    const stat = (error as NodeJS.ErrnoException).code === 'EEXIST' && fs.lstatSync(folder);
    const isPrivate = stat && stat.isDirectory() && (isWindows() || (mayManage(stat.uid) && (stat.mode & 0o77) === 0));
    if (!isPrivate) throw error;
  }
}

/** Removes the files whose names begin with `prefix`, or else the whole folder. */
export function removeSpills(folder: string, prefix?: string): void {
  const fs = fileSystem();
  attempt(() => {
    if (prefix === undefined) return fs.rmSync(folder, { recursive: true, force: true });
    for (const name of fs.readdirSync(folder)) if (name.startsWith(prefix)) fs.rmSync(paths().join(folder, name));
  });
}
