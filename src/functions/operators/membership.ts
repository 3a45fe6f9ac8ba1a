import { isFoldable } from '../../plan/bound-tree.js';
import { BOOLEAN, type DataType, isFloating, sameType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { allocateToFill, fixedLayoutOf } from '../../vector/allocate.js';
import { repeated, vectorOf } from '../../vector/build.js';
import { flat, take } from '../../vector/gather.js';
import { bothValid } from '../../vector/nulls.js';
import { fixedVector, type FixedVector, type Vector } from '../../vector/vector.js';
import { requireCommonType, requireOrderable } from '../../expressions/checks.js';
import type { Call, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { EQUAL } from './compare-loops.js';
import { type Booleans, compareVectors, hasSmallBase } from './comparison.js';
import { doubleLane } from './lanes.js';
import { either } from './logic.js';
import { bytesProbe, type Probe, wordsProbe } from './members.js';

/** A `Set` already holds NaN equal to itself, and the two zeros equal. */
function doublesProbe(members: ReadonlySet<Value>): Probe {
  return (rows, out) => {
    const { values } = doubleLane(rows);
    for (let i = 0; i < out.length; i++) out[i] = +members.has(values[i]);
  };
}

function setTest(type: DataType, list: readonly Value[]): (vector: Vector) => Vector {
  const distinct = new Set(list);
  const hasNull = distinct.delete(null);
  const members = vectorOf(type, [...distinct]);
  const probe = isFloating(type)
    ? doublesProbe(distinct)
    : members.kind === 'bytes'
      ? bytesProbe(members)
      : wordsProbe(members as FixedVector);
  return function test(vector: Vector): Vector {
    if (hasSmallBase(vector)) return take(test(vector.base), vector.selection);
    const rows = flat(vector);
    const found = allocateToFill(Uint8Array, rows.length);
    probe(rows, found);
    // With a null in the list, a miss is unknown.
    return fixedVector(found, hasNull ? bothValid(rows.valid, found) : rows.valid);
  };
}

function constantListTest(call: TypedCall): ((vector: Vector) => Vector) | undefined {
  const [type] = call.types;
  const list = call.args.slice(1);
  const isFlat = fixedLayoutOf(type) || type.kind === 'string' || type.kind === 'binary';
  if (!isFlat || list.length < 2 || !list.every(isFoldable)) return undefined;
  return setTest(
    type,
    list.map((_, i) => call.constant(i + 1) as Value),
  );
}

defineScalar({
  name: 'in',
  parameters: ['any'],
  rest: 'any',
  coerce(call: Call): DataType[] {
    const { types } = call;
    const differOnlyInNames = types[0].kind === 'struct' && types.every((type) => sameType(type, types[0], false));
    const common = differOnlyInNames ? types[0] : requireCommonType(call, types);
    requireOrderable(call, common);
    return types.map(() => common);
  },
  label: ([value, ...list]) => `(${value} IN (${list.join(', ')}))`,
  returns: BOOLEAN,
  lazy(call, [value, ...list]) {
    const test = constantListTest(call);
    if (test) return (batch) => test(value.run(batch));
    if (list.length === 0) return (batch) => repeated(BOOLEAN, false, batch.length);
    return (batch) => {
      const rows = value.run(batch);
      let found: Booleans | undefined;
      for (const item of list) {
        const equal = compareVectors(call.types[0], rows, item.run(batch), EQUAL);
        found = found ? either(found, equal) : equal;
      }
      return found as Booleans;
    };
  },
});
