import { ParseException } from '../errors/errors.js';
import { MAX_NESTING, tooDeep } from '../errors/limits.js';

export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'number' | 'symbol' | 'end';
  /** As written, but for a string or a quoted name, whose quotes and escapes are resolved. */
  readonly text: string;
  /** A word in upper case, or a symbol. Empty for anything else, so that it never passes for syntax. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
  /** For an opening parenthesis, the index of the token that closes it. */
  partner?: number;
}

/** An error that shows its line, with a mark under the place. */
export function errorAt(sql: string, at: number, condition: string, problem: string): ParseException {
  const lines = sql.slice(0, at).split('\n');
  const before = lines[lines.length - 1];
  const shown = before.slice(-80).replaceAll('\t', ' ');
  const after = sql.slice(at, at + 60).split('\n')[0];
  const place = `line ${lines.length}, column ${before.length + 1}`;
  return new ParseException(condition, `${problem} (${place})\n  ${shown}${after}\n  ${' '.repeat(shown.length)}^`);
}

const BLANK = /\s+|--[^\r\n]*/y;
const NUMBER = /(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[ysldf])?(?![\p{L}\w])/iuy;
const WORD = /[\p{L}\w]+/uy;
const SYMBOL = /<=>|<>|<=|>=|!=|!>|!<|==|=>|->|\|\||\|>|::|<<|./suy;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|([^]))|''|""/g;
const ESCAPED: Readonly<Record<string, string>> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

function unescape(body: string, quote: string): string {
  return body.replace(ESCAPE, (all, short?: string, long?: string, octal?: string, single?: string) => {
    if (single) return ESCAPED[single] ?? single;
    if (all[0] !== '\\') return all[0] === quote ? quote : all;
    const code = octal ? parseInt(octal, 8) : parseInt((short ?? long) as string, 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
  });
}

function commentEnd(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  throw errorAt(sql, start, 'UNCLOSED_BRACKETED_COMMENT', 'This comment is never closed.');
}

function quotedToken(sql: string, start: number, raw: boolean): Token {
  const open = raw ? start + 1 : start;
  const quote = sql[open];
  for (let at = open + 1; at < sql.length; at++) {
    if (sql[at] === '\\' && !raw && quote !== '`') at++;
    else if (sql[at] !== quote) continue;
    else if (sql[at + 1] === quote && !raw) at++;
    else {
      const body = sql.slice(open + 1, at);
      if (quote === '`') return { kind: 'quoted', text: body.replaceAll('``', '`'), key: '', start, end: at + 1 };
      return { kind: 'string', text: (raw ? body : unescape(body, quote)).toWellFormed(), key: '', start, end: at + 1 };
    }
  }
  throw errorAt(sql, open, 'PARSE_SYNTAX_ERROR', `This ${quote} is never closed.`);
}

function matchAt(pattern: RegExp, sql: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(sql)?.[0];
}

function tokenAt(sql: string, start: number): Token {
  if ('\'"`'.includes(sql[start])) return quotedToken(sql, start, false);
  if (/^r['"]/i.test(sql.slice(start, start + 2))) return quotedToken(sql, start, true);
  const number = matchAt(NUMBER, sql, start);
  if (number) return { kind: 'number', text: number, key: '', start, end: start + number.length };
  const word = matchAt(WORD, sql, start);
  const text = word ?? (matchAt(SYMBOL, sql, start) as string);
  return { kind: word ? 'word' : 'symbol', text, key: text.toUpperCase(), start, end: start + text.length };
}

/** `>>` stays two tokens, since it also closes two types. */
export function tokenize(sql: string): Token[] {
  const tokens: Token[] = [];
  const open: Token[] = [];
  for (let at = 0; at < sql.length;) {
    const blank = matchAt(BLANK, sql, at);
    if (blank || sql.startsWith('/*', at)) {
      at = blank ? at + blank.length : commentEnd(sql, at);
      continue;
    }
    const token = tokenAt(sql, at);
    if (token.key === '(' && open.push(token) > MAX_NESTING)
      throw tooDeep('The SQL text', MAX_NESTING, 'Move a part of it into a view.');
    if (token.key === ')' && open.length > 0) (open.pop() as Token).partner = tokens.length;
    tokens.push(token);
    at = token.end;
  }
  tokens.push({ kind: 'end', text: '', key: '', start: sql.length, end: sql.length });
  return tokens;
}
