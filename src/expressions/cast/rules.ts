import {
  childTypes,
  containsType,
  type DataType,
  type DecimalType,
  isAnsiInterval,
  isDatetime,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  sameType,
} from '../../types/data-type.js';
import { asDecimalType } from '../../types/widening.js';

/** On bad input, `ansi` raises an error, `try` gives null, and `legacy` gives null or wraps around as Spark 3 did. */
export type CastMode = 'ansi' | 'try' | 'legacy';

const isExact = (type: DataType): boolean => isIntegral(type) || type.kind === 'decimal';

const holds = (wide: DecimalType, narrow: DecimalType): boolean =>
  wide.scale >= narrow.scale && wide.precision - wide.scale >= narrow.precision - narrow.scale;

function alwaysFits(from: DataType, to: DecimalType): boolean {
  const room = to.precision - to.scale;
  if (from.kind === 'boolean') return room >= 1;
  if (from.kind === 'decimal' && room > from.precision - from.scale) return true;
  return isExact(from) && holds(to, asDecimalType(from));
}

/** Whether Spark's schema allows for a value turning into null. */
export function castIsNullable(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return false;
  if (from.kind === 'variant') return true;
  if (from.kind === 'string') return to.kind !== 'binary';
  if (to.kind === 'string') return false;
  if (from.kind === 'date' || to.kind === 'date') return from.kind !== 'timestamp' && to.kind !== 'timestamp';
  if (to.kind === 'decimal') return !alwaysFits(from, to);
  if (to.kind === 'timestamp') return isFloating(from);
  if (!isIntegral(to)) return false;
  return isFloating(from) || from.kind === 'decimal' || (from.kind === 'timestamp' && to.kind !== 'bigint');
}

const WIDTH_ORDER = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];

function pairwise(from: DataType, to: DataType, test: (from: DataType, to: DataType, index: number) => boolean) {
  const [sources, targets] = [childTypes(from), childTypes(to)];
  return (
    from.kind === to.kind && sources.length === targets.length && sources.every((type, i) => test(type, targets[i], i))
  );
}

/** Whether the cast only widens, so that even `try_cast` adds no null. */
export function isUpcast(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return true;
  if (isNested(from)) return pairwise(from, to, isUpcast);
  if (to.kind === 'string' || (from.kind === 'string' && to.kind === 'binary')) return from.kind !== 'variant';
  if (isDatetime(from) && isDatetime(to)) return to.kind !== 'date';
  if (isAnsiInterval(from)) return from.kind === to.kind;
  if (from.kind === 'decimal' || to.kind === 'decimal') {
    return isExact(from) && isExact(to) && holds(asDecimalType(to), asDecimalType(from));
  }
  if (isNumeric(from) && isNumeric(to)) return WIDTH_ORDER.indexOf(from.kind) < WIDTH_ORDER.indexOf(to.kind);
  return [from.kind, to.kind].sort().join() === 'bigint,timestamp';
}

/** Whether each of `childTypes` may be null. */
function childNullability(type: DataType): boolean[] {
  if (type.kind === 'array') return [type.containsNull];
  if (type.kind === 'map') return [false, type.valueContainsNull];
  return type.kind === 'struct' ? type.fields.map((field) => field.nullable) : [];
}

function canCastNested(from: DataType, to: DataType, mode: CastMode): boolean {
  const [hasNulls, takesNulls] = [childNullability(from), childNullability(to)];
  const childMode = mode === 'try' && from.kind !== 'struct' ? 'legacy' : mode;
  return pairwise(
    from,
    to,
    (source, target, i) =>
      canCast(source, target, childMode) &&
      (takesNulls[i] || !(hasNulls[i] || (mode !== 'ansi' && castIsNullable(source, target)))),
  );
}

const isForeignToVariant = (type: DataType): boolean =>
  isAnsiInterval(type) || type.kind === 'calendarInterval' || type.kind === 'void';

/** Whether a variant can be read as the type. */
export const variantReadsAs = (type: DataType): boolean =>
  !containsType(type, (part) => isForeignToVariant(part) || (part.kind === 'map' && part.key.kind !== 'string'));

function isLegacyOnly(from: DataType, to: DataType): boolean {
  if (from.kind === 'date') return to.kind === 'boolean' || isNumeric(to);
  return (isIntegral(from) && to.kind === 'binary') || [from.kind, to.kind].sort().join() === 'boolean,timestamp';
}

export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === 'void' || to.kind === 'string') return true;
  if (from.kind === 'variant') return variantReadsAs(to);
  if (to.kind === 'variant') {
    return !containsType(from, (part) => isForeignToVariant(part) || part.kind === 'map' || part.kind === 'struct');
  }
  if (isNested(from) || isNested(to)) return canCastNested(from, to, mode);
  if (from.kind === to.kind || (isDatetime(from) && isDatetime(to))) return true;
  if (from.kind === 'string') return to.kind !== 'void';
  if (isNumeric(from) || isNumeric(to)) {
    const [number, other] = isNumeric(from) ? [from, to] : [to, from];
    if (isNumeric(other) || other.kind === 'boolean' || other.kind === 'timestamp') return true;
    if (isAnsiInterval(other)) return isExact(number);
  }
  return mode === 'legacy' && isLegacyOnly(from, to);
}
