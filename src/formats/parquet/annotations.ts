import { type ArrowType, TypeId } from '../../arrow/arrow-data.js';
import { scalarType } from '../../arrow/import-type.js';
import { isOn, type Settings } from '../../settings/settings.js';
import { type DataType, STRING, TIMESTAMP } from '../../types/data-type.js';
import { remarkOnExtension } from '../merge.js';
import type { NotedType } from './arrow-note.js';
import { type LogicalType, Physical, type SchemaElement } from './footer.js';
import type { Storage } from './values.js';

/** One way to take stored values. Arrow has a type for nearly every annotation, so its conversions serve here too. */
export interface Reading {
  readonly meaning: ArrowType;
  /** Missing where no type here can hold the values. */
  readonly type?: DataType;
}

interface Readings extends Reading {
  /** Other ways, which a schema can ask for. */
  readonly others?: readonly Reading[];
  /** What the values are, if their type does not say so. It follows the column's name in a warning or an error. */
  readonly remark?: string;
}

/** A column of single values: how they are stored, and what they mean. */
export interface LeafType extends Storage, Readings {
  /** Whether the writer had only nulls, and no type for them. They can be read as any. */
  readonly isUntyped: boolean;
  /** Whether the bounds in its statistics are in the order of its type. */
  readonly isOrdered: boolean;
}

const WIDTHS = [1, 4, 8, 12, 4, 8, 0];
const UNITS = ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'];
export const MILLISECONDS = 1;
export const MICROSECONDS = 2;
export const NANOSECONDS = 3;
const [HALF, SINGLE, DOUBLE] = [0, 1, 2];
const MONTH_DAY_NANO = 2;

const integers = (isSigned: boolean): LogicalType[] => [8, 16, 32, 64].map((bits) => ({ integer: { bits, isSigned } }));
const clocks = (name: 'time' | 'timestamp'): LogicalType[] =>
  [{ millis: {} }, { micros: {} }].map((unit) => ({ [name]: { isUtc: true, unit } }));

/** The annotations of older files, by number. An interval has no other kind. */
const CONVERTED_TYPES: readonly Annotation[] = [
  ...['string', 'map', 'map', 'list', 'enum', 'decimal', 'date'].map((name) => ({ [name]: {} })),
  ...clocks('time'),
  ...clocks('timestamp'),
  ...integers(false),
  ...integers(true),
  ...['json', 'bson', 'interval'].map((name) => ({ [name]: {} })),
];

type Annotation = LogicalType & { readonly interval?: object };

/** One that is unknown here is empty. A writer of such may add an older one, for readers that know only those. */
export function annotationOf({ logical, converted }: SchemaElement): Annotation | undefined {
  if (logical && Object.keys(logical).length > 0) return logical;
  return converted === undefined ? logical : (CONVERTED_TYPES[converted] ?? {});
}

const readingOf = (meaning: ArrowType): Reading => ({ meaning, type: scalarType(meaning) });

function bareReadingOf({ physical, width }: Storage): Reading {
  if (physical === Physical.boolean) return readingOf({ typeId: TypeId.bool });
  if (physical === Physical.float) return readingOf({ typeId: TypeId.float, precision: SINGLE });
  if (physical === Physical.double) return readingOf({ typeId: TypeId.float, precision: DOUBLE });
  if (physical === Physical.int96) return { meaning: { typeId: TypeId.timestamp }, type: TIMESTAMP };
  return readingOf(
    physical < Physical.bytes ? { typeId: TypeId.int, bitWidth: 8 * width, isSigned: true } : { typeId: TypeId.binary },
  );
}

const unitOf = ({ unit }: NonNullable<LogicalType['time']>): number | undefined =>
  unit?.millis ? MILLISECONDS : unit?.micros ? MICROSECONDS : unit?.nanos ? NANOSECONDS : undefined;

const AS_INTERVAL = 'Give a schema in which it is an INTERVAL DAY TO SECOND';

function timestampsIn(unit: number, isUtc: boolean, bare: Reading, settings: Settings): Readings {
  const hasZone = isUtc || !isOn(settings, 'spark.sql.parquet.inferTimestampNTZ.enabled');
  const reading = readingOf({ typeId: TypeId.timestamp, unit, timezone: hasZone ? 'UTC' : null });
  const isLong = unit === NANOSECONDS && isOn(settings, 'spark.sql.legacy.parquet.nanosAsLong');
  return isLong ? { ...bare, others: [reading] } : reading;
}

