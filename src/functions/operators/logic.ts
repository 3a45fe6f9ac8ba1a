import { BOOLEAN, type DataType } from '../../types/data-type.js';
import { implicitType } from '../../types/parameters.js';
import { allocateToFill } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { bothValid, combinedFlags } from '../../vector/nulls.js';
import { DECLINED, mayRunKernels, optionalKernel } from '../../vector/operands.js';
import { fixedVector } from '../../vector/vector.js';
import { infix, unexpectedType } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { promoteStrings, sharedOperandType, type TypePair } from './coercion.js';
import type { Booleans } from './comparison.js';
import { and, andNot, not, or } from './flags.js';
import { guarded } from './guarded.js';

const connect = optionalKernel('connect', 2);

const whereTrue = ({ values, valid }: Booleans): Uint8Array => (valid ? and(valid, values) : values);
const whereFalse = ({ values, valid }: Booleans): Uint8Array => (valid ? andNot(valid, values) : not(values));

/** Three-valued OR or AND: true on one side settles the first even beside a null, and false the second. */
function connected(isOr: boolean, left: Booleans, right: Booleans): Booleans {
  if (!left.valid && !right.valid) return fixedVector((isOr ? or : and)(left.values, right.values));
  if (mayRunKernels()) {
    const { length } = left;
    const values = allocateToFill(Uint8Array, length);
    const valid = allocateToFill(Uint8Array, length);
    const outcome = connect(values, valid, length, +isOr, left.values, left.valid ?? 0, right.values, right.valid ?? 0);
    if (outcome !== DECLINED) return fixedVector(values, valid);
  }
  const whereSettled = isOr ? whereTrue : whereFalse;
  const settled = or(whereSettled(left), whereSettled(right));
  return fixedVector(isOr ? settled : not(settled), or(bothValid(left.valid, right.valid) as Uint8Array, settled));
}

export const either = (left: Booleans, right: Booleans): Booleans => connected(true, left, right);

/** The rows that the left side does not settle. */
function openRows(isOr: boolean, { values, valid }: Booleans): Uint8Array {
  if (valid) return combinedFlags(valid, values, 0, +!isOr, 1);
  return isOr ? not(values) : values;
}

function defineConnective(name: string): void {
  const isOr = name === 'or';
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
        return connected(isOr, first, flat(runRight(batch, () => openRows(isOr, first))));
      };
    },
  });
}

defineConnective('and');
defineConnective('or');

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
