import { UnsupportedOperationException } from '../errors/errors.js';
import { MAX_NESTING, tooDeep } from '../errors/limits.js';
import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  CALENDAR_INTERVAL,
  type DataType,
  DATE,
  DAY_TIME,
  decimalType,
  DOUBLE,
  type Field,
  FLOAT,
  INT,
  mapType,
  MAX_PRECISION,
  type Metadata,
  SMALLINT,
  STRING,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VARIANT,
  VOID,
  YEAR_MONTH,
} from '../types/data-type.js';
import { type ArrowData, type ArrowField, type ArrowType, malformed, METADATA_KEY, TypeId } from './arrow-data.js';

/** By width. An unsigned integer takes the next one up. */
const INTEGERS = [TINYINT, SMALLINT, INT, BIGINT, decimalType(20, 0)];
/** By Arrow's interval unit. */
const INTERVALS = [YEAR_MONTH, DAY_TIME, CALENDAR_INTERVAL];
const DOUBLE_PRECISION = 2;

const PLAIN_TYPES: Readonly<Record<number, DataType>> = {
  [TypeId.null]: VOID,
  [TypeId.bool]: BOOLEAN,
  [TypeId.date]: DATE,
  [TypeId.duration]: DAY_TIME,
  [TypeId.utf8]: STRING,
  [TypeId.largeUtf8]: STRING,
  [TypeId.utf8View]: STRING,
  [TypeId.binary]: BINARY,
  [TypeId.largeBinary]: BINARY,
  [TypeId.binaryView]: BINARY,
  [TypeId.fixedSizeBinary]: BINARY,
};

export function scalarType(type: ArrowType): DataType | undefined {
  const { bitWidth = 0, precision = 0, scale = 0, unit = 0 } = type;
  switch (type.typeId) {
    case TypeId.int:
      return bitWidth > 64 ? undefined : INTEGERS[Math.log2(bitWidth / 8) + (type.isSigned ? 0 : 1)];
    case TypeId.float:
      return precision === DOUBLE_PRECISION ? DOUBLE : FLOAT;
    case TypeId.decimal:
      return scale >= 0 && scale <= precision && precision <= MAX_PRECISION ? decimalType(precision, scale) : undefined;
    case TypeId.timestamp:
      return type.timezone ? TIMESTAMP : TIMESTAMP_NTZ;
    case TypeId.interval:
      return INTERVALS[unit];
    default:
      return PLAIN_TYPES[type.typeId];
  }
}

const isVariant = (children: readonly ArrowField[]): boolean =>
  children.some(({ name }) => name === 'value') &&
  children.some(({ name, metadata }) => name === 'metadata' && metadata?.get('variant') === 'true');

function metadataOf({ name, metadata }: ArrowField): { metadata?: Metadata } {
  const text = metadata?.get(METADATA_KEY);
  try {
    return text && text !== '{}' ? { metadata: JSON.parse(text) as Metadata } : {};
  } catch {
    throw malformed(`the Spark metadata of \`${name}\` is not JSON`);
  }
}

const dictionariesOf = (pieces: readonly ArrowData[]): ArrowData[] => [
  ...new Set(pieces.flatMap(({ dictionary }) => dictionary?.data ?? [])),
];

function typeOf(type: ArrowType, pieces: readonly ArrowData[], path: readonly string[]): DataType {
  if (path.length > MAX_NESTING) throw tooDeep('The Arrow type', MAX_NESTING);
  if (type.typeId === TypeId.dictionary) return typeOf(type.dictionary as ArrowType, dictionariesOf(pieces), path);
  const children = fieldsOf(type.children ?? [], pieces, path);
  switch (type.typeId) {
    case TypeId.list:
    case TypeId.largeList:
    case TypeId.fixedSizeList:
      return arrayType(children[0].type, children[0].nullable);
    case TypeId.map: {
      const entry = children[0].type;
      if (entry.kind !== 'struct' || entry.fields.length !== 2) throw malformed('a map has no keys and values');
      return mapType(entry.fields[0].type, entry.fields[1].type, entry.fields[1].nullable);
    }
    case TypeId.struct:
      return isVariant(type.children ?? []) ? VARIANT : structType(children);
  }
  const scalar = scalarType(type);
  if (scalar) return scalar;
  if (type.typeId === TypeId.int && type.bitWidth !== 128) throw malformed(`an integer has ${type.bitWidth} bits`);
  const message = `\`${path.join('.')}\` has the Arrow type ${String(type)}, which no type here can hold. `;
  // apache-arrow cannot even pass over such integers.
  const inFile = type.typeId === TypeId.int ? '' : ' or, to read a file, give a schema that leaves it out';
  const advice = `Convert or drop it${inFile}.`;
  throw new UnsupportedOperationException('UNSUPPORTED_ARROWTYPE', message + advice);
}

const hasNulls = (piece: ArrowData): boolean => piece.nullCount > 0 || piece.type.typeId === TypeId.null;

/** The fields of a schema or a struct. Arrow's are not nullable by default, whatever they hold, so the data has a say. */
export function fieldsOf(
  fields: readonly ArrowField[],
  parents: readonly ArrowData[],
  path: readonly string[] = [],
): Field[] {
  return fields.map((field, i) => {
    const pieces = parents.flatMap(({ children }) => children[i] ?? []);
    const type = typeOf(field.type, pieces, [...path, field.name]);
    const nullable = field.nullable || pieces.some(hasNulls) || dictionariesOf(pieces).some(hasNulls);
    return { name: field.name ?? '', type, nullable, ...metadataOf(field) };
  });
}
