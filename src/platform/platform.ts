import { spellOutControls } from '../errors/controls.js';
import { controlGroupLimits, type Limits } from './control-groups.js';
import type * as Fs from 'node:fs';
import type * as Path from 'node:path';

/** Everything that needs Node is reached through this file, and is loaded on first use. */
const builtin = process.getBuiltinModule;

let fs: typeof Fs | undefined;
let path: typeof Path | undefined;

export const fileSystem = (): typeof Fs => (fs ??= builtin('node:fs'));
export const paths = (): typeof Path => (path ??= builtin('node:path'));
export const environmentVariable = (name: string): string | undefined => process.env[name];

export const printsToTerminal = (): boolean => process.stdout.isTTY === true;

/** Deno's Jupyter kernel shows what goes to the console, and nothing that goes to the streams of the process. */
function isInNotebook(): boolean {
  try {
    return Boolean((globalThis as { Deno?: { jupyter?: object } }).Deno?.jupyter);
  } catch {
    // Outside a kernel, Deno throws at the question.
    return false;
  }
}

const NOTEBOOK_PAUSE_MILLISECONDS = 20;

/** Another thread of the kernel sends the text on. If the cell ends first, a notebook that is being exported loses it. */
function tellNotebook(method: 'log' | 'warn', text: string): void {
  console[method](text);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, NOTEBOOK_PAUSE_MILLISECONDS);
}

const firstLog = console.log;

/** Test runners put in a console of their own, and spies a `log` of their own, before or after this file loads. */
const isConsoleCaptured = (): boolean =>
  console !== builtin('node:console') || console.log !== firstLog || !String(firstLog).includes('[native code]');

/** Under Bun the stream has a `write` of its own from the start. */
const isStdoutCaptured = (): boolean =>
  process.stdout.write !== Object.getPrototypeOf(process.stdout).write && !process.versions.bun;

/** To whatever listens. A plain script gets the stream, since the console would indent a group and hide a closed pipe. */
export function print(text: string): void {
  const shown = printsToTerminal() ? spellOutControls(text) : text;
  if (isInNotebook()) tellNotebook('log', shown);
  else if (isConsoleCaptured() && !isStdoutCaptured()) console.log(shown);
  else process.stdout.write(`${shown}\n`);
}

export function warn(message: string, code: string): void {
  const shown = spellOutControls(message);
  process.emitWarning(shown, { type: 'FlintframeWarning', code });
  if (isInNotebook()) tellNotebook('warn', `[${code}] FlintframeWarning: ${shown}`);
}

/** Taken now, since a test's fake one would never call back, and all asynchronous work waits in one line. */
const { setImmediate: realImmediate } = builtin('node:timers');

/** Resolves once timers and I/O have had a turn. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => realImmediate(resolve));

let limits: Limits | undefined;

function textOf(file: string): string | undefined {
  try {
    return fileSystem().existsSync(file) ? fileSystem().readFileSync(file, 'utf8') : undefined;
  } catch {
    return undefined;
  }
}

/** Node 20 heeds no limit on processor time, and none that is set on a parent of the process's group. Deno would ask leave to look. */
const groupLimits = (): Limits =>
  (limits ??= controlGroupLimits(process.platform === 'linux' && !process.versions.deno ? textOf : () => undefined));

let memory: number | undefined;

/** The bytes of memory that the machine, or the container, has. */
export const totalMemory = (): number =>
  (memory ??= Math.min(builtin('node:os').totalmem(), process.constrainedMemory?.() || Infinity, groupLimits().bytes));

/** Bun's heap has no limit of its own. The figure that it reports is made up, small, and slow to get. */
export const heapLimit = (): number =>
  process.versions.bun ? totalMemory() : builtin('node:v8').getHeapStatistics().heap_size_limit;

let cores: number | undefined;

/** The cores that this process may use, within its container's limit. */
export const coreCount = (): number =>
  (cores ??= Math.min(builtin('node:os').availableParallelism(), Math.ceil(groupLimits().cores)));

export const isWindows = (): boolean => process.platform === 'win32';
export const hasFiles: boolean = true;
export const temporaryFolder = (): string => builtin('node:os').tmpdir();
export const homeFolder = (): string => builtin('node:os').homedir();
export const gzip = (bytes: Uint8Array): Uint8Array => builtin('node:zlib').gzipSync(bytes);
export const unbrotli = (bytes: Uint8Array, most: number): Uint8Array =>
  builtin('node:zlib').brotliDecompressSync(bytes, { maxOutputLength: most });

/** At a low quality, since the default takes a second for each megabyte. */
export function brotli(bytes: Uint8Array): Uint8Array {
  const { brotliCompressSync, constants } = builtin('node:zlib');
  return brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } });
}

/** Each holds a descriptor until the event loop turns. */
const MOST_FLUSHES = 128;
let flushes = 0;

/**
 * Has the disk begin on what a file holds so far, and does not wait. It promises nothing. The descriptor is a new one,
 * since a fault is reported once to each, and the writer's own `fsync` must hear of it.
 */
export function startFlushing(path: string): void {
  // Windows cannot move a folder in which a file is open.
  if (isWindows() || flushes >= MOST_FLUSHES) return;
  const fs = fileSystem();
  try {
    const descriptor = fs.openSync(path, 'r');
    flushes++;
    fs.fdatasync(descriptor, () => fs.close(descriptor, () => flushes--));
  } catch {
    // The file is flushed at its end in any case.
  }
}

/** Tells a process from a later one with the same id. */
export interface ProcessMark {
  readonly host: string;
  readonly pid: number;
  readonly started: number;
}

export const thisProcess = (): ProcessMark => ({
  host: builtin('node:os').hostname(),
  pid: process.pid,
  started: Date.now() - process.uptime() * 1000,
});

/** A process on another machine cannot be seen, and so may be running. */
export function mayBeRunning({ host, pid, started }: ProcessMark): boolean {
  const own = thisProcess();
  if (host !== own.host) return true;
  if (pid === own.pid) return Math.abs(started - own.started) < 1000;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Whether a file belongs to this user, or this user is root. */
export const mayManage = (owner: number): boolean => [0, owner].includes(process.getuid?.() ?? 0);

const exitActions = new Set<() => void>();
let isListening = false;

/** Runs `action` when the process ends. It returns a function that takes the request back. */
export function onExit(action: () => void): () => void {
  if (!isListening) process.once('exit', () => exitActions.forEach((each) => each()));
  isListening = true;
  exitActions.add(action);
  return () => exitActions.delete(action);
}

/** A check that is far quicker than a loop. Where there is none, the answer is false. */
export const isSurelyUtf8 = (bytes: Uint8Array): boolean => builtin('node:buffer').isUtf8(bytes);

export const base64Bytes = (text: string): Uint8Array<ArrayBuffer> => Buffer.from(text, 'base64');
