import { warn } from '../../platform/platform.js';
import type { Field } from '../../types/data-type.js';

/** Spellings that mean different things in different places, so that we never guess at them. */
const AMBIGUITIES = [
  {
    pattern: /^\s*\d{1,2}[./-]\d{1,2}[./-](\d{4}|\d{2})([ T]\d.*)?$/,
    advice: "a date, name its order with the option 'dateFormat' or 'timestampFormat', such as dd/MM/yyyy",
  },
  {
    pattern: /^\s*[+-]?\d+(\.\d{3})*,\d+$/,
    advice: "a number with a decimal comma, set the option 'decimalSeparator' to ','",
  },
];

/** What would settle a cell that could not be read as a number or a date. */
export function adviceOn(cell: string): string | undefined {
  const advice = AMBIGUITIES.find(({ pattern }) => pattern.test(cell))?.advice;
  return advice && `if '${cell}' is ${advice}`;
}

/** Tells of columns that were inferred as strings only for want of an option. */
export function warnOfAmbiguity(path: string, fields: readonly Field[], rows: readonly (readonly string[])[]): void {
  const notes = fields.flatMap(({ name, type }, i) => {
    const cells = rows.map((row) => row[i] ?? '').filter((cell) => !/^[+-]?\d*$/.test(cell));
    const isAmbiguous = type.kind === 'string' && cells.length > 0 && cells.every(adviceOn);
    return isAmbiguous ? [`\`${name}\` is read as strings: ${adviceOn(cells[0])}.`] : [];
  });
  if (notes.length > 0) warn(`In ${path}, ${notes.slice(0, 5).join(' ')}`, 'AMBIGUOUS_CSV_VALUES');
}
