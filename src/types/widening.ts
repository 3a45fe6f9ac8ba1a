import {
  arrayType,
  BIGINT,
  type DataType,
  decimalType,
  type DecimalType,
  DOUBLE,
  type Field,
  isAnsiInterval,
  isAtomic,
  isDatetime,
  isIntegral,
  isNested,
  isNumeric,
  mapType,
  MAX_PRECISION,
  sameType,
  STRING,
  structType,
} from './data-type.js';

/** How strings meet other types: Spark 4's way, Spark 3's way, or not at all. */
type StringPromotion = 'ansi' | 'legacy' | 'none';

const NUMERIC_ORDER = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];
const DATETIME_ORDER = ['date', 'timestamp_ntz', 'timestamp'];
const DECIMAL_FOR: Readonly<Record<string, DecimalType>> = {
  tinyint: decimalType(3, 0),
  smallint: decimalType(5, 0),
  int: decimalType(10, 0),
  bigint: decimalType(20, 0),
  float: decimalType(14, 7),
  double: decimalType(30, 15),
};

/** The decimal type that stands for a numeric type. */
export const asDecimalType = (type: DataType): DecimalType => (type.kind === 'decimal' ? type : DECIMAL_FOR[type.kind]);

/** Past 38 digits, the fraction gives way to the whole part. */
export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  const scale = Math.min(Math.max(a.scale, b.scale), MAX_PRECISION - whole);
  return decimalType(whole + scale, scale);
}

const later = (order: string[], a: DataType, b: DataType): DataType =>
  order.indexOf(a.kind) > order.indexOf(b.kind) ? a : b;

function widerNumber(a: DataType, b: DataType, ansi: boolean): DataType {
  if (a.kind === 'decimal' || b.kind === 'decimal') {
    const isExact = (type: DataType): boolean => type.kind === 'decimal' || isIntegral(type);
    return isExact(a) && isExact(b) ? widerDecimal(asDecimalType(a), asDecimalType(b)) : DOUBLE;
  }
  const wider = later(NUMERIC_ORDER, a, b);
  return ansi && wider.kind === 'float' ? DOUBLE : wider;
}

function withString(other: DataType, promotion: StringPromotion): DataType | undefined {
  if (promotion === 'none' || !isAtomic(other) || other.kind === 'variant') return undefined;
  if (promotion === 'legacy') return other.kind === 'boolean' || other.kind === 'binary' ? undefined : STRING;
  if (isAnsiInterval(other)) return undefined;
  if (isIntegral(other)) return BIGINT;
  return isNumeric(other) ? DOUBLE : other;
}

/** Whether widening `from` can turn a value into null. */
const mayLoseValue = (from: DataType, to: DataType): boolean => from.kind === 'string' && to.kind !== 'string';

function widerNested(a: DataType, b: DataType, widen: (a: DataType, b: DataType) => DataType | undefined) {
  if (a.kind === 'array' && b.kind === 'array') {
    const element = widen(a.element, b.element);
    if (!element) return undefined;
    const lossy = mayLoseValue(a.element, element) || mayLoseValue(b.element, element);
    return arrayType(element, a.containsNull || b.containsNull || lossy);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [widen(a.key, b.key), widen(a.value, b.value)];
    if (!key || !value || mayLoseValue(a.key, key) || mayLoseValue(b.key, key)) return undefined;
    const lossy = mayLoseValue(a.value, value) || mayLoseValue(b.value, value);
    return mapType(key, value, a.valueContainsNull || b.valueContainsNull || lossy);
  }
  if (a.kind !== 'struct' || b.kind !== 'struct' || a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [i, left] of a.fields.entries()) {
    const right = b.fields[i];
    const type = left.name.toLowerCase() === right.name.toLowerCase() && widen(left.type, right.type);
    if (!type) return undefined;
    const lossy = mayLoseValue(left.type, type) || mayLoseValue(right.type, type);
    fields.push({ name: left.name, type, nullable: left.nullable || right.nullable || lossy });
  }
  return structType(fields);
}

/** The narrowest type that both can be cast to without being asked, if there is one. */
export function widerType(a: DataType, b: DataType, ansi: boolean, promoteStrings = true): DataType | undefined {
  if (a === b || b.kind === 'void') return a;
  if (a.kind === 'void') return b;
  if (isNested(a)) return widerNested(a, b, (x, y) => widerType(x, y, ansi, promoteStrings));
  if (sameType(a, b)) return a;
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b, ansi);
  if (isDatetime(a) && isDatetime(b)) return later(DATETIME_ORDER, a, b);
  if (isAnsiInterval(a) && isAnsiInterval(b) && a.kind === b.kind) {
    return { kind: a.kind, start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) };
  }
  const promotion = !promoteStrings ? 'none' : ansi ? 'ansi' : 'legacy';
  if (a.kind === 'string') return withString(b, promotion);
  return b.kind === 'string' ? withString(a, promotion) : undefined;
}

/** {@link widerType} over a list. An empty list gives `void`. */
export function commonType(types: readonly DataType[], ansi: boolean, promoteStrings = true): DataType | undefined {
  // Spark 3's rule is not associative: strings go first, so that they absorb the rest.
  const ordered = ansi ? types : types.toSorted((a, b) => Number(b.kind === 'string') - Number(a.kind === 'string'));
  let common: DataType | undefined = { kind: 'void' };
  for (const type of ordered) common &&= widerType(common, type, ansi, promoteStrings);
  return common;
}
