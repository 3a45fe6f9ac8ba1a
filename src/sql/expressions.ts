import { call, type Expression, literal } from '../plan/expression.js';
import { BOOLEAN, STRING } from '../types/data-type.js';
import type { Parser } from './parser.js';
import { primary } from './primaries.js';

/** From the loosest to the tightest. */
const LEVELS = ['= == <=> <> != < <= > >= !> !<', '|', '^', '&', '<< >> >>>', '+ - ||', '* / % DIV'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, i) => level.split(' ').map((operator) => [operator, i] as const)));
const FUNCTION_NAMES: Readonly<Record<string, string>> = {
  '==': '=',
  '!>': '<=',
  '!<': '>=',
  '||': 'concat',
  DIV: 'div',
};

const not = (operand: Expression): Expression => call('not', operand);

function unary(parser: Parser): Expression {
  const prefix = parser.at('-') && parser.peek(1).kind === 'number' ? undefined : parser.acceptOne('-', '+', '~');
  return prefix
    ? call(
        prefix,
        parser.nested(() => unary(parser)),
      )
    : primary(parser);
}

/** Joins the `>` tokens that touch. */
function nextOperator(parser: Parser): string {
  let { key } = parser.peek();
  for (
    let i = 1;
    i < 3 && /^>+$/.test(key) && parser.peek(i).key === '>' && parser.peek(i).start === parser.peek(i - 1).end;
    i++
  )
    key += '>';
  return key;
}

export function valueExpression(parser: Parser, loosest = 0): Expression {
  for (let left = unary(parser); ;) {
    const operator = nextOperator(parser);
    const precedence = PRECEDENCE.get(operator) ?? -1;
    if (precedence < loosest) return left;
    parser.position += operator.startsWith('>>') ? operator.length : 1;
    const right = valueExpression(parser, precedence + 1);
    left =
      operator === '<>' || operator === '!='
        ? not(call('=', left, right))
        : call(FUNCTION_NAMES[operator] ?? operator, left, right);
  }
}

function isPredicate(parser: Parser, value: Expression): Expression {
  const negated = Boolean(parser.acceptOne('NOT', '!'));
  const test = parser.expectOne('NULL', 'UNKNOWN', 'TRUE', 'FALSE', 'DISTINCT');
  if (test === 'NULL' || test === 'UNKNOWN') return call(negated ? 'isnotnull' : 'isnull', value);
  if (test === 'DISTINCT') parser.expect('FROM');
  const same = call('<=>', value, test === 'DISTINCT' ? parser.value() : literal(test === 'TRUE', BOOLEAN));
  return negated === (test === 'DISTINCT') ? same : not(same);
}

function inPredicate(parser: Parser, value: Expression): Expression {
  if (parser.at('(', ')')) throw parser.error('INVALID_SQL_SYNTAX.EMPTY_IN_PREDICATE', 'IN needs at least one value.');
  if (!parser.atQuery(1)) return { kind: 'call', name: 'in', args: [value, ...parser.tuple(parser.expression)] };
  const values = value.kind === 'call' && value.name === 'struct' ? value.args : [value];
  return parser.subquery('in', values);
}

type Negate = (test: Expression) => Expression;

function likePredicate(parser: Parser, name: string, value: Expression, negate: Negate): Expression {
  const quantifier = parser.peek(1).key === '(' ? parser.acceptOne('ANY', 'SOME', 'ALL') : undefined;
  if (quantifier) {
    const tests = parser.tuple(parser.expression).map((pattern) => negate(call(name, value, pattern)));
    const whole = tests.reduce((left, right) => call(quantifier === 'ALL' ? 'and' : 'or', left, right));
    return whole.kind === 'call' ? { ...whole, subject: value } : whole;
  }
  const pattern = parser.value();
  if (!parser.accept('ESCAPE')) return negate(call(name, value, pattern));
  const token = parser.peek();
  const escape = parser.string();
  if (escape.length !== 1) throw parser.error('INVALID_ESC', 'ESCAPE takes exactly one character.', token);
  return negate(call(name, value, pattern, literal(escape, STRING)));
}

function predicate(parser: Parser): Expression {
  const value = valueExpression(parser);
  if (parser.accept('IS')) return isPredicate(parser, value);
  const start = parser.position;
  const negate: Negate = parser.acceptOne('NOT', '!') ? not : (test) => test;
  const keyword = parser.acceptOne('BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP');
  switch (keyword) {
    case undefined:
      parser.position = start;
      return value;
    case 'BETWEEN': {
      const lower = parser.value();
      parser.expect('AND');
      return negate(call('between', value, lower, parser.value()));
    }
    case 'IN':
      return negate(inPredicate(parser, value));
    case 'RLIKE':
    case 'REGEXP':
      return negate(call('rlike', value, parser.value()));
    default:
      return likePredicate(parser, keyword.toLowerCase(), value, negate);
  }
}

const negation = (parser: Parser): Expression =>
  parser.acceptOne('NOT', '!') ? not(parser.nested(() => negation(parser))) : predicate(parser);

/** A chain becomes a balanced tree, as in Spark, so that thousands of terms are not deep. */
function balanced(name: string, terms: readonly Expression[]): Expression {
  if (terms.length === 1) return terms[0];
  const middle = (terms.length + 1) >> 1;
  return call(name, balanced(name, terms.slice(0, middle)), balanced(name, terms.slice(middle)));
}

export const expression = (parser: Parser): Expression =>
  balanced(
    'or',
    parser.list(
      () =>
        balanced(
          'and',
          parser.list(() => negation(parser), 'AND'),
        ),
      'OR',
    ),
  );
