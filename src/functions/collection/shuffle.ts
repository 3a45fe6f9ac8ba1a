import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { mersenneTwister } from '../../values/twister.js';
import { randomSeed } from '../../values/xorshift.js';
import { allocate } from '../../vector/allocate.js';
import { take } from '../../vector/gather.js';
import { listVector, selectionOf } from '../../vector/vector.js';
import { firstType } from '../../expressions/checks.js';
import { defineScalar } from '../../expressions/registry.js';
import { listsOf } from './lists.js';
import type { ColumnFrom } from '../../column/static-column.js';

/** A whole number in `[0, bound)`, drawn as Java draws it, so that a seed gives Spark's order. */
function drawBelow(bound: number, random: () => number): number {
  if ((bound & -bound) === bound) return (random() >>> 1) >>> Math.clz32(bound);
  for (;;) {
    const bits = random() >>> 1;
    if (bits - (bits % bound) + bound - 1 <= 0x7fffffff) return bits % bound;
  }
}

defineScalar({
  name: 'shuffle',
  parameters: ['array', 'any'],
  required: 1,
  check(call) {
    const seed = call.args.at(1);
    if (!seed || (seed.kind === 'constant' && ['int', 'bigint', 'void'].includes(seed.type.kind))) return;
    throw analysisError(
      'INVALID_PARAMETER_VALUE.LONG',
      `The seed of shuffle must be an integer literal, not ${seed.label}.`,
    );
  },
  label: ([array]) => `shuffle(${array})`,
  returns: firstType,
  nullable: ({ args }) => args[0].nullable,
  volatile: true,
  seedAt: 1,
  vector(call) {
    const seed = call.constant(1) as number | bigint | null;
    const random = mersenneTwister(BigInt(seed ?? 0));
    return ([arrays]) => {
      const { offsets, child, valid, length } = listsOf(arrays);
      const places = allocate(Int32Array, child.length);
      for (let row = 0; row < length; row++) {
        for (let i = offsets[row]; i < offsets[row + 1]; i++) {
          const other = offsets[row] + drawBelow(i - offsets[row] + 1, random);
          places[i] = places[other];
          places[other] = i;
        }
      }
      return listVector(offsets, take(child, selectionOf(places)), valid);
    };
  },
});
/**
 * An array's elements in a random order. A seed makes the order repeatable.
 * @example shuffle(array(lit(1), lit(2), lit(3), lit(4), lit(5)), 1) // [2, 1, 5, 4, 3]
 */
export const shuffle = <Col extends ColumnOrName>(
  col: Col,
  seed?: Column | number | bigint,
): ColumnFrom<'oneOf', Col> => invoke('shuffle', col, seed ?? randomSeed());
