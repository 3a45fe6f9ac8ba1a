import { spellOutControls } from '../errors/controls.js';
import { argumentError, type SparkError } from '../errors/errors.js';
import { MAX_NESTING, tooDeep } from '../errors/limits.js';
import { suggest } from '../errors/suggest.js';
import { parseDataType } from '../sql/parse.js';
import * as plain from '../types/data-type.js';
import { fieldFromJson, type FieldJson, fieldToJson, typeFromJson } from '../types/type-json.js';
import { quoteIfNeeded, typeName, typeSql } from '../types/type-names.js';
import { schemaTree } from '../types/type-tree.js';
import { describe } from './describe.js';
import { INSPECT } from './inspect.js';
import {
  DayTimeIntervalType,
  DecimalType,
  SIMPLE_CLASSES,
  type SimpleTypeClass,
  YearMonthIntervalType,
} from './scalar-types.js';
import type { ArrayTypeMaker, MapTypeMaker, StructFieldMaker, StructTypeMaker } from './static-types.js';
import { callable, DataType, sortedJson } from './type-base.js';

/** Any way to name a type: `LongType()`, `LongType`, or DDL text such as `'array<bigint>'` or `'a int, b string'`. */
export type TypeLike = DataType | (() => DataType) | string;

/** Lists whose elements share a type. */
export interface ArrayType<_Element = unknown> extends DataType {
  /** The type of the elements. */
  readonly elementType: DataType;
  /** Whether an element may be null. */
  readonly containsNull: boolean;
}

/** Maps whose keys share a type, as do their values. */
export interface MapType<_Key = unknown, _Item = unknown> extends DataType {
  /** The type of the keys, which are never null. */
  readonly keyType: DataType;
  /** The type of the values. */
  readonly valueType: DataType;
  /** Whether a value may be null. */
  readonly valueContainsNull: boolean;
}

/** A column of a schema, or a field of a struct. */
export interface StructField<_Name extends string = string, _Type = unknown> {
  /** The field's name. */
  readonly name: string;
  /** The type of its values. */
  readonly dataType: DataType;
  /** Whether a value may be null. */
  readonly nullable: boolean;
  /** Notes that travel with the field, such as `comment`. */
  readonly metadata: Readonly<Record<string, unknown>>;
  /** `name:type` */
  simpleString(): string;
  /** The field as DDL text: `id BIGINT NOT NULL`. */
  toDDL(): string;
  /** The field in Spark's JSON form. */
  jsonValue(): FieldJson;
  /** The text of {@link jsonValue}. */
  json(): string;
}

/** Named fields in order: the type of a struct, and the schema of a DataFrame. */
export interface StructType<_Field = never> extends DataType, Iterable<StructField> {
  /** The fields. */
  readonly fields: readonly StructField[];
  /** Their names. */
  readonly names: string[];
  /** How many there are. */
  readonly length: number;
  /** Appends a field to this very struct, and returns the struct. */
  add(field: StructField): this;
  /** Appends a field made from the arguments, and returns the struct. */
  add(name: string, dataType: TypeLike, nullable?: boolean, metadata?: Record<string, unknown>): this;
  /** The field with a name or at a position, as Python's `schema[key]`. */
  get(key: string | number): StructField;
  /** The same as {@link names}. */
  fieldNames(): string[];
  /** A copy that allows null at every level. */
  toNullable(): StructType;
  /** The fields as DDL text: `id BIGINT NOT NULL,tags ARRAY<STRING>`. */
  toDDL(): string;
  /** What `printSchema` prints, down to `maxDepth` levels. */
  treeString(maxDepth?: number): string;
  /** The struct in Spark's JSON form. */
  jsonValue(): { type: 'struct'; fields: FieldJson[] };
}

const wrongType = (what: string, value: unknown): SparkError =>
  argumentError('NOT_EXPECTED_TYPE', `Expected ${what}, but got ${describe(value)}.`);

function deeper(depth: number): number {
  if (depth >= MAX_NESTING) throw tooDeep('The type', MAX_NESTING);
  return depth + 1;
}

