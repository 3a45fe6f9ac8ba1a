import { detailOf } from '../errors/errors.js';
import type { DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Chunk } from '../vector/batch.js';
import { vectorOf } from '../vector/build.js';
import { constantVector } from '../vector/vector.js';
import type { FileScan, MalformedLog } from '../formats/format.js';
import { formatNamed } from '../formats/formats.js';
import { noteFile } from '../formats/malformed.js';
import { isSkipped } from '../formats/skipping.js';
import type { InputFile } from '../storage/input-file.js';
import { joinedChunks } from './join.js';

/** The place of a column among the file's own, or the value that every row of the file has. */
export type SplitColumn = number | { readonly type: DataType; readonly value: Value };

/** A file or a part of one, with all that is needed to read it. It survives a structured clone. */
export interface Split {
  readonly format: string;
  readonly file: InputFile;
  readonly part?: unknown;
  readonly scan: FileScan;
  readonly columns: readonly SplitColumn[];
}

/** Streams a split on any thread. What it returns, or the log that it is given, goes to the source's `finish`. */
export function* scanSplit(split: Split, log: MalformedLog = { count: 0 }): Generator<Chunk, MalformedLog> {
  const { format, file, part, scan } = split;
  const sources = split.columns.map((column) =>
    typeof column === 'number' ? column : vectorOf(column.type, [column.value]),
  );
  try {
    for (const { length, columns } of formatNamed(format).read(file, scan, log, part)) {
      const pick = (source: (typeof sources)[number]) =>
        typeof source === 'number' ? columns[source] : constantVector(source, length);
      yield { length, columns: sources.map(pick) };
    }
  } catch (error) {
    if (!isSkipped(error, scan.options, scan.settings)) throw error;
    noteFile(log, 'FILES_SKIPPED', detailOf(error), 'As the options ask, what could not be read was left out.');
  }
  return log;
}

/** Streams splits in turn, with the rows of small ones joined. `onDone` hears of each that has been read. */
export function scanSplits(splits: readonly Split[], log: MalformedLog, onDone?: (split: Split) => void): Iterable<Chunk> {
  function* chunks(): Generator<Chunk> {
    for (const split of splits) {
      yield* scanSplit(split, log);
      onDone?.(split);
    }
  }
  if (splits.length === 0) return [];
  const { limit = Infinity, settings } = splits[0].scan;
  return joinedChunks(chunks(), Math.min(limit, settings.batchSize));
}
