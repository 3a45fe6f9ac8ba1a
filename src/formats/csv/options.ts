import { argumentError } from '../../errors/errors.js';
import { type JsonOptions, jsonOptionsOf } from '../json/options.js';
import { badOption, flagOption, type Options, textOption } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';

const QUOTE_HANDLINGS = [
  'STOP_AT_DELIMITER',
  'STOP_AT_CLOSING_QUOTE',
  'BACK_TO_DELIMITER',
  'SKIP_VALUE',
  'RAISE_ERROR',
] as const;

/** Spark's CSV options, checked and with their defaults. A character that is turned off is the empty string. */
export interface CsvOptions {
  /** What CSV has in common with JSON: the mode, the corrupt column, the zone and the datetime patterns. */
  readonly shared: JsonOptions;
  readonly separator: string;
  readonly quote: string;
  readonly escape: string;
  /** What makes the escape itself plain. */
  readonly escapeOfEscape: string;
  readonly comment: string;
  /** Unless given, a line feed, a carriage return and the pair of them all end a line. */
  readonly lineSeparator?: string;
  readonly nullValue?: string;
  /** What a pair of quotes is read as, and what the empty string is written as. */
  readonly emptyValue?: string;
  /** Unless given, blanks are kept in reading and dropped in writing. */
  readonly trimsStart?: boolean;
  readonly trimsEnd?: boolean;

  readonly header: boolean;
  /** Whether a quoted cell may hold a line break. */
  readonly multiLine: boolean;
  /** Whether two quotes inside quotes stand for one, whatever the escape is. */
  readonly readsDoubledQuotes: boolean;
  /** What a quote inside a quoted cell does, if it is not escaped and does not close the cell. */
  readonly strayQuotes: (typeof QUOTE_HANDLINGS)[number];
  /** The mark before a fraction; the other of `.` and `,` may group thousands. Unless given, decimals drop any comma. */
  readonly decimalSeparator?: string;
  /** The most cells of a record, and the most characters of a cell. */
  readonly maxColumns: number;
  readonly maxChars: number;
  readonly nanValue: string;
  readonly positiveInf: string;
  readonly negativeInf: string;
  readonly inferSchema: boolean;
  readonly preferDate: boolean;
  /** Whether a date or a timestamp that does not fit its pattern is then read as a cast would. */
  readonly datetimeFallback: boolean;

  readonly quoteAll: boolean;
  /** Whether a cell that holds a quote is put in quotes. */
  readonly escapeQuotes: boolean;
  /** Cells that are put in quotes though Spark would leave them bare. */
  readonly alsoQuoted?: RegExp;
}

/** Far above Spark's 20,480, and still a schema that takes seconds and not gigabytes. */
export const MAX_COLUMNS = 250_000;

/** A negative limit is none. */
function limitOption(options: Options, name: string, initial: number): number {
  const text = textOption(options, name);
  if (text === undefined) return initial;
  if (!/^[+-]?\d+$/.test(text)) throw badOption(name, 'a whole number', text);
  return Number(text) < 0 ? Infinity : Number(text);
}

const SEPARATOR_ESCAPES: Readonly<Record<string, string>> = { t: '\t', r: '\r', b: '\b', f: '\f', u0000: '\0' };

/** A separator may be written with escapes: a backslash and a `t` stand for a tab. */
function separatorOf(options: Options): string {
  const text = textOption(options, 'sep') ?? textOption(options, 'delimiter') ?? ',';
  if (!/^(?:[^\\]|\\(?:[trbf"'\\]|u0000))+$/.test(text)) {
    throw badOption('sep', 'one or more characters, with a backslash written as two', text);
  }
  return text.replace(/\\(u0000|.)/g, (_, escaped: string) => SEPARATOR_ESCAPES[escaped] ?? escaped);
}

function characterOption(options: Options, name: string, initial: string): string {
  const text = textOption(options, name) ?? initial;
  if (text.length > 1) {
    throw argumentError('OPTION_VALUE_EXCEEDS_ONE_CHARACTER', `The option ${name} takes one character, not '${text}'.`);
  }
  return text === '\0' ? '' : text;
}

function quoteHandlingOf(options: Options): CsvOptions['strayQuotes'] {
  const text = textOption(options, 'unescapedQuoteHandling') ?? QUOTE_HANDLINGS[0];
  const handling = QUOTE_HANDLINGS.find((name) => name === text.toUpperCase());
  if (!handling) throw badOption('unescapedQuoteHandling', QUOTE_HANDLINGS.join(', '), text);
  return handling;
}

/** Files, unlike the functions, read Excel's doubled quotes when no escape is named. */
export function csvOptionsOf(options: Options, settings: Settings, forFiles = false): CsvOptions {
  const flag = (name: string, initial = false): boolean => flagOption(options, name, initial);
  const quote = characterOption(options, 'quote', '"');
  const escape = characterOption(options, 'escape', '\\');
  const lineSeparator = textOption(options, 'lineSep');
  if (lineSeparator === '') throw badOption('lineSep', 'one or more characters', lineSeparator);
  const decimalSeparator = forFiles ? (textOption(options, 'decimalSeparator') ?? '.') : undefined;
  if (!/^[.,]$/.test(decimalSeparator ?? '.')) throw badOption('decimalSeparator', "'.' or ','", `${decimalSeparator}`);
  return {
    shared: jsonOptionsOf(options, settings),
    separator: separatorOf(options),
    quote,
    escape,
    escapeOfEscape: characterOption(options, 'charToEscapeQuoteEscaping', escape === quote ? '' : escape),
    comment: characterOption(options, 'comment', ''),
    lineSeparator,
    nullValue: textOption(options, 'nullValue'),
    emptyValue: textOption(options, 'emptyValue'),
    trimsStart: flagOption(options, 'ignoreLeadingWhiteSpace', undefined),
    trimsEnd: flagOption(options, 'ignoreTrailingWhiteSpace', undefined),
    header: flag('header'),
    multiLine: flag('multiLine'),
    readsDoubledQuotes: escape === quote || (forFiles && textOption(options, 'escape') === undefined),
    strayQuotes: quoteHandlingOf(options),
    decimalSeparator,
    maxColumns: limitOption(options, 'maxColumns', MAX_COLUMNS),
    maxChars: limitOption(options, 'maxCharsPerColumn', Infinity),
    nanValue: textOption(options, 'nanValue') ?? 'NaN',
    positiveInf: textOption(options, 'positiveInf') ?? 'Inf',
    negativeInf: textOption(options, 'negativeInf') ?? '-Inf',
    inferSchema: flag('inferSchema'),
    preferDate: flag('preferDate', true),
    datetimeFallback: flag('enableDateTimeParsingFallback'),
    quoteAll: flag('quoteAll'),
    escapeQuotes: flag('escapeQuotes', true),
  };
}
