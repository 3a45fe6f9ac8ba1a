import type { ParseException } from '../errors/errors.js';
import { MAX_NESTING, tooDeep } from '../errors/limits.js';
import { pathOf } from '../plan/column-name.js';
import type { Expression, Subquery } from '../plan/expression.js';
import type { Parameters, Plan } from '../plan/plan.js';
import { errorAt, type Token, tokenize } from './lexer.js';

/** The rules that call one another in a circle. They come through here, so that their files need not. */
export interface Grammar {
  readonly expression: (parser: Parser) => Expression;
  /** An expression without AND, OR, NOT or a predicate such as IN at its top. */
  readonly value: (parser: Parser) => Expression;
  readonly query: (parser: Parser) => Plan;
}

/** A path in quotes that stands in place of a table, as in `FROM 'orders.jsonl' o`. */
export interface FileMention {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  /** Where an alias would go, if it may have one and has none. */
  readonly aliasAt?: number;
}

export const keywords = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

const QUERY_STARTS = keywords('SELECT WITH VALUES TABLE FROM');
const AFTER_QUERY = keywords(') UNION EXCEPT INTERSECT MINUS ORDER SORT LIMIT OFFSET ; |>');

/** A place in a list of tokens, with the small steps that every rule takes. */
export class Parser {
  position = 0;
  /** Where the latest `LIMIT ALL` ended. */
  unlimitedAt = 0;
  /** The files that the text names, by their starts. Without this, a path is a syntax error, as it is in Spark. */
  files?: Map<number, FileMention>;
  private readonly tokens: Token[];
  private depth = 0;
  private positionalCount = 0;

  constructor(
    readonly sql: string,
    private readonly grammar: Grammar,
    private readonly parameters: Parameters = [],
  ) {
    this.tokens = tokenize(sql);
  }

  expression = (): Expression => this.nested(() => this.grammar.expression(this));
  value = (): Expression => this.nested(() => this.grammar.value(this));
  query = (): Plan => this.nested(() => this.grammar.query(this));

  /** Guards the stack: a parenthesis can cost two levels, one as a query and one as an expression. */
  nested<T>(rule: () => T, limit = 2 * MAX_NESTING + 2): T {
    if (++this.depth > limit) throw tooDeep('The SQL text', MAX_NESTING, 'Move a part of it into a view.');
    const result = rule();
    this.depth--;
    return result;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.position++;
    return token;
  }

  /** Whether these keywords or symbols come next. */
  at(...keys: string[]): boolean {
    return keys.every((key, i) => this.peek(i).key === key);
  }

  accept(...keys: string[]): boolean {
    if (!this.at(...keys)) return false;
    this.position += keys.length;
    return true;
  }

  /** Takes whichever of these comes next. */
  acceptOne<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.accept(key));
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) throw this.unexpected(key);
  }

  expectOne<Key extends string>(...keys: Key[]): Key {
    const key = this.acceptOne(...keys);
    if (!key) throw this.unexpected(keys.join(' or '));
    return key;
  }

  error(condition: string, problem: string, token = this.peek()): ParseException {
    return errorAt(this.sql, token.start, condition, problem);
  }

  unexpected(expected: string): ParseException {
    const { kind, start, end } = this.peek();
    const found = kind === 'end' ? 'the text ends' : `found ${this.sql.slice(start, Math.min(end, start + 40))}`;
    return this.error('PARSE_SYNTAX_ERROR', `Expected ${expected}, but ${found}.`);
  }

  atName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === 'word' || kind === 'quoted';
  }

  name = (): string => {
    if (!this.atName()) throw this.unexpected('a name');
    if (this.at('IDENTIFIER', '(') && this.peek(2).kind === 'string') {
      this.next();
      const [name, more] = pathOf(this.inParentheses(this.string));
      if (more === undefined) return name;
      throw this.error('IDENTIFIER_TOO_MANY_NAME_PARTS', 'A name of one part is needed here.', this.peek(-2));
    }
    const token = this.next();
    if (token.kind === 'word' && /\W/.test(token.text)) throw this.needsBackticks(token);
    return token.text;
  };

  needsBackticks(token: Token): ParseException {
    return this.error(
      'INVALID_IDENTIFIER',
      'A name needs backticks unless it is all ASCII letters, digits and _.',
      token,
    );
  }

  /** After the name of a table or an alias, a hyphen can only have been meant as part of it. */
  refuseHyphen(): void {
    if (this.at('-') && this.atName(1)) throw this.needsBackticks(this.peek(-1));
  }

  dottedName = (): string[] => this.list(this.name, '.');

  /** One or more string literals in a row, joined. */
  string = (): string => {
    if (this.peek().kind !== 'string') throw this.unexpected('text in quotes');
    let text = '';
    while (this.peek().kind === 'string') text += this.next().text;
    return text;
  };

  integer(): number {
    if (this.peek().kind !== 'number' || !/^\d+$/.test(this.peek().text)) throw this.unexpected('a whole number');
    return Number(this.next().text);
  }

  list<T>(item: () => T, separator = ','): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  inParentheses<T>(rule: () => T): T {
    this.expect('(');
    const result = rule();
    this.expect(')');
    return result;
  }

  tuple<T>(item: () => T, mayBeEmpty = false): T[] {
    return mayBeEmpty && this.accept('(', ')') ? [] : this.inParentheses(() => this.list(item));
  }

  /** A query in parentheses, as an expression. */
  subquery(form: Subquery['form'], values: readonly Expression[] = []): Subquery {
    const start = this.position;
    const plan = this.inParentheses(this.query);
    const text = JSON.stringify(
      this.tokens
        .slice(start, this.position)
        .map((token) => (token.key === '?' ? token.start : token.key || [token.text])),
    );
    return { kind: 'subquery', form, plan, values, text };
  }

  /** The token after the parenthesis that closes the one `ahead`. */
  afterParentheses(ahead = 0): Token {
    return this.tokens[(this.peek(ahead).partner ?? Infinity) + 1] ?? this.tokens[this.tokens.length - 1];
  }

  /** Tells `(SELECT 1) UNION …` from `(SELECT 1) + 1`. */
  atQuery(ahead = 0): boolean {
    const { key } = this.peek(ahead);
    if (key !== '(') return QUERY_STARTS.has(key) && !['.', ',', ')'].includes(this.peek(ahead + 1).key);
    const after = this.afterParentheses(ahead);
    return (after.kind === 'end' || AFTER_QUERY.has(after.key)) && this.atQuery(ahead + 1);
  }

  /** `?` or `:name`. The value joins the plan as an expression, never as text. */
  parameter(): Expression {
    const token = this.next();
    const name = token.key === '?' ? this.positionalCount++ : this.name();
    const values = this.parameters as Readonly<Record<string | number, Expression>>;
    if (Object.hasOwn(values, name) && Array.isArray(values) === (token.key === '?')) return values[name];
    const marker = typeof name === 'number' ? `? number ${name + 1}` : `:${name}`;
    throw this.error('UNBOUND_SQL_PARAMETER', `No value was given for ${marker}.`, token);
  }
}
