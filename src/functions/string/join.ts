import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { arrayType, BINARY, INT, STRING } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import type { Call } from '../core/definition.js';
import { defineScalar } from '../core/registry.js';
import { STRING_OR_BINARY } from './text-support.js';

function joinPresent(separator: string | null, ...values: (string | (string | null)[] | null)[]): string | null {
  if (separator === null) return null;
  let joined: string | undefined;
  const add = (item: string | null): void => {
    if (item !== null) joined = joined === undefined ? item : joined + separator + item;
  };
  for (const value of values) {
    if (Array.isArray(value)) value.forEach(add);
    else add(value);
  }
  return joined ?? '';
}

defineScalar({
  name: 'concat_ws',
  parameters: [STRING],
  rest: [arrayType(STRING), STRING],
  returns: STRING,
  nullable: ({ args }) => args[0].nullable,
  acceptsNulls: true,
  value: joinPresent,
});
/**
 * Joins strings, and the elements of arrays of strings, with a separator. Nulls are left out.
 * @example concat_ws('-', lit('a'), lit(null), array(lit('b'), lit('c'))) // 'a-b-c'
 */
export const concat_ws = (sep: Column | string, ...cols: ColumnOrName[]): Column =>
  invoke('concat_ws', text(sep), ...cols);

const choiceType = ({ types }: Call) => (types.slice(1).every(({ kind }) => kind === 'binary') ? BINARY : STRING);

defineScalar({
  name: 'elt',
  parameters: [INT, STRING_OR_BINARY],
  rest: STRING_OR_BINARY,
  coerce: (call) => call.args.map((_, i) => (i === 0 ? undefined : choiceType(call))),
  returns: choiceType,
  nullable: true,
  acceptsNulls: true,
  prepare:
    ({ settings }) =>
    (index: number | null, ...choices: Value[]) => {
      if (index === null) return null;
      if (!settings.ansi || (index >= 1 && index <= choices.length)) return choices[index - 1] ?? null;
      throw runtimeError('INVALID_ARRAY_INDEX', `elt has choices 1 to ${choices.length}, but was asked for ${index}.`);
    },
});
/**
 * The first input says which of the others to give, counting from one.
 * @example elt(lit(2), lit('a'), lit('b')) // 'b'
 */
export const elt = (...inputs: ColumnOrName[]): Column => invoke('elt', ...inputs);
