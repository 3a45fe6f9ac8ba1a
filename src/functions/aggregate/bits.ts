import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { allocate, type FixedLayout, fixedLayoutOf, withRoom } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { fixedVector, type FixedVector, type NumberArray, type Vector, wordsOf } from '../../vector/vector.js';
import { firstType } from '../../expressions/checks.js';
import type { Accumulator, AggregateDefinition, TypedCall } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { mergedByResults, validityWhere } from './state/results.js';

type BitOperator = (a: number, b: number) => number;

/** Works on 32-bit words, of which a bigint has two. */
function foldingBits({ type }: TypedCall, operator: BitOperator): Accumulator {
  const step = type.kind === 'bigint' ? 2 : 1;
  let state = new Int32Array(0);
  let seen = new Uint8Array(0);
  const integersOf = (values: FixedVector['values']) => (step === 2 ? wordsOf(values) : (values as NumberArray));

  function include(group: number, words: NumberArray, row: number): void {
    for (let i = 0; i < step; i++) {
      const word = words[step * row + i];
      state[step * group + i] = seen[group] ? operator(state[step * group + i], word) : word;
    }
    seen[group] = 1;
  }

  return {
    grow(count: number): void {
      state = withRoom(state, step * count);
      seen = withRoom(seen, count);
    },
    add(groups: Int32Array, [vector]: readonly Vector[]): void {
      const { values, valid } = flat<FixedVector>(vector);
      const words = integersOf(values);
      for (let i = 0; i < groups.length; i++) if (valid === null || valid[i] !== 0) include(groups[i], words, i);
    },
    combine(target: number, source: number): void {
      if (seen[source]) include(target, state, source);
    },
    finish(start: number, end: number): Vector {
      const results = allocate((fixedLayoutOf(type) as FixedLayout).Class, end - start);
      integersOf(results).set(state.subarray(step * start, step * end));
      return fixedVector(
        results,
        validityWhere(start, end, (group) => seen[group] !== 0),
      );
    },
  };
}

const bitwise = (operator: BitOperator): Omit<AggregateDefinition, 'name'> => ({
  parameters: ['integral'],
  returns: firstType,
  accumulator: (call) => mergedByResults(foldingBits(call, operator)),
});

defineAggregate({ name: 'bit_and', ...bitwise((a, b) => a & b) });
/**
 * The bits that are set in every value.
 * @example spark.range(6, 8).select(bit_and('id')) // [[6]]
 */
export const bit_and = (col: ColumnOrName): Column => invoke('bit_and', col);

defineAggregate({ name: 'bit_or', ...bitwise((a, b) => a | b) });
/**
 * The bits that are set in any value.
 * @example spark.range(3).select(bit_or('id')) // [[3]]
 */
export const bit_or = (col: ColumnOrName): Column => invoke('bit_or', col);

defineAggregate({ name: 'bit_xor', ...bitwise((a, b) => a ^ b) });
/**
 * The bits that are set in an odd number of values.
 * @example spark.range(6, 8).select(bit_xor('id')) // [[1]]
 */
export const bit_xor = (col: ColumnOrName): Column => invoke('bit_xor', col);
