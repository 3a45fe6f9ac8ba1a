import { runtimeError } from '../../errors/errors.js';
import { type Constant, constant } from '../../plan/bound.js';
import { BINARY, INT, STRING } from '../../types/data-type.js';
import type { Parameter } from '../../types/parameters.js';
import type { Call } from '../../expressions/definition.js';

export const STRING_OR_BINARY: Parameter = [STRING, BINARY];

export const intDefault = (value: number): Constant => constant(value, INT);

/** The longest string or binary value that one call may build. */
export const MAX_TEXT_LENGTH = 1 << 28;

export function checkedLength(name: string, length: number): number {
  if (length <= MAX_TEXT_LENGTH) return length;
  throw runtimeError(
    'STRING_TOO_LONG',
    `${name} would build a value of length ${length}, and the limit is ${MAX_TEXT_LENGTH}.`,
  );
}

/** A constant argument that is text, unless it is null or has bytes that are not UTF-8. */
export function readableConstant(call: Call, index: number): string | undefined {
  const text = call.constant(index);
  return typeof text === 'string' && !/\p{Surrogate}/u.test(text) ? text : undefined;
}

const SURROGATE = /[\ud800-\udfff]/;

/** Something to index and slice by character: the text itself, unless it has characters of two UTF-16 units. */
export const charactersOf = (text: string): string | string[] => (SURROGATE.test(text) ? [...text] : text);

/** `text.slice`, counted in code points. */
export function sliceCharacters(text: string, start: number, end?: number): string {
  const piece = charactersOf(text).slice(start, end);
  return typeof piece === 'string' ? piece : piece.join('');
}

/** The position, from one and in code points, of a UTF-16 index. An index of -1 gives 0. */
export const positionAt = (text: string, index: number): number =>
  index < 0 ? 0 : charactersOf(text.slice(0, index)).length + 1;

/** Remembers the last result, for a pattern or format that seldom changes from row to row. */
export function cacheLast<T>(make: (key: string) => T): (key: string) => T {
  let last: { key: string; made: T } | undefined;
  return (key) => (last?.key === key ? last : (last = { key, made: make(key) })).made;
}
