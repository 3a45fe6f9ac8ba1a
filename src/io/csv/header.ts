import { warn } from '../../platform/platform.js';
import { flagOption, type Options, textOption } from '../../settings/options.js';
import { sameName, type Settings } from '../../settings/settings.js';
import { unreadable } from '../byte-stream.js';
import type { Sample } from './dialect.js';

/**
 * Column names from a header, by Spark's rules.
 *
 *   ["a", "", "A", "b"]  →  ["a0", "_c1", "A2", "b"]
 */
export function namesOf(header: readonly string[], { caseSensitive }: Settings): string[] {
  const keys = header.map((name) => (caseSensitive ? name : name.toLowerCase()));
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return header.map((name, i) => (name === '' ? `_c${i}` : counts.get(keys[i]) === 1 ? name : `${name}${i}`));
}

/** Columns are read by position, so a header that has them in another order must not pass unremarked. */
export function checkHeader(
  path: string,
  header: readonly string[],
  names: readonly string[],
  options: Options,
  settings: Settings,
): void {
  const found = namesOf(header, settings);
  const differs = (name: string, i: number): boolean => !sameName(name, names[i] ?? '', settings);
  const problem = `has the columns [${found.join(', ')}] where the schema has [${names.join(', ')}]`;
  if (!flagOption(options, 'enforceSchema', true)) {
    if (found.length !== names.length || found.some(differs)) throw unreadable(path, `its header ${problem}.`);
  } else if (found.some((name, i) => differs(name, i) && names.some((other) => sameName(name, other, settings)))) {
    const advice = "They are read by position; set the option 'enforceSchema' to false to refuse such a file.";
    warn(`The header of ${path} ${problem}. ${advice}`, 'CSV_HEADER_MISMATCH');
  }
}

/** Says so if the first line has one cell of text, and a later one looks like the header of the rows below it. */
export function titleProblem({ rows, width }: Sample, options: Options): string | undefined {
  if (width < 2 || textOption(options, 'skipRows') !== undefined || rows[0].slice(1).some(Boolean)) return undefined;
  const header = rows.slice(1, 10).find((row) => row.length === width && row.slice(1).some(Boolean));
  if (!header?.every((cell) => /\p{L}/u.test(cell))) return undefined;
  const advice =
    "Set the option 'skipRows' to the number of lines above the header; if there are none, to 0, and name the 'sep'.";
  return `its first line, '${rows[0][0].slice(0, 80)}', looks like a title above ${width} columns. ${advice}`;
}
