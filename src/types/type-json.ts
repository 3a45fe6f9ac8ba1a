import { argumentError, notImplemented, type SparkError } from '../errors/errors.js';
import { MAX_NESTING, tooDeep } from '../errors/limits.js';
import {
  arrayType,
  type DataType,
  decimalType,
  type Field,
  INTERVAL_UNITS,
  mapType,
  MAX_PRECISION,
  type Metadata,
  type SimpleKind,
  STRING,
  structType,
} from './data-type.js';
import { typeName } from './type-names.js';

/** A type in the JSON form that Spark keeps in Parquet files and gives from `schema.jsonValue()`. */
export type TypeJson =
  | string
  | { type: 'array'; elementType: TypeJson; containsNull: boolean }
  | { type: 'map'; keyType: TypeJson; valueType: TypeJson; valueContainsNull: boolean }
  | { type: 'struct'; fields: FieldJson[] };

/** A struct's field in Spark's JSON form. */
export interface FieldJson {
  name: string;
  type: TypeJson;
  nullable: boolean;
  metadata: Record<string, unknown>;
}

const JSON_NAMES: Readonly<Record<SimpleKind, string>> = {
  void: 'void',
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
  calendarInterval: 'interval',
  variant: 'variant',
};

/** What JSON and `printSchema` call a type, leaving out the types inside it: `long`, `decimal(9,2)`, `array`. */
export function jsonName(type: DataType): string {
  if (type.kind === 'array' || type.kind === 'map' || type.kind === 'struct') return type.kind;
  return JSON_NAMES[type.kind as SimpleKind] ?? typeName(type);
}

export const fieldToJson = ({ name, type, nullable, metadata }: Field): FieldJson => ({
  name,
  type: typeToJson(type),
  nullable,
  metadata: { ...metadata },
});

export function typeToJson(type: DataType): TypeJson {
  switch (type.kind) {
    case 'array':
      return { type: 'array', elementType: typeToJson(type.element), containsNull: type.containsNull };
    case 'map': {
      const { key, value, valueContainsNull } = type;
      return { type: 'map', keyType: typeToJson(key), valueType: typeToJson(value), valueContainsNull };
    }
    case 'struct':
      return { type: 'struct', fields: type.fields.map(fieldToJson) };
    default:
      return jsonName(type);
  }
}

const notAType = (detail: string): SparkError =>
  argumentError('INVALID_JSON_DATA_TYPE', `This is not the JSON of a Spark type: ${detail}.`);

function namedType(name: string): DataType {
  const kind = (Object.keys(JSON_NAMES) as SimpleKind[]).find((candidate) => JSON_NAMES[candidate] === name);
  if (kind) return { kind };
  if (name === 'null') return { kind: 'void' };
  if (name === 'timestamp_ltz') return { kind: 'timestamp' };
  if (/^((var)?char\(\s*\d+\s*\)|string collate UTF8_BINARY)$/.test(name)) return STRING;
  if (/^(string collate |time\(|geometry|geography)/.test(name)) throw notImplemented(`the type ${name}`);

  const decimal = /^decimal(?:\(\s*(\d+)\s*,\s*(\d+)\s*\))?$/.exec(name);
  if (decimal) {
    const [precision, scale] = [Number(decimal[1] ?? 10), Number(decimal[2] ?? 0)];
    if (precision <= MAX_PRECISION && scale <= precision) return decimalType(precision, scale);
  }
  const [, first, last = first] = /^interval (\w+)(?: to (\w+))?$/.exec(name) ?? [];
  for (const interval of ['yearMonth', 'dayTime'] as const) {
    const units: readonly string[] = INTERVAL_UNITS[interval];
    const [start, end] = [units.indexOf(first), units.indexOf(last)];
    if (start >= 0 && end >= start) return { kind: interval, start, end };
  }
  throw notAType(`no type is called '${name}'`);
}

export function fieldFromJson(json: unknown, depth = 0): Field {
  const { name, type, nullable, metadata } = (json ?? {}) as Partial<FieldJson>;
  if (typeof name !== 'string') throw notAType('a field has no "name"');
  const field = { name, type: typeFromJson(type, depth), nullable: nullable !== false };
  return metadata && Object.keys(metadata).length > 0 ? { ...field, metadata: metadata as Metadata } : field;
}

/** Takes parsed JSON, not its text. */
export function typeFromJson(json: unknown, depth = 0): DataType {
  if (typeof json === 'string') return namedType(json);
  if (depth >= MAX_NESTING) throw tooDeep('The type', MAX_NESTING);
  const parts = (json ?? {}) as Record<string, unknown>;
  const inner = (key: string): DataType => typeFromJson(parts[key], depth + 1);
  switch (parts.type) {
    case 'array':
      return arrayType(inner('elementType'), parts.containsNull !== false);
    case 'map':
      return mapType(inner('keyType'), inner('valueType'), parts.valueContainsNull !== false);
    case 'struct':
      if (!Array.isArray(parts.fields)) throw notAType('a struct has no list of "fields"');
      return structType(parts.fields.map((field) => fieldFromJson(field, depth + 1)));
    case 'udt':
      return inner('sqlType');
    default:
      throw notAType('a type is a name, or an object whose "type" is array, map or struct');
  }
}
