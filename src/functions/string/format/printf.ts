/** The format strings of Java's `Formatter`, such as `%-8s %,.2f`, in the US locale. */
import { argumentError, notImplemented, type SparkError } from '../../../errors/errors.js';
import { type DataType, isFloating, isIntegral } from '../../../types/data-type.js';
import { typeName } from '../../../types/type-names.js';
import { absolute, decimalOfNumber, type Scaled } from '../../../values/decimal.js';
import { textWriter } from '../../../values/value-text.js';
import type { Value } from '../../../values/value.js';
import { fixedLayoutOf } from '../../../vector/allocate.js';
import { checkedLength } from '../text-support.js';
import { exponentOf, grouped, roundSignificant, shifted, splitDigits } from './digits.js';

interface Specifier {
  readonly text: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
}

type Write = (value: Value) => string;

const invalid = (specifier: string, problem: string): SparkError =>
  argumentError('INVALID_FORMAT.UNEXPECTED_TOKEN', `In a format string, '${specifier}' ${problem}.`);

/** The flags that each conversion takes. A point stands for a precision. */
const ALLOWED: Readonly<Record<string, string>> = {
  s: '-.',
  b: '-.',
  h: '-.',
  c: '-',
  d: '-+ 0,(',
  o: '-#0',
  x: '-#0',
  e: '-#+ 0(.',
  f: '-#+ 0,(.',
  g: '-+ 0,(.',
  a: '-#+ 0',
  '%': '-',
  n: '',
};

function checkSpecifier({ text, flags, width, precision, conversion }: Specifier): void {
  if (conversion === 't') throw notImplemented('%t in a format string (use date_format)');
  if (!Object.hasOwn(ALLOWED, conversion) || /[DOFN]$/.test(text)) throw invalid(text, 'is no known conversion');
  const given = [...flags, ...(precision === undefined ? '' : '.')];
  const clashes = /(.).*\1|\+.* | .*\+|-.*0|0.*-/.test(flags) || (width === 0 && /[-0]/.test(flags));
  if (clashes || given.some((flag) => !ALLOWED[conversion].includes(flag))) {
    throw invalid(text, 'has flags, a width or a precision that do not go together');
  }
  checkedLength('format_string', Math.max(width, precision ?? 0));
}

function signed({ flags, width }: Specifier, isNegative: boolean, digits: string, base = ''): string {
  const sign = isNegative ? (flags.includes('(') ? '(' : '-') : (/[+ ]/.exec(flags)?.[0] ?? '');
  const close = sign === '(' ? ')' : '';
  const room = flags.includes('0') && digits !== 'Infinity' ? width - (sign + base + close).length : 0;
  return sign + base + digits.padStart(room, '0') + close;
}

const withCommas = (digits: string, { flags }: Specifier): string =>
  flags.includes(',') ? grouped(digits, 3) : digits;

function integerWriter(specifier: Specifier, bits: number): Write {
  const isOctal = specifier.conversion === 'o';
  const base = specifier.flags.includes('#') ? (isOctal ? '0' : '0x') : '';
  return (value) => {
    const number = BigInt(value as number | bigint);
    return specifier.conversion === 'd'
      ? signed(specifier, number < 0n, withCommas(String(absolute(number)), specifier))
      : signed(specifier, false, BigInt.asUintN(bits, number).toString(isOctal ? 8 : 16), base);
  };
}

function fixedDigits(size: Scaled, places: number, specifier: Specifier): string {
  const [whole, fraction] = splitDigits(size, places, 'halfUp');
  return withCommas(whole, specifier) + (fraction || specifier.flags.includes('#') ? '.' : '') + fraction;
}

