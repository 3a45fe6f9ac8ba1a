import { analysisError, argumentError } from '../../errors/errors.js';
import { loadingFormat } from '../../formats/formats.js';
import type { Working } from '../../plan/working.js';
import type { SaveMode, WriteRequest } from '../../plan/write.js';
import { fileSystem, homeFolder, paths, warn } from '../../platform/platform.js';
import { badOption, textOption } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import { localPath } from '../locations.js';
import { partitionSettings } from '../partitions.js';
import { describeLog, logsAround, logWithin } from '../table-logs.js';
import { checkFields, fileWriterOf } from './encode.js';
import { FileEncoder } from './file-encoder.js';
import { mostRowsOf, PartFiles } from './part-files.js';
import { partitionerOf } from './partitioner.js';
import type { PiecePlan, WrittenChunk } from './pieces.js';
import { RunQueue } from './run-queue.js';
import { attempt, isLink, type Move, writing, writingInSteps } from './stage.js';
import { realPath, replacedBy, settleWrites, staged } from './staging.js';

const SUCCESS = '_SUCCESS';

function checkReplaceable(target: string): void {
  const { dirname, resolve, sep } = paths();
  const holds = (folder: string): boolean => (realPath(folder) + sep).startsWith(target + sep);
  if (dirname(target) !== target && !holds(homeFolder()) && !holds(resolve())) return;
  const problem = `${target} is or holds the home or working directory, and will not be overwritten.`;
  throw analysisError('UNSUPPORTED_OVERWRITE.PATH', problem);
}

/** An overwrite would destroy a table's log, or the files that it lists. Any other write there goes unseen by it. */
function checkLogs(target: string, mode: SaveMode): void {
  const own = mode === 'overwrite' && !isLink(target) ? logWithin(target) : undefined;
  if (own) {
    const advice = 'Write to another folder, or delete that one first if the table may go.';
    throw analysisError('UNSUPPORTED_OVERWRITE.PATH', `${describeLog(own)}, which an overwrite would ruin. ${advice}`);
  }
  const [log] = logsAround(isLink(target) ? paths().dirname(target) : target);
  if (log)
    warn(
      `${describeLog(log)}. This write does not change the log, so the table's readers will not see it.`,
      'TABLE_LOG_IGNORED',
    );
}

function replacesByPartition({ options, partitionBy }: WriteRequest, settings: Settings): boolean {
  const name = 'partitionOverwriteMode';
  const mode = textOption(options, name) ?? settings.all[`spark.sql.sources.${name}`] ?? 'static';
  if (!/^(static|dynamic)$/i.test(mode)) throw badOption(name, 'static or dynamic', mode);
  return partitionBy.length > 0 && /^dynamic$/i.test(mode);
}

/** Each path moves with the highest of its folders that the target lacks. */
function movesInto(target: string, entries: readonly string[]): Move[] {
  const { join, sep } = paths();
  const highest = entries.map((entry) => {
    const names = entry.split(sep);
    const missing = names.findIndex((_, i) => !fileSystem().existsSync(join(target, ...names.slice(0, i + 1))));
    return missing < 0 ? entry : join(...names.slice(0, missing + 1));
  });
  return [...new Set(highest)].map((entry) => entry.split(sep));
}

/** Writes rows as a folder of part files. The target changes only once every row is on disk. It tells whether it did. */
export function* writeFolder(
  location: string,
  {
    fields,
    start,
  }: { readonly fields: readonly Field[]; readonly start: (plan?: PiecePlan) => Iterable<WrittenChunk> },
  request: WriteRequest,
  settings: Settings,
): Working<boolean> {
  const { format, mode, options, partitionBy } = request;
  if (location === '') throw argumentError('INVALID_OPTION_VALUE', 'A write needs a path.');
  checkFields(fields, format, settings);
  yield* loadingFormat(format);
  const partitioner = partitionerOf(fields, partitionBy, partitionSettings(options, settings));
  const encoding = { format, fields: partitioner.fields, options, settings };
  // Bad options and types are refused before the query runs, even if it has no rows.
  const writer = fileWriterOf(encoding);
  yield* new FileEncoder(writer, () => undefined).close();
  const isDynamic = replacesByPartition(request, settings);
  const replacesAll = mode === 'overwrite' && !isDynamic;
  const fs = fileSystem();
  const path = localPath(location);
  writing(path, () => settleWrites(path));
  const target = writing(path, () => (replacesAll ? replacedBy(path) : realPath(path)));
  if (mode === 'overwrite') checkReplaceable(target);
  let keptMode: number | undefined;

  const isWanted = (): boolean => {
    const stat = fs.statSync(target, { throwIfNoEntry: false });
    if (!stat || mode === 'ignore') return !stat;
    if (mode !== 'error' && (stat.isDirectory() || (replacesAll && stat.isFile()))) return true;
    const modes = stat.isDirectory() ? "'overwrite', 'append' or 'ignore'" : "'overwrite' or 'ignore'";
    const advice =
      mode === 'error' && (stat.isDirectory() || stat.isFile())
        ? `. Choose the mode ${modes}`
        : ', and is not a folder';
    throw analysisError('PATH_ALREADY_EXISTS', `${target} already exists${advice}.`);
  };

  function* build(folder: string): Working<Move[]> {
    // Another write may have ended just before this one took the lock.
    if (!isWanted()) return [];
    // A piece cannot be cut between two files.
    const takesPieces = mostRowsOf(encoding) === Infinity && writer.leastRows < Infinity;
    const chunks = start(takesPieces ? { encoding, fields, partitionBy } : undefined);
    const parts = new PartFiles(folder, encoding, writer, new RunQueue(encoding));
    try {
      if (partitionBy.length === 0) yield* parts.begin('');
      for (const chunk of chunks) {
        if (chunk.pieces) for (const piece of chunk.pieces) yield* parts.append(piece);
        else if (chunk.length > 0) for (const [name, rows] of partitioner.split(chunk)) yield* parts.write(name, rows);
        yield;
      }
      yield* parts.finishAll();
    } catch (error) {
      // An error in earlier rows comes first.
      parts.catchUp();
      throw error;
    } finally {
      parts.release();
    }
    fs.writeFileSync(paths().join(folder, SUCCESS), '');
    if (!fs.existsSync(target)) return [[]];
    if (replacesAll) {
      const old = fs.statSync(target);
      // What replaces a private folder is private from the start. A read-only one could not be moved.
      if (old.isDirectory()) fs.chmodSync(folder, (keptMode = old.mode) | 0o700);
      return [[]];
    }
    if (!isWanted()) return [];
    const entries = mode === 'append' ? parts.files : parts.files.map((file) => paths().dirname(file));
    return movesInto(target, [...entries, SUCCESS]);
  }

  if (!writing(target, isWanted)) return false;
  writing(target, () => checkLogs(target, mode));
  yield* writingInSteps(target, staged(target, build));
  attempt(() => keptMode !== undefined && fs.chmodSync(target, keptMode));
  return true;
}
