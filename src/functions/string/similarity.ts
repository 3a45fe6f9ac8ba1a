import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { editDistance } from '../../errors/suggest.js';
import { INT, STRING } from '../../types/data-type.js';
import { defineScalar } from '../../expressions/registry.js';
import { charactersOf } from './text-support.js';

defineScalar({
  name: 'levenshtein',
  parameters: [STRING, STRING, INT],
  required: 2,
  returns: INT,
  keepsBytes: true,
  value(left: string, right: string, threshold: number = Infinity): number {
    const [a, b] = [charactersOf(left), charactersOf(right)];
    if (Math.abs(a.length - b.length) > threshold) return -1;
    const distance = editDistance(a, b);
    return distance > threshold ? -1 : distance;
  },
});
/**
 * The fewest insertions, deletions and replacements that turn one string into the other, or -1 above `threshold`.
 * @example levenshtein(lit('flint'), lit('first')) // 3
 */
export const levenshtein = (
  left: ColumnOrName,
  right: ColumnOrName,
  threshold?: Column | number,
): Column<number | null> => invoke('levenshtein', left, right, threshold);

/** For A to Z. A 0 parts equal codes on either side of it, and a dash does not. */
const SOUNDS = '0123012-02245501262301-202';

function soundexOf(value: string): string {
  if (!/^[a-z]/i.test(value)) return value;
  const sounds = value.replace(/[^]/g, (unit) => (/[a-z]/i.test(unit) ? SOUNDS[(unit.charCodeAt(0) & 31) - 1] : '0'));
  const distinct = (sounds[0] + sounds.slice(1).replaceAll('-', '')).replace(/(.)\1+/g, '$1');
  return (value[0].toUpperCase() + distinct.slice(1).replaceAll('0', '')).padEnd(4, '0').slice(0, 4);
}

defineScalar({ name: 'soundex', parameters: [STRING], returns: STRING, keepsBytes: true, value: soundexOf });
/**
 * A four-character code that English names which sound alike share.
 * @example soundex(lit('Rupert')) // 'R163'
 */
export const soundex = (col: ColumnOrName): Column<string | null> => invoke('soundex', col);
