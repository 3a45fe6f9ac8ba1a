import { analysisError } from '../errors/errors.js';
import { fileSystem, paths } from '../platform/platform.js';
import { badOption, flagOption, type Options, textOption } from '../settings/options.js';
import type { Settings } from '../settings/settings.js';
import { parseTimestamp } from '../values/datetime-text.js';
import { reading } from './byte-stream.js';
import type { InputFile } from './format.js';
import { localPath } from './locations.js';
import { settledNames, settleWrites } from './write/staging.js';

export interface ListedFile {
  readonly file: InputFile;
  /** The `key=value` folders between the path that was asked for and the file. */
  readonly folders: readonly string[];
}

const GLOB_MARKS = /[*?[{]/;
/** Braces multiply, so a short pattern could otherwise stand for millions. */
const MOST_ALTERNATIVES = 10_000;

/** `a{b,c}` → `ab`, `ac` */
function alternativesOf(pattern: string): string[] {
  const done = new Set<string>();
  const pending = [pattern];
  for (let steps = 0; pending.length > 0; steps++) {
    if (steps > MOST_ALTERNATIVES) throw badOption('path', `at most ${MOST_ALTERNATIVES} alternatives`, pattern);
    const next = pending.pop() as string;
    const match = /\{([^{}]*)\}/.exec(next);
    if (!match) done.add(next);
    else for (const choice of match[1].split(',').reverse()) pending.push(next.replace(match[0], () => choice));
  }
  return [...done];
}

/** A test of one name against `*`, `?` and `[a-z]`. */
function matcherOf(pattern: string): (name: string) => boolean {
  const source = pattern.replace(/\*+|\?|\[[!^]?(?:\w-\w|[^\]\\-])+\]|[^\w]/gu, (part) => {
    if (part[0] === '*') return '.*';
    if (part === '?') return '.';
    return part.length > 2 ? part.replace(/^\[!/, '[^') : `\\u{${part.codePointAt(0)?.toString(16)}}`;
  });
  try {
    const expression = new RegExp(`^${source}$`, 'su');
    return (name) => expression.test(name);
  } catch {
    throw badOption('path', 'a valid glob', pattern);
  }
}

/** Spark passes over `_SUCCESS`, `.crc` files and their like. */
const isHidden = (name: string): boolean => name.startsWith('.') || (name.startsWith('_') && !name.includes('='));
const exists = (path: string): boolean => fileSystem().existsSync(path);
const statOf = (path: string) => reading(path, () => fileSystem().statSync(path));

const namesIn = (folder: string): string[] =>
  reading(folder, () => settledNames(folder))
    .filter((name) => !isHidden(name))
    .sort();

function expandGlob(pattern: string): string[] {
  const { join, parse, sep } = paths();
  const { root } = parse(pattern);
  let found = [root];
  for (const segment of pattern.slice(root.length).split(sep)) {
    const matches = GLOB_MARKS.test(segment) ? matcherOf(segment) : undefined;
    found = found
      .filter((folder) => statOf(folder).isDirectory())
      .flatMap((folder) => (matches ? namesIn(folder).filter(matches) : [segment]).map((name) => join(folder, name)))
      .filter(exists);
  }
  return found;
}

function rootsOf(location: string): string[] {
  const path = location === '' ? '' : localPath(location);
  if (path !== '') settleWrites(path);
  const roots = exists(path) ? [path] : GLOB_MARKS.test(path) ? alternativesOf(path).flatMap(expandGlob) : [];
  if (roots.length === 0) throw analysisError('PATH_NOT_FOUND', `There is no file or folder at '${path}'.`);
  return [...new Set(roots)];
}

function fileFilter(options: Options, settings: Settings): (name: string, modified: number) => boolean {
  const matchers = alternativesOf(textOption(options, 'pathGlobFilter') ?? '*').map(matcherOf);
  const [after = -Infinity, before = Infinity] = ['modifiedAfter', 'modifiedBefore'].map((name) => {
    const text = textOption(options, name);
    if (text === undefined) return undefined;
    const micros = parseTimestamp(text, textOption(options, 'timeZone') ?? settings.timeZone);
    if (micros === undefined) throw badOption(name, 'a time such as 2020-06-01T13:00:00', text);
    return Number(micros) / 1000;
  });
  return (name, modified) => modified > after && modified < before && matchers.some((matches) => matches(name));
}

const isPartitionFolder = (name: string): boolean => name.indexOf('=') > 0;

/** The files that paths, folders and globs stand for, in the order given and then by name. */
export function listFiles(locations: readonly string[], options: Options, settings: Settings): ListedFile[] {
  const { basename, dirname, join, relative, sep } = paths();
  const isRecursive = flagOption(options, 'recursiveFileLookup', false);
  const basePath = textOption(options, 'basePath');
  const accepts = fileFilter(options, settings);
  const listed: ListedFile[] = [];

  function visit(path: string, base: string | undefined, isRoot: boolean): void {
    const stat = statOf(path);
    if (stat.isDirectory()) {
      if (!isRoot && !isRecursive && !isPartitionFolder(basename(path))) return;
      for (const name of namesIn(path)) visit(join(path, name), base ?? path, false);
    } else if (accepts(basename(path), stat.mtimeMs)) {
      const folders = base && !isRecursive ? relative(base, dirname(path)).split(sep).filter(isPartitionFolder) : [];
      // A pipe can be read only once, and not by position.
      const content = stat.isFIFO() && isRoot ? reading(path, () => fileSystem().readFileSync(path)) : undefined;
      listed.push({ file: content ? { path, size: content.length, content } : { path, size: stat.size }, folders });
    }
  }

  const base = basePath === undefined ? undefined : localPath(basePath);
  for (const root of locations.flatMap(rootsOf)) {
    if (base && relative(base, root).split(sep)[0] === '..')
      throw badOption('basePath', `a folder above ${root}`, base);
    visit(root, base, true);
  }
  return listed;
}
