import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { BOOLEAN, STRING } from '../../types/data-type.js';
import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import { bindCall } from '../../expressions/bind.js';
import type { Call, Kernel, TypedCall } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { rowsContaining, testRanges } from './byte-kernels.js';
import { likeMatcher, likeRoutine, type Matcher } from './like-pattern.js';
import { cacheLast, readableConstant } from './text-support.js';

const BACKSLASH = '\\';

function escapeOf(call: Call): string {
  const escape = call.args.length > 2 ? call.constant(2) : BACKSLASH;
  if (typeof escape === 'string' && escape.length === 1) return escape;
  throw analysisError(
    'INVALID_ESCAPE_CHAR',
    `The escape of ${call.name} must be a constant string of one character, not ${call.args[2].label}.`,
  );
}

function likeKernel(call: TypedCall): Kernel {
  const escape = escapeOf(call);
  const fixed = call.constant(1);
  if (typeof fixed === 'string' && /^%[^%_]+%$/.test(fixed) && !fixed.includes(escape)) {
    const part = encodeUtf8(fixed.slice(1, -1));
    return ([strings]) => rowsContaining(strings, part);
  }
  const matcherOf = cacheLast((pattern) => likeMatcher(pattern, escape));
  return ([strings, patterns]) => {
    const isFixed = patterns.kind === 'constant';
    let matcher: Matcher | undefined;
    return testRanges(strings, patterns, (data, start, end, pattern, from, to) => {
      if (!matcher || !isFixed) matcher = matcherOf(decodeUtf8(pattern.subarray(from, to)));
      return matcher(data, start, end);
    });
  };
}

const LIKE = { parameters: [STRING, STRING, 'any'], required: 2 } as const;

defineScalar({
  ...LIKE,
  name: 'like',
  label([value, pattern], call): string {
    const escape = escapeOf(call);
    return `${value} LIKE ${pattern}${escape === BACKSLASH ? '' : ` ESCAPE '${escape.replace("'", "\\'")}'`}`;
  },
  returns: BOOLEAN,
  vector: likeKernel,
  routine(call) {
    const pattern = readableConstant(call, 1);
    return pattern === undefined ? undefined : likeRoutine(pattern, escapeOf(call));
  },
});
/**
 * Whether the whole string fits a pattern in which `_` is any one character and `%` any run of them. A backslash,
 * or `escapeChar`, makes either plain.
 * @example like(lit('flintframe'), lit('f_int%')) // true
 */
export const like = (str: ColumnOrName, pattern: ColumnOrName, escapeChar?: Column | string): Column<boolean | null> =>
  invoke('like', str, pattern, text(escapeChar));

defineRewrite({
  ...LIKE,
  name: 'ilike',
  label: ([value, pattern]) => `ilike(${value}, ${pattern})`,
  rewrite: ({ args, settings }) =>
    bindCall(
      'like',
      args.map((arg, i) => (i < 2 ? bindCall('lower', [arg], settings) : arg)),
      settings,
    ),
});
/**
 * Like {@link like}, without regard to case.
 * @example ilike(lit('FlintFrame'), lit('%FRAME')) // true
 */
export const ilike = (str: ColumnOrName, pattern: ColumnOrName, escapeChar?: Column | string): Column<boolean | null> =>
  invoke('ilike', str, pattern, text(escapeChar));
