import { notImplemented } from '../errors/errors.js';
import { pathOf } from '../plan/column-name.js';
import { call, type Expression, literal } from '../plan/expression.js';
import { STRING } from '../types/data-type.js';
import { namedExpression } from './aliases.js';
import { functionCall, identifierClause } from './calls.js';
import { dataType } from './data-types.js';
import { optionalLiteral } from './literals.js';
import type { Parser } from './parser.js';

function caseExpression(parser: Parser): Expression {
  const subject = parser.at('WHEN') ? undefined : parser.expression();
  const args: Expression[] = [];
  do {
    parser.expect('WHEN');
    const test = parser.expression();
    parser.expect('THEN');
    args.push(subject ? call('=', subject, test) : test, parser.expression());
  } while (parser.at('WHEN'));
  if (parser.accept('ELSE')) args.push(parser.expression());
  parser.expect('END');
  return { kind: 'call', name: 'when', args, subject };
}

function star(parser: Parser, path: readonly string[]): Expression {
  if (!parser.at('EXCEPT', '(') || parser.atQuery(2)) return { kind: 'star', path };
  parser.next();
  return { kind: 'star', path, except: parser.tuple(parser.dottedName) };
}

function lambda(parser: Parser): Expression {
  const parameters = parser.at('(') ? parser.tuple(parser.name) : [parser.name()];
  parser.expect('->');
  return { kind: 'lambda', parameters, body: parser.expression() };
}

function parenthesized(parser: Parser): Expression {
  if (parser.afterParentheses().key === '->') return lambda(parser);
  if (parser.atQuery(1)) return parser.subquery('scalar');
  const items = parser.tuple(() => namedExpression(parser));
  return items.length === 1 && items[0].kind !== 'alias'
    ? items[0]
    : { kind: 'call', name: 'struct', args: items, isRow: true };
}

function named(parser: Parser): Expression {
  if (parser.peek(1).key === '->') return lambda(parser);
  const text = identifierClause(parser);
  const path = text === undefined ? [parser.name()] : pathOf(text);
  while (parser.accept('.')) {
    if (parser.accept('*')) return star(parser, path);
    path.push(parser.name());
  }
  return parser.at('(') ? functionCall(parser, path.join('.')) : { kind: 'column', path };
}

function atom(parser: Parser): Expression {
  if (parser.at('CASE') && ![',', ')', '.', 'FROM'].includes(parser.peek(1).key) && parser.accept('CASE'))
    return caseExpression(parser);
  const constant = optionalLiteral(parser);
  if (constant) return constant;
  if (parser.at('(')) return parenthesized(parser);
  if (parser.at('?') || parser.at(':')) return parser.parameter();
  if (parser.accept('*')) return star(parser, []);
  if (parser.at('EXISTS', '(') && parser.atQuery(2) && parser.accept('EXISTS')) {
    return parser.subquery('exists');
  }
  if (!parser.atName() || (parser.at('FROM') && parser.atName(1) && !parser.at('FROM', 'FROM')))
    throw parser.unexpected('an expression');
  return named(parser);
}

/** The `a.b[0]['c']` after a variant's colon. As in Spark, the result is named after the last key. */
function variantPath(parser: Parser, variant: Expression): Expression {
  let name: string | undefined;
  function key(text: string): string {
    name = text;
    return /^\w+$/.test(text) ? `.${text}` : text.includes("'") ? `["${text}"]` : `['${text}']`;
  }
  const dotted = (): string => parser.name().split('.').map(key).join('');
  let path = parser.at('[') ? '$' : `$${dotted()}`;
  for (;;) {
    if (parser.accept('.')) path += dotted();
    else if (parser.accept('[')) {
      path += parser.peek().kind === 'string' ? key(parser.string()) : `[${parser.integer()}]`;
      parser.expect(']');
    } else break;
  }
  const part = call('__variant_path', variant, literal(path, STRING));
  return name === undefined ? part : { kind: 'alias', child: part, names: [name] };
}

const fieldOf = (child: Expression, name: string): Expression =>
  child.kind === 'column'
    ? { ...child, path: [...child.path, name] }
    : { kind: 'extract', child, key: literal(name, STRING) };

/** An operand, with the fields, subscripts and casts that follow it. */
export function primary(parser: Parser): Expression {
  for (let child = atom(parser); ;) {
    if (parser.accept('[')) {
      child = { kind: 'extract', child, key: parser.expression() };
      parser.expect(']');
    } else if (parser.accept('.')) child = fieldOf(child, parser.name());
    else if (parser.accept('::')) child = { kind: 'cast', child, type: dataType(parser), isTry: false };
    else if (parser.accept(':')) child = variantPath(parser, child);
    else if (parser.at('COLLATE') && parser.atName(1)) throw notImplemented('collations');
    else return child;
  }
}
