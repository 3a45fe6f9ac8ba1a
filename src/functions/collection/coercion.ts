import {
  arrayType,
  type ArrayType,
  childTypes,
  type DataType,
  INT,
  isAnsiInterval,
  isNested,
  mapType,
  type MapType,
  sameType,
} from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { widerType } from '../../types/widening.js';
import { mismatch, requireOrderable, unexpectedType } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';

/** How two types meet. Strings never meet other types here. */
type Widening = (a: DataType, b: DataType, ansi: boolean) => DataType | undefined;

export const WIDER: Widening = (a, b, ansi) => widerType(a, b, ansi, false);

function keepsPrecision(type: DataType, widened: DataType): boolean {
  if (!isNested(type)) return (type.kind !== 'decimal' && !isAnsiInterval(type)) || sameType(type, widened);
  const targets = childTypes(widened);
  return childTypes(type).every((child, i) => keepsPrecision(child, targets[i]));
}

/** Like {@link WIDER}, but decimals and intervals must stay as they are, and a float takes in integers even in ANSI mode. */
export const TIGHTEST: Widening = (a, b) => {
  const type = WIDER(a, b, false);
  return type && keepsPrecision(a, type) && keepsPrecision(b, type) ? type : undefined;
};

/** The type of an argument that must be an array. Not even a bare NULL will do. */
export function arrayAt(call: Call, index: number): ArrayType {
  const type = call.types[index];
  if (type.kind !== 'array') throw unexpectedType(call, index, 'array');
  return type;
}

export function mapAt(call: Call, index: number): MapType {
  const type = call.types[index];
  if (type.kind !== 'map') throw unexpectedType(call, index, 'map');
  return type;
}

/** Some functions widen a narrower index to int, and cast nothing else. */
export function intAt(call: Call, index: number): DataType {
  if (['tinyint', 'smallint', 'int'].includes(call.types[index].kind)) return INT;
  throw unexpectedType(call, index, INT);
}

export const elementType = ({ types }: Call): DataType => (types[0] as ArrayType).element;

export const checkOrderableElements = (call: Call): void => requireOrderable(call, elementType(call));

export function refuseBareNull(call: Call, ...indexes: number[]): void {
  if (indexes.some((index) => call.types[index].kind === 'void')) {
    throw mismatch(call, 'NULL_TYPE', 'a bare NULL has no type to compare; cast it');
  }
}

/** The types for an array and for the value at `index` that is sought in it or added to it. */
export function arrayAndElement(call: Call, widen: Widening, index = 1): [ArrayType, DataType] {
  const [array, value] = [call.types[0], call.types[index]];
  const element = array.kind === 'array' && widen(array.element, value, call.settings.ansi);
  if (element) return [arrayType(element, array.containsNull), element];
  const problem = `it takes an array and a value of its elements' type, not ${typeName(array)} and ${typeName(value)}`;
  throw mismatch(call, 'ARRAY_FUNCTION_DIFF_TYPES', problem);
}

/** The types for a map and for a key that is sought in it. */
export function mapAndKey(call: Call, widen: Widening): [MapType, DataType] {
  const [map, sought] = call.types;
  const key = map.kind === 'map' && widen(map.key, sought, call.settings.ansi);
  if (!key) {
    const problem = `it takes a map and a value of its keys' type, not ${typeName(map)} and ${typeName(sought)}`;
    throw mismatch(call, 'MAP_FUNCTION_DIFF_TYPES', problem);
  }
  requireOrderable(call, key);
  return [mapType(key, map.value, map.valueContainsNull), key];
}

/** The types for two arrays whose elements are compared. */
export function twoArrays(call: Call): ArrayType[] {
  const [a, b] = call.types;
  const element = a.kind === 'array' && b.kind === 'array' && TIGHTEST(a.element, b.element, call.settings.ansi);
  if (element) return [arrayType(element, a.containsNull), arrayType(element, b.containsNull)];
  const problem = `it takes two arrays of one type, not ${typeName(a)} and ${typeName(b)}`;
  throw mismatch(call, 'BINARY_ARRAY_DIFF_TYPES', problem);
}
