import { childTypes, type DataType, type MapType, type StructType } from '../../types/data-type.js';
import type { ByteSink } from '../../values/byte-sink.js';
import { Byte } from '../../values/byte.js';
import { compareStrings } from '../../values/compare.js';
import { patternWriter } from '../../values/datetime-pattern-write.js';
import { scientificText } from '../../values/decimal.js';
import { doubleText, floatText } from '../../values/number-text.js';
import { decodeUtf8, encodeUtf8, sequenceLength } from '../../values/utf8.js';
import type { Value } from '../../values/value.js';
import { textWriter } from '../../values/value-text.js';
import { base64Text, quoteJson, variantText } from '../../values/variant-text.js';
import { flat } from '../../vector/gather.js';
import { elementsOf, fieldOf, zeroBased } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { readableValuesOf } from '../../vector/read.js';
import { type BytesVector, type FixedVector, type ListVector, type Vector, wordsOf } from '../../vector/vector.js';
import { type JsonOptions, patternFor } from './options.js';

/** Appends one row of a vector. */
type RowWriter = (row: number) => void;

interface Output {
  readonly sink: ByteSink;
  readonly options: JsonOptions;
  /** Begins a line at the value's own depth, if the output is pretty. */
  readonly indent: string;
}

const DEFAULT_PATTERNS = {
  date: 'yyyy-MM-dd',
  timestamp: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  timestamp_ntz: "yyyy-MM-dd'T'HH:mm:ss.SSS",
};

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;

const escaped = (json: string, { asciiOnly }: JsonOptions): string =>
  asciiOnly ? json.replace(/[\u0080-\uffff]/g, escapeUnit) : json;

export const jsonString = (text: string, options: JsonOptions): string => escaped(quoteJson(text), options);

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

/** The pieces of an object, and the output for its values. */
function objectLayout(output: Output) {
  const { sink, indent, options } = output;
  const inner = { ...output, indent: indent && `${indent}  ` };
  return {
    inner,
    prefixOf: (name: string): string => inner.indent + jsonString(name, options) + (indent ? ' : ' : ':'),
    close(members: number): void {
      if (members === 0) sink.push(Byte.openObject);
      if (indent) sink.appendText(members ? indent : ' ');
      sink.push(Byte.closeObject);
    },
  };
}

function structWriter(vector: Vector, { fields }: StructType, output: Output): RowWriter {
  const { sink, options } = output;
  const { inner, prefixOf, close } = objectLayout(output);
  const members = fields.map(({ name, type }, i) => {
    const child = fieldOf(vector, i);
    const shown = options.ignoreNullFields ? validityOf(child) : null;
    return { name, shown, prefix: encodeUtf8(prefixOf(name)), write: writerOf(child, type, inner) };
  });
  if (options.sortKeys) members.sort((a, b) => compareStrings(a.name, b.name));
  return (row) => {
    let count = 0;
    for (const { shown, prefix, write } of members) {
      if (shown && !shown[row]) continue;
      sink.push(count++ ? Byte.comma : Byte.openObject);
      sink.append(prefix);
      write(row);
    }
    close(count);
  };
}

function mapWriter(list: ListVector, type: MapType, output: Output): RowWriter {
  const { sink, options } = output;
  const { inner, prefixOf, close } = objectLayout(output);
  const [offsets, entries] = [zeroBased(list.offsets), elementsOf(list)];
  const names = readableValuesOf(fieldOf(entries, 0), type.key).map((key) => keyText(key, type.key));
  const write = writerOf(fieldOf(entries, 1), type.value, inner);
  const order = Int32Array.from(names.keys());
  return (row) => {
    const [start, end] = [offsets[row], offsets[row + 1]];
    if (options.sortKeys) order.subarray(start, end).sort((a, b) => compareStrings(names[a], names[b]));
    for (let i = start; i < end; i++) {
      sink.push(i > start ? Byte.comma : Byte.openObject);
      sink.appendText(prefixOf(names[order[i]]));
      write(order[i]);
    }
    close(end - start);
  };
}

function arrayWriter(list: ListVector, element: DataType, output: Output): RowWriter {
  const { sink, indent } = output;
  const offsets = zeroBased(list.offsets);
  const write = writerOf(elementsOf(list), element, output);
  return (row) => {
    sink.push(Byte.openArray);
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      if (i > offsets[row]) sink.push(Byte.comma);
      if (indent) sink.push(Byte.space);
      write(i);
    }
    if (indent) sink.push(Byte.space);
    sink.push(Byte.closeArray);
  };
}

/** A string that needs no escape is copied as it is. */
function stringWriter({ offsets, data }: BytesVector, { sink, options }: Output): RowWriter {
  return (row) => {
    const [start, end] = [offsets[row], offsets[row + 1]];
    let at = start;
    for (let length = 1; length && at < end; at += length) {
      const byte = data[at];
      if (byte > 0x7f) length = options.asciiOnly ? 0 : sequenceLength(data, at);
      else length = byte < Byte.space || byte === Byte.quote || byte === Byte.backslash ? 0 : 1;
    }
    if (at !== end) return sink.appendText(jsonString(decodeUtf8(data.subarray(start, end)), options));
    sink.push(Byte.quote);
    sink.append(data, start, end);
    sink.push(Byte.quote);
  };
}

function longWriter({ values }: FixedVector, { sink }: Output): RowWriter {
  const words = wordsOf(values);
  return (row) => sink.appendText(String(words[2 * row + 1] === words[2 * row] >> 31 ? words[2 * row] : values[row]));
}

function scalarText(type: DataType, options: JsonOptions): (value: never) => string {
  switch (type.kind) {
    case 'binary':
      return (bytes: Uint8Array) => `"${base64Text(bytes)}"`;
    case 'variant':
      return (bytes: Uint8Array) => escaped(variantText(bytes, options.zone), options);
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
      return (value: number | bigint) => jsonString(write(value), options);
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

function valueWriter(vector: Vector, type: DataType, output: Output): RowWriter {
  if (type.kind === 'struct') return structWriter(vector, type, output);
  if (type.kind === 'map') return mapWriter(flat(vector), type, output);
  if (type.kind === 'array') return arrayWriter(flat(vector), type.element, output);
  if (type.kind === 'string') return stringWriter(flat(vector), output);
  if (type.kind === 'bigint') return longWriter(flat(vector), output);
  const [values, write] = [readableValuesOf<never>(vector, type), scalarText(type, output.options)];
  return (row) => output.sink.appendText(write(values[row]));
}

function writerOf(vector: Vector, type: DataType, output: Output): RowWriter {
  const [valid, write] = [validityOf(vector), valueWriter(vector, type, output)];
  return valid ? (row) => (valid[row] ? write(row) : output.sink.appendText('null')) : write;
}

/** Gives a function that appends a row of the vector to the sink, as Spark's `to_json` and its JSON files write it. */
export const jsonWriter = (vector: Vector, type: DataType, options: JsonOptions, sink: ByteSink): RowWriter =>
  writerOf(vector, type, { sink, options, indent: options.pretty ? '\n' : '' });
