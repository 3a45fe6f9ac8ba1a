import { notImplemented } from '../errors/errors.js';
import {
  arrayType,
  type DataType,
  decimalType,
  type Field,
  INTERVAL_UNITS,
  itemType,
  mapType,
  type Metadata,
  type SimpleKind,
  STRING,
  structType,
} from '../types/data-type.js';
import { decimalText } from '../values/number-text.js';
import type { CalendarInterval, Value } from '../values/value.js';
import type { Message } from './protocol/messages.js';

/** The field of `DataType`, and of `Literal`, that stands for each kind. */
const FIELD_NAMES: Readonly<Record<DataType['kind'], string>> = {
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
      return { element_type: typeMessage(type.element), contains_null: type.containsNull };
    case 'map':
      return {
        key_type: typeMessage(type.key),
        value_type: typeMessage(type.value),
        value_contains_null: type.valueContainsNull,
      };
    case 'struct':
      return {
        fields: type.fields.map(({ name, type: child, nullable, metadata }) => ({
          name,
          data_type: typeMessage(child),
          nullable,
          metadata: metadata && JSON.stringify(metadata),
        })),
      };
    default:
      return {};
  }
}

export const typeMessage = (type: DataType): Message => ({ [FIELD_NAMES[type.kind]]: detailsOf(type) });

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

function contentOf(value: NonNullable<Value>, type: DataType): unknown {
  const items = value as readonly Value[];
  switch (type.kind) {
    case 'decimal':
      return { value: decimalText(value as bigint, type.scale), precision: type.precision, scale: type.scale };
    case 'calendarInterval': {
      const { months, days, micros } = value as CalendarInterval;
      return { months, days, microseconds: micros };
    }
    case 'array':
      return { elements: items.map((item) => literalMessage(item, itemType(type))) };
    case 'map': {
      const [keys, values] = [type.key, type.value].map((part, i) =>
        items.map((entry) => literalMessage((entry as Value[])[i], part)),
      );
      return { keys, values };
    }
    case 'struct':
      return { elements: items.map((item, i) => literalMessage(item, type.fields[i].type)) };
    case 'variant':
      throw notImplemented('a variant inside a literal on a cluster; use parse_json');
    default:
      return value;
  }
}

export const literalMessage = (value: Value, type: DataType): Message =>
  value === null
    ? { null: typeMessage(type) }
    : { [FIELD_NAMES[type.kind]]: contentOf(value, type), data_type: typeMessage(type) };
