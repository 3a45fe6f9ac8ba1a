/** Spark's types as plain data. The classes that users see wrap these. */
export type DataType = SimpleType | DecimalType | IntervalType | ArrayType | MapType | StructType;

export type SimpleKind =
  | 'void'
  | 'boolean'
  | 'tinyint'
  | 'smallint'
  | 'int'
  | 'bigint'
  | 'float'
  | 'double'
  | 'string'
  | 'binary'
  | 'date'
  | 'timestamp'
  | 'timestamp_ntz'
  | 'calendarInterval'
  | 'variant';

interface SimpleType {
  readonly kind: SimpleKind;
}

export interface DecimalType {
  readonly kind: 'decimal';
  readonly precision: number;
  readonly scale: number;
}

/** `start` and `end` index into {@link INTERVAL_UNITS}. */
export interface IntervalType {
  readonly kind: 'yearMonth' | 'dayTime';
  readonly start: number;
  readonly end: number;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: DataType;
  readonly containsNull: boolean;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: DataType;
  readonly value: DataType;
  readonly valueContainsNull: boolean;
}

export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly Field[];
}

export type Metadata = Readonly<Record<string, unknown>>;

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  readonly metadata?: Metadata;
}

export const INTERVAL_UNITS = { yearMonth: ['year', 'month'], dayTime: ['day', 'hour', 'minute', 'second'] } as const;
export const MAX_PRECISION = 38;

/** Whether every value of the type fits 64 bits. */
export const isNarrowDecimal = ({ precision }: DecimalType): boolean => precision <= 18;

export const VOID: DataType = { kind: 'void' };
export const BOOLEAN: DataType = { kind: 'boolean' };
export const TINYINT: DataType = { kind: 'tinyint' };
export const SMALLINT: DataType = { kind: 'smallint' };
export const INT: DataType = { kind: 'int' };
export const BIGINT: DataType = { kind: 'bigint' };
export const FLOAT: DataType = { kind: 'float' };
export const DOUBLE: DataType = { kind: 'double' };
export const STRING: DataType = { kind: 'string' };
export const BINARY: DataType = { kind: 'binary' };
export const DATE: DataType = { kind: 'date' };
export const TIMESTAMP: DataType = { kind: 'timestamp' };
export const TIMESTAMP_NTZ: DataType = { kind: 'timestamp_ntz' };
export const CALENDAR_INTERVAL: DataType = { kind: 'calendarInterval' };
export const VARIANT: DataType = { kind: 'variant' };
export const YEAR_MONTH: IntervalType = { kind: 'yearMonth', start: 0, end: 1 };
export const DAY_TIME: IntervalType = { kind: 'dayTime', start: 0, end: 3 };

export const decimalType = (precision: number, scale: number): DecimalType => ({ kind: 'decimal', precision, scale });
export const arrayType = (element: DataType, containsNull = true): ArrayType => ({
  kind: 'array',
  element,
  containsNull,
});
export const structType = (fields: readonly Field[]): StructType => ({ kind: 'struct', fields });
export const field = (name: string, type: DataType, nullable = true): Field => ({ name, type, nullable });
export const mapType = (key: DataType, value: DataType, valueContainsNull = true): MapType => ({
  kind: 'map',
  key,
  value,
  valueContainsNull,
});

/** A map is stored as a list of these. */
export const entryType = (type: MapType): StructType =>
  structType([field('key', type.key, false), field('value', type.value, type.valueContainsNull)]);

/** The type of the child vector of an array or a map. */
export const itemType = (type: ArrayType | MapType): DataType => (type.kind === 'map' ? entryType(type) : type.element);

export const isIntegral = ({ kind }: DataType): boolean =>
  kind === 'int' || kind === 'bigint' || kind === 'smallint' || kind === 'tinyint';
export const isFloating = ({ kind }: DataType): boolean => kind === 'double' || kind === 'float';
export const isNumeric = (type: DataType): boolean => isIntegral(type) || isFloating(type) || type.kind === 'decimal';
export const isTimestamp = ({ kind }: DataType): boolean => kind === 'timestamp' || kind === 'timestamp_ntz';
export const isDatetime = (type: DataType): boolean => type.kind === 'date' || isTimestamp(type);
export const isAnsiInterval = (type: DataType): type is IntervalType =>
  type.kind === 'yearMonth' || type.kind === 'dayTime';
export const isNested = (type: DataType): type is ArrayType | MapType | StructType =>
  type.kind === 'array' || type.kind === 'map' || type.kind === 'struct';
export const isAtomic = (type: DataType): boolean =>
  !isNested(type) && type.kind !== 'void' && type.kind !== 'calendarInterval';

export function childTypes(type: DataType): DataType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'struct' ? type.fields.map((child) => child.type) : [];
}

/** Whether the type, or any type inside it, passes the test. */
export const containsType = (type: DataType, test: (type: DataType) => boolean): boolean =>
  test(type) || childTypes(type).some((child) => containsType(child, test));

export const isOrderable = (type: DataType): boolean =>
  !containsType(type, ({ kind }) => kind === 'map' || kind === 'variant' || kind === 'calendarInterval');

/** Equality that ignores nullability and, unless `byName` is false, compares field names without case. */
export function sameType(a: DataType, b: DataType, byName = true): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind) return false;
  if (a.kind === 'decimal' && b.kind === 'decimal') return a.precision === b.precision && a.scale === b.scale;
  if (isAnsiInterval(a) && isAnsiInterval(b)) return a.start === b.start && a.end === b.end;
  const [left, right] = [childTypes(a), childTypes(b)];
  if (left.length !== right.length || !left.every((child, i) => sameType(child, right[i], byName))) return false;
  if (!byName || a.kind !== 'struct' || b.kind !== 'struct') return true;
  return a.fields.every(({ name }, i) => name.toLowerCase() === b.fields[i].name.toLowerCase());
}

/** Applies `change` to every type inside a type, and then to the type itself. */
export function transformType(type: DataType, change: (part: DataType) => DataType): DataType {
  const inner = (part: DataType): DataType => transformType(part, change);
  if (type.kind === 'array') return change({ ...type, element: inner(type.element) });
  if (type.kind === 'map') return change({ ...type, key: inner(type.key), value: inner(type.value) });
  if (type.kind !== 'struct') return change(type);
  return change(structType(type.fields.map((child) => ({ ...child, type: inner(child.type) }))));
}

/** The type with null allowed at every level, as file sources report it. */
export function asNullable<T extends DataType>(type: T): T;
export function asNullable(type: DataType): DataType {
  if (type.kind === 'array') return arrayType(asNullable(type.element));
  if (type.kind === 'map') return mapType(asNullable(type.key), asNullable(type.value));
  if (type.kind !== 'struct') return type;
  return structType(type.fields.map((child) => ({ ...child, type: asNullable(child.type), nullable: true })));
}
