import { makeSpillFolder, removeSpills, spillFolderFor, spilling } from '../../engine/memory/spill-folder.js';
import { fileSystem, hasFiles, onExit, paths } from '../../platform/platform.js';
import type { Backend } from '../../plan/backend.js';
import { attempt } from '../../sources/write/stage.js';

/** A server may take in many streams at once, so each may have only this share of the budget in memory. */
const SHARE_OF_BUDGET = 1 / 256;
const [LEAST_IN_MEMORY, MOST_IN_MEMORY] = [1 << 16, 8 << 20];

/** How many bytes of a stream stay in memory. A longer one goes to a file, where there is a disk. */
export const roomInMemory = ({ settings }: Backend): number =>
  hasFiles ? Math.max(LEAST_IN_MEMORY, Math.min(MOST_IN_MEMORY, settings.memoryBudget * SHARE_OF_BUDGET)) : Infinity;

const unused = new FinalizationRegistry((remove: () => void) => remove());
const removersOf = new WeakMap<Backend, Set<() => void>>();

/** It holds nothing of the file's object, which could otherwise never be collected. */
function removerOf(folder: string, removers: Set<() => void>): () => void {
  const remove = (): void => {
    forget();
    removers.delete(remove);
    removeSpills(folder);
  };
  const forget = onExit(remove);
  removers.add(remove);
  return remove;
}

/** Removes the files of a session's streams. */
export const removeHeldFiles = (backend: Backend): void => removersOf.get(backend)?.forEach((remove) => remove());

/**
 * A private temporary file for what a stream gave, since a stream can be read only once and a DataFrame many times. It
 * goes when this object is collected, its session stops or the process ends.
 */
export class HeldFile {
  readonly path: string;
  readonly remove: () => void;
  readonly #folder: string;

  constructor(backend: Backend) {
    const folder = (this.#folder = spillFolderFor(backend.settings) ?? '');
    this.path = paths().join(folder, 'stream');
    const removers = removersOf.get(backend) ?? new Set();
    removersOf.set(backend, removers);
    this.#guarded(() => makeSpillFolder(folder));
    this.remove = removerOf(folder, removers);
    unused.register(this, this.remove);
  }

  /** Gives a failure of the disk a code. */
  #guarded<T>(work: () => T): T {
    return spilling(this.#folder, work, 'This stream is too long to hold in memory');
  }

  /** Uses the file while it is open. No descriptor stays open between calls, so there is none to leak. */
  opened<T>(flags: 'a' | 'r', use: (descriptor: number) => T): T {
    return this.#guarded(() => {
      const descriptor = fileSystem().openSync(this.path, flags, 0o600);
      try {
        return use(descriptor);
      } finally {
        attempt(() => fileSystem().closeSync(descriptor));
      }
    });
  }
}
