import { analysisError } from '../errors/errors.js';
import type { ColumnName, Star } from './expression.js';

const PART = /`((?:[^`]|``)*)`|([^.`]*)/y;

/**
 * Splits a name at the dots that are not between backticks.
 *
 *   a.`b.c`  →  ['a', 'b.c']
 */
export function pathOf(name: string): string[] {
  const path: string[] = [];
  for (let at = 0; at <= name.length; at = PART.lastIndex + 1) {
    PART.lastIndex = at;
    const [, quoted, bare] = PART.exec(name) as RegExpExecArray;
    if ((bare === '' && name !== '') || (name[PART.lastIndex] ?? '.') !== '.') {
      throw analysisError(
        'INVALID_ATTRIBUTE_NAME_SYNTAX',
        `'${name}' is not a name. Put backticks around each part that holds a dot, and double those inside it.`,
      );
    }
    path.push(bare ?? quoted.replaceAll('``', '`'));
  }
  return path;
}

/** What `col(name)` means. */
export function parseColumnName(name: string): ColumnName | Star {
  if (name === '*') return { kind: 'star', path: [] };
  return name.endsWith('.*')
    ? { kind: 'star', path: pathOf(name.slice(0, -2)) }
    : { kind: 'column', path: pathOf(name) };
}
