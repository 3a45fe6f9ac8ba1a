import { ANY_CHARACTER, type CharacterSet, patternOf, shorthandSet, VERTICAL_SPACE } from './character-set.js';
import { PatternReader } from './pattern-reader.js';

/** A Java pattern as JavaScript runs it. */
export interface JavaRegex {
  /** Has the flag `g`: set `lastIndex` before each search. */
  readonly expression: RegExp;
  /** For each of the pattern's groups, its number in `expression`. Group 0 is the whole match. */
  readonly groups: readonly number[];
  /** The pattern's own number for each named group. */
  readonly names: ReadonlyMap<string, number>;
}

const LINE_ENDS = '\\n\\r\\x85\\u2028\\u2029';
const NOT_INSIDE_CRLF = '(?!(?<=\\r)\\n)';
const GRAPHEME = '(?:\\r\\n|\\p{RI}{2}|[^](?:[\\p{M}\\p{Emoji_Modifier}]|\\u200d\\p{Extended_Pictographic}?)*)';

/**
 * Rewrites Java's syntax in JavaScript's. Flags are worked into each atom, since JavaScript cannot switch them
 * midway, and what must not backtrack is matched in a lookahead and then consumed by a back reference:
 *
 *   (?i)a(?-i)b++  →  [aA](?=(b+))\1
 *
 * Groups are named while the pattern is built (`g1` for the user's, `a1` for ours), and numbered at the end.
 */
class Translator extends PatternReader {
  private groupCount = 0;
  private atomicCount = 0;
  private readonly names = new Map<string, number>();
  private isLookingBehind = false;
  private nativeFlags = 'gu';

