import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { BINARY, INT, STRING } from '../../types/data-type.js';
import { flat } from '../../vector/gather.js';
import { allValid } from '../../vector/nulls.js';
import type { BytesVector, FixedVector, Vector } from '../../vector/vector.js';
import { firstType, mismatch } from '../../expressions/checks.js';
import type { Kernel, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { defineScalar } from '../../expressions/registry.js';
import { boundsFor, operandOf, piecesOf } from './byte-kernels.js';
import { countCharacters, isAscii, skipCharacters } from './byte-text.js';
import { intDefault, STRING_OR_BINARY } from './text-support.js';
import type { ColumnFrom } from '../../column/static-column.js';
import type { Routine } from '../../expressions/routines/routine.js';

const TO_THE_END = 0x7fffffff;

/** How a function's first number, and its last, give SQL's position and count. */
interface Span {
  readonly position: (first: number) => number;
  readonly count: (last: number) => number;
}

function cutRows(args: readonly Vector[], isBinary: boolean, span: Span): Vector {
  const strings = flat<BytesVector>(args[0]);
  const { data, offsets, length } = strings;
  const firsts = operandOf<FixedVector<Int32Array>>(args[1]);
  const lasts = operandOf<FixedVector<Int32Array>>(args[args.length - 1]);
  const valid = allValid(args);
  const byByte = isBinary || isAscii(strings);
  const bounds = boundsFor(length);
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) continue;
    const start = offsets[i];
    const end = offsets[i + 1];
    const position = span.position(firsts.rows.values[i & firsts.mask]);
    let skipped = position > 0 ? position - 1 : position;
    if (position < 0) skipped += byByte ? end - start : countCharacters(data, start, end);
    // A span that begins before the string loses the part that lies outside.
    const taken = Math.max(span.count(lasts.rows.values[i & lasts.mask]) + Math.min(skipped, 0), 0);
    skipped = Math.max(skipped, 0);
    const from = byByte ? Math.min(start + skipped, end) : skipCharacters(data, start, end, skipped);
    bounds[2 * i] = from;
    bounds[2 * i + 1] = byByte ? from + Math.min(taken, end - from) : skipCharacters(data, from, end, taken);
  }
  return piecesOf(data, bounds, valid);
}

const cutKernel =
  (span: Span) =>
  ({ type }: TypedCall): Kernel =>
  (args) =>
    cutRows(args, type.kind === 'binary', span);

const onText =
  (name: string) =>
  ({ type }: TypedCall): Routine | undefined =>
    type.kind === 'string' ? { name } : undefined;

const asGiven = (value: number): number => value;

defineScalar({
  name: 'substring',
  aliases: ['substr'],
  parameters: [STRING_OR_BINARY, INT, INT],
  defaults: [intDefault(TO_THE_END)],
  returns: firstType,
  vector: cutKernel({ position: asGiven, count: asGiven }),
  routine: onText('substring'),
});
/**
 * Up to `len` characters (or bytes) from position `pos`, which counts from one, or from the end if negative.
 * @example substring(lit('flintframe'), 6, 3) // 'fra'
 */
export const substring = <Col extends ColumnOrName>(
  str: Col,
  pos: ColumnOrName | number,
  len: ColumnOrName | number,
): ColumnFrom<'text', Col> => invoke('substring', str, pos, len);
/**
 * Like {@link substring}, but without `len` it runs to the end.
 * @example substr(lit('flintframe'), lit(-5)) // 'frame'
 */
export const substr = <Col extends ColumnOrName>(
  str: Col,
  pos: ColumnOrName | number,
  len?: ColumnOrName | number,
): ColumnFrom<'text', Col> => invoke('substr', str, pos, len);

defineScalar({
  name: 'left',
  parameters: [STRING_OR_BINARY, INT],
  returns: firstType,
  vector: cutKernel({ position: () => 1, count: asGiven }),
  routine: onText('left'),
});
/**
 * The first `len` characters.
 * @example left(lit('flintframe'), lit(5)) // 'flint'
 */
export const left = <Col extends ColumnOrName>(str: Col, len: ColumnOrName | number): ColumnFrom<'text', Col> =>
  invoke('left', str, len);

defineScalar({
  name: 'right',
  parameters: [STRING, INT],
  returns: STRING,
  nullable: true,
  vector: cutKernel({ position: (count) => 0 - count, count: asGiven }),
  routine: onText('right'),
});
/**
 * The last `len` characters.
 * @example right(lit('flintframe'), lit(5)) // 'frame'
 */
export const right = (str: ColumnOrName, len: ColumnOrName | number): Column<string | null> =>
  invoke('right', str, len);

function beforeDelimiter(value: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  // Spark resumes each search one place on, so delimiters may overlap.
  let at = count > 0 ? -1 : value.length;
  for (let found = 0; found < Math.abs(count); found++) {
    at = count > 0 ? value.indexOf(delimiter, at + 1) : at === 0 ? -1 : value.lastIndexOf(delimiter, at - 1);
    if (at < 0) return value;
  }
  return count > 0 ? value.slice(0, at) : value.slice(at + delimiter.length);
}

defineScalar({
  name: 'substring_index',
  parameters: [STRING, STRING, INT],
  returns: STRING,
  keepsBytes: true,
  value: beforeDelimiter,
  routine: onText('substringIndex'),
});
/**
 * What comes before the `count`th delimiter. A negative count gives what comes after it, counting from the end.
 * @example substring_index(lit('a.b.c'), '.', -2) // 'b.c'
 */
export const substring_index = (
  str: ColumnOrName,
  delim: Column | string,
  count: Column | number,
): Column<string | null> => invoke('substring_index', str, text(delim), count);

function overlayBytes(isBinary: boolean) {
  const sizeOf = (bytes: Uint8Array): number => (isBinary ? bytes.length : countCharacters(bytes, 0, bytes.length));
  const skip = (bytes: Uint8Array, count: number): number =>
    isBinary ? Math.max(count, 0) : skipCharacters(bytes, 0, bytes.length, count);
  return (value: Uint8Array, inserted: Uint8Array, position: number, count: number): Uint8Array => {
    const resume = position + (count < 0 ? sizeOf(inserted) : count);
    const head = value.subarray(0, skip(value, position - 1));
    const tail = value.subarray(skip(value, resume < 0 ? sizeOf(value) + resume : resume - 1));
    const result = new Uint8Array(head.length + inserted.length + tail.length);
    result.set(head);
    result.set(inserted, head.length);
    result.set(tail, head.length + inserted.length);
    return result;
  };
}

defineScalar({
  name: 'overlay',
  parameters: [STRING_OR_BINARY, STRING_OR_BINARY, INT, INT],
  defaults: [intDefault(-1)],
  check(call): void {
    if (call.types[0].kind === call.types[1].kind) return;
    throw mismatch(call, 'DATA_DIFF_TYPES', 'the first two arguments must both be strings or both be binary');
  },
  returns: firstType,
  vector: ({ type }) => lift({ types: [BINARY, BINARY, INT, INT], type }, overlayBytes(type.kind === 'binary')),
});
/**
 * Puts `replace` in place of `len` characters from position `pos`. Without `len`, it covers its own length.
 * @example overlay(lit('flintframe'), lit('ST'), 6, 2) // 'flintSTame'
 */
export const overlay = (
  src: ColumnOrName,
  replace: ColumnOrName,
  pos: ColumnOrName | number,
  len: ColumnOrName | number = -1,
): Column => invoke('overlay', src, replace, pos, len);
