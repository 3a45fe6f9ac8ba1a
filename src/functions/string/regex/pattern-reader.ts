import { runtimeError, type SparkError } from '../../../errors/errors.js';
import { MAX_NESTING } from '../../../errors/limits.js';
import {
  type CaseFolding,
  type CharacterSet,
  complement,
  intersection,
  propertySet,
  rangeOf,
  shorthandSet,
  union,
} from './character-set.js';

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };

/** `\Qa.\E` → `\x{61}\x{2e}`, so that nothing later needs to know of quoting. */
const unquoted = (pattern: string): string =>
  pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (escape, quoted?: string) =>
    quoted === undefined ? escape : [...quoted].map((c) => `\\x{${c.codePointAt(0)?.toString(16)}}`).join(''),
  );

/** A cursor over a Java pattern that reads what stands for one character: literals, escapes and classes. */
export class PatternReader {
  /** The inline flags in force, as their letters. */
  protected flags = '';
  protected readonly source: string;
  protected at = 0;
  private depth = 0;

  constructor(private readonly pattern: string) {
    this.source = unquoted(pattern);
  }

  invalid(problem: string): SparkError {
    return runtimeError('INVALID_PARAMETER_VALUE.PATTERN', `The regular expression '${this.pattern}' ${problem}.`);
  }

  protected has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** Consumes what a sticky expression matches here. */
  protected take(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.at;
    const match = expression.exec(this.source);
    if (match) this.at = expression.lastIndex;
    return match;
  }

  /** The next UTF-16 unit that means something, or '' at the end. */
  protected peek(): string {
    if (this.has('x')) this.take(/(?:[ \t-\r]|#.*)*/y);
    return this.source.charAt(this.at);
  }

  protected accept(text: string): boolean {
    this.peek();
    if (!this.source.startsWith(text, this.at)) return false;
    this.at += text.length;
    return true;
  }

  protected nested<T>(read: () => T): T {
    if (++this.depth > MAX_NESTING) throw this.invalid(`nests more than ${MAX_NESTING} levels deep`);
    const result = read();
    this.depth--;
    return result;
  }

  protected range(low: number, high = low): CharacterSet {
    const folding: CaseFolding = !this.has('i') ? 'none' : this.has('u') || this.has('U') ? 'unicode' : 'ascii';
    return rangeOf(low, high, folding);
  }

  /** One code point, or the set that a class or an escape stands for. */
  protected character(): number | CharacterSet {
    if (this.accept('[')) return this.nested(() => this.characterClass());
    const isEscape = this.accept('\\');
    const character = this.take(/[^]/uy)?.[0];
    if (character === undefined) throw this.invalid(isEscape ? 'ends with a lone backslash' : 'has an unclosed [');
    return isEscape && /[a-z\d]/i.test(character) ? this.escape(character) : (character.codePointAt(0) as number);
  }

  private escape(letter: string): number | CharacterSet {
    const meaning = CONTROLS[letter] ?? shorthandSet(letter, this.has('U')) ?? this.codeEscape(letter);
    if (meaning !== undefined) return meaning;
    const property = (letter === 'p' || letter === 'P') && this.take(/\{([^}]*)\}|[^]/y);
    if (!property) throw this.invalid(`has an escape, \\${letter}, that is unknown or incomplete`);
    const set = propertySet(property[1] ?? property[0], this.has('U'), this.has('i'));
    if (!set) throw this.invalid(`names an unknown class, \\${letter}${property[0]}`);
    return letter === 'p' ? set : complement(set);
  }

  private codeEscape(letter: string): number | undefined {
    if (letter === 'c') {
      const control = this.take(/[^]/y);
      return control ? control[0].charCodeAt(0) ^ 64 : undefined;
    }
    const pair = letter === 'u' && this.take(/(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
    if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0);
    const form = { 0: /[0-3][0-7]{2}|[0-7]{1,2}/y, x: /[\da-f]{2}|\{([\da-f]+)\}/iy, u: /[\da-f]{4}/iy }[letter];
    const digits = form && this.take(form);
    const code = digits ? parseInt(digits[1] ?? digits[0], letter === '0' ? 8 : 16) : Infinity;
    return code <= 0x10ffff ? code : undefined;
  }

  private classMember(): CharacterSet {
    const low = this.character();
    if (typeof low !== 'number') return low;
    if (this.peek() !== '-' || !this.take(/-(?![[\]])/y)) return this.range(low);
    const high = this.character();
    if (typeof high !== 'number' || high < low) throw this.invalid('has a range whose ends are out of order');
    return this.range(low, high);
  }

  /** What follows a `[`. A `]` that comes first is a member. */
  private characterClass(): CharacterSet {
    const isNegated = this.take(/\^/y) !== null;
    const operands: CharacterSet[][] = [[]];
    do {
      if (this.accept('&&')) operands.push([]);
      else operands[operands.length - 1].push(this.classMember());
    } while (!this.accept(']'));
    const sets = operands.filter((members) => members.length > 0).map(union);
    if (sets.length === 0) throw this.invalid('has an empty class');
    const set = sets.reduce(intersection);
    return isNegated ? complement(set) : set;
  }
}
