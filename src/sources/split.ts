import { detailOf } from '../errors/errors.js';
import type { DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { onHeap } from '../vector/allocate.js';
import type { Chunk } from '../vector/batch.js';
import { repeated, vectorOf } from '../vector/build.js';
import { take } from '../vector/gather.js';
import { constantVector, type Selection } from '../vector/vector.js';
import type { FileBundle, FileScan, MalformedLog } from '../formats/format.js';
import { formatNamed } from '../formats/formats.js';
import { noteFile } from '../formats/malformed.js';
import { isSkipped } from '../formats/skipping.js';
import type { InputFile } from '../storage/input-file.js';
import { joinedChunks, repeating } from './join.js';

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
export function* scanSplit(
  split: Split,
  log: MalformedLog = { count: 0 },
  memory = onHeap,
): Generator<Chunk, MalformedLog> {
  const { format, file, part, scan } = split;
  const sources = split.columns.map((column) =>
    typeof column === 'number' ? column : vectorOf(column.type, [column.value]),
  );
  try {
    for (const { length, columns } of formatNamed(format).read(file, scan, log, part, memory)) {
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

/** The rows of several files, with each file's own values in the columns that it does not hold. */
function withValues(splits: readonly Split[], { chunk, lengths }: NonNullable<FileBundle['rows']>): Chunk {
  let selection: Selection | undefined;
  const columns = splits[0].columns.map((column, i) => {
    if (typeof column === 'number') return chunk.columns[column];
    const values = splits.map(({ columns }) => (columns[i] as typeof column).value);
    if (values.every((value) => Object.is(value, column.value)))
      return repeated(column.type, column.value, chunk.length);
    return take(vectorOf(column.type, values), (selection ??= repeating(lengths, chunk.length)));
  });
  return { length: chunk.length, columns };
}

/** With fewer files than this, bundling them does not pay. */
const LEAST_BUNDLED = 4;

/** Streams the splits of one scan in turn, with the rows of small ones joined. `onDone` hears of each that has been read. */
export function scanSplits(
  splits: readonly Split[],
  log: MalformedLog,
  memory = onHeap,
  onDone?: (split: Split) => void,
): Iterable<Chunk> {
  if (splits.length === 0) return [];
  const [{ format, scan }] = splits;
  const mayBundle = splits.length >= LEAST_BUNDLED && splits.every(({ part }) => part === undefined);
  function* chunks(): Generator<Chunk> {
    const files = splits.map(({ file }) => file);
    const bundles = mayBundle ? formatNamed(format).readBundles?.(files, scan, memory) : undefined;
    let next = 0;
    for (const { count, rows } of bundles ?? [{ count: splits.length }]) {
      const some = splits.slice(next, (next += count));
      if (rows && rows.chunk.length > 0) yield withValues(some, rows);
      for (const split of some) {
        if (!rows) yield* scanSplit(split, log, memory);
        onDone?.(split);
      }
    }
  }
  return joinedChunks(chunks(), Math.min(scan.limit ?? Infinity, scan.settings.batchSize), memory);
}
