import { ParseException } from '../errors/errors.js';
import { sessionZone, type Settings } from '../settings/settings.js';
import { type DataType, isDatetime } from '../types/data-type.js';
import { typeSql } from '../types/type-names.js';
import { parseDate, parseSpecialDatetime, parseTimestamp, parseTimestampNtz } from './datetime-text.js';
import { scientificText } from './decimal.js';
import type { Value } from './value.js';
import { hexPairs, textWriter } from './value-text.js';

const SUFFIXES: Partial<Record<DataType['kind'], string>> = {
  tinyint: 'Y',
  smallint: 'S',
  bigint: 'L',
  double: 'D',
  decimal: 'BD',
};

/** Inside a nested constant, strings keep their quotes and numbers their suffixes. */
function memberLabel(value: Value, type: DataType, settings: Settings): string {
  if (value === null) return type.kind === 'void' ? 'NULL' : `CAST(NULL AS ${typeSql(type)})`;
  if (type.kind === 'string') return `'${(value as string).replace(/[\\']/g, '\\$&')}'`;
  const label = literalLabel(value, type, settings);
  return type.kind === 'float' ? `CAST('${label}' AS FLOAT)` : label + (SUFFIXES[type.kind] ?? '');
}

/** How a constant shows in the name of a column: `1.5`, `abc`, `DATE '2020-01-31'`. */
export function literalLabel(value: Value, type: DataType, settings: Settings): string {
  if (value === null) return 'NULL';
  const text = (): string => textWriter(type, () => sessionZone(settings), 'cast')(value);
  const member = (item: Value, itemType: DataType): string => memberLabel(item, itemType, settings);
  const items = value as readonly Value[][];
  switch (type.kind) {
    case 'decimal':
      return scientificText(value as bigint, type.scale);
    case 'binary':
      return `X'${hexPairs(value as Uint8Array).join('')}'`;
    case 'calendarInterval':
      return `INTERVAL '${text()}'`;
    case 'array':
      return `ARRAY(${items.map((item) => member(item, type.element)).join(', ')})`;
    case 'map':
      return `MAP(${items.map(([key, item]) => `${member(key, type.key)}, ${member(item, type.value)}`).join(', ')})`;
    case 'struct':
      return `NAMED_STRUCT(${type.fields.map((field, i) => `'${field.name}', ${member(items[i], field.type)}`).join(', ')})`;
    default:
      return isDatetime(type) ? `${typeSql(type)} '${text()}'` : text();
  }
}

function parseLiteral(text: string, { kind }: DataType, settings: Settings): Value | undefined {
  if (kind === 'binary') {
    const pairs = /^[\da-f]*$/i.test(text) && ((text.length % 2 ? `0${text}` : text).match(/../g) ?? []);
    return pairs ? Uint8Array.from(pairs, (pair) => parseInt(pair, 16)) : undefined;
  }
  const special = parseSpecialDatetime(text, kind, settings);
  if (special !== undefined) return special;
  if (kind === 'date') return parseDate(text);
  return kind === 'timestamp' ? parseTimestamp(text, sessionZone(settings)) : parseTimestampNtz(text);
}

/** The value of `DATE '…'`, `TIMESTAMP '…'`, `TIMESTAMP_NTZ '…'` or, for binary, `X'…'`. */
export function typedLiteral(text: string, type: DataType, settings: Settings): Value {
  const value = parseLiteral(text, type, settings);
  if (value !== undefined) return value;
  throw new ParseException('INVALID_TYPED_LITERAL', `'${text}' is not a valid ${typeSql(type)} literal.`);
}