  translate(): JavaRegex {
    if (this.accept('\\G')) this.nativeFlags += 'y';
    const named = this.alternatives();
    if (this.peek() !== '') throw this.invalid('has a ) that closes nothing');
    const order = Array.from(named.matchAll(/\(\?<(\w+)>/g), (match) => match[1]);
    const numberOf = (name: string): number => order.indexOf(name) + 1;
    const source = named
      .replace(/\(\?<\w+>/g, '(')
      .replace(/\\k<(\w+)>/g, (_, name: string) => (numberOf(name) ? `(?:\\${numberOf(name)})` : '[]'));
    const groups = Array.from({ length: this.groupCount + 1 }, (_, group) => numberOf(`g${group}`));
    try {
      const expression = new RegExp(source, this.nativeFlags);
      // The engine compiles on first use, which is when it finds a pattern too large.
      expression.test('');
      return { expression, groups, names: this.names };
    } catch {
      throw this.invalid('is too large to compile');
    }
  }

  private alternatives(): string {
    let result = '';
    for (let next = this.peek(); next !== '' && next !== ')'; next = this.peek()) {
      result += this.accept('|') ? '|' : this.repetition();
    }
    return result;
  }

  private repetition(): string {
    // Java reads a count that follows nothing as repeating the empty string.
    const atom = this.peek() === '{' ? '(?:)' : this.atom();
    if (atom === '') return atom;
    const next = this.peek();
    const count = this.take(/[?*+]|\{(\d+)(?:,(\d*))?\}/y);
    if (!count && next === '{') throw this.invalid('has a { that begins no count; write \\{ for the character');
    if (!count) return atom;
    if (count[2] && Number(count[2]) < Number(count[1])) throw this.invalid(`counts backwards in ${count[0]}`);
    const repeated = `(?:${atom})${count[0]}`;
    if (this.accept('?')) return `${repeated}?`;
    return this.accept('+') ? this.atomic(repeated) : repeated;
  }

  private atomic(pattern: string): string {
    // A lookbehind runs from right to left, where the reference would come before its group.
    if (this.isLookingBehind) return `(?:${pattern})`;
    const name = `a${++this.atomicCount}`;
    return `(?=(?<${name}>${pattern}))\\k<${name}>`;
  }

  private atom(): string {
    if (this.take(/[?*+]/y)) {
      throw this.invalid(`has a ${this.source[this.at - 1]} that repeats nothing; escape it to mean the character`);
    }
    if (this.accept('(')) return this.nested(() => this.group());
    if (this.accept('.')) return this.has('s') ? ANY_CHARACTER : `[^${this.lineEnds()}]`;
    if (this.accept('^')) return this.has('m') ? `(?<![^${this.lineEnds()}])${this.outsideCrlf()}(?!$)` : '^';
    if (this.accept('$')) return this.has('m') ? `(?![^${this.lineEnds()}])${this.outsideCrlf()}` : this.lastLineEnd();
    const special = this.take(/\\(?:([AzZbBRX])|([1-9])|k<(\w+)>)/y);
    if (special?.[1]) return this.assertion(special[1]);
    if (special) return this.reference(special[2] ? this.groupNumber(Number(special[2])) : this.namedGroup(special[3]));
    const character = this.character();
    return patternOf(typeof character === 'number' ? this.range(character) : character);
  }

  private lineEnds(): string {
    return this.has('d') ? '\\n' : LINE_ENDS;
  }

  private outsideCrlf(): string {
    return this.has('d') ? '' : NOT_INSIDE_CRLF;
  }

  private lastLineEnd(): string {
    return this.has('d') ? '(?=\\n?$)' : `(?=(?:\\r\\n|[${LINE_ENDS}])?$)${NOT_INSIDE_CRLF}`;
  }

  private assertion(letter: string): string {
    if (letter === 'A') return '^';
    if (letter === 'z') return '$';
    if (letter === 'Z') return this.lastLineEnd();
    if (letter === 'R') return `(?:\\r\\n|[${VERTICAL_SPACE}])`;
    if (letter === 'X') return this.atomic(GRAPHEME);
    const word = this.has('U') ? patternOf(shorthandSet('w', true) as CharacterSet) : '[\\p{L}\\p{Nd}\\p{Mn}_]';
    const [afterWord, afterOther] = letter === 'b' ? '!=' : '=!';
    return `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`;
  }

  /** A reference takes further digits for as long as they name a group that has begun. */
  private groupNumber(first: number): number {
    let group = first;
    while (/\d/.test(this.source.charAt(this.at)) && group * 10 + Number(this.source[this.at]) <= this.groupCount) {
      group = group * 10 + Number(this.source[this.at++]);
    }
    return group;
  }

  private namedGroup(name: string): number {
    const group = this.names.get(name);
    if (group === undefined) throw this.invalid(`refers to a group <${name}> that it has not defined`);
    return group;
  }

  private reference(group: number): string {
    // Only the engine's own flag can make a reference ignore case.
    if (this.has('i') && !this.nativeFlags.includes('i')) this.nativeFlags += 'i';
    return `\\k<g${group}>`;
  }

  /** What follows a `(`. Flags that are set inside a group end with it. */
  private group(): string {
    const { flags, isLookingBehind } = this;
    const switches = this.take(/\?([idmsuxUc]*)(?:-([idmsuxUc]*))?([:)])/y);
    if (switches) {
      this.flags = [...flags, ...switches[1]].filter((flag) => !switches[2]?.includes(flag)).join('');
      if (switches[3] === ')') return '';
    }
    const opening = switches ? '?:' : (this.take(/\?(?:<?[=!]|>)/y)?.[0] ?? this.capture());
    if (/[=!]$/.test(opening)) this.isLookingBehind = opening.includes('<');
    const body = this.alternatives();
    if (!this.accept(')')) throw this.invalid('has an unclosed (');
    this.flags = flags;
    this.isLookingBehind = isLookingBehind;
    return opening === '?>' ? this.atomic(body) : `(${opening}${body})`;
  }

  private capture(): string {
    const name = this.take(/\?<([a-z][a-z\d]*)>/iy)?.[1];
    if (name === undefined && this.peek() === '?') throw this.invalid('has an unknown flag or kind of group after (?');
    if (name !== undefined && this.names.has(name)) throw this.invalid(`defines the group <${name}> twice`);
    this.groupCount++;
    if (name !== undefined) this.names.set(name, this.groupCount);
    return `?<g${this.groupCount}>`;
  }
}

export const compileJavaRegex = (pattern: string): JavaRegex => new Translator(pattern).translate();

export function firstMatch({ expression }: JavaRegex, value: string, from = 0): RegExpExecArray | null {
  expression.lastIndex = from;
  return expression.exec(value);
}

/** The match after `match`. An empty one moves the search on by a character. */
export function nextMatch(regex: JavaRegex, match: RegExpExecArray): RegExpExecArray | null {
  const step = match[0].length || ((match.input.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
  return firstMatch(regex, match.input, match.index + step);
}
