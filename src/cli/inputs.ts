import type { Stats } from 'node:fs';
import type { DataFrame } from '../api/dataframe/dataframe.js';
import type { SparkSession } from '../api/session/session.js';
import { formatOfBytes } from '../formats/endings.js';
import { reading } from '../storage/byte-stream.js';
import { listFiles } from '../sources/listing.js';
import { finished } from '../plan/working.js';
import { fileSystem, paths } from '../platform/platform.js';
import { inputStats, isTerminal, printError, readInput } from './process.js';
import type { Options } from '../settings/options.js';
import { localPath } from '../sources/locations.js';
import type { InputFile } from '../storage/input-file.js';
import { quoteName } from '../types/type-names.js';
import { choiceOf, type Flags, formatOptionsOf } from './command-line.js';
import { FILE_KINDS, type FileKind, kindOfName } from './file-kinds.js';
import { UsageError } from './usage.js';

export const STDIN = '-';

/** All of stdin, since formats are read twice or from their end. */
export async function readStdin(): Promise<Uint8Array> {
  if (isTerminal('input')) printError('Reading from the terminal. End with Ctrl-D.');
  return readInput().catch((error: unknown) =>
    reading('stdin', () => {
      throw error;
    }),
  );
}

/** What can be read only once. */
export const isStream = (location: string): boolean =>
  location === STDIN || (fileSystem().existsSync(location) && fileSystem().statSync(location).isFIFO());

function kindOfContent(file: InputFile, options: Options): FileKind {
  const format = formatOfBytes(file, options);
  if (format) return FILE_KINDS[format];
  throw new UsageError(`Cannot tell the format of ${file.path}. Name it with --input-format.`);
}

function onlyKind(kinds: readonly FileKind[]): FileKind {
  if (kinds.every((kind) => kind === kinds[0])) return kinds[0] ?? FILE_KINDS.json;
  throw new UsageError('The input files have different formats. Choose files of one, or name it with --input-format.');
}

function statedKind({ 'input-format': name }: Flags): FileKind | undefined {
  return name === undefined ? undefined : FILE_KINDS[choiceOf('input-format', name, Object.keys(FILE_KINDS))];
}

/**
 * Files as one DataFrame. Their format comes from the flag, or their names, or the files in a folder, or their bytes.
 * `forJson` are a command's own defaults for reading JSON, and `stdin` is what the location `-` holds.
 */
export function frameOfFiles(
  spark: SparkSession,
  locations: readonly string[],
  flags: Flags,
  { forJson, stdin }: { readonly forJson?: Options; readonly stdin?: Uint8Array },
): DataFrame {
  const options = formatOptionsOf(flags, 'read-option');
  const load = ({ format, reading }: FileKind, input: readonly (string | Uint8Array)[]): DataFrame =>
    spark.read.load(input, { ...reading, ...(format === 'json' && forJson), ...options, format, schema: flags.schema });
  const stated = statedKind(flags);

  const kindOf = (file: InputFile): FileKind => kindOfName(file.path) ?? kindOfContent(file, options);

  if (locations.some(isStream)) {
    if (locations.length > 1) throw new UsageError('stdin, or a pipe, cannot be read together with other files.');
    const [path] = locations;
    const content = path === STDIN ? stdin : reading(path, () => fileSystem().readFileSync(path));
    if (!content) throw new UsageError('The shell reads its lines from stdin, so a query cannot.');
    return load(stated ?? kindOf({ path: path === STDIN ? 'stdin' : path, size: content.length, content }), [content]);
  }
  if (stated) return load(stated, locations);
  const named = locations.flatMap((location) => kindOfName(location) ?? []);
  if (named.length === locations.length) return load(onlyKind(named), locations);
  if (!spark.backend.isLocal) throw new UsageError("A cluster's files need a known extension, or --input-format.");
  const listed = locations.flatMap(
    (location) => finished(listFiles([location], options, spark.backend.settings)).files,
  );
  return load(onlyKind(listed.map(({ file }) => kindOf(file))), locations);
}

/** The same, but it reads stdin if that is asked for. */
export async function openFiles(
  spark: SparkSession,
  locations: readonly string[],
  flags: Flags,
  forJson?: Options,
): Promise<DataFrame> {
  // A wrong flag is told before the wait.
  statedKind(flags);
  const stdin = locations.length === 1 && locations[0] === STDIN ? await readStdin() : undefined;
  return frameOfFiles(spark, locations, flags, { forJson, stdin });
}

/** What a file lends its name to is called as the file is, up to the first dot. */
export const nameOf = (location: string): string =>
  location === STDIN ? 'stdin' : paths().basename(location).split('.')[0];

/** The files of each `--view`. */
function viewsOf(flags: Flags): Map<string, string[]> {
  const views = new Map<string, string[]>();
  for (const text of flags.view ?? []) {
    const [, given, location] = /^(?:([^=/\\]*)=)?(.*)$/s.exec(text) as RegExpExecArray;
    const name = given ?? nameOf(location);
    if (!name || !location) throw new UsageError(`--view takes NAME=FILE, not '${text}'.`);
    views.set(name, [...(views.get(name) ?? []), location]);
  }
  return views;
}

/** The files behind DataFrames, and stdin, which no output may replace. */
export function inputsOf(frames: readonly DataFrame[]): (string | Stats)[] {
  const uris = frames.flatMap((frame) => frame.inputFiles());
  return [inputStats(), ...uris.filter((uri) => uri.startsWith('file:')).map(localPath)];
}

export const stdinViewCount = (flags: Flags): number =>
  [...viewsOf(flags).values()].flat().filter((location) => location === STDIN).length;

export async function createViews(spark: SparkSession, flags: Flags): Promise<DataFrame[]> {
  const frames: DataFrame[] = [];
  for (const [name, locations] of viewsOf(flags)) {
    const df = await openFiles(spark, locations, flags);
    df.createTempView(quoteName(name));
    frames.push(df);
  }
  return frames;
}
