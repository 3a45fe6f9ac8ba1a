import type { InputFile } from '../../storage/input-file.js';
import { BYTES_FOR_OPENING } from '../../threads/pool.js';
import { type ByteRange, RANGE_BYTES } from './text-file.js';

/** A whole file, or a range of its bytes. */
export interface Stretch {
  readonly file: InputFile;
  readonly range?: ByteRange;
}

/**
 * Deals files into tasks for threads that must see every byte, in order. A task learns its files' ways anew, so the
 * first are large, and they shrink so that the threads end together. A task has one range, or whole files.
 */
export function dealStretches(
  files: readonly InputFile[],
  threads: number,
  canBeCut: (file: InputFile) => boolean,
): Stretch[][] {
  let left = files.reduce((sum, { size }) => sum + size + BYTES_FOR_OPENING, 0);
  const share = (): number => Math.max(RANGE_BYTES, Math.ceil(left / (2 * threads)));
  const tasks: Stretch[][] = [];
  let room = 0;
  for (const file of files) {
    left -= BYTES_FOR_OPENING;
    if (file.size > 1.5 * share() && canBeCut(file)) {
      for (let start = 0, size; start < file.size; start += size, left -= size) {
        size = file.size - start > 1.5 * share() ? share() : file.size - start;
        tasks.push([{ file, range: { start, end: start + size < file.size ? start + size : Infinity } }]);
      }
      room = 0;
      continue;
    }
    if (file.size >= room) {
      tasks.push([]);
      room = share();
    }
    tasks[tasks.length - 1].push({ file });
    room = Math.max(0, room - file.size - BYTES_FOR_OPENING);
    left -= file.size;
  }
  return tasks;
}
