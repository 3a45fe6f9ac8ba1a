import {
  arrayType,
  childTypes,
  type DataType,
  DAY_TIME,
  decimalType,
  DOUBLE,
  INT,
  isAnsiInterval,
  isAtomic,
  isDatetime,
  isIntegral,
  isNested,
  isNumeric,
  isTimestamp,
  sameType,
  TIMESTAMP,
  YEAR_MONTH,
} from './data-type.js';
import { typeName } from './type-names.js';
import { asDecimalType } from './widening.js';

interface Family {
  readonly has: (type: DataType) => boolean;
  /** What a bare NULL becomes. */
  readonly forNull?: DataType;
  /** What a string is read as. */
  readonly forString?: DataType;
}

const ofKind = (kind: DataType['kind']) => (type: DataType) => type.kind === kind;

const FAMILIES = {
  any: { has: () => true },
  numeric: { has: isNumeric, forNull: DOUBLE, forString: DOUBLE },
  integral: { has: isIntegral, forNull: INT },
  decimal: { has: ofKind('decimal'), forNull: decimalType(38, 18), forString: decimalType(38, 18) },
  anyTimestamp: { has: isTimestamp, forNull: TIMESTAMP, forString: TIMESTAMP },
  yearMonth: { has: ofKind('yearMonth'), forNull: YEAR_MONTH },
  dayTime: { has: ofKind('dayTime'), forNull: DAY_TIME },
  array: { has: ofKind('array'), forNull: arrayType({ kind: 'void' }) },
  map: {
    has: ofKind('map'),
    forNull: { kind: 'map', key: { kind: 'void' }, value: { kind: 'void' }, valueContainsNull: true },
  },
  struct: { has: ofKind('struct') },
} satisfies Record<string, Family>;

/** What a function takes in one place: a type, a family of types, or the first of several that fits. */
export type Parameter = DataType | keyof typeof FAMILIES | readonly Parameter[];

const isChoice = (parameter: Parameter): parameter is readonly Parameter[] => Array.isArray(parameter);

function accepts(parameter: Parameter, type: DataType): boolean {
  if (isChoice(parameter)) return parameter.some((choice) => accepts(choice, type));
  return typeof parameter === 'string' ? FAMILIES[parameter].has(type) : sameType(parameter, type);
}

/** Whether a value may be stored in a column of another type, as INSERT does. */
export function isAssignable(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return true;
  if (isNested(from)) {
    const [sources, targets] = [childTypes(from), childTypes(to)];
    return (
      from.kind === to.kind &&
      sources.length === targets.length &&
      sources.every((type, i) => isAssignable(type, targets[i]))
    );
  }
  if (to.kind === 'string') return from.kind !== 'variant';
  return from.kind === to.kind || (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

function convert(type: DataType, parameter: Parameter, strict: boolean): DataType | undefined {
  if (isChoice(parameter)) {
    return parameter.map((choice) => convert(type, choice, strict)).find((target) => target !== undefined);
  }
  const family: Family | undefined = typeof parameter === 'string' ? FAMILIES[parameter] : undefined;
  if (type.kind === 'void') return typeof parameter === 'string' ? family?.forNull : parameter;
  if (strict) return undefined;
  if (typeof parameter !== 'string') {
    const readsText = type.kind === 'string' && isAtomic(parameter) && parameter.kind !== 'variant';
    return readsText || isAssignable(type, parameter) ? parameter : undefined;
  }
  if (type.kind === 'string') return family?.forString;
  if (parameter === 'decimal' && isNumeric(type)) return asDecimalType(type);
  return parameter === 'anyTimestamp' && type.kind === 'date' ? TIMESTAMP : undefined;
}

/** The type that an argument is cast to in order to serve as a parameter. With `strict`, only NULL is cast. */
export function implicitType(type: DataType, parameter: Parameter, strict = false): DataType | undefined {
  return accepts(parameter, type) ? type : convert(type, parameter, strict);
}

/** Of the implicit casts, those that are not made with ANSI mode off: text is not read as a boolean or an interval. */
export const needsAnsi = (from: DataType, to: DataType): boolean =>
  from.kind === 'string' && (to.kind === 'boolean' || isAnsiInterval(to));

const FAMILY_NAMES: Partial<Record<keyof typeof FAMILIES, string>> = {
  anyTimestamp: 'timestamp',
  yearMonth: 'a year-month interval',
  dayTime: 'a day-time interval',
};

export function describeParameter(parameter: Parameter): string {
  if (isChoice(parameter)) return parameter.map(describeParameter).join(' or ');
  return typeof parameter === 'string' ? (FAMILY_NAMES[parameter] ?? parameter) : typeName(parameter);
}
