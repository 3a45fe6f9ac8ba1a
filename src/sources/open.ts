import { analysisError, detailOf, type SparkError } from '../errors/errors.js';
import type { Content, ReadRequest, Source } from '../plan/source.js';
import { warn } from '../platform/platform.js';
import { flagOption } from '../settings/options.js';
import type { Settings } from '../settings/settings.js';
import { asNullable, containsType, type Field, structType } from '../types/data-type.js';
import { FileSource } from './file-source.js';
import { formatNamed, loadingFormat } from '../formats/formats.js';
import { listFiles, type Listing } from './listing.js';
import { partitioningOf, partitionSettings } from './partitions.js';
import { isSkipped } from '../formats/skipping.js';
import { finished, finishedInTurns, type Working } from '../plan/working.js';
import type { InputFile } from '../storage/input-file.js';
import { poolThreads, threadsFor } from '../threads/pool.js';

function checkNamesDiffer(fields: readonly Field[], caseSensitive?: boolean): void {
  containsType(structType(fields), (type) => {
    const seen = new Map<string, string>();
    for (const { name } of type.kind === 'struct' ? type.fields : []) {
      const key = caseSensitive ? name : name.toLowerCase();
      const advice = seen.get(key) === name ? '' : ' Set spark.sql.caseSensitive to true to keep both.';
      if (seen.has(key)) {
        throw analysisError('COLUMN_ALREADY_EXISTS', `\`${seen.get(key)}\` and \`${name}\` have one name.${advice}`);
      }
      seen.set(key, name);
    }
    return false;
  });
}

/** `name` is what messages call a file that is in memory. */
export const fileOfContent = (content: Content, name = 'the input in memory'): InputFile =>
  'path' in content ? { path: content.path, size: content.size } : { path: name, size: content.length, content };

function* listingOf({ paths, contents, options }: ReadRequest, settings: Settings): Working<Listing> {
  if (!contents) return yield* listFiles(paths, options, settings);
  const files = contents.map((content, i) => ({
    file: fileOfContent(content, contents.length > 1 ? `input ${i + 1} in memory` : undefined),
    folders: [],
  }));
  return { files, unread: [], empty: [], warnings: new Map() };
}

function nothingToInferFrom({ paths, options }: ReadRequest, { unread }: Listing): SparkError {
  const place = paths.join(', ') || 'the list of paths';
  const refuse = (problem: string): SparkError => analysisError('UNABLE_TO_INFER_SCHEMA', problem);
  if (unread.length > 0)
    return refuse(`pathGlobFilter, modifiedBefore or modifiedAfter leaves out every file in ${place}.`);
  const isRecursive = flagOption(options, 'recursiveFileLookup', false);
  return refuse(
    `There are no files in ${place}.${isRecursive ? '' : ' If they lie in subfolders, set recursiveFileLookup.'}`,
  );
}

/** A format passes over the files that the options say to skip, and raises the fault of one if none is left. */
function* inferredFields(
  { format, options }: ReadRequest,
  files: readonly InputFile[],
  settings: Settings,
): Working<readonly Field[]> {
  try {
    return yield* formatNamed(format).inferSchema(files, options, settings);
  } catch (error) {
    if (!isSkipped(error, options, settings)) throw error;
    throw analysisError('UNABLE_TO_INFER_SCHEMA', `No file is whole enough to give a schema. ${detailOf(error)}`);
  }
}

/** Lists the files and settles their schema, reading them only if it must be inferred. */
function* opening(request: ReadRequest, settings: Settings): Working<Source> {
  const { options } = request;
  const format = formatNamed(request.format);
  yield* loadingFormat(request.format);
  const listing = yield* listingOf(request, settings);
  // They start while the schema is settled and the query is planned. How much a query reads of columns is not yet known.
  const listed = listing.files.map(({ file }) => file);
  if (!format.bytesIn) poolThreads(threadsFor(listed, settings.threads) - 1);
  const given = request.schema && asNullable(structType(request.schema)).fields;
  const files = listed.length > 0 ? listed : listing.empty;
  if (!given && files.length === 0) throw nothingToInferFrom(request, listing);
  if (format.checkFiles) yield* format.checkFiles(listed, options, settings);
  const partitioning = partitioningOf(listing, given ?? [], partitionSettings(options, settings));
  const dataFields =
    given?.filter((field) => !partitioning.fields.includes(field)) ??
    asNullable(structType(yield* inferredFields(request, files, settings))).fields;
  if (!format.allowsRepeatedNames) checkNamesDiffer(dataFields, settings.caseSensitive || format.keepsCases?.(options));
  format.check?.(dataFields, options, settings);
  listing.warnings.forEach(warn);
  return new FileSource(request, listing.files, dataFields, partitioning, settings);
}

const openedAhead = new WeakMap<ReadRequest, Source>();

/** Does the work of {@link openSource} while the event loop turns, so that the next call of that has nothing to wait for. */
export async function openAhead(request: ReadRequest, settings: Settings, signal?: AbortSignal): Promise<void> {
  openedAhead.set(request, await finishedInTurns(opening(request, settings), signal));
}

export function openSource(request: ReadRequest, settings: Settings): Source {
  const ready = openedAhead.get(request);
  openedAhead.delete(request);
  return ready ?? finished(opening(request, settings));
}