/** Nothing, for an annotation that is unknown or does not fit its storage. */
function annotated(
  annotation: Annotation,
  element: SchemaElement,
  storage: Storage,
  settings: Settings,
): Readings | undefined {
  const { physical, width } = storage;
  const { integer, decimal, time, timestamp } = annotation;
  const bare = bareReadingOf(storage);
  const isInteger = bare.meaning.typeId === TypeId.int;
  const isBytes = physical >= Physical.bytes;
  const unit = unitOf(time ?? timestamp ?? {});
  if (annotation.unknown) return bare;
  if (decimal && (isInteger || isBytes)) {
    const { precision = element.precision, scale = element.scale ?? 0 } = decimal;
    const reading = readingOf({ typeId: TypeId.decimal, precision, scale, bitWidth: 8 * width });
    if (reading.type) return reading;
    return {
      ...reading,
      remark: `is a decimal(${precision},${scale}), which no type here can hold. Give a schema that leaves it out.`,
    };
  }
  if (integer && isInteger && (integer.bits === 64 || physical === Physical.int32)) {
    const { bits, isSigned = true } = integer;
    const type = scalarType({ typeId: TypeId.int, bitWidth: bits, isSigned });
    return type && { type, meaning: { ...bare.meaning, isSigned } };
  }
  if (annotation.date && physical === Physical.int32) return readingOf({ typeId: TypeId.date });
  if (timestamp && unit && physical === Physical.int64)
    return timestampsIn(unit, Boolean(timestamp.isUtc), bare, settings);
  if (time && unit && isInteger) {
    const remark = `is a time of day, which has no type here. ${AS_INTERVAL}, the time since midnight, or one that leaves it out.`;
    return { meaning: bare.meaning, others: [readingOf({ typeId: TypeId.duration, unit }), bare], remark };
  }
  if (!isBytes) return undefined;
  if (annotation.string ?? annotation.enum ?? annotation.json) return readingOf({ typeId: TypeId.utf8 });
  if (annotation.float16 && width === 2) return readingOf({ typeId: TypeId.float, precision: HALF });
  if (annotation.uuid && width === 16)
    return { meaning: { typeId: TypeId.fixedSizeBinary }, type: STRING, others: [bare] };
  if (annotation.interval && width === 12)
    return { ...readingOf({ typeId: TypeId.interval, unit: MONTH_DAY_NANO }), others: [bare] };
  if (annotation.bson) return { ...bare, remark: 'holds BSON documents, which are read as their bytes.' };
  if (annotation.geometry ?? annotation.geography)
    return { ...bare, remark: 'holds shapes, which are read as their bytes, in WKB.' };
  return undefined;
}

/** Spark pays no heed to Arrow's note, so the values keep their bare type unless a schema asks for the noted one. */
function noted(reading: Readings, { type, extension }: NotedType): Readings {
  const { typeId, unit = 0, bitWidth = 0 } = type;
  if (extension) return { ...reading, remark: remarkOnExtension(extension) };
  if (bitWidth > 64)
    return { ...reading, remark: `holds integers of ${bitWidth} bits, which are read as their bytes.` };
  if (reading.meaning.typeId !== TypeId.int || !UNITS[unit]) return reading;
  const counting = (what: string, meaning: ArrowType, advice: string): Readings => ({
    ...reading,
    others: [readingOf(meaning)],
    remark: `holds ${what}, which are read as counts of ${UNITS[unit]}. ${advice} to have them converted.`,
  });
  const duration = { typeId: TypeId.duration, unit };
  if (typeId === TypeId.duration) return counting('durations', duration, AS_INTERVAL);
  if (typeId === TypeId.time) return counting('times of day', duration, AS_INTERVAL);
  if (typeId === TypeId.timestamp) return counting('timestamps', type, 'Give a schema in which it is a TIMESTAMP');
  if (typeId === TypeId.date && unit === MILLISECONDS)
    return counting('dates', type, 'Give a schema in which it is a DATE');
  return reading;
}

export function leafTypeOf(element: SchemaElement, note: NotedType | undefined, settings: Settings): LeafType {
  const { physical = Physical.bytes } = element;
  const storage = { physical, width: WIDTHS[physical] ?? element.width ?? 0 };
  const annotation = physical === Physical.int96 ? undefined : annotationOf(element);
  let readings: Readings | undefined = annotation && annotated(annotation, element, storage, settings);
  const isOrdered =
    physical !== Physical.int96 && !annotation?.interval && !(annotation && (!readings || readings.remark));
  if (annotation && !readings) {
    const remark =
      'has an annotation that is unknown here or does not fit its values, so they are read as they are stored.';
    readings = { ...bareReadingOf(storage), remark };
  }
  if (!readings && physical === Physical.bytes && isOn(settings, 'spark.sql.parquet.binaryAsString')) {
    readings = readingOf({ typeId: TypeId.utf8 });
  }
  readings ??= bareReadingOf(storage);
  if (note && (!annotation || annotation.integer)) readings = noted(readings, note);
  return { ...storage, ...readings, isOrdered, isUntyped: Boolean(annotation?.unknown) };
}
