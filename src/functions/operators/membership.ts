import { isFoldable } from '../../plan/bound-tree.js';
import { BOOLEAN, type DataType, isFloating, sameType } from '../../types/data-type.js';
import { compareByteRanges } from '../../values/compare.js';
import type { Value } from '../../values/value.js';
import { allocate, fixedLayoutOf } from '../../vector/allocate.js';
import { repeated, vectorOf } from '../../vector/build.js';
import { flat, take } from '../../vector/gather.js';
import { bothValid } from '../../vector/nulls.js';
import { type BytesVector, fixedVector, type FixedVector, type FlatVector, type Vector } from '../../vector/vector.js';
import { requireCommonType, requireOrderable } from '../../expressions/checks.js';
import type { Call, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { EQUAL } from './compare-loops.js';
import { type Booleans, compareVectors, hasSmallBase } from './comparison.js';
import { doubleLane, wordLane } from './lanes.js';
import { either } from './logic.js';

/** Sets `out` for the rows that are among the members. */
type Probe = (rows: FlatVector, out: Uint8Array) => void;

const MIX = 0x9e3779b1 | 0;

/** An open hash table of row numbers, a quarter full at most. Empty slots hold -1. */
function slotsFor(count: number, hashAt: (row: number) => number): { slots: Int32Array; shift: number } {
  const shift = Math.clz32(4 * count + 15);
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  for (let row = 0; row < count; row++) {
    let slot = hashAt(row) >>> shift;
    while (slots[slot] >= 0) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = row;
  }
  return { slots, shift };
}

function hashBytes(data: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ data[at], MIX);
  return hash;
}

function bytesProbe({ offsets: bounds, data: members, length }: BytesVector): Probe {
  const { slots, shift } = slotsFor(length, (row) => hashBytes(members, bounds[row], bounds[row + 1]));
  return (rows, out) => {
    const { offsets, data } = rows as BytesVector;
    for (let i = 0; i < out.length; i++) {
      let slot = hashBytes(data, offsets[i], offsets[i + 1]) >>> shift;
      for (let member; !out[i] && (member = slots[slot]) >= 0; slot = (slot + 1) & (slots.length - 1)) {
        out[i] = +!compareByteRanges(data, offsets[i], offsets[i + 1], members, bounds[member], bounds[member + 1]);
      }
    }
  };
}

function wordsProbe(vector: FixedVector): Probe {
  const stride = Math.max(vector.width >> 2, 1);
  const members = wordLane(vector).values;
  const hashAt = (words: Int32Array, at: number): number =>
    Math.imul(words[at] + (words[at + (stride >> 1)] << 1), MIX);
  const { slots, shift } = slotsFor(vector.length, (row) => hashAt(members, row * stride));
  return (rows, out) => {
    const words = wordLane(rows).values;
    for (let i = 0; i < out.length; i++) {
      let slot = hashAt(words, i * stride) >>> shift;
      for (let member; !out[i] && (member = slots[slot]) >= 0; slot = (slot + 1) & (slots.length - 1)) {
        let difference = 0;
        for (let word = 0; word < stride; word++)
          difference |= words[i * stride + word] ^ members[member * stride + word];
        out[i] = +(difference === 0);
      }
    }
  };
}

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
    const found = allocate(Uint8Array, rows.length);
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
