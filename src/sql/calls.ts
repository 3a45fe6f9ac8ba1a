import { call, type Expression, type FunctionCall, literal } from '../plan/expression.js';
import { STRING } from '../types/data-type.js';
import { namedExpression } from './aliases.js';
import { dataType } from './data-types.js';
import { keywords, type Parser } from './parser.js';
import { sortItem, windowSpecification } from './windows.js';

const TIME_UNITS = keywords('YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND');

/** Reads what stands between the parentheses, or gives up with `undefined` if the call is an ordinary one. */
type SpecialForm = (parser: Parser, name: string) => Expression | undefined;

function cast(parser: Parser, name: string): Expression {
  const child = parser.expression();
  parser.expect('AS');
  return { kind: 'cast', child, type: dataType(parser), isTry: name === 'try_cast' };
}

/** Spark names the column after another function when keywords part the arguments. */
const KEYWORD_FORM_NAMES: Readonly<Record<string, string>> = { position: 'locate', substr: 'substring' };

/** A form whose arguments are parted by keywords, or by commas. Each argument is read only once. */
const partedBy =
  (...separators: string[]): SpecialForm =>
  (parser, name) => {
    if (parser.at(')') || parser.peek(1).key === '=>') return undefined;
    const args = [name === 'position' ? parser.value() : parser.expression()];
    const hasKeywords = parser.at(separators[0]);
    while (parser.accept(',') || parser.accept(separators[args.length - 1] ?? ',')) args.push(parser.expression());
    return call(hasKeywords ? (KEYWORD_FORM_NAMES[name] ?? name) : name, ...args);
  };

function trim(parser: Parser, name: string): Expression | undefined {
  if (parser.at(')')) return undefined;
  const side = [',', ')'].includes(parser.peek(1).key) ? undefined : parser.acceptOne('BOTH', 'LEADING', 'TRAILING');
  const args = parser.accept('FROM') ? [] : [parser.expression()];
  if (args.length === 0 || parser.accept('FROM')) args.push(parser.expression());
  while (parser.accept(',')) args.push(parser.expression());
  return call(side === 'LEADING' ? 'ltrim' : side === 'TRAILING' ? 'rtrim' : name, ...args);
}

function extract(parser: Parser, name: string): Expression | undefined {
  if (parser.peek(1).key !== 'FROM') return undefined;
  const unit = literal(parser.next().text, STRING);
  parser.next();
  return call(name, unit, parser.value());
}

/** `timestampadd(DAY, 1, t)`. With two arguments, `date_add` and `datediff` are other functions. */
const withUnit =
  (target: string): SpecialForm =>
  (parser, name) => {
    const token = parser.peek();
    if (parser.peek(1).key !== ',' || (token.kind !== 'word' && token.kind !== 'string')) return undefined;
    const first = parser.expression();
    parser.expect(',');
    const rest = parser.list(parser.expression);
    if (rest.length !== 2) return call(name, first, ...rest);
    if (TIME_UNITS.has(token.key)) return call(target, literal(token.key, STRING), ...rest);
    throw parser.error(
      'INVALID_PARAMETER_VALUE.DATETIME_UNIT',
      `The unit of ${name} is written without quotes, and is one of ${[...TIME_UNITS].join(', ')}.`,
      token,
    );
  };

const SPECIAL_FORMS = new Map<string, SpecialForm>([
  ['cast', cast],
  ['try_cast', cast],
  [
    'struct',
    (parser, name) => ({ kind: 'call', name, args: parser.at(')') ? [] : parser.list(() => namedExpression(parser)) }),
  ],
  ['position', partedBy('IN')],
  ['substring', partedBy('FROM', 'FOR')],
  ['substr', partedBy('FROM', 'FOR')],
  ['overlay', partedBy('PLACING', 'FROM', 'FOR')],
  ['trim', trim],
  ['extract', extract],
  ...['timestampadd', 'dateadd', 'date_add'].map((name) => [name, withUnit('timestampadd')] as const),
  ...['timestampdiff', 'datediff', 'date_diff', 'timediff'].map((name) => [name, withUnit('timestampdiff')] as const),
]);

function argumentName(parser: Parser): string | undefined {
  if (!parser.atName() || parser.peek(1).key !== '=>') return undefined;
  const name = parser.name();
  parser.next();
  return name;
}

function nullTreatment(parser: Parser): boolean | undefined {
  if (parser.accept('IGNORE', 'NULLS')) return true;
  return parser.accept('RESPECT', 'NULLS') ? false : undefined;
}

/** `name(a, key => b)` */
export function plainCall(parser: Parser, name: string): FunctionCall {
  parser.expect('(');
  const distinct = ![',', ')'].includes(parser.peek(1).key) && parser.acceptOne('DISTINCT', 'ALL') === 'DISTINCT';
  const given = parser.at(')') ? [] : parser.list(() => ({ name: argumentName(parser), value: parser.expression() }));
  const ignoreNulls = nullTreatment(parser);
  parser.expect(')');
  const argumentNames = given.some((arg) => arg.name) ? given.map((arg) => arg.name) : undefined;
  return { kind: 'call', name, args: given.map((arg) => arg.value), argumentNames, distinct, ignoreNulls };
}

/** A call, from its opening parenthesis to the end of whatever modifies it. */
export function functionCall(parser: Parser, name: string): Expression {
  const start = parser.position;
  parser.expect('(');
  const special = SPECIAL_FORMS.get(name.toLowerCase())?.(parser, name.toLowerCase());
  if (special) parser.expect(')');
  else parser.position = start;
  let result = special ?? plainCall(parser, name);
  if (result.kind !== 'call') return result;
  if (parser.accept('WITHIN', 'GROUP', '(')) {
    parser.expect('ORDER', 'BY');
    result = { ...result, withinGroup: parser.list(() => sortItem(parser)) };
    parser.expect(')');
  }
  if (parser.accept('FILTER', '(', 'WHERE')) {
    result = { ...result, filter: parser.expression() };
    parser.expect(')');
  }
  result = { ...result, ignoreNulls: nullTreatment(parser) ?? result.ignoreNulls };
  return parser.accept('OVER') ? { kind: 'over', child: result, window: windowSpecification(parser) } : result;
}

/** `IDENTIFIER(:name)` or `IDENTIFIER('a.b')`: the text, if that comes next. */
export function identifierClause(parser: Parser): string | undefined {
  if (!parser.at('IDENTIFIER', '(')) return undefined;
  const token = parser.next();
  const textOf = (value: Expression): string => {
    if (value.kind === 'literal' && typeof value.value === 'string') return value.value;
    if (value.kind === 'literal')
      throw parser.error('NOT_A_CONSTANT_STRING.WRONG_TYPE', 'IDENTIFIER takes a string.', token);
    if (value.kind === 'call' && value.name === 'concat') return value.args.map(textOf).join('');
    throw parser.error(
      'NOT_A_CONSTANT_STRING.NOT_CONSTANT',
      'IDENTIFIER takes a string literal or a parameter.',
      token,
    );
  };
  return textOf(parser.inParentheses(parser.expression));
}
