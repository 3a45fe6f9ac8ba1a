import { analysisError, runtimeError } from '../errors/errors.js';
import { valueCaster } from '../functions/cast/value-cast.js';
import { fieldUsage, type Usage } from '../plan/source.js';
import { flagOption, type Options } from '../settings/options.js';
import { sameName, type Settings } from '../settings/settings.js';
import {
  arrayType,
  type DataType,
  decimalType,
  type Field,
  isTimestamp,
  itemType,
  mapType,
  sameType,
  structType,
} from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { nullVector, vectorOf } from '../vector/build.js';
import { flat } from '../vector/gather.js';
import { valuesOf } from '../vector/read.js';
import { type ListVector, listVector, type StructVector, structVector, type Vector } from '../vector/vector.js';
import type { InputFile } from './format.js';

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
  if (widens(from, to)) {
    const cast = valueCaster(from, to, 'try', context.settings);
    return (vector) =>
      vectorOf(
        to,
        valuesOf(vector, from).map((value) => (value === null ? null : cast(value))),
      );
  }
  const problem = `\`${names.join('.')}\` is stored as ${typeName(from)}, which cannot be read as ${typeName(to)}`;
  throw runtimeError(context.mismatch, `Cannot read ${context.path}: ${problem}. Read it as it is, and then cast it.`);
}

function mergeTypes(
  a: DataType,
  b: DataType,
  settings: Settings,
  clash: (detail: string) => Error,
  name = '',
): DataType {
  const merge = (left: DataType, right: DataType, inner = name): DataType =>
    mergeTypes(left, right, settings, clash, inner);
  if (a.kind === 'void' || b.kind === 'void') return a.kind === 'void' ? b : a;
  if (a.kind === 'array' && b.kind === 'array') return arrayType(merge(a.element, b.element));
  if (a.kind === 'map' && b.kind === 'map') return mapType(merge(a.key, b.key), merge(a.value, b.value));
  if (a.kind === 'decimal' && b.kind === 'decimal' && a.scale === b.scale) {
    return decimalType(Math.max(a.precision, b.precision), a.scale);
  }
  if (a.kind === 'struct' && b.kind === 'struct') {
    const places = matchFields(b.fields, a.fields, settings);
    const shared = a.fields.map((own, i) =>
      places[i] < 0
        ? own
        : { ...own, type: merge(own.type, b.fields[places[i]].type, name ? `${name}.${own.name}` : own.name) },
    );
    return structType([...shared, ...b.fields.filter((_, at) => !places.includes(at))]);
  }
  if (sameType(a, b)) return a;
  throw clash(`\`${name}\` is ${typeName(b)}, where the files before it have ${typeName(a)}`);
}

/** The columns of the first file or, with the option `mergeSchema`, of them all. */
export function schemaOfFiles(
  files: readonly InputFile[],
  fieldsOf: (file: InputFile) => readonly Field[],
  options: Options,
  settings: Settings,
  mergesByDefault = false,
): readonly Field[] {
  let merged = structType(fieldsOf(files[0]));
  for (const file of flagOption(options, 'mergeSchema', mergesByDefault) ? files.slice(1) : []) {
    const clash = (detail: string): Error =>
      analysisError('CANNOT_MERGE_SCHEMAS', `In ${file.path}, ${detail}. Give a schema with the wider type.`);
    merged = mergeTypes(merged, structType(fieldsOf(file)), settings, clash) as typeof merged;
  }
  return merged.fields;
}
