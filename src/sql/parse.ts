import { argumentError, SparkError } from '../errors/errors.js';
import type { Expression } from '../plan/expression.js';
import type { Parameters } from '../plan/plan.js';
import type { Statement } from '../plan/statement.js';
import { type DataType, structType } from '../types/data-type.js';
import { namedExpression } from './aliases.js';
import { dataType, fieldDefinition } from './data-types.js';
import { expression, valueExpression } from './expressions.js';
import { type FileMention, type Grammar, Parser } from './parser.js';
import { query } from './queries.js';
import { settingStatement, statement } from './statements.js';

const GRAMMAR: Grammar = { expression, value: valueExpression, query };

const sourceTexts = new WeakMap<Expression, string>();

function checkText(text: string): string {
  if (typeof text !== 'string') throw argumentError('NOT_EXPECTED_TYPE', `Expected SQL text, but got ${typeof text}.`);
  return text;
}

function toEnd<T>(parser: Parser, rule: (parser: Parser) => T): T {
  if (parser.peek().kind === 'end') throw parser.error('PARSE_EMPTY_STATEMENT', 'There is no SQL in this text.');
  const result = rule(parser);
  while (parser.accept(';'));
  if (parser.peek().kind !== 'end') throw parser.unexpected('the end');
  return result;
}

const parseAll = <T>(text: string, rule: (parser: Parser) => T, parameters?: Parameters): T =>
  toEnd(new Parser(checkText(text), GRAMMAR, parameters), rule);

export const parseStatement = (sql: string, parameters?: Parameters): Statement =>
  settingStatement(checkText(sql)) ?? parseAll(sql, statement, parameters);

/** What the command must know of a statement before it runs. */
interface Outline {
  /** In their order, and as far as the text could be read. */
  readonly files: readonly FileMention[];
  readonly statement?: Statement;
  readonly fault?: SparkError;
  /** Whether the fault is only that the text stops too soon. */
  readonly isCutShort: boolean;
}

/** Reads a statement as the command takes it, where a path in quotes may stand for a table. */
export function outlineOf(sql: string, parameters?: Parameters): Outline {
  const found = new Map<number, FileMention>();
  let parser: Parser | undefined;
  try {
    const setting = settingStatement(sql);
    if (setting) return { files: [], statement: setting, isCutShort: false };
    parser = Object.assign(new Parser(sql, GRAMMAR, parameters), { files: found });
    return { statement: toEnd(parser, statement), files: [...found.values()], isCutShort: false };
  } catch (fault) {
    if (!(fault instanceof SparkError)) throw fault;
    const isAtEnd = parser === undefined || parser.peek().kind === 'end';
    const isCutShort = isAtEnd && ['PARSE_SYNTAX_ERROR', 'UNCLOSED_BRACKETED_COMMENT'].includes(fault.condition);
    return { files: [...found.values()], fault, isCutShort };
  }
}

/** An expression, with its alias if it has one. */
export function parseExpression(sql: string): Expression {
  const parsed = { ...parseAll(sql, namedExpression) };
  sourceTexts.set(parsed, sql);
  return parsed;
}

/** The text that `parseExpression` made an expression from. */
export const sourceTextOf = (parsed: Expression): string | undefined => sourceTexts.get(parsed);

/** A type (`array<int>`), or a list of columns (`a int, b string`) as a struct. */
export const parseDataType = (ddl: string): DataType =>
  parseAll(ddl, (parser) => {
    const second = parser.peek(1);
    const continuesType = parser.at('INTERVAL') ? /^(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND)$/ : /^(WITH|WITHOUT|COLLATE)$/;
    const isList = second.key === ':' || (parser.atName(1) && !continuesType.test(second.key));
    return isList ? structType(parser.list(() => fieldDefinition(parser))) : dataType(parser);
  });

/**
 * A list such as `a.b int, c[].d date`. Brackets stand for an array's elements, and at the end give the word `element`.
 * A bare MAP or STRUCT, whose contents are left open, is given as that word.
 */
export const parseTypedPaths = (text: string): { path: string[]; type: DataType | 'map' | 'struct' }[] =>
  parseAll(text, (parser) =>
    parser.list(() => {
      let levels = 0;
      const path = parser.list(() => {
        const name = parser.name();
        for (levels = 0; parser.accept('[', ']');) levels++;
        return name;
      }, '.');
      parser.accept(':');
      const isBare = (word: string): boolean => !parser.peek(1).key.startsWith('<') && parser.accept(word);
      const type = isBare('MAP') ? 'map' : isBare('STRUCT') ? 'struct' : dataType(parser, path.length);
      return { path: [...path, ...Array<string>(levels).fill('element')], type };
    }),
  );
