import { type Token, tokenize } from '../sql/lexer.js';

interface Statement {
  /** Its first word, in upper case. */
  readonly keyword: string;
  readonly start: number;
  readonly end: number;
}

/** The lexer passes over a `;` in quotes or in a comment. */
export function statementsOf(script: string): Statement[] {
  const groups: Token[][] = [[]];
  for (const token of tokenize(script)) {
    if (token.key === ';') groups.push([]);
    else if (token.kind !== 'end') groups[groups.length - 1].push(token);
  }
  return groups
    .filter((tokens) => tokens.length > 0)
    .map((tokens) => ({ keyword: tokens[0].key, start: tokens[0].start, end: tokens[tokens.length - 1].end }));
}
