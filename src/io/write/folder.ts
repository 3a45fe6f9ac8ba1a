import { analysisError, argumentError } from '../../errors/errors.js';
import type { WriteRequest } from '../../plan/write.js';
import { fileSystem, homeFolder, paths } from '../../platform/platform.js';
import { badOption, textOption } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import type { Chunk } from '../../vector/batch.js';
import { localPath } from '../locations.js';
import { checkFields, encodeChunks } from './encode.js';
import { PartFiles } from './part-files.js';
import { partitionerOf } from './partitioner.js';
import { type Move, realPath, settleWrites, staged, writing } from './staging.js';

const SUCCESS = '_SUCCESS';

function checkReplaceable(target: string): void {
  const { dirname, resolve, sep } = paths();
  const holds = (folder: string): boolean => (realPath(folder) + sep).startsWith(target + sep);
  if (dirname(target) !== target && !holds(homeFolder()) && !holds(resolve())) return;
  const problem = `${target} is or holds the home or working directory, and will not be overwritten.`;
  throw analysisError('UNSUPPORTED_OVERWRITE.PATH', problem);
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

/** Writes rows as a folder of part files. The target changes only once every row is on disk. */
export function writeFolder(
  location: string,
  { fields, chunks }: { readonly fields: readonly Field[]; readonly chunks: Iterable<Chunk> },
  request: WriteRequest,
  settings: Settings,
): void {
  const { format, mode, options, partitionBy } = request;
  if (location === '') throw argumentError('INVALID_OPTION_VALUE', 'A write needs a path.');
  checkFields(fields, format, settings);
  const partitioner = partitionerOf(fields, partitionBy, settings);
  const encoding = { format, fields: partitioner.fields, options, settings };
  // Bad options and types are refused before the query runs, even if it has no rows.
  encodeChunks([], encoding, () => undefined);
  const isDynamic = replacesByPartition(request, settings);
  const replacesAll = mode === 'overwrite' && !isDynamic;
  const fs = fileSystem();
  const target = writing(location, () => realPath(localPath(location)));
  if (mode === 'overwrite') checkReplaceable(target);
  settleWrites(target);

  const isWanted = (): boolean => {
    const stat = fs.statSync(target, { throwIfNoEntry: false });
    if (!stat || mode === 'ignore') return !stat;
    if (mode !== 'error' && (stat.isDirectory() || (replacesAll && stat.isFile()))) return true;
    const advice = mode === 'error' ? ". Choose the mode 'overwrite', 'append' or 'ignore'" : ', and is not a folder';
    throw analysisError('PATH_ALREADY_EXISTS', `${target} already exists${advice}.`);
  };

  const build = (folder: string): Move[] => {
    // Another write may have ended just before this one took the lock.
    if (!isWanted()) return [];
    const parts = new PartFiles(folder, encoding);
    try {
      if (partitionBy.length === 0) parts.begin('');
      for (const chunk of chunks) for (const [name, rows] of partitioner.split(chunk)) parts.write(name, rows);
      parts.finishAll();
    } finally {
      parts.release();
    }
    fs.writeFileSync(paths().join(folder, SUCCESS), '');
    if (!fs.existsSync(target)) return [[]];
    if (replacesAll) {
      fs.chmodSync(folder, fs.statSync(target).isDirectory() ? fs.statSync(target).mode : fs.statSync(folder).mode);
      return [[]];
    }
    if (!isWanted()) return [];
    const entries = mode === 'append' ? parts.files : parts.files.map((file) => paths().dirname(file));
    return movesInto(target, [...entries, SUCCESS]);
  };

  writing(target, () => isWanted() && staged(target, build));
}
