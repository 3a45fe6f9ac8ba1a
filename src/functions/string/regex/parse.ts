import { ANY_CHARACTER, type CharacterSet, patternOf, shorthandSet, VERTICAL_SPACE } from './character-set.js';
import type { ParsedPattern, Pattern } from './pattern.js';
import { PatternReader } from './pattern-reader.js';

const LINE_ENDS = '\\n\\r\\x85\\u2028\\u2029';
const NOT_INSIDE_CRLF = '(?!(?<=\\r)\\n)';
/** What `$` is without flags. */
export const LAST_LINE_END = `(?=(?:\\r\\n|[${LINE_ENDS}])?$)${NOT_INSIDE_CRLF}`;

/** `\b`, or else `\B`. */
export function wordBoundary(isBoundary: boolean, word = '[\\p{L}\\p{Nd}\\p{Mn}_]'): string {
  const [afterWord, afterOther] = isBoundary ? '!=' : '=!';
  return `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`;
}

const COUNTS: Readonly<Record<string, readonly [number, number]>> = {
  '?': [0, 1],
  '*': [0, Infinity],
  '+': [1, Infinity],
};

const character = (source: string): Pattern => ({ kind: 'character', source });
const assertion = (source: string): Pattern => ({ kind: 'assertion', source });
const sequence = (...parts: Pattern[]): Pattern => ({ kind: 'sequence', parts });
const choice = (...parts: Pattern[]): Pattern => ({ kind: 'choice', parts });
const repeat = (body: Pattern, least: number, most: number, isLazy = false): Pattern => ({
  kind: 'repeat',
  body,
  least,
  most,
  isLazy,
});

const CRLF = sequence(character('\\r'), character('\\n'));
const LINE_BREAK = choice(CRLF, character(`[${VERTICAL_SPACE}]`));
const JOINED_PICTURE = sequence(character('\\u200d'), repeat(character('\\p{Extended_Pictographic}'), 0, 1));
const GRAPHEME = choice(
  CRLF,
  repeat(character('\\p{RI}'), 2, 2),
  sequence(
    character(ANY_CHARACTER),
    repeat(choice(character('[\\p{M}\\p{Emoji_Modifier}]'), JOINED_PICTURE), 0, Infinity),
  ),
);

/** Reads Java's syntax. Flags are worked into each atom, since JavaScript cannot switch them midway. */
export class PatternParser extends PatternReader {
  private groupCount = 0;
  private readonly names = new Map<string, number>();
  private isLookingBehind = false;
  private ignoresCase = false;

  parse(flags: string): ParsedPattern {
    this.flags = flags;
    const isSticky = this.accept('\\G');
    const pattern = this.alternatives();
    if (this.peek() !== '') throw this.invalid('has a ) that closes nothing');
    return { pattern, groupCount: this.groupCount, names: this.names, isSticky, ignoresCase: this.ignoresCase };
  }

  private alternatives(): Pattern {
    const branches: Pattern[][] = [[]];
    for (let next = this.peek(); next !== '' && next !== ')'; next = this.peek()) {
      if (this.accept('|')) branches.push([]);
      else branches[branches.length - 1].push(this.repetition());
    }
    const sequences = branches.map((parts): Pattern => (parts.length === 1 ? parts[0] : { kind: 'sequence', parts }));
    return sequences.length === 1 ? sequences[0] : { kind: 'choice', parts: sequences };
  }

  private repetition(): Pattern {
    // Java reads a count that follows nothing as repeating the empty string.
    const atom = this.peek() === '{' ? sequence() : this.atom();
    if (!atom) return sequence();
    const next = this.peek();
    const count = this.take(/[?*+]|\{(\d+)(?:,(\d*))?\}/y);
    if (!count && next === '{') throw this.invalid('has a { that begins no count; write \\{ for the character');
    if (!count) return atom;
    const [text, first, last = first] = count;
    const [least, most] = COUNTS[text] ?? [Number(first), last === '' ? Infinity : Number(last)];
    if (most < least) throw this.invalid(`counts backwards in ${text}`);
    if (this.accept('?')) return repeat(atom, least, most, true);
    return this.accept('+') ? this.atomic(repeat(atom, least, most)) : repeat(atom, least, most);
  }

