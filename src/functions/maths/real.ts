// Shorthand for the many functions from doubles to a double.
import { DOUBLE } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { bothValid } from '../../vector/nulls.js';
import { fixedVector, type FixedVector } from '../../vector/vector.js';
import type { Call, Signature } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { doubleLane, validityOfLane } from '../operators/lanes.js';

/** A `label` hook: Spark names most of these columns in capitals. */
export const capitalized = (labels: readonly string[], { name }: Call): string =>
  `${name.toUpperCase()}(${labels.join(', ')})`;

export function defineConstant(name: string, value: number): void {
  defineScalar({ name, parameters: [], label: capitalized, returns: DOUBLE, value: () => value });
}

interface UnaryOptions extends Pick<Signature, 'label'> {
  /** Arguments up to this one give null. */
  readonly nullUpTo?: number;
}

export function defineUnary(name: string, apply: (x: number) => number, options: UnaryOptions = {}): void {
  const { nullUpTo, ...naming } = options;
  defineScalar({
    name,
    parameters: [DOUBLE],
    label: capitalized,
    ...naming,
    returns: DOUBLE,
    nullable: true,
    vector:
      () =>
      ([operand], length) => {
        const { values, valid } = flat<FixedVector<Float64Array>>(operand);
        const out = allocate(Float64Array, length);
        for (let i = 0; i < length; i++) out[i] = apply(values[i]);
        if (nullUpTo === undefined) return fixedVector(out, valid);
        const defined = allocate(Uint8Array, length);
        for (let i = 0; i < length; i++) defined[i] = +!(values[i] <= nullUpTo);
        return fixedVector(out, bothValid(valid, defined));
      },
  });
}

export function defineBinary(naming: Omit<Signature, 'parameters'>, apply: (x: number, y: number) => number): void {
  defineScalar({
    label: capitalized,
    ...naming,
    parameters: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    vector:
      () =>
      ([left, right], length) => {
        const [{ values: a, mask: m }, { values: b, mask: n }] = [doubleLane(left), doubleLane(right)];
        const out = allocate(Float64Array, length);
        for (let i = 0; i < length; i++) out[i] = apply(a[i & m], b[i & n]);
        return fixedVector(out, bothValid(validityOfLane(left), validityOfLane(right)));
      },
  });
}