function checkFlag(name: string, value: unknown): void {
  if (typeof value !== 'boolean') throw wrongType(`true or false for ${name}`, value);
}

/** @internal */
export function instanceOf(type: TypeLike): DataType {
  if (type instanceof DataType) return type;
  if (typeof type === 'string') return toPublicType(parseDataType(type));
  if (typeof type === 'function' && type.prototype instanceof DataType) {
    const made = Reflect.construct(type, []) as DataType;
    if ('toPlain' in made) return made;
  }
  throw wrongType("a type, such as StringType or 'array<int>'", type);
}

class ArrayClass extends DataType implements ArrayType {
  readonly elementType: DataType;

  constructor(
    elementType: TypeLike,
    readonly containsNull = true,
  ) {
    super();
    checkFlag('containsNull', containsNull);
    this.elementType = instanceOf(elementType);
  }

  toPlain(depth = 0): plain.DataType {
    return plain.arrayType(this.elementType.toPlain(deeper(depth)), this.containsNull);
  }

  override toString(): string {
    return `ArrayType(${this.elementType}, ${this.containsNull})`;
  }
}

class MapClass extends DataType implements MapType {
  readonly keyType: DataType;
  readonly valueType: DataType;

  constructor(
    keyType: TypeLike,
    valueType: TypeLike,
    readonly valueContainsNull = true,
  ) {
    super();
    checkFlag('valueContainsNull', valueContainsNull);
    this.keyType = instanceOf(keyType);
    this.valueType = instanceOf(valueType);
  }

  toPlain(depth = 0): plain.DataType {
    const inside = deeper(depth);
    return plain.mapType(this.keyType.toPlain(inside), this.valueType.toPlain(inside), this.valueContainsNull);
  }

  override toString(): string {
    return `MapType(${this.keyType}, ${this.valueType}, ${this.valueContainsNull})`;
  }
}

function plainField({ name, dataType, nullable, metadata }: StructField, depth = 0): plain.Field {
  const field = plain.field(name, dataType.toPlain(depth), nullable);
  return Object.keys(metadata).length > 0 ? { ...field, metadata } : field;
}

class FieldClass implements StructField {
  readonly dataType: DataType;
  readonly metadata: plain.Metadata;

  constructor(
    readonly name: string,
    dataType: TypeLike,
    readonly nullable = true,
    metadata?: plain.Metadata,
  ) {
    if (typeof name !== 'string') throw wrongType("a string for the field's name", name);
    checkFlag('nullable', nullable);
    this.dataType = instanceOf(dataType);
    this.metadata = { ...metadata };
  }

  static fromJson(json: unknown): StructField {
    return publicField(fieldFromJson(parsed(json)));
  }

  simpleString(): string {
    return `${this.name}:${this.dataType.simpleString()}`;
  }

  toDDL(): string {
    const { comment } = this.metadata;
    const note = typeof comment === 'string' ? ` COMMENT '${comment.replace(/['\\]/g, '\\$&')}'` : '';
    return `${quoteIfNeeded(this.name)} ${typeSql(this.dataType.toPlain())}${this.nullable ? '' : ' NOT NULL'}${note}`;
  }

  jsonValue(): FieldJson {
    return fieldToJson(plainField(this));
  }

  json(): string {
    return sortedJson(this.jsonValue());
  }

  toJSON(): FieldJson {
    return this.jsonValue();
  }

  toString(): string {
    return `StructField('${this.name}', ${this.dataType}, ${this.nullable})`;
  }

  [INSPECT](): string {
    return spellOutControls(this.toString());
  }
}

class StructClass extends DataType implements StructType {
  readonly fields: StructField[] = [];

  constructor(fields: readonly StructField[] = []) {
    super();
    if (!Array.isArray(fields)) throw wrongType('an array of StructFields', fields);
    for (const field of fields) this.add(field);
  }

  static fromJson(json: unknown): StructType {
    return schemaFrom(typeFromJson(parsed(json)));
  }

  static fromDDL(ddl: string): StructType {
    return schemaFrom(instanceOf(ddl).toPlain());
  }

