import { detailOf, notImplemented, SparkError } from '../errors/errors.js';
import { type Expression, literal, type Literal } from '../plan/expression.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  DATE,
  decimalType,
  DOUBLE,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
} from '../types/data-type.js';
import { parseRangeInterval, parseUnitsInterval } from '../values/interval-text.js';
import { intervalRange } from './data-types.js';
import type { Token } from './lexer.js';
import type { Parser } from './parser.js';

const INTEGER_SUFFIXES: Readonly<Record<string, readonly [DataType, number]>> = {
  Y: [TINYINT, 8],
  S: [SMALLINT, 16],
  L: [BIGINT, 64],
};
const TYPED_TEXT: Readonly<Record<string, DataType>> = { DATE, TIMESTAMP, TIMESTAMP_LTZ: TIMESTAMP, TIMESTAMP_NTZ };
const UNIT = /^(YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|(MILLI|MICRO|NANO)?SECOND)S?$/;

const fits = (value: bigint, bits: number): boolean => BigInt.asIntN(bits, value) === value;

function decimalLiteral(parser: Parser, token: Token, text: string): Literal {
  const [mantissa, exponent = '0'] = text.split('E');
  const [whole, fraction = ''] = mantissa.split('.');
  const scale = fraction.length - Number(exponent);
  const digits = (whole + fraction).replace(/^-?0*/, '').length || 1;
  const precision = scale < 0 ? digits - scale : Math.max(digits, scale);
  if (precision > MAX_PRECISION) {
    throw parser.error(
      'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
      `This number needs ${precision} digits, and a decimal holds ${MAX_PRECISION}.`,
      token,
    );
  }
  return literal(
    BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, -scale)),
    decimalType(precision, Math.max(0, scale)),
  );
}

function numberLiteral(parser: Parser, sign: string): Literal {
  const token = parser.next();
  const [, digits, suffix] = /^(.*?)(BD|[YSLDF])?$/.exec(token.text.toUpperCase()) as RegExpExecArray;
  const text = sign + digits;
  const isWhole = /^\d+$/.test(digits);
  const outOfRange = (type: DataType): SparkError =>
    parser.error('INVALID_NUMERIC_LITERAL_RANGE', `${text} does not fit in a ${type.kind}.`, token);
  if (suffix in INTEGER_SUFFIXES) {
    const [type, bits] = INTEGER_SUFFIXES[suffix];
    if (!isWhole) throw parser.error('PARSE_SYNTAX_ERROR', `Only a whole number can end in ${suffix}.`, token);
    if (!fits(BigInt(text), bits)) throw outOfRange(type);
    return literal(bits === 64 ? BigInt(text) : Number(BigInt(text)), type);
  }
  if (suffix === 'F' || suffix === 'D' || (!suffix && digits.includes('E'))) {
    const [value, type] = suffix === 'F' ? [Math.fround(Number(text)), FLOAT] : [Number(text), DOUBLE];
    if (!Number.isFinite(value)) throw outOfRange(type);
    return literal(value, type);
  }
  if (!isWhole || suffix || !fits(BigInt(text), 64)) return decimalLiteral(parser, token, text);
  return fits(BigInt(text), 32) ? literal(Number(BigInt(text)), INT) : literal(BigInt(text), BIGINT);
}

function binaryLiteral(parser: Parser): Literal {
  const token = parser.next();
  const hex = parser.string();
  if (!/^[\da-f]*$/i.test(hex))
    throw parser.error('INVALID_TYPED_LITERAL', `X'…' takes hexadecimal digits only.`, token);
  const pairs = hex.padStart(hex.length + (hex.length % 2), '0').match(/../g) ?? [];
  return literal(
    Uint8Array.from(pairs, (pair) => parseInt(pair, 16)),
    BINARY,
  );
}

/** How many tokens make up the amount of an interval that starts `ahead`: a sign, then a number or a string. */
function amountLength(parser: Parser, ahead: number): number {
  const signs = ['+', '-'].includes(parser.peek(ahead).key) ? 1 : 0;
  return ['number', 'string'].includes(parser.peek(ahead + signs).kind) ? signs + 1 : 0;
}

const atAmountWithUnit = (parser: Parser, ahead = 0): boolean =>
  amountLength(parser, ahead) > 0 && UNIT.test(parser.peek(ahead + amountLength(parser, ahead)).key);

function amount(parser: Parser): string {
  const negative = parser.acceptOne('+', '-') === '-';
  const text = parser.next().text.trim();
  if (!negative) return text;
  return text.startsWith('-') ? text.slice(1) : `-${text.replace(/^\+/, '')}`;
}

/** `INTERVAL '1-2' YEAR TO MONTH`, `INTERVAL 1 day 2 hours` or `INTERVAL '1 day'` */
function intervalLiteral(parser: Parser): Literal {
  const token = parser.next();
  const read = <T>(parse: () => T, condition?: string): T => {
    try {
      return parse();
    } catch (error) {
      throw error instanceof SparkError ? parser.error(condition ?? error.condition, detailOf(error), token) : error;
    }
  };
  const fromUnits = (text: string, condition?: string): Literal => {
    const { value, type } = read(() => parseUnitsInterval(text), condition);
    return literal(value, type);
  };
  if (!atAmountWithUnit(parser)) return fromUnits(parser.string(), 'INVALID_TYPED_LITERAL');
  if (parser.peek(amountLength(parser, 0) + 1).key === 'TO') {
    if (parser.peek(amountLength(parser, 0) - 1).kind !== 'string') throw parser.unexpected('the interval in quotes');
    const text = amount(parser);
    const type = intervalRange(parser);
    if (!type) throw parser.unexpected('YEAR, DAY, HOUR or MINUTE');
    return literal(
      read(() => parseRangeInterval(text, type)),
      type,
    );
  }
  const parts: string[] = [];
  while (atAmountWithUnit(parser)) parts.push(amount(parser), parser.next().text);
  return fromUnits(parts.join(' '));
}

/** A literal, if one comes next. A minus sign belongs to its number, so that the least int is an int. */
export function optionalLiteral(parser: Parser): Expression | undefined {
  const { kind, key } = parser.peek();
  const after = parser.peek(1);
  if (kind === 'number') return numberLiteral(parser, '');
  if (kind === 'string') return literal(parser.string(), STRING);
  if (after.kind === 'number' && parser.accept('-')) return numberLiteral(parser, '-');
  if (key === 'INTERVAL' && (after.kind === 'string' || atAmountWithUnit(parser, 1))) return intervalLiteral(parser);
  if (parser.accept('NULL')) return literal(null, VOID);
  if (parser.acceptOne('TRUE', 'FALSE')) return literal(key === 'TRUE', BOOLEAN);
  if (kind !== 'word' || after.kind !== 'string') return undefined;
  if (key === 'X') return binaryLiteral(parser);
  if (key === 'TIME') throw notImplemented('the TIME type');
  if (!Object.hasOwn(TYPED_TEXT, key))
    throw parser.error(
      'UNSUPPORTED_TYPED_LITERAL',
      `There are no literals of type ${key}. Is a comma or an operator missing?`,
    );
  parser.next();
  return { kind: 'typedText', text: parser.string(), type: TYPED_TEXT[key] };
}
