// Jest runs a program in a realm of its own, whose Error and Map are not those of Node's modules, and a page's frames
// do the same. `instanceof` fails across realms, and a value's tag does not.

const hasTag =
  <T>(name: string) =>
  (value: unknown): value is T =>
    typeof value === 'object' && Object.prototype.toString.call(value) === `[object ${name}]`;

export const isArrayBuffer = hasTag<ArrayBuffer>('ArrayBuffer');
export const isDate = hasTag<Date>('Date');
export const isMap = hasTag<Map<unknown, unknown>>('Map');
export const isSet = hasTag<Set<unknown>>('Set');
export const isUint8Array = hasTag<Uint8Array>('Uint8Array');
export const isUrl = hasTag<URL>('URL');

const hasErrorTag = hasTag<Error>('Error');

export const isError = (value: unknown): value is Error => value instanceof Error || hasErrorTag(value);
export const isRangeError = (value: unknown): value is RangeError => isError(value) && value.name === 'RangeError';