function fractionalDigits(size: Scaled, specifier: Specifier): string {
  const { conversion, precision = 6 } = specifier;
  if (conversion === 'f') return fixedDigits(size, precision, specifier);
  const significant = conversion === 'e' ? precision + 1 : Math.max(precision, 1);
  const rounded = roundSignificant(size, significant, 'halfUp');
  const exponent = exponentOf(rounded);
  if (conversion === 'g' && exponent >= -4 && exponent < significant) {
    return fixedDigits(rounded, significant - 1 - exponent, specifier);
  }
  const mantissa = fixedDigits(shifted(rounded, -exponent), significant - 1, specifier);
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function hexadecimalDigits(size: number): string {
  const [bits] = new BigUint64Array(Float64Array.of(size).buffer);
  const biased = Number(bits >> 52n);
  const fraction = BigInt.asUintN(52, bits)
    .toString(16)
    .padStart(13, '0')
    .replace(/(?!^)0+$/, '');
  return `${Math.min(biased, 1)}.${fraction}p${size === 0 ? 0 : Math.max(biased, 1) - 1023}`;
}

function writeDouble(value: number, specifier: Specifier): string {
  if (Number.isNaN(value)) return 'NaN';
  const isNegative = value < 0 || Object.is(value, -0);
  const size = decimalOfNumber(Math.abs(value));
  if (size && specifier.conversion === 'a')
    return signed(specifier, isNegative, hexadecimalDigits(Math.abs(value)), '0x');
  return signed(specifier, isNegative, size ? fractionalDigits(size, specifier) : 'Infinity');
}

/** Spark hands Java its own values, so a date is a count of days here and a timestamp one of microseconds. */
const isCount = (type: DataType): boolean =>
  isIntegral(type) || ['date', 'timestamp', 'timestamp_ntz', 'yearMonth', 'dayTime'].includes(type.kind);

function numberWriter(specifier: Specifier, type: DataType): Write | undefined {
  const { conversion } = specifier;
  const bits = isCount(type) ? 8 * (fixedLayoutOf(type)?.width ?? 0) : 0;
  if (conversion === 'c' && bits && bits < 64) {
    return (value) => {
      if ((value as number) >>> 0 <= 0x10ffff) return String.fromCodePoint(value as number);
      throw invalid(specifier.text, `was given ${value as number}, which is no code point`);
    };
  }
  if ('dox'.includes(conversion) && bits) return integerWriter(specifier, bits);
  if ('efga'.includes(conversion) && isFloating(type)) return (value) => writeDouble(value as number, specifier);
  return undefined;
}

function valueWriter(specifier: Specifier, type: DataType): Write {
  const { conversion, precision, text } = specifier;
  if (conversion === 'b') return (value) => String(value !== null && value !== false).slice(0, precision);
  if (conversion === 'h') throw notImplemented("%h in a format string, which gives a Java object's hash code");
  const plain: Write = isCount(type) ? String : textWriter(type, () => 'UTC', 'cast');
  const number = numberWriter(specifier, type);
  return (value) => {
    if (value === null || conversion === 's') return (value === null ? 'null' : plain(value)).slice(0, precision);
    if (number) return number(value);
    throw invalid(text, `cannot write a value of type ${typeName(type)}; cast it, or use %s`);
  };
}

const TOKENS = /[^%]+|%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([^]?)/g;

/** Compiles a format for arguments of the given types. */
export function compilePrintf(format: string, types: readonly DataType[]): (values: readonly Value[]) => string {
  let next = 0;
  let index = -1;
  const writers = Array.from(format.matchAll(TOKENS), ([text, position, flags, width, precision, letter]) => {
    if (letter === undefined) return () => text;
    const specifier: Specifier = {
      text,
      flags: flags.replace('<', ''),
      width: Number(width ?? 0),
      precision: precision === undefined ? undefined : Number(precision),
      conversion: letter.toLowerCase(),
    };
    checkSpecifier(specifier);
    const fit = (written: string): string =>
      flags.includes('-') ? written.padEnd(specifier.width) : written.padStart(specifier.width);
    if (letter === '%' || letter === 'n') return () => (letter === 'n' ? '\n' : fit('%'));
    if (!flags.includes('<')) index = position === undefined ? next++ : Number(position) - 1;
    if (index < 0 || index >= types.length) throw invalid(text, 'has no argument to write');
    const [argument, write] = [index, valueWriter(specifier, types[index])];
    return (values: readonly Value[]) =>
      fit(letter === specifier.conversion ? write(values[argument]) : write(values[argument]).toUpperCase());
  });
  return (values) => writers.reduce((result, write) => result + write(values), '');
}
