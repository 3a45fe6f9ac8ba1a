import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { arrayType, BINARY, INT, STRING } from '../../types/data-type.js';
import { ByteSink } from '../../values/byte-sink.js';
import type { Value } from '../../values/value.js';
import { allocate, checkedSize, sequenceOf } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { elementsOf, zeroBased } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { bytesVector, type BytesVector, type ListVector, type Vector } from '../../vector/vector.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { operandOf } from './byte-kernels.js';
import { checkedLength, STRING_OR_BINARY } from './text-support.js';

/** An argument as strings, of which row `i` has those in `[firsts[i], firsts[i + 1])`. */
function itemsOf(vector: Vector): { firsts: Int32Array; strings: BytesVector } {
  const rows = flat<BytesVector | ListVector>(vector);
  if (rows.kind === 'bytes') return { firsts: sequenceOf(rows.length + 1), strings: rows };
  return { firsts: zeroBased(rows.offsets), strings: flat<BytesVector>(elementsOf(rows)) };
}

const byteCount = ({ offsets, length }: BytesVector): number => offsets[length] - offsets[0];

function joinPresent([first, ...rest]: readonly Vector[], length: number): Vector {
  const { rows: separators, mask } = operandOf<BytesVector>(first);
  const valid = validityOf(first);
  const inputs = rest.map(itemsOf);
  const ends = allocate(Int32Array, length + 1);
  const sink = new ByteSink();
  sink.reserve(checkedSize(inputs.reduce((sum, { strings }) => sum + byteCount(strings) + strings.length, 0)));
  for (let i = 0; i < length; ends[++i] = sink.size) {
    if (valid && !valid[i]) continue;
    let isFirst = true;
    for (const { firsts, strings } of inputs) {
      for (let item = firsts[i]; item < firsts[i + 1]; item++) {
        if (strings.valid && !strings.valid[item]) continue;
        if (!isFirst) sink.append(separators.data, separators.offsets[i & mask], separators.offsets[(i & mask) + 1]);
        sink.append(strings.data, strings.offsets[item], strings.offsets[item + 1]);
        checkedLength('concat_ws', sink.size - ends[i]);
        isFirst = false;
      }
    }
  }
  return bytesVector(ends, sink.bytes.subarray(0, checkedSize(sink.size)), valid);
}

defineScalar({
  name: 'concat_ws',
  parameters: [STRING],
  rest: [arrayType(STRING), STRING],
  returns: STRING,
  nullable: ({ args }) => args[0].nullable,
  vector: () => joinPresent,
  routine: ({ types }) =>
    types.every(({ kind }) => kind === 'string') ? { name: 'concatWs', skipsNulls: true } : undefined,
});
/**
 * Joins strings, and the elements of arrays of strings, with a separator. Nulls are left out.
 * @example concat_ws('-', lit('a'), lit(null), array(lit('b'), lit('c'))) // 'a-b-c'
 */
export const concat_ws = (sep: Column | string, ...cols: ColumnOrName[]): Column<string | null> =>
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
  keepsBytes: true,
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
