import { runtimeError, type SparkError } from '../../../errors/errors.js';
import type { JavaRegex } from './translate.js';

/** Plain texts, and the numbers of the groups to put between them. */
export type Replacement = readonly (string | number)[];

const invalid = (replacement: string, problem: string): SparkError =>
  runtimeError('INVALID_REGEXP_REPLACE', `The replacement '${replacement}' ${problem}.`);

/**
 * Reads Java's replacement syntax: `$1`, `${name}`, and a backslash that makes the next character plain.
 *
 *   <$1\$>  →  ['<', 1, '$', '>']
 */
export function parseReplacement(replacement: string, { groups, names }: JavaRegex): Replacement {
  const parts: (string | number)[] = [];
  for (const [token, escaped, digits, name] of replacement.matchAll(/\\([^])|\$(\d+)|\$\{(\w+)\}|[^\\$]+|[^]/g)) {
    if (token === '\\' || token === '$') {
      throw invalid(replacement, `has a lone ${token}; write \\${token} for the character`);
    }
    if (digits === undefined && name === undefined) {
      parts.push(escaped ?? token);
      continue;
    }
    // A number takes further digits for as long as they name a group.
    let used = 1;
    while (digits && used < digits.length && Number(digits.slice(0, used + 1)) < groups.length) used++;
    const group = groups[digits ? Number(digits.slice(0, used)) : (names.get(name) ?? -1)];
    if (group === undefined) throw invalid(replacement, `refers to ${token}, a group that the pattern lacks`);
    parts.push(group, digits?.slice(used) ?? '');
  }
  return parts;
}
