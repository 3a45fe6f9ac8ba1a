// What TypeScript knows of a type that is given as an object or as DDL text.
import type { Decimal } from './decimal.js';
import type { DecimalType } from './scalar-types.js';
import type { DdlColumns, DdlValue, TypeName } from './static-ddl.js';
import type { Untyped } from './static-values.js';
import type { ArrayType, MapType, StructField, StructType, TypeLike } from './types.js';

/** The same as `TypeLike`, but editors complete the names of simple types. */
export type CompletedType = TypeName | (string & {}) | Exclude<TypeLike, string>;

type TextValue<Text> = string extends keyof DdlColumns<Text> ? DdlValue<Text> : DdlColumns<Text>;

/** `add` may give a struct more fields than it was made with. */
type StructValue<Field> = {
  [Each in Field | StructField as Each extends StructField<infer Name> ? Name : never]: Each extends StructField<
    infer Name,
    infer Type
  >
    ? string extends Name
      ? unknown
      : TypeValue<Type> | null
    : never;
};

/** The values of a type, less null. */
export type TypeValue<Type> = unknown extends Type
  ? unknown
  : Type extends string
    ? TextValue<Type>
    : Type extends () => infer Made
      ? TypeValue<Made>
      : Type extends { readonly kind: infer Kind }
        ? DdlValue<Kind>
        : Type extends DecimalType
          ? Decimal
          : Type extends ArrayType<infer Element>
            ? (TypeValue<Element> | null)[]
            : Type extends MapType<infer Key, infer Item>
              ? Map<TypeValue<Key>, TypeValue<Item> | null>
              : Type extends StructType<infer Field>
                ? [Field] extends [never]
                  ? Untyped
                  : StructValue<Field>
                : unknown;

// The makers of nested types, which work with and without `new` and remember what they were given.

/** @inline */
export type ArrayTypeMaker = {
  <Element extends TypeLike>(...args: [elementType: Element, containsNull?: boolean]): ArrayType<Element>;
  new <Element extends TypeLike>(...args: [elementType: Element, containsNull?: boolean]): ArrayType<Element>;
};

/** @inline */
type MapArguments<Key, Item> = [keyType: Key, valueType: Item, valueContainsNull?: boolean];
/** @inline */
export type MapTypeMaker = {
  <Key extends TypeLike, Item extends TypeLike>(...args: MapArguments<Key, Item>): MapType<Key, Item>;
  new <Key extends TypeLike, Item extends TypeLike>(...args: MapArguments<Key, Item>): MapType<Key, Item>;
};

/** @inline */
type FieldArguments<Name, Type> = [name: Name, dataType: Type, nullable?: boolean, metadata?: Record<string, unknown>];
/** @inline */
export type StructFieldMaker = {
  <Name extends string, Type extends TypeLike>(...args: FieldArguments<Name, Type>): StructField<Name, Type>;
  new <Name extends string, Type extends TypeLike>(...args: FieldArguments<Name, Type>): StructField<Name, Type>;
};

/** @inline */
export type StructTypeMaker = {
  <const Fields extends readonly StructField[] = []>(...args: [fields?: Fields]): StructType<Fields[number]>;
  new <const Fields extends readonly StructField[] = []>(...args: [fields?: Fields]): StructType<Fields[number]>;
};
