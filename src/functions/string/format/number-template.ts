/** The templates of `to_number` and `to_char`, such as `S$999,990.00`. */
import { analysisError, type SparkError } from '../../../errors/errors.js';
import { absolute, type Scaled } from '../../../values/decimal.js';
import { splitDigits } from './digits.js';

export interface NumberTemplate {
  /** What comes before and after the digits: `$`, `S`, `MI`, and `<` and `>` for `PR`. */
  readonly leading: readonly string[];
  readonly trailing: readonly string[];
  /** The groups of whole digits, such as `999` and `000`. A group that begins with 0 must be full. */
  readonly groups: readonly string[];
  readonly hasPoint: boolean;
  readonly wholeDigits: number;
  readonly scale: number;
}

const ONCE = ['.', 'S', 'MI', '$', 'PR'];

/** Each fault that a template can have, in the order in which Spark looks for them. */
const FAULTS: readonly (readonly [string, (template: string) => boolean, string])[] = [
  ['EMPTY', (template) => template === '', 'is empty'],
  ['WRONG_NUM_DIGIT', (template) => !/[09]/.test(template), 'has no 0 or 9'],
  ['CUR_MUST_BEFORE_DIGIT', (template) => /^[^$]*[09].*\$/.test(template), 'has a $ after a digit'],
  ['CUR_MUST_BEFORE_DEC', (template) => /^[^$]*\..*\$/.test(template), 'has a $ after the point'],
  [
    'CONT_THOUSANDS_SEPS',
    (template) => /(?<![09]),|,(?![09])/.test(template.split('.')[0]),
    'has a comma that is not between digits',
  ],
  ['THOUSANDS_SEPS_MUST_BEFORE_DEC', (template) => /\..*,/.test(template), 'has a comma after the point'],
  ['WRONG_NUM_TOKEN', (template) => ONCE.some((token) => template.split(token).length > 2), 'repeats a symbol'],
];

const LAYOUT = /^(MI|S)?(\$)?([09,]*)(\.)?([09]*)(PR|MI|S)?$/;

export function parseNumberTemplate(text: string): NumberTemplate {
  const invalid = (kind: string, problem: string): SparkError =>
    analysisError(`INVALID_FORMAT.${kind}`, `The number format '${text}' ${problem}.`);
  const template = text.toUpperCase().replaceAll('G', ',').replaceAll('D', '.');
  const fault = FAULTS.find(([, isFaulty]) => isFaulty(template));
  if (fault) throw invalid(fault[0], fault[2]);
  const layout = LAYOUT.exec(template);
  if (!layout) throw invalid('UNEXPECTED_TOKEN', 'is not laid out as [MI or S] [$] digits [. digits] [PR, MI or S]');
  const [, sign, currency, whole, point, fraction, end] = layout;
  return {
    leading: [end === 'PR' ? '<' : '', sign, currency].filter(Boolean),
    trailing: [end === 'PR' ? '>' : end].filter(Boolean),
    groups: whole === '' ? [] : whole.split(','),
    hasPoint: point !== undefined,
    wholeDigits: whole.replaceAll(',', '').length,
    scale: fraction.length,
  };
}

const SYMBOL_PATTERNS: Readonly<Record<string, string>> = { $: '\\$', S: '[+-]?', MI: '-?', '<': '<?', '>': '>?' };

/** Reads text as the digits of a decimal with the template's scale. The function gives `null` if it does not fit. */
export function templateReader(template: NumberTemplate): (text: string) => bigint | null {
  const { groups, hasPoint, scale } = template;
  const symbols = (tokens: readonly string[]): string => tokens.map((token) => SYMBOL_PATTERNS[token]).join('');
  const digits = `(${groups.length ? '[\\d,]*' : ''})${hasPoint ? '(?:\\.(\\d*))?' : ''}`;
  const pattern = new RegExp(`^${symbols(template.leading)}${digits}${symbols(template.trailing)}$`);
  return (text) => {
    const [matched, whole, fraction = ''] = pattern.exec(text.replace(/\s/g, '')) ?? [];
    if (matched === undefined || fraction.length > scale || matched.startsWith('<') !== matched.endsWith('>'))
      return null;
    const given = whole === '' ? [] : whole.split(',');
    const fits = groups.every((group, i) => {
      const size = given[i - groups.length + given.length]?.length ?? 0;
      return group.startsWith('0') ? size === group.length : size <= group.length;
    });
    if (!fits || given.length > groups.length || given.join('') + fraction === '') return null;
    const size = BigInt(given.join('') + fraction.padEnd(scale, '0'));
    return matched.replace(/[^<-]/g, '').length % 2 === 1 ? -size : size;
  };
}

/** The digits that fill the template, or all `#` if the number does not fit. Spaces stand for leading zeros. */
function filledDigits({ unscaled, scale }: Scaled, template: NumberTemplate): [string, string] {
  const [digits, places] = splitDigits({ unscaled: absolute(unscaled), scale }, scale, 'down');
  const [whole, fraction] = [digits.replace(/^0/, ''), places.replace(/0+$/, '')];
  if (whole.length > template.wholeDigits || fraction.length > template.scale) {
    return ['#'.repeat(template.wholeDigits), '#'.repeat(template.scale)];
  }
  return [whole.padStart(template.wholeDigits), fraction.padEnd(template.scale, '0')];
}

function wholePart(digits: string, { groups }: NumberTemplate): string {
  let result = '';
  let at = 0;
  for (const group of groups) {
    if (at > 0) result += /\d$/.test(result) ? ',' : ' ';
    const filled = digits.slice(at, (at += group.length));
    result += group.startsWith('0') ? filled.replaceAll(' ', '0') : filled;
  }
  return result;
}

export function writeTemplate(number: Scaled, template: NumberTemplate): string {
  const isNegative = number.unscaled < 0n;
  const symbols: Readonly<Record<string, string>> = isNegative
    ? { $: '$', S: '-', MI: '-', '<': '<', '>': '>' }
    : { $: '$', S: '+', MI: ' ', '<': '', '>': '  ' };
  const [leading, trailing] = [template.leading, template.trailing].map((tokens) =>
    tokens.map((token) => symbols[token]).join(''),
  );
  const [digits, fraction] = filledDigits(number, template);
  const whole = wholePart(digits, template);
  const body = template.hasPoint ? `${whole.replace(/ $/, '0')}${fraction ? '.' : ' '}${fraction}` : whole;
  // Signs keep next to the digits, so the padding moves outside them.
  return (leading + body).replace(/([<+-]+)( +)/, '$2$1').replace(/( *)$/, `${trailing}$1`);
}
