import type { Stats } from 'node:fs';
import { analysisError } from '../../errors/errors.js';
import { finished, type Working } from '../../plan/working.js';
import { flushed, sinkTo } from './file-sink.js';
import { attempt, writing, writingInSteps } from './stage.js';
import { replacedBy } from './staging.js';
import { fileSystem, paths } from '../../platform/platform.js';

const statsOf = (path: string): Stats | undefined => fileSystem().statSync(path, { throwIfNoEntry: false });

/** One file, which is written under a hidden name and takes its own only when it is whole. */
export class OutputFile {
  readonly #target: string;
  readonly #draft: string;
  #descriptor?: number;
  #isFinished = false;
  #sink?: (bytes: Uint8Array) => void;

  /** Throws at once if the file cannot be written, so that no query runs in vain. */
  constructor(
    private readonly name: string,
    private readonly mayReplace: boolean,
    /** How the user can allow a file to be replaced. */
    private readonly advice = '',
  ) {
    const { dirname, join, resolve } = paths();
    writing(name, () => this.#existing());
    this.#target = writing(name, () => replacedBy(resolve(name)));
    this.#draft = join(dirname(this.#target), `.flintframe-${crypto.randomUUID()}.tmp`);
    writing(name, () => fileSystem().accessSync(dirname(this.#target), fileSystem().constants.W_OK));
  }

  /** The file that would be replaced, if that is allowed. */
  #existing(): Stats | undefined {
    const stats = statsOf(this.name);
    if (!stats || (stats.isFile() && this.mayReplace)) return stats;
    const advice = stats.isFile() ? `. ${this.advice}` : ', and is not a regular file';
    throw analysisError('PATH_ALREADY_EXISTS', `${this.name} already exists${advice}.`);
  }

  /** Files are told apart by identity, so that no link or spelling hides an input. */
  checkIsNotAmong(inputs: () => readonly (string | Stats)[]): void {
    const own = statsOf(this.#target);
    const isSame = (other?: Stats): boolean => other?.ino === own?.ino && other?.dev === own?.dev;
    if (own && inputs().some((input) => isSame(typeof input === 'string' ? statsOf(input) : input)))
      throw analysisError('UNSUPPORTED_OVERWRITE.PATH', `${this.name} is also an input. Write to another file.`);
  }

  #open(): number {
    // What replaces a private file is private from its first byte.
    return (this.#descriptor ??= fileSystem().openSync(this.#draft, 'wx', this.#existing()?.mode));
  }

  write(bytes: Uint8Array): void {
    writing(this.name, () => (this.#sink ??= sinkTo(this.#open(), this.#draft))(bytes));
  }

  /** Puts the bytes on the disk, still under the hidden name. */
  *finish(): Working {
    if (this.#isFinished) return;
    yield* writingInSteps(this.name, flushed(writing(this.name, () => this.#open())));
    writing(this.name, () => this.#close());
    this.#isFinished = true;
  }

  commit(): void {
    const fs = fileSystem();
    finished(this.finish());
    writing(this.name, () => {
      // Another program may have made the file while the query ran.
      const replaced = this.#existing();
      if (replaced) fs.chmodSync(this.#draft, replaced.mode);
      fs.renameSync(this.#draft, this.#target);
    });
  }

  #close(): void {
    if (this.#descriptor !== undefined) fileSystem().closeSync(this.#descriptor);
    this.#descriptor = this.#sink = undefined;
  }

  /** Removes whatever has not been committed. */
  discard(): void {
    attempt(() => this.#close());
    attempt(() => fileSystem().rmSync(this.#draft, { force: true }));
  }
}
