import { runtimeError, type SparkError } from '../errors/errors.js';

/** A run of one pattern letter: `yyyy` is `{ letter: 'y', count: 4 }`. */
export interface LetterRun {
  readonly letter: string;
  readonly count: number;
}

/** Literal text, a field, or an optional `[…]` section. */
export type PatternPart = string | LetterRun | PatternPart[];

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const ERA_NAMES = ['Before Christ', 'Anno Domini'];

export const abbreviate = (name: string): string => name.slice(0, 3);

/** The words of a field that is written as text, from its lowest value up. */
export function namesOf({ letter, count }: LetterRun): readonly string[] | undefined {
  const isFull = count === 4;
  if (letter === 'a') return ['AM', 'PM'];
  if (letter === 'G') return isFull ? ERA_NAMES : ['BC', 'AD'];
  if (letter === 'E') return isFull ? DAY_NAMES : DAY_NAMES.map(abbreviate);
  if (count < 3) return undefined;
  if ('ML'.includes(letter)) return isFull ? MONTH_NAMES : MONTH_NAMES.map(abbreviate);
  if (!'Qq'.includes(letter)) return undefined;
  return ['1st', '2nd', '3rd', '4th'].map((place) => (isFull ? `${place} quarter` : `Q${place[0]}`));
}

/** The letters that may stand once, twice, and so on up to nine times. */
const LETTERS_BY_COUNT = [
  'GyQqMLDdEFahHkKmsSzOXxZ',
  'GyQqMLDdEhHkKmsSVzXxZ',
  'GyQqMLDESzXxZ',
  'GyQqMLESzOXxZ',
  'ySXxZ',
  'yS',
  'S',
  'S',
  'S',
];

const DEEPEST_SECTION = 50;
const INVALID = 'INVALID_DATETIME_PATTERN';
const WEEK_BASED = 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN';

function patternError(pattern: string, problem: string, condition = `${INVALID}.WITH_SUGGESTION`): SparkError {
  // Spark has another condition for patterns that its old formatter took.
  const unquoted = pattern.replace(/'[^']*'/g, ' ');
  const wasValid = !/'|X{4}|(?![GyMdkHmsSEDFwWahKzZYuXL])[a-zA-Z]/.test(unquoted);
  return runtimeError(
    wasValid ? 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION' : condition,
    `Cannot use the datetime pattern '${pattern}': ${problem}.`,
  );
}

function checkRun(pattern: string, run: string, forParsing: boolean): void {
  const [letter] = run;
  if ('YWwuec'.includes(letter)) {
    throw patternError(pattern, `${letter} counts by weeks; use y for a year, or extract()`, WEEK_BASED);
  }
  if ('ABnNp'.includes(letter) || (forParsing && 'EFqQ'.includes(letter))) {
    throw patternError(
      pattern,
      `${letter} is not allowed${forParsing ? ' in parsing' : ''}`,
      `${INVALID}.ILLEGAL_CHARACTER`,
    );
  }
  if (LETTERS_BY_COUNT[run.length - 1]?.includes(letter)) return;
  throw patternError(pattern, `${run} is no field`, 'GMLEQqy'.includes(letter) ? `${INVALID}.LENGTH` : undefined);
}

/** Splits and checks one of Java's datetime patterns, as far as Spark allows them. */
export function patternParts(pattern: string, forParsing: boolean): PatternPart[] {
  const open: PatternPart[][] = [[]];
  for (const [token, letter] of pattern.matchAll(/([a-zA-Z])\1*|'(?:[^']|'')*'|./gs)) {
    const section = open[open.length - 1];
    if (letter) {
      checkRun(pattern, token, forParsing);
      section.push({ letter, count: token.length });
    } else if (token.length > 1) {
      section.push(token.slice(1, -1).replaceAll("''", "'") || "'");
    } else if (token === '[' && open.length <= DEEPEST_SECTION) {
      open.push([]);
      section.push(open[open.length - 1]);
    } else if (token === ']' && open.length > 1) {
      open.pop();
    } else if ("[]{}#'".includes(token)) {
      throw patternError(pattern, `${token} is out of place`);
    } else {
      section.push(token);
    }
  }
  return open[0];
}

/** With an era, `y` counts from 1 in both directions; without one, it may be zero or negative. */
export const hasEra = (parts: readonly PatternPart[]): boolean =>
  parts.some((part) => (Array.isArray(part) ? hasEra(part) : typeof part !== 'string' && part.letter === 'G'));

export const isZoneLetter = (letter: string): boolean => 'VzOXxZ'.includes(letter);

/** How `X`, `x` and `Z` write an offset. */
interface OffsetStyle {
  readonly separator: string;
  readonly alwaysMinutes: boolean;
  readonly seconds: boolean;
  readonly zeroAsZ: boolean;
}

/** `undefined` stands for the form `GMT+8`. */
export function offsetStyle({ letter, count }: LetterRun): OffsetStyle | undefined {
  if (letter === 'O' || (letter === 'Z' && count === 4)) return undefined;
  const size = letter === 'Z' && count < 4 ? 2 : count;
  return {
    separator: size === 3 || size === 5 ? ':' : '',
    alwaysMinutes: size > 1,
    seconds: size > 3,
    zeroAsZ: letter === 'X' || (letter === 'Z' && count === 5),
  };
}
