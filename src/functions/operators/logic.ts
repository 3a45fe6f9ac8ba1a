import { BOOLEAN, type DataType } from '../../types/data-type.js';
import { implicitType } from '../../types/parameters.js';
import { flat } from '../../vector/gather.js';
import { bothValid } from '../../vector/nulls.js';
import { fixedVector } from '../../vector/vector.js';
import { infix, unexpectedType } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { guarded } from './branches.js';
import { promoteStrings, sharedOperandType, type TypePair } from './coercion.js';
import type { Booleans } from './comparison.js';
import { and, andNot, not, or } from './flags.js';

const whereTrue = ({ values, valid }: Booleans): Uint8Array => (valid ? and(valid, values) : values);
const whereFalse = ({ values, valid }: Booleans): Uint8Array => (valid ? andNot(valid, values) : not(values));

/** Three-valued AND: false on one side settles it, even beside a null. */
function both(left: Booleans, right: Booleans): Booleans {
  const valid = bothValid(left.valid, right.valid);
  if (!valid) return fixedVector(and(left.values, right.values));
  const isFalse = or(whereFalse(left), whereFalse(right));
  return fixedVector(not(isFalse), or(valid, isFalse));
}

/** Three-valued OR: true on one side settles it, even beside a null. */
export function either(left: Booleans, right: Booleans): Booleans {
  const valid = bothValid(left.valid, right.valid);
  const isTrue = or(whereTrue(left), whereTrue(right));
  return fixedVector(isTrue, valid && or(valid, isTrue));
}

function defineConnective(name: string, whereSettled: typeof whereTrue, combine: typeof both): void {
  defineScalar({
    name,
    parameters: ['any', 'any'],
    coerce(call: Call): DataType[] {
      const types = call.types as TypePair;
      sharedOperandType(call, call.settings.ansi ? promoteStrings(types, true) : types, BOOLEAN);
      return [BOOLEAN, BOOLEAN];
    },
    label: infix(name.toUpperCase()),
    returns: BOOLEAN,
    lazy({ args }, [left, right]) {
      const runRight = guarded(args[1], right);
      return (batch) => {
        const first = flat<Booleans>(left.run(batch));
        return combine(first, flat(runRight(batch, () => not(whereSettled(first)))));
      };
    },
  });
}

defineConnective('and', whereFalse, both);
defineConnective('or', whereTrue, either);

defineScalar({
  name: 'not',
  aliases: ['!'],
  parameters: ['any'],
  coerce(call) {
    if (!implicitType(call.types[0], BOOLEAN, !call.settings.ansi)) throw unexpectedType(call, 0, BOOLEAN);
    return [BOOLEAN];
  },
  label: ([operand]) => `(NOT ${operand})`,
  returns: BOOLEAN,
  vector:
    () =>
    ([operand]) => {
      const { values, valid } = flat<Booleans>(operand);
      return fixedVector(not(values), valid);
    },
});
