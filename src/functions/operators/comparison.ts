import type { Bound } from '../../plan/bound.js';
import { BOOLEAN, type DataType, type DecimalType, isFloating, isIntegral, isNested } from '../../types/data-type.js';
import { fitsLong } from '../../values/calendar.js';
import { comparatorOf } from '../../values/compare.js';
import { rescale } from '../../values/decimal.js';
import { allocateToFill } from '../../vector/allocate.js';
import { flat, take } from '../../vector/gather.js';
import { bothValid } from '../../vector/nulls.js';
import { valuesOf } from '../../vector/read.js';
import { type BytesVector, constantVector, fixedVector, type FixedVector, type Vector } from '../../vector/vector.js';
import { bindCall } from '../../expressions/bind.js';
import { infix, requireOrderable } from '../../expressions/checks.js';
import type { Call, Signature } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { comparisonType, differentOperands } from './coercion.js';
import { comparedInKernel } from './compare-kernels.js';
import {
  compareBytes,
  compareDecimals,
  compareDoubles,
  compareInts,
  compareLongs,
  EQUAL,
  GREATER,
  LESS,
  mirrored,
  verdict,
} from './compare-loops.js';
import { doubleLane, laneOf, validityOfLane, wordLane } from './lanes.js';
import { shareValue } from './share.js';

export type Booleans = FixedVector<Uint8Array>;

function compareRows(type: DataType, left: Vector, right: Vector, accepted: number, out: Uint8Array): void {
  if (isNested(type)) {
    const [a, b, compare] = [valuesOf(left, type), valuesOf(right, type), comparatorOf(type)];
    for (let i = 0; i < out.length; i++) out[i] = verdict(accepted, compare(a[i], b[i]));
    return;
  }
  const rows = flat<FixedVector | BytesVector>(left);
  if (comparedInKernel(rows, right, accepted, out)) return;
  if (rows.kind === 'bytes') compareBytes(rows, laneOf(right), accepted, out);
  else if (isFloating(type)) compareDoubles(doubleLane(rows), doubleLane(right), accepted, out);
  else if (rows.width === 16) compareDecimals(wordLane(rows), wordLane(right), accepted, out);
  else (rows.width === 8 ? compareLongs : compareInts)(wordLane(rows), wordLane(right), accepted, out);
}

/** Whether testing every string of the base costs less than copying out the chosen ones, as with a dictionary. */
export const hasSmallBase = (vector: Vector): vector is Extract<Vector, { kind: 'indexed' }> =>
  vector.kind === 'indexed' &&
  vector.base.kind === 'bytes' &&
  vector.base.length <= (vector.gathered ? 0.5 : 2) * vector.length;

/** Whether the order of each pair of rows is among the `accepted` outcomes; null where either side is. */
export function compareVectors(type: DataType, left: Vector, right: Vector, accepted: number): Booleans {
  if (left.kind === 'constant' && right.kind !== 'constant')
    return compareVectors(type, right, left, mirrored(accepted));
  if (right.kind === 'constant' && hasSmallBase(left)) {
    const { base, selection } = left;
    return flat(take(compareVectors(type, base, constantVector(right.base, base.length), accepted), selection));
  }
  const out = allocateToFill(Uint8Array, left.length);
  compareRows(type, left, right, accepted, out);
  return fixedVector(out, bothValid(validityOfLane(left), validityOfLane(right)));
}

function comparison(name: string, isEquality: boolean): Signature {
  return {
    name,
    parameters: ['any', 'any'],
    coerce(call: Call): DataType[] {
      const type = comparisonType(call.args[0], call.args[1], call.settings, isEquality);
      if (!type) throw differentOperands(call);
      requireOrderable(call, type);
      return [type, type];
    },
    label: infix(name),
  };
}

/** The operands as they were written, if they put a whole number in order against a decimal literal. */
function wholeAgainstDecimal(args: readonly Bound[], accepted: number): Bound[] | undefined {
  const written = args.map((arg) =>
    arg.kind === 'call' && arg.function === 'cast' && arg.label === arg.args[0].label ? arg.args[0] : arg,
  );
  const hasLiteral = written.some((arg) => arg.kind === 'constant' && arg.type.kind === 'decimal' && !arg.nullable);
  return accepted !== EQUAL && hasLiteral && written.some((arg) => isIntegral(arg.type)) ? written : undefined;
}

/** Spark names `id > 1.5` after the test of whole numbers that it stands for: `(id > 1)`. */
function roundedLabel(name: string, args: readonly Bound[], accepted: number): string | undefined {
  const written = wholeAgainstDecimal(args, accepted);
  if (!written) return undefined;
  const side = written.findIndex((arg) => arg.type.kind === 'decimal');
  const { value, type } = written[side] as { value: bigint; type: DecimalType };
  const outcomes = side === 1 ? accepted : mirrored(accepted);
  const bound = rescale(
    value,
    type.scale,
    0,
    outcomes === GREATER || outcomes === (LESS | EQUAL) ? 'floor' : 'ceiling',
  );
  if (!fitsLong(bound)) return String((outcomes & (bound > 0n ? LESS : GREATER)) !== 0);
  return infix(name)(written.map((arg, i) => (i === side ? String(bound) : arg.label)));
}

const OUTCOMES = { '=': EQUAL, '<': LESS, '<=': LESS | EQUAL, '>': GREATER, '>=': GREATER | EQUAL };

for (const [name, accepted] of Object.entries(OUTCOMES)) {
  defineScalar({
    ...comparison(name, accepted === EQUAL),
    aliases: name === '=' ? ['=='] : [],
    label: (labels, { args }) => roundedLabel(name, args, accepted) ?? infix(name)(labels),
    returns: BOOLEAN,
    nullable: ({ args }) => (wholeAgainstDecimal(args, accepted) ?? args).some((arg) => arg.nullable),
    vector:
      ({ types }) =>
      ([left, right]) =>
        compareVectors(types[0], left, right, accepted),
  });
}

defineScalar({
  ...comparison('<=>', true),
  returns: BOOLEAN,
  nullable: false,
  vector:
    ({ types }) =>
    ([left, right], length) => {
      const { values, valid } = compareVectors(types[0], left, right, EQUAL);
      if (!valid) return fixedVector(values);
      const [a, b] = [validityOfLane(left), validityOfLane(right)];
      const out = bothValid(values, valid) as Uint8Array;
      if (a && b) for (let i = 0; i < length; i++) out[i] |= (a[i] | b[i]) ^ 1;
      return fixedVector(out);
    },
});

defineRewrite({
  name: '!=',
  aliases: ['<>'],
  parameters: ['any', 'any'],
  label: ([left, right]) => `(NOT (${left} = ${right}))`,
  rewrite: ({ args, settings }) => bindCall('not', [bindCall('=', args, settings)], settings),
});

defineRewrite({
  name: 'between',
  parameters: ['any', 'any', 'any'],
  rewrite: ({ args: [input, lower, upper], settings }) =>
    shareValue(input, settings, (value) =>
      bindCall('and', [bindCall('>=', [value, lower], settings), bindCall('<=', [value, upper], settings)], settings),
    ),
});
