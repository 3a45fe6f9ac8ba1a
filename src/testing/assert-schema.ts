import { wrongType } from '../column/checks.js';
import { clipped } from '../errors/clipped.js';
import { entering } from '../errors/entry-point.js';
import { describe } from '../rows/describe.js';
import { isPlainObject } from '../rows/row.js';
import { toDataType } from '../rows/type-conversion.js';
import { StructType } from '../rows/types.js';
import { childTypes, type DataType, type Field, isNested, structType } from '../types/data-type.js';
import { quoteIfNeeded, typeName } from '../types/type-names.js';
import { compareStrings } from '../values/compare.js';
import { firstLines, SparkAssertionError } from './failure.js';
import { optionsOf } from './options.js';

/** What {@link assertSchemaEqual} overlooks. */
export interface SchemaEqualOptions {
  /** Overlooks where null is allowed, and metadata, at any depth: true unless given. */
  ignoreNullable?: boolean;
  /** Sorts the columns by name first. The fields of a struct keep their order. */
  ignoreColumnOrder?: boolean;
  /** Overlooks the names of the columns, though not those of a struct's fields. */
  ignoreColumnName?: boolean;
}

type Options = Required<SchemaEqualOptions>;

export const SCHEMA_DEFAULTS: Options = { ignoreNullable: true, ignoreColumnOrder: false, ignoreColumnName: false };
const MOST_DIFFERENCES = 20;

export const sortedByName = <T extends { readonly name: string }>(items: readonly T[]): T[] =>
  items.toSorted((a, b) => compareStrings(a.name, b.name));

const metadataText = ({ metadata = {} }: Field): string =>
  JSON.stringify(metadata, (_, value: unknown) => {
    if (typeof value === 'bigint') return String(value);
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareStrings(a, b)));
  });

const nullText = (allowsNull: boolean): string => (allowsNull ? 'nullable' : 'not null');
const itemsAllowNull = (type: DataType): boolean =>
  type.kind === 'map' ? type.valueContainsNull : type.kind === 'array' && type.containsNull;

const unlike = (path: string, actual: string, expected: string): string[] =>
  actual === expected ? [] : [`${clipped(path)}: ${clipped(actual)}, expected ${clipped(expected)}`];

function typeDifferences(actual: DataType, expected: DataType, path: string, options: Options): string[] {
  if (actual.kind === 'struct' && expected.kind === 'struct')
    return fieldDifferences(actual.fields, expected.fields, `${path}.`, { ...options, ignoreColumnName: false });
  if (actual.kind !== expected.kind || !isNested(actual)) return unlike(path, typeName(actual), typeName(expected));
  const paths = (actual.kind === 'map' ? ['key', 'value'] : ['element']).map((part) => `${path}.${part}`);
  const [nulls, expectedNulls] = [actual, expected].map((type) => nullText(itemsAllowNull(type)));
  return [
    ...(options.ignoreNullable ? [] : unlike(paths[paths.length - 1], nulls, expectedNulls)),
    ...childTypes(actual).flatMap((child, i) => typeDifferences(child, childTypes(expected)[i], paths[i], options)),
  ];
}

/** Fields are paired by name where names count, so that one missing column is one difference. */
function fieldDifferences(actual: readonly Field[], expected: readonly Field[], prefix: string, options: Options) {
  const pathOf = ({ name }: Field): string => prefix + quoteIfNeeded(name);
  const alone = (field: Field, word: string): string =>
    `${clipped(pathOf(field))}: ${word} (${clipped(typeName(field.type))})`;
  const unpaired = [...expected];
  let isInOrder = true;
  let lastPlace = 0;
  const differences = actual.flatMap((field): string[] => {
    const place = unpaired.findIndex(({ name }) => options.ignoreColumnName || name === field.name);
    if (place < 0) return [alone(field, 'extra')];
    const [other] = unpaired.splice(place, 1);
    isInOrder &&= place >= lastPlace;
    lastPlace = place;
    const path = pathOf(field);
    const ofType = typeDifferences(field.type, other.type, path, options);
    if (options.ignoreNullable) return ofType;
    return [
      ...unlike(path, nullText(field.nullable), nullText(other.nullable)),
      ...unlike(path, `metadata ${metadataText(field)}`, `metadata ${metadataText(other)}`),
      ...ofType,
    ];
  });
  const [order, expectedOrder] = [actual, expected].map((fields) => fields.map(({ name }) => name).join(', '));
  return [
    ...differences,
    ...unpaired.map((field) => alone(field, 'missing')),
    ...(isInOrder
      ? []
      : [`order of ${prefix.slice(0, -1) || 'columns'}: ${clipped(order)}, expected ${clipped(expectedOrder)}`]),
  ];
}

export function checkSameFields(actual: readonly Field[], expected: readonly Field[], options: Options): void {
  const arranged = (fields: readonly Field[]) => (options.ignoreColumnOrder ? sortedByName(fields) : fields);
  const differences = fieldDifferences(arranged(actual), arranged(expected), '', options);
  if (differences.length === 0) return;
  const lines = [
    ...firstLines(differences, MOST_DIFFERENCES, (line) => line).map((line) => `  ${line}`),
    `actual:   ${clipped(typeName(structType(actual)))}`,
    `expected: ${clipped(typeName(structType(expected)))}`,
  ];
  throw new SparkAssertionError('DIFFERENT_SCHEMA', `The schemas differ.\n${lines.join('\n')}`);
}

function fieldsOf(name: string, schema: unknown): readonly Field[] {
  const type = schema instanceof StructType && toDataType(schema);
  if (type && type.kind === 'struct') return type.fields;
  throw wrongType(name, `a StructType, such as df.schema, not ${describe(schema)}`);
}

/**
 * Throws `DIFFERENT_SCHEMA`, with the path of each difference, unless two schemas are the same. The options come by
 * position, in PySpark's order, or as a last object.
 */
export function assertSchemaEqual(
  actual: StructType,
  expected: StructType,
  ...options: [
    ignoreNullable?: boolean | SchemaEqualOptions,
    ignoreColumnOrder?: boolean | SchemaEqualOptions,
    ignoreColumnName?: boolean | SchemaEqualOptions,
  ]
): void {
  entering(assertSchemaEqual, () => {
    const chosen = optionsOf('assertSchemaEqual', SCHEMA_DEFAULTS, options);
    checkSameFields(fieldsOf('actual', actual), fieldsOf('expected', expected), chosen);
  });
}
