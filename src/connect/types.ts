import { notImplemented } from '../errors/errors.js';
import {
  arrayType,
  containsType,
  type DataType,
  decimalType,
  type Field,
  INTERVAL_UNITS,
  mapType,
  type Metadata,
  type SimpleKind,
  STRING,
  structType,
} from '../types/data-type.js';
import { typeToJson } from '../types/type-json.js';
import type { Message } from './protocol/messages.js';
import type { ServerVersion } from './server-version.js';

/** The field of `DataType`, and of `Literal`, that stands for each kind. */
export const FIELD_NAMES: Readonly<Record<DataType['kind'], string>> = {
  void: 'null',
  boolean: 'boolean',
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  float: 'float',
  double: 'double',
  string: 'string',
  binary: 'binary',
  date: 'date',
  timestamp: 'timestamp',
  timestamp_ntz: 'timestamp_ntz',
  calendarInterval: 'calendar_interval',
  variant: 'variant',
  decimal: 'decimal',
  yearMonth: 'year_month_interval',
  dayTime: 'day_time_interval',
  array: 'array',
  map: 'map',
  struct: 'struct',
};

function detailsOf(type: DataType): Message {
  switch (type.kind) {
    case 'decimal':
      return { precision: type.precision, scale: type.scale };
    case 'yearMonth':
    case 'dayTime':
      return { start_field: type.start, end_field: type.end };
    case 'array':
      return { element_type: messageOf(type.element), contains_null: type.containsNull };
    case 'map':
      return {
        key_type: messageOf(type.key),
        value_type: messageOf(type.value),
        value_contains_null: type.valueContainsNull,
      };
    case 'struct':
      return {
        fields: type.fields.map(({ name, type: child, nullable, metadata }) => ({
          name,
          data_type: messageOf(child),
          nullable,
          metadata: metadata && JSON.stringify(metadata),
        })),
      };
    default:
      return {};
  }
}

const messageOf = (type: DataType): Message => ({ [FIELD_NAMES[type.kind]]: detailsOf(type) });

function checkKnown(type: DataType, version: ServerVersion): DataType {
  if (containsType(type, ({ kind }) => kind === 'variant')) version.require('4.0', 'A variant');
  return type;
}

export const typeMessage = (type: DataType, version: ServerVersion): Message => messageOf(checkKnown(type, version));

export const typeJson = (type: DataType, version: ServerVersion): string =>
  JSON.stringify(typeToJson(checkKnown(type, version)));

function fieldOf({ name = '', data_type: type, nullable, metadata }: Message): Field {
  const field = { name: name as string, type: typeOf(type as Message), nullable: Boolean(nullable) };
  return metadata && metadata !== '{}' ? { ...field, metadata: JSON.parse(metadata as string) as Metadata } : field;
}

export function typeOf(message: Message): DataType {
  if (message.char || message.var_char) return STRING;
  const kind = (Object.keys(FIELD_NAMES) as DataType['kind'][]).find((candidate) => message[FIELD_NAMES[candidate]]);
  if (!kind)
    throw notImplemented(
      'a type that the cluster gave, such as TIME, a geometry or a user-defined one; cast it to string',
    );
  const details = message[FIELD_NAMES[kind]] as Message;
  const number = (name: string, fallback: number): number => (details[name] as number | undefined) ?? fallback;
  switch (kind) {
    case 'decimal':
      return decimalType(number('precision', 10), number('scale', 0));
    case 'yearMonth':
    case 'dayTime':
      return { kind, start: number('start_field', 0), end: number('end_field', INTERVAL_UNITS[kind].length - 1) };
    case 'array':
      return arrayType(typeOf(details.element_type as Message), Boolean(details.contains_null));
    case 'map':
      return mapType(
        typeOf(details.key_type as Message),
        typeOf(details.value_type as Message),
        Boolean(details.value_contains_null),
      );
    case 'struct':
      return structType(((details.fields ?? []) as Message[]).map(fieldOf));
    default:
      return { kind: kind satisfies SimpleKind };
  }
}
