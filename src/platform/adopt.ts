import { isError, isMap, isSet } from '../errors/realms.js';

type ViewClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => object;
type Slots = Record<PropertyKey, unknown>;

const classNamed = <T>(name: string): T => Reflect.get(globalThis, name) as T;

/** Whether the global typed arrays are not Node's, as under Jest, or Vitest with jsdom. */
export const hasOwnClasses = (): boolean => !(Buffer.prototype instanceof Object.getPrototypeOf(Float64Array));

/**
 * A message in the global classes. It arrives in Node's, and the engine tells arrays apart by their class.
 * No bytes are copied, and ports stay as they are.
 */
export function adopted<T>(message: T): T {
  const copies = new Map<object, object>();

  function blankOf(value: object): object {
    if (Array.isArray(value)) return [];
    if (isMap(value)) return new Map();
    if (isSet(value)) return new Set();
    if (isError(value))
      return Object.setPrototypeOf(value, classNamed<ErrorConstructor>(value.name).prototype) as Error;
    if (ArrayBuffer.isView(value)) {
      const { buffer, byteOffset, byteLength, length = byteLength } = value as ArrayBufferView & { length?: number };
      return new (classNamed<ViewClass>(value.constructor.name))(buffer, byteOffset, length);
    }
    return Object.getPrototypeOf(Object.getPrototypeOf(value)) === null ? {} : value;
  }

  function copyOf(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const copy = blankOf(value);
    copies.set(value, copy);
    if (Array.isArray(value)) for (const item of value) (copy as unknown[]).push(copyOf(item));
    else if (isMap(value)) value.forEach((item, key) => (copy as typeof value).set(copyOf(key), copyOf(item)));
    else if (isSet(value)) value.forEach((item) => (copy as typeof value).add(copyOf(item)));
    else if (Object.getPrototypeOf(copy) === Object.prototype) {
      // Defined before they are assigned, since a key may be __proto__.
      Object.defineProperties(copy, Object.getOwnPropertyDescriptors(value));
      for (const [key, item] of Object.entries(value)) (copy as Slots)[key] = copyOf(item);
    }
    return copy;
  }

  return copyOf(message) as T;
}
