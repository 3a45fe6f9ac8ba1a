import { analysisError, SparkError } from '../errors/errors.js';
import type { Working } from '../plan/working.js';
import { warn } from '../platform/platform.js';
import { flagOption, type Options } from '../settings/options.js';
import type { Settings } from '../settings/settings.js';
import type { InputFile } from '../storage/input-file.js';
import {
  arrayType,
  containsType,
  type DataType,
  decimalType,
  type Field,
  isNested,
  mapType,
  sameType,
  structType,
  type StructType,
  transformType,
} from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { matchFields, READ_APART, readsAs, typeForBoth } from './conform.js';
import { isSkipped } from './skipping.js';

// One schema for files that each carry their own.

/** A type as one file has it. Only those with no type inside them say more. */
export type FileType = DataType & {
  /** Set if the file has only nulls here: under no type, or under one that its writer may have made up. */
  readonly standIn?: 'untyped' | 'typed';
  /** What the values are, if the type does not say so. It follows the column's name in a warning. */
  readonly remark?: string;
};

const MOST_REMARKS = 5;

export const remarkOnExtension = (name: string): string =>
  `has Arrow's extension type ${name}, whose values are read as they are stored.`;

const standInOf = (type: FileType): FileType['standIn'] => (type.kind === 'void' ? 'untyped' : type.standIn);

const inner = (parent: string, name: string): string => (parent ? `${parent}.${name}` : name);

/** Folds the schemas of files into one. It adds fields and joins types only if it `merges`, but always fills in stand-ins. */
class Merger {
  /** The fields whose types clash. Each goes on with one as which they can all be read. */
  private readonly clashing = new Set<string>();
  private firstClash?: string;
  path = '';

  constructor(
    private readonly merges: boolean,
    private readonly settings: Settings,
  ) {}

  private structs(a: StructType, b: StructType, name: string): StructType {
    const places = matchFields(b.fields, a.fields, this.settings);
    const shared = a.fields.map((own, i) =>
      places[i] < 0 ? own : { ...own, type: this.merge(own.type, b.fields[places[i]].type, inner(name, own.name)) },
    );
    return structType(this.merges ? [...shared, ...b.fields.filter((_, at) => !places.includes(at))] : shared);
  }

  merge(a: FileType, b: FileType, name = ''): FileType {
    if (a.kind === 'struct' && b.kind === 'struct') return this.structs(a, b, name);
    if (a.kind === 'array' && b.kind === 'array') return arrayType(this.merge(a.element, b.element, name));
    if (a.kind === 'map' && b.kind === 'map') {
      return mapType(this.merge(a.key, b.key, inner(name, 'key')), this.merge(a.value, b.value, inner(name, 'value')));
    }
    const [own, other] = [standInOf(a), standInOf(b)];
    if (own === 'untyped') return other === 'untyped' && a.kind !== 'void' ? a : b;
    if (this.merges && a.kind === 'decimal' && b.kind === 'decimal' && a.scale === b.scale) {
      return { ...decimalType(Math.max(a.precision, b.precision), a.scale), standIn: own && other && own };
    }
    if (other) return a;
    if (sameType(a, b) && (own ?? this.merges)) return { ...a, standIn: undefined, remark: a.remark ?? b.remark };
    // A type that will do is kept, as it is by Spark, since later files may need it.
    if (own) return !this.merges && readsAs(b, a) ? { ...a, standIn: undefined, remark: b.remark } : b;
    return this.merges ? this.clash(a, b, name) : a;
  }

  private clash(a: DataType, b: DataType, name: string): DataType {
    const problem = `In ${this.path}, \`${name}\` is ${typeName(b)}, where the files before it have ${typeName(a)}.`;
    const remedy = typeForBoth(a, b);
    if (!remedy) throw analysisError('CANNOT_MERGE_SCHEMAS', `${problem} ${READ_APART}`);
    this.firstClash ??= problem;
    this.clashing.add(name);
    return remedy;
  }

  /** A clash is raised only after the last file, so that its advice holds for them all. */
  checkForClashes(merged: StructType): void {
    if (!this.firstClash) return;
    const types = leavesIn(merged).filter(({ name }) => this.clashing.has(name));
    const remedies = types.map(({ name, type }) => `${typeName(type)} for \`${name}\``).join(', ');
    throw analysisError('CANNOT_MERGE_SCHEMAS', `${this.firstClash} Give a schema with the wider type: ${remedies}.`);
  }
}

function leavesIn(type: FileType, name = ''): { name: string; type: FileType }[] {
  if (type.kind === 'array') return leavesIn(type.element, name);
  if (type.kind === 'map')
    return [...leavesIn(type.key, inner(name, 'key')), ...leavesIn(type.value, inner(name, 'value'))];
  return type.kind === 'struct'
    ? type.fields.flatMap((own) => leavesIn(own.type, inner(name, own.name)))
    : [{ name, type }];
}

function warnOfRemarks(merged: StructType, files: readonly InputFile[]): void {
  const remarks = leavesIn(merged).flatMap(({ name, type }) => (type.remark ? [`\`${name}\` ${type.remark}`] : []));
  if (remarks.length === 0) return;
  const place = files.length > 1 ? `${files[0].path} or the files read with it` : files[0].path;
  const rest = remarks.length > MOST_REMARKS ? ` The like goes for ${remarks.length - MOST_REMARKS} more.` : '';
  warn(`In ${place}, ${remarks.slice(0, MOST_REMARKS).join(' ')}${rest}`, 'UNCONVERTED_VALUES');
}

const plainTypeOf = (type: FileType): DataType =>
  isNested(type)
    ? type
    : (Object.fromEntries(Object.entries(type).filter(([key]) => key !== 'standIn' && key !== 'remark')) as DataType);

/**
 * The columns of the first file or, with the option `mergeSchema`, of them all. Where the first has only nulls, the
 * others are asked in turn, until one has values.
 */
export function* schemaOfFiles(
  files: readonly InputFile[],
  fieldsOf: (file: InputFile) => readonly Field[],
  options: Options,
  settings: Settings,
  mergesByDefault = false,
): Working<readonly Field[]> {
  const merges = flagOption(options, 'mergeSchema', mergesByDefault);
  const merger = new Merger(merges, settings);
  let merged: StructType | undefined;
  let skipped: unknown;
  for (const file of files) {
    if (merged && !merges && !containsType(merged, (type) => standInOf(type) !== undefined)) break;
    yield;
    merger.path = file.path;
    try {
      const own = structType(fieldsOf(file));
      merged = merged ? (merger.merge(merged, own) as StructType) : own;
    } catch (error) {
      // The query may never read a file that is only asked about nulls, and meets its fault if it does.
      const isOnlyAsked = merged && !merges && error instanceof SparkError;
      if (!isOnlyAsked && !isSkipped(error, options, settings)) throw error;
      skipped ??= error;
    }
  }
  if (!merged) throw skipped;
  merger.checkForClashes(merged);
  warnOfRemarks(merged, files);
  return (transformType(merged, plainTypeOf) as StructType).fields;
}
