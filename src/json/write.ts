import { childTypes, type DataType, type MapType, type StructType } from '../types/data-type.js';
import { compareStrings } from '../values/compare.js';
import { patternWriter } from '../values/datetime-pattern-write.js';
import { scientificText } from '../values/decimal.js';
import { doubleText, floatText } from '../values/number-text.js';
import type { Value } from '../values/value.js';
import { textWriter } from '../values/value-text.js';
import { base64Text, quoteJson, variantText } from '../values/variant-text.js';
import { type JsonOptions, patternFor } from './options.js';

/** `indent` begins a line at the value's own depth, when the output is pretty. */
type Writer = (value: never, indent: string) => string;

const DEFAULT_PATTERNS = {
  date: 'yyyy-MM-dd',
  timestamp: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  timestamp_ntz: "yyyy-MM-dd'T'HH:mm:ss.SSS",
};

/** Spark names a key that is not a string by the form that it has inside the engine: a date is its days. */
function keyText(value: Value, type: DataType): string {
  if (value === null) return 'null';
  if (type.kind === 'decimal') return scientificText(value as bigint, type.scale);
  if (type.kind === 'double') return doubleText(value as number);
  if (type.kind === 'float') return floatText(value as number);
  if (type.kind === 'binary' || type.kind === 'calendarInterval') return textWriter(type, () => 'UTC', 'cast')(value);
  if (!Array.isArray(value)) return String(value);
  const types = childTypes(type);
  return `[${value.map((part, i) => keyText(part, types[type.kind === 'struct' ? i : 0]))}]`;
}

/** Puts `"key":value` members in braces. */
function objectText(members: readonly string[], indent: string): string {
  if (!indent) return `{${members.join(',')}}`;
  return members.length ? `{${indent}  ${members.join(`,${indent}  `)}${indent}}` : '{ }';
}

function structWriter({ fields }: StructType, options: JsonOptions): Writer {
  const members = fields.map(({ name, type }, index) => ({
    name,
    index,
    prefix: quoteJson(name) + (options.pretty ? ' : ' : ':'),
    write: writerOf(type, options),
  }));
  if (options.sortKeys) members.sort((a, b) => compareStrings(a.name, b.name));
  return (values: readonly Value[], indent) => {
    const texts: string[] = [];
    for (const { index, prefix, write } of members) {
      if (values[index] !== null) texts.push(prefix + write(values[index] as never, indent && `${indent}  `));
      else if (!options.ignoreNullFields) texts.push(`${prefix}null`);
    }
    return objectText(texts, indent);
  };
}

function mapWriter(type: MapType, options: JsonOptions): Writer {
  const write = orNull(writerOf(type.value, options));
  const colon = options.pretty ? ' : ' : ':';
  return (entries: readonly [Value, never][], indent) => {
    const named = entries.map(([key, value]) => ({ name: keyText(key, type.key), value }));
    if (options.sortKeys) named.sort((a, b) => compareStrings(a.name, b.name));
    const texts = named.map(({ name, value }) => quoteJson(name) + colon + write(value, indent && `${indent}  `));
    return objectText(texts, indent);
  };
}

const orNull =
  (write: Writer): Writer =>
  (value, indent) =>
    value === null ? 'null' : write(value, indent);

function writerOf(type: DataType, options: JsonOptions): Writer {
  switch (type.kind) {
    case 'struct':
      return structWriter(type, options);
    case 'map':
      return mapWriter(type, options);
    case 'array': {
      const write = orNull(writerOf(type.element, options));
      return (elements: readonly never[], indent) => {
        const texts = elements.map((element) => write(element, indent));
        return indent ? `[ ${texts.join(', ')}${texts.length ? ' ' : ''}]` : `[${texts.join(',')}]`;
      };
    }
    case 'string':
      return quoteJson;
    case 'binary':
      return (bytes: Uint8Array) => `"${base64Text(bytes)}"`;
    case 'variant':
      return (bytes: Uint8Array) => variantText(bytes, options.zone);
    case 'float':
    case 'double': {
      const write = type.kind === 'float' ? floatText : doubleText;
      return (value: number) => (Number.isFinite(value) ? write(value) : `"${value}"`);
    }
    case 'decimal':
      return (digits: bigint) => scientificText(digits, type.scale);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz': {
      const write = patternWriter(patternFor(type, options) ?? DEFAULT_PATTERNS[type.kind], type, options.zone());
      return (value: number | bigint) => quoteJson(write(value));
    }
    case 'yearMonth':
    case 'dayTime':
    case 'calendarInterval': {
      const write = textWriter(type, options.zone, 'cast');
      return (value: Value) => `"${write(value)}"`;
    }
    default:
      return String;
  }
}

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;

/** Writes values of a type as Spark's `to_json` and its JSON files do. */
export function jsonWriter(type: DataType, options: JsonOptions): (value: Value) => string {
  const write = orNull(writerOf(type, options));
  const indent = options.pretty ? '\n' : '';
  if (!options.asciiOnly) return (value) => write(value as never, indent);
  return (value) => write(value as never, indent).replace(/[\u0080-\uffff]/g, escapeUnit);
}
