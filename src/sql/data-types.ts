import { notImplemented } from '../errors/errors.js';
import { MAX_NESTING, tooDeep } from '../errors/limits.js';
import {
  arrayType,
  CALENDAR_INTERVAL,
  type DataType,
  decimalType,
  type Field,
  INTERVAL_UNITS,
  type IntervalType,
  mapType,
  MAX_PRECISION,
  type SimpleKind,
  structType,
} from '../types/data-type.js';
import type { Parser } from './parser.js';

const SIMPLE_TYPES: Readonly<Record<string, SimpleKind>> = {
  VOID: 'void',
  BOOLEAN: 'boolean',
  TINYINT: 'tinyint',
  BYTE: 'tinyint',
  SMALLINT: 'smallint',
  SHORT: 'smallint',
  INT: 'int',
  INTEGER: 'int',
  BIGINT: 'bigint',
  LONG: 'bigint',
  FLOAT: 'float',
  REAL: 'float',
  DOUBLE: 'double',
  STRING: 'string',
  BINARY: 'binary',
  DATE: 'date',
  TIMESTAMP: 'timestamp',
  TIMESTAMP_LTZ: 'timestamp',
  TIMESTAMP_NTZ: 'timestamp_ntz',
  VARIANT: 'variant',
};

function unitOf(word: string): { kind: IntervalType['kind']; index: number } | undefined {
  for (const kind of ['yearMonth', 'dayTime'] as const) {
    const index = (INTERVAL_UNITS[kind] as readonly string[]).indexOf(word.toLowerCase());
    if (index >= 0) return { kind, index };
  }
  return undefined;
}

/** `DAY` or `DAY TO SECOND`, if a unit comes next. */
export function intervalRange(parser: Parser): IntervalType | undefined {
  const start = unitOf(parser.peek().key);
  if (!start) return undefined;
  const token = parser.next();
  if (!parser.accept('TO')) return { kind: start.kind, start: start.index, end: start.index };
  const end = unitOf(parser.next().key);
  if (end?.kind === start.kind && end.index > start.index)
    return { kind: start.kind, start: start.index, end: end.index };
  throw parser.error(
    'INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION',
    'An interval runs from YEAR to MONTH, or from a larger to a smaller of DAY, HOUR, MINUTE and SECOND.',
    token,
  );
}

function decimal(parser: Parser): DataType {
  const token = parser.peek();
  const [precision, scale = 0, extra] = parser.at('(') ? parser.tuple(() => parser.integer()) : [10];
  if (precision > MAX_PRECISION) {
    throw parser.error(
      'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
      `A decimal holds at most ${MAX_PRECISION} digits.`,
      token,
    );
  }
  if (scale > precision || extra !== undefined)
    throw parser.error('UNSUPPORTED_DATATYPE', 'A decimal takes a precision, and a scale that is no larger.', token);
  return decimalType(precision, scale);
}

/** `name type [NOT NULL] [COMMENT '…']` */
export function fieldDefinition(parser: Parser, depth = 0): Field {
  const name = parser.name();
  parser.accept(':');
  const type = dataType(parser, depth);
  const nullable = !parser.accept('NOT', 'NULL');
  return parser.accept('COMMENT')
    ? { name, type, nullable, metadata: { comment: parser.string() } }
    : { name, type, nullable };
}

function nestedType(parser: Parser, kind: string, depth: number): DataType {
  if (kind === 'STRUCT' && (parser.accept('<>') || parser.accept('<', '>'))) return structType([]);
  if (!parser.accept('<'))
    throw parser.error(`INCOMPLETE_TYPE_DEFINITION.${kind}`, `${kind} needs its contents between < and >.`);
  let type: DataType;
  if (kind === 'STRUCT') type = structType(parser.list(() => fieldDefinition(parser, depth)));
  else {
    const first = dataType(parser, depth);
    if (kind === 'MAP') parser.expect(',');
    type = kind === 'MAP' ? mapType(first, dataType(parser, depth)) : arrayType(first);
  }
  parser.expect('>');
  return type;
}

export function dataType(parser: Parser, depth = 0): DataType {
  if (depth > MAX_NESTING) throw tooDeep('The type', MAX_NESTING);
  const token = parser.peek();
  if (!parser.atName()) throw parser.unexpected('a type');
  const name = parser.name().toUpperCase();
  if (name === 'STRING' && parser.at('COLLATE')) throw notImplemented('collations');
  if (name === 'TIMESTAMP' && parser.accept('WITHOUT', 'TIME', 'ZONE')) return { kind: 'timestamp_ntz' };
  if (name === 'TIMESTAMP') parser.accept('WITH', 'LOCAL', 'TIME', 'ZONE');
  if (Object.hasOwn(SIMPLE_TYPES, name)) return { kind: SIMPLE_TYPES[name] };
  switch (name) {
    case 'ARRAY':
    case 'MAP':
    case 'STRUCT':
      return nestedType(parser, name, depth + 1);
    case 'DECIMAL':
    case 'DEC':
    case 'NUMERIC':
      return decimal(parser);
    case 'INTERVAL':
      return intervalRange(parser) ?? CALENDAR_INTERVAL;
    case 'CHAR':
    case 'CHARACTER':
    case 'VARCHAR':
      if (!parser.at('('))
        throw parser.error('DATATYPE_MISSING_SIZE', `${name} needs a length, as in ${name}(10).`, token);
      parser.inParentheses(() => parser.integer());
      return { kind: 'string' };
    case 'TIME':
    case 'GEOMETRY':
    case 'GEOGRAPHY':
      throw notImplemented(`the ${name} type`);
    default:
      throw parser.error('UNSUPPORTED_DATATYPE', `There is no type ${token.text}.`, token);
  }
}
