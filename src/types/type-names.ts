import { type DataType, type Field, INTERVAL_UNITS, type IntervalType } from './data-type.js';

/** `day to second`, or just `day`. */
export function intervalRange({ kind, start, end }: IntervalType): string {
  const units = INTERVAL_UNITS[kind];
  return start === end ? units[start] : `${units[start]} to ${units[end]}`;
}

/** As `dtypes` shows a type: `array<struct<a:int>>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'yearMonth':
    case 'dayTime':
      return `interval ${intervalRange(type)}`;
    case 'calendarInterval':
      return 'interval';
    case 'array':
      return `array<${typeName(type.element)}>`;
    case 'map':
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case 'struct':
      return `struct<${type.fields.map((field) => `${field.name}:${typeName(field.type)}`).join(',')}>`;
    default:
      return type.kind;
  }
}

export const quoteName = (name: string): string => `\`${name.replaceAll('`', '``')}\``;
export const quoteIfNeeded = (name: string): string => (/^[a-zA-Z_]\w*$/.test(name) ? name : quoteName(name));

/** As SQL text writes a type: `ARRAY<STRUCT<a: INT>>`. */
export function typeSql(type: DataType): string {
  const fieldSql = (field: Field): string =>
    `${quoteIfNeeded(field.name)}: ${typeSql(field.type)}${field.nullable ? '' : ' NOT NULL'}`;
  if (type.kind === 'array') return `ARRAY<${typeSql(type.element)}>`;
  if (type.kind === 'map') return `MAP<${typeSql(type.key)}, ${typeSql(type.value)}>`;
  return type.kind === 'struct' ? `STRUCT<${type.fields.map(fieldSql).join(', ')}>` : typeName(type).toUpperCase();
}
