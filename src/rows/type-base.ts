import { spellOutControls } from '../errors/controls.js';
import { entryPoint, withEntryPoints } from '../errors/entry-point.js';
import type { DataType as PlainType } from '../types/data-type.js';
import { jsonName, type TypeJson, typeToJson } from '../types/type-json.js';
import { typeName } from '../types/type-names.js';
import { INSPECT } from './inspect.js';

/** JSON as Python's `json.dumps` writes it with sorted keys, so that the text equals PySpark's. */
export const sortedJson = (json: unknown): string =>
  JSON.stringify(json, (_, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );

/** A class that works with and without `new`. */
export interface Callable<Arguments extends unknown[], Instance> {
  (...args: Arguments): Instance;
  new (...args: Arguments): Instance;
}

/** Lets a class be called as a function, as Python's are, under the name that users know. */
export function callable<Class extends new (...args: never[]) => object>(
  name: string,
  Class: Class,
): Class & ((...args: ConstructorParameters<Class>) => InstanceType<Class>) {
  Object.defineProperty(Class, 'name', { value: name });
  withEntryPoints(Class.prototype as object);
  return new Proxy(withEntryPoints(Class), {
    apply: entryPoint((_, __, args: never[]) => new Class(...args)),
    construct: entryPoint(Reflect.construct),
  }) as never;
}

/** What every Spark type can do. */
export abstract class DataType {
  /** @internal */
  abstract toPlain(depth?: number): PlainType;

  /** The name that JSON and `printSchema` use, without any parameters: `long`, `decimal`, `array`. */
  typeName(): string {
    return jsonName(this.toPlain()).replace(/\(.*/, '');
  }

  /** The type as `dtypes` shows it: `array<bigint>`. */
  simpleString(): string {
    return typeName(this.toPlain());
  }

  /** The type in Spark's JSON form. */
  jsonValue(): TypeJson {
    return typeToJson(this.toPlain());
  }

  /** The text of {@link jsonValue}. */
  json(): string {
    return sortedJson(this.jsonValue());
  }

  /** The same as {@link jsonValue}, for `JSON.stringify`. */
  toJSON(): TypeJson {
    return this.jsonValue();
  }

  /** Whether the other is the same type, down to nullability and metadata. */
  equals(other: unknown): boolean {
    return other instanceof DataType && other.json() === this.json();
  }

  /** The call that makes this type. */
  toString(): string {
    return `${this.constructor.name}()`;
  }

  /** @internal */
  [INSPECT](): string {
    return spellOutControls(this.toString());
  }
}

/** A type with no others inside it. */
export abstract class AtomicType extends DataType {}
/** A type of numbers. */
export abstract class NumericType extends AtomicType {}
/** A type of whole numbers. */
export abstract class IntegralType extends NumericType {}
/** Float, double or decimal. */
export abstract class FractionalType extends NumericType {}