  get names(): string[] {
    return this.fields.map(({ name }) => name);
  }

  get length(): number {
    return this.fields.length;
  }

  add(field: StructField | string, dataType?: TypeLike, nullable?: boolean, metadata?: plain.Metadata): this {
    if (field instanceof FieldClass) this.fields.push(field);
    else if (typeof field === 'string' && dataType)
      this.fields.push(new FieldClass(field, dataType, nullable, metadata));
    else throw wrongType('a StructField, or a name and a type', field);
    return this;
  }

  get(key: string | number): StructField {
    const field = typeof key === 'number' ? this.fields.at(key) : this.fields.find(({ name }) => name === key);
    if (field) return field;
    throw argumentError('KEY_NOT_EXISTS', `The struct has no field \`${key}\`.${suggest(String(key), this.names)}`);
  }

  fieldNames(): string[] {
    return this.names;
  }

  toNullable(): StructType {
    return schemaFrom(plain.asNullable(this.toPlain()));
  }

  toDDL(): string {
    return this.fields.map((field) => field.toDDL()).join(',');
  }

  treeString(maxDepth?: number): string {
    return schemaTree(this.toPlain().fields, maxDepth);
  }

  override jsonValue(): { type: 'struct'; fields: FieldJson[] } {
    return { type: 'struct', fields: this.toPlain().fields.map(fieldToJson) };
  }

  toPlain(depth = 0): plain.StructType {
    return plain.structType(this.fields.map((field) => plainField(field, deeper(depth))));
  }

  override toString(): string {
    return `StructType([${this.fields.join(', ')}])`;
  }

  [Symbol.iterator](): Iterator<StructField> {
    return this.fields.values();
  }
}

/** Makes an array type. */
export const ArrayType: ArrayTypeMaker = callable('ArrayType', ArrayClass);

/** Makes a map type. */
export const MapType: MapTypeMaker = callable('MapType', MapClass);

/** Makes a field. */
export const StructField: StructFieldMaker & {
  /** Reads what `jsonValue()` or `json()` gave. */
  fromJson(json: unknown): StructField;
} = callable('StructField', FieldClass);

/** Makes a struct type or a schema. */
export const StructType: StructTypeMaker & {
  /** Reads what `jsonValue()` or `json()` gave. */
  fromJson(json: unknown): StructType;
  /** Reads DDL text such as `id bigint, tags array<string>`. */
  fromDDL(ddl: string): StructType;
} = callable('StructType', StructClass);

function parsed(json: unknown): unknown {
  if (typeof json !== 'string') return json;
  try {
    return JSON.parse(json);
  } catch (error) {
    throw argumentError('INVALID_JSON_DATA_TYPE', `The text of the type is not JSON: ${(error as Error).message}`);
  }
}

function schemaFrom(type: plain.DataType): StructType {
  if (type.kind === 'struct') return toPublicSchema(type.fields);
  throw argumentError('INVALID_SCHEMA.NON_STRUCT_TYPE', `A schema needs named fields, but this is ${typeName(type)}.`);
}

const publicField = ({ name, type, nullable, metadata }: plain.Field): StructField =>
  new FieldClass(name, toPublicType(type), nullable, metadata);

/** @internal */
export const toPublicSchema = (fields: readonly plain.Field[]): StructType => new StructClass(fields.map(publicField));

/** @internal */
export function toPublicType(type: plain.DataType): DataType {
  switch (type.kind) {
    case 'array':
      return new ArrayClass(toPublicType(type.element), type.containsNull);
    case 'map':
      return new MapClass(toPublicType(type.key), toPublicType(type.value), type.valueContainsNull);
    case 'struct':
      return toPublicSchema(type.fields);
    case 'decimal':
      return DecimalType(type.precision, type.scale);
    case 'yearMonth':
      return YearMonthIntervalType(type.start, type.end);
    case 'dayTime':
      return DayTimeIntervalType(type.start, type.end);
    default:
      return (SIMPLE_CLASSES.get(type.kind) as SimpleTypeClass)();
  }
}
