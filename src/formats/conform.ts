import { runtimeError } from '../errors/errors.js';
import { valueCaster } from '../expressions/cast/value-cast.js';
import { fieldUsage, type Usage } from '../plan/source.js';
import { sameName, type Settings } from '../settings/settings.js';
import {
  BINARY,
  type DataType,
  DAY_TIME,
  decimalType,
  DOUBLE,
  isAnsiInterval,
  isFloating,
  isNumeric,
  isTimestamp,
  itemType,
  MAX_PRECISION,
  sameType,
  YEAR_MONTH,
} from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { asDecimalType } from '../types/widening.js';
import type { Value } from '../values/value.js';
import { nullVector, vectorOf } from '../vector/build.js';
import { flat } from '../vector/gather.js';
import { validityOf } from '../vector/nulls.js';
import { valuesOf } from '../vector/read.js';
import { type ListVector, listVector, type StructVector, structVector, type Vector } from '../vector/vector.js';

// Files that carry their own schemas need not agree with each other, or with the one that a reader was given.

export type Conversion = (vector: Vector) => Vector;

export interface ConformContext {
  readonly path: string;
  readonly settings: Settings;
  /** The condition of the error for a type that cannot be read as another. */
  readonly mismatch: string;
}

const INTEGER_DIGITS: Partial<Record<DataType['kind'], number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

/** Pairs of kinds whose vectors are laid out alike, and are read as each other. */
const SAME_BITS = new Set(['string binary', 'binary string', 'int date', 'int yearMonth', 'bigint dayTime']);

const hasSameBits = (from: DataType, to: DataType): boolean =>
  (from.kind === to.kind && (from.kind === 'yearMonth' || from.kind === 'dayTime')) ||
  sameType(from, to) ||
  (isTimestamp(from) && isTimestamp(to)) ||
  SAME_BITS.has(`${from.kind} ${to.kind}`);

/** Whether every value of one type is exactly a value of the other. */
function widens(from: DataType, to: DataType): boolean {
  const digits = from.kind === 'decimal' ? from.precision - from.scale : (INTEGER_DIGITS[from.kind] ?? Infinity);
  if (to.kind === 'decimal')
    return to.precision - to.scale >= digits && (from.kind !== 'decimal' || to.scale >= from.scale);
  if (from.kind === 'decimal') return false;
  if (to.kind === 'double') return from.kind === 'float' || digits <= 10;
  return digits < (INTEGER_DIGITS[to.kind] ?? 0) || (from.kind === 'date' && to.kind === 'timestamp_ntz');
}

export const readsAs = (from: DataType, to: DataType): boolean => hasSameBits(from, to) || widens(from, to);

/** The narrowest type as which both can be read, if there is one. A double may yet refuse some of their values. */
export function typeForBoth(a: DataType, b: DataType): DataType | undefined {
  if (widens(a, b) || widens(b, a)) return widens(a, b) ? b : a;
  if (isAnsiInterval(a) && a.kind === b.kind) return a.kind === 'dayTime' ? DAY_TIME : YEAR_MONTH;
  if ([a, b].every(({ kind }) => kind === 'string' || kind === 'binary')) return BINARY;
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  if (isFloating(a) || isFloating(b)) return DOUBLE;
  const both = [a, b].map(asDecimalType);
  const scale = Math.max(...both.map((type) => type.scale));
  const precision = scale + Math.max(...both.map((type) => type.precision - type.scale));
  return precision <= MAX_PRECISION ? decimalType(precision, scale) : undefined;
}

export const READ_APART = 'Read the files of each type apart, cast the column, and put them together with unionByName.';

/** Casts value by value. A long or a decimal becomes a double only if it could be had back from that. */
function casting(from: DataType, to: DataType, settings: Settings, refuse: () => Error): Conversion {
  const cast = valueCaster(from, to, 'try', settings);
  let convert = cast;
  if (!widens(from, to)) {
    const castBack =
      from.kind === 'bigint' ? (value: Value) => BigInt(value as number) : valueCaster(to, from, 'try', settings);
    convert = (value) => {
      const result = cast(value);
      if (castBack(result) === value) return result;
      throw refuse();
    };
  }
  return (vector) =>
    vectorOf(
      to,
      valuesOf(vector, from).map((value) => (value === null ? null : convert(value))),
    );
}

/** For each wanted field, its place among a file's, or -1. Fields of one name pair up in order. */
export function matchFields(
  own: readonly { name: string }[],
  wanted: readonly { name: string }[],
  settings: Settings,
): number[] {
  const taken = new Set<number>();
  return wanted.map(({ name }, i) => {
    const find = (test: (other: string) => boolean): number =>
      own.findIndex((other, at) => test(other.name) && !taken.has(at));
    let at = own[i]?.name === name && !taken.has(i) ? i : find((other) => other === name);
    if (at < 0) at = find((other) => sameName(other, name, settings));
    taken.add(at);
    return at;
  });
}

/** Turns a file's vectors into the wanted type: fields by name, missing ones as null, and numbers widened. */
export function conversionOf(
  from: DataType,
  to: DataType,
  usage: Usage,
  context: ConformContext,
  names: readonly string[] = [],
): Conversion {
  if (usage === false || from.kind === 'void') return ({ length }) => nullVector(to, length);
  if (from.kind === 'struct' && to.kind === 'struct') {
    const fields = matchFields(from.fields, to.fields, context.settings).map((at, i) => {
      const { name, type } = to.fields[i];
      if (at < 0) return ({ length }: StructVector) => nullVector(type, length);
      const convert = conversionOf(from.fields[at].type, type, fieldUsage(usage, i), context, [...names, name]);
      return ({ children }: StructVector) => convert(children[at]);
    });
    return (vector) => {
      const struct = flat<StructVector>(vector);
      return structVector(
        struct.length,
        fields.map((pick) => pick(struct)),
        struct.valid,
      );
    };
  }
  if ((from.kind === 'array' && to.kind === 'array') || (from.kind === 'map' && to.kind === 'map')) {
    const convert = conversionOf(itemType(from), itemType(to), usage, context, names);
    return (vector) => {
      const { offsets, child, valid } = flat<ListVector>(vector);
      return listVector(offsets, convert(child), valid);
    };
  }
  if (hasSameBits(from, to)) return (vector) => vector;
  function mismatch(problem: string, advice: string): Error {
    const stored = `\`${names.join('.')}\` is stored as ${typeName(from)}`;
    return runtimeError(context.mismatch, `Cannot read ${context.path}: ${stored}, ${problem}. ${advice}`);
  }
  if (widens(from, to) || (isNumeric(from) && to.kind === 'double')) {
    return casting(from, to, context.settings, () => mismatch('with more digits than a double can hold', READ_APART));
  }
  // Writers make up a type for a column that has only nulls.
  return (vector) => {
    if (vector.length === 0 || validityOf(vector)?.includes(1) === false) return nullVector(to, vector.length);
    const wider = typeForBoth(from, to);
    const advice = wider ? `Give a schema with the wider type, ${typeName(wider)}.` : READ_APART;
    throw mismatch(`which cannot be read as ${typeName(to)}`, advice);
  };
}
