/** The patterns of Java's `DecimalFormat`, such as `#,##0.00;(#)`, in the US locale. */
import { argumentError } from '../../../errors/errors.js';
import { absolute, decimalOfNumber, parseDecimal, type Scaled } from '../../../values/decimal.js';
import { exponentOf, grouped, roundSignificant, shifted, splitDigits } from './digits.js';

type Affixes = readonly [prefix: string, suffix: string];

export interface DecimalFormat {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** The power of ten that `%` or `‰` multiplies by. */
  readonly shift: number;
  readonly groupSize: number;
  readonly leastWhole: number;
  readonly mostWhole: number;
  readonly leastFraction: number;
  readonly mostFraction: number;
  readonly alwaysPoint: boolean;
  /** Above zero for scientific notation. */
  readonly exponentDigits: number;
}

const AFFIX = "(?:'[^']*'|[^'#0,.;])*";
const SUBPATTERN = `(${AFFIX})([#0,.]*)(?:E(0+))?(${AFFIX})`;
const PATTERN = new RegExp(`^${SUBPATTERN}(?:;${SUBPATTERN})?$`);

const affixText = (affix: string): string =>
  affix.replace(/''|'((?:[^']|'')*)'|\xa4\xa4?/g, (token, quoted?: string) => {
    if (quoted !== undefined) return quoted.replaceAll("''", "'");
    return token === "''" ? "'" : token === '¤' ? '$' : 'USD';
  });

export function parseDecimalFormat(pattern: string): DecimalFormat {
  const parts = PATTERN.exec(pattern);
  const number = parts && /^([#,]*[0,]*)(?<!,)(?:(\.)(0*)(#*))?$/.exec(parts[2]);
  if (!number) throw argumentError('INVALID_FORMAT.UNEXPECTED_TOKEN', `'${pattern}' is no pattern such as '#,##0.00'.`);
  const [, prefix, , exponent = '', suffix, negativePrefix = '', , , negativeSuffix = ''] = parts;
  const [, whole, point, zeros = '', optional = ''] = number;
  const positive: Affixes = [affixText(prefix), affixText(suffix)];
  const negative: Affixes = [affixText(negativePrefix), affixText(negativeSuffix)];
  const hasNegative = parts.slice(5).some(Boolean) && String(negative) !== String(positive);
  const symbols = (prefix + suffix).replace(/'[^']*'/g, '');
  // With a point and no zero, the digit next to the point is not optional.
  const impliesZero = point !== undefined && !parts[2].includes('0');
  return {
    positive,
    negative: hasNegative ? negative : [`-${positive[0]}`, positive[1]],
    shift: symbols.includes('%') ? 2 : symbols.includes('‰') ? 3 : 0,
    groupSize: whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0,
    leastWhole: impliesZero && whole !== '' ? 1 : whole.replace(/[#,]/g, '').length,
    mostWhole: whole.replaceAll(',', '').length,
    leastFraction: impliesZero && whole === '' ? Math.min(optional.length, 1) : zeros.length,
    mostFraction: zeros.length + optional.length,
    alwaysPoint: point !== undefined && zeros + optional === '',
    exponentDigits: exponent.length,
  };
}

function plainDigits(size: Scaled, format: DecimalFormat): string {
  const [digits, places] = splitDigits(size, format.mostFraction, 'halfEven');
  const fraction = places.slice(0, format.leastFraction) + places.slice(format.leastFraction).replace(/0+$/, '');
  const whole = (digits === '0' && fraction !== '' ? '' : digits).padStart(format.leastWhole, '0');
  return (
    (format.groupSize ? grouped(whole, format.groupSize) : whole) +
    (fraction || format.alwaysPoint ? '.' : '') +
    fraction
  );
}

function scientificDigits(size: Scaled, format: DecimalFormat): string {
  const { leastWhole, mostWhole, leastFraction, mostFraction } = format;
  const rounded = roundSignificant(size, mostWhole + mostFraction, 'halfEven');
  // Optional whole digits make the exponent a multiple of their number, as engineers write it.
  const isEngineering = mostWhole > 1 && mostWhole > leastWhole;
  const first = exponentOf(rounded);
  const exponent =
    size.unscaled === 0n ? 0 : isEngineering ? Math.floor(first / mostWhole) * mostWhole : first + 1 - leastWhole;
  const wholeDigits = isEngineering ? first - exponent + 1 : leastWhole;
  const mantissa = plainDigits(shifted(rounded, -exponent), {
    ...format,
    groupSize: 0,
    leastWhole: wholeDigits,
    leastFraction: Math.max(leastWhole + leastFraction - wholeDigits, 0),
    mostFraction: mostWhole + mostFraction,
  });
  return `${mantissa}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(format.exponentDigits, '0')}`;
}

/** The shortest digits of a double, nudged toward its exact value where they would otherwise look like a tie. */
function digitsOfDouble(size: number, places: number): Scaled {
  const shortest = decimalOfNumber(size) as Scaled;
  const mayTie = shortest.scale === places + 1 && shortest.unscaled % 10n === 5n;
  return mayTie ? (parseDecimal(size.toPrecision(100)) as Scaled) : shortest;
}

export function formatDecimal(value: number | Scaled, format: DecimalFormat): string {
  if (Number.isNaN(value)) return 'NaN';
  const isDouble = typeof value === 'number';
  const isNegative = isDouble ? value < 0 || Object.is(value, -0) : value.unscaled < 0n;
  const [prefix, suffix] = isNegative ? format.negative : format.positive;
  const double = isDouble ? Math.abs(value) * 10 ** format.shift : 0;
  if (double === Infinity) return `${prefix}∞${suffix}`;
  const size = isDouble
    ? digitsOfDouble(double, format.mostFraction)
    : shifted({ ...value, unscaled: absolute(value.unscaled) }, format.shift);
  return prefix + (format.exponentDigits ? scientificDigits : plainDigits)(size, format) + suffix;
}
