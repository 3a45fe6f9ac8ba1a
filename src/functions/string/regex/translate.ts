import { runtimeError } from '../../../errors/errors.js';
import { mayBacktrackForever } from './ambiguity.js';
import { MemoizingSearcher, MOST_CHOICES } from './memoizing.js';
import { nativeRegex } from './native.js';
import { PatternParser } from './parse.js';
import type { ParsedPattern, Pattern, Searcher } from './pattern.js';
import { programOf } from './program.js';

/** A Java pattern as JavaScript runs it. */
export interface JavaRegex {
  readonly expression: Searcher;
  /** For each of the pattern's groups, its number in `expression`. Group 0 is the whole match. */
  readonly groups: readonly number[];
  /** The pattern's own number for each named group. */
  readonly names: ReadonlyMap<string, number>;
}

function compiled(source: string, parser: PatternParser, parsed: ParsedPattern): JavaRegex {
  const { pattern, groupCount, names } = parsed;
  const program = mayBacktrackForever(pattern) ? programOf(parsed) : undefined;
  if (program) {
    const problem = `The regular expression '${source}' tried ${MOST_CHOICES} ways to match one value.`;
    const tooSlow = () => runtimeError('PATTERN_LIMIT_EXCEEDED', `${problem} Write it without its back reference.`);
    return {
      expression: new MemoizingSearcher(parsed, program, tooSlow),
      groups: [...Array(groupCount + 1).keys()],
      names,
    };
  }
  try {
    return { ...nativeRegex(parsed), names };
  } catch {
    throw parser.invalid('is too large to compile');
  }
}

export function compileJavaRegex(source: string): JavaRegex {
  const parser = new PatternParser(source);
  return compiled(source, parser, parser.parse(''));
}

/** A test of whether a whole name matches. */
export function nameMatcher(source: string, ignoresCase: boolean): (name: string) => boolean {
  const parser = new PatternParser(source);
  const parsed = parser.parse(ignoresCase ? 'iu' : '');
  const pattern: Pattern = { kind: 'sequence', parts: [parsed.pattern, { kind: 'assertion', source: '$' }] };
  const regex = compiled(source, parser, { ...parsed, pattern, isSticky: true });
  return (name) => firstMatch(regex, name) !== null;
}

export function firstMatch({ expression }: JavaRegex, value: string, from = 0): RegExpExecArray | null {
  expression.lastIndex = from;
  return expression.exec(value);
}

/** The match after `match`. An empty one moves the search on by a character. */
export function nextMatch(regex: JavaRegex, match: RegExpExecArray): RegExpExecArray | null {
  const step = match[0].length || ((match.input.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
  return firstMatch(regex, match.input, match.index + step);
}