  /** JavaScript has no way to say it in a lookbehind, which runs from right to left. */
  private atomic(body: Pattern): Pattern {
    return this.isLookingBehind ? body : { kind: 'atomic', body };
  }

  /** `undefined` for what only sets flags. */
  private atom(): Pattern | undefined {
    if (this.take(/[?*+]/y)) {
      throw this.invalid(`has a ${this.source[this.at - 1]} that repeats nothing; escape it to mean the character`);
    }
    if (this.accept('(')) return this.nested(() => this.group());
    if (this.accept('.')) return character(this.has('s') ? ANY_CHARACTER : `[^${this.lineEnds()}]`);
    if (this.accept('^'))
      return assertion(this.has('m') ? `(?<![^${this.lineEnds()}])${this.outsideCrlf()}(?!$)` : '^');
    if (this.accept('$'))
      return assertion(this.has('m') ? `(?![^${this.lineEnds()}])${this.outsideCrlf()}` : this.lastLineEnd());
    const special = this.take(/\\(?:([AzZbBRX])|([1-9])|k<(\w+)>)/y);
    if (special?.[1]) return this.special(special[1]);
    if (special) return this.reference(special[2] ? this.groupNumber(Number(special[2])) : this.namedGroup(special[3]));
    const read = this.character();
    return character(patternOf(typeof read === 'number' ? this.range(read) : read));
  }

  private lineEnds(): string {
    return this.has('d') ? '\\n' : LINE_ENDS;
  }

  private outsideCrlf(): string {
    return this.has('d') ? '' : NOT_INSIDE_CRLF;
  }

  private lastLineEnd(): string {
    return this.has('d') ? '(?=\\n?$)' : LAST_LINE_END;
  }

  private special(letter: string): Pattern {
    if (letter === 'A') return assertion('^');
    if (letter === 'z') return assertion('$');
    if (letter === 'Z') return assertion(this.lastLineEnd());
    if (letter === 'R') return LINE_BREAK;
    if (letter === 'X') return this.atomic(GRAPHEME);
    const word = this.has('U') ? patternOf(shorthandSet('w', true) as CharacterSet) : undefined;
    return assertion(wordBoundary(letter === 'b', word));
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

  private reference(number: number): Pattern {
    this.ignoresCase ||= this.has('i');
    return { kind: 'reference', number };
  }

  /** What follows a `(`. Flags that are set inside a group end with it. */
  private group(): Pattern | undefined {
    const { flags, isLookingBehind } = this;
    const switches = this.take(/\?([idmsuxUc]*)(?:-([idmsuxUc]*))?([:)])/y);
    if (switches) {
      this.flags = [...flags, ...switches[1]].filter((flag) => !switches[2]?.includes(flag)).join('');
      if (switches[3] === ')') return undefined;
    }
    const opening = switches ? '?:' : this.take(/\?(?:<?[=!]|>)/y)?.[0];
    const number = opening ? 0 : this.capture();
    const look = /(<?)([=!])$/.exec(opening ?? '');
    if (look) this.isLookingBehind = look[1] === '<';
    const body = this.alternatives();
    if (!this.accept(')')) throw this.invalid('has an unclosed (');
    this.flags = flags;
    this.isLookingBehind = isLookingBehind;
    if (look) return { kind: 'look', body, isBehind: look[1] === '<', isNegated: look[2] === '!' };
    return opening === '?>' ? this.atomic(body) : opening ? body : { kind: 'group', body, number };
  }

  private capture(): number {
    const name = this.take(/\?<([a-z][a-z\d]*)>/iy)?.[1];
    if (name === undefined && this.peek() === '?') throw this.invalid('has an unknown flag or kind of group after (?');
    if (name !== undefined && this.names.has(name)) throw this.invalid(`defines the group <${name}> twice`);
    this.groupCount++;
    if (name !== undefined) this.names.set(name, this.groupCount);
    return this.groupCount;
  }
}
