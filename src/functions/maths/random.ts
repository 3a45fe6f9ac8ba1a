import type { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { type Bound, constant } from '../../plan/bound.js';
import { BIGINT, type DataType, DOUBLE, INT, isFloating, isIntegral, sameType, STRING } from '../../types/data-type.js';
import { widerDecimal, widerType } from '../../types/widening.js';
import { mersenneTwister } from '../../values/twister.js';
import { randomSeed, XorShift } from '../../values/xorshift.js';
import { allocate } from '../../vector/allocate.js';
import { vectorOf } from '../../vector/build.js';
import { fixedVector } from '../../vector/vector.js';
import { bindCall, castTo } from '../../expressions/bind.js';
import { requireConstant } from '../../expressions/checks.js';
import type { Call, Kernel, Signature } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';

/** The seed is drawn when the query is built, so that running it again gives the same numbers, as in Spark. */
function seedAt(call: Call, index: number): Bound {
  if (index >= call.args.length) return constant(randomSeed(), BIGINT);
  const seed = call.constant(index) as number | bigint | null | undefined;
  if (seed === undefined)
    throw analysisError('SEED_EXPRESSION_IS_UNFOLDABLE', `The seed of ${call.name} must be a constant.`);
  return constant(BigInt(seed ?? 0), BIGINT);
}

function defineRandom(
  naming: Pick<Signature, 'name' | 'aliases' | 'label'>,
  returns: DataType,
  kernel: (seed: bigint) => Kernel,
): void {
  const name = `__${naming.name}`;
  const vector = (call: Call): Kernel => kernel(call.constant(0) as bigint);
  defineScalar({ name, parameters: [BIGINT], returns, volatile: true, vector });
  defineRewrite({
    ...naming,
    parameters: [[INT, BIGINT]],
    required: 0,
    strict: true,
    rewrite: (call) => bindCall(name, [seedAt(call, 0)], call.settings),
  });
}

const randomDoubles =
  (draw: (generator: XorShift) => number) =>
  (seed: bigint): Kernel => {
    const generator = new XorShift(seed);
    return (_, length) => {
      const out = allocate(Float64Array, length);
      for (let i = 0; i < length; i++) out[i] = draw(generator);
      return fixedVector(out);
    };
  };

defineRandom(
  { name: 'rand', aliases: ['random'], label: (labels) => `rand(${labels.join()})` },
  DOUBLE,
  randomDoubles((generator) => generator.nextDouble()),
);
/**
 * A random double from 0 up to 1. A seed gives the numbers that Spark gives on one partition.
 * @example rand(0) // 0.7604953758285915
 */
export const rand = (seed?: number | bigint): Column<number> => invoke('rand', seed ?? randomSeed());
/**
 * The same as {@link rand}.
 * @example random(0) // 0.7604953758285915
 */
export const random = rand;

defineRandom({ name: 'uuid', label: () => 'uuid()' }, STRING, (seed) => {
  const next = mersenneTwister(seed);
  const digits = (kept = -1, set = 0): string => (((next() & kept) | set) >>> 0).toString(16).padStart(8, '0');
  // Six of the bits are fixed, to mark a random UUID.
  const uuid = (): string =>
    (digits() + digits(0xffff0fff, 0x4000) + digits(0x3fffffff, 0x80000000) + digits()).replace(
      /^(.{8})(.{4})(.{4})(.{4})/,
      '$1-$2-$3-$4-',
    );
  return (_, length) => vectorOf(STRING, Array.from({ length }, uuid));
});
/**
 * A random UUID for each row, as text.
 * @example length(uuid()) // 36
 */
export const uuid = (seed?: Column | number | bigint): Column<string> => invoke('uuid', seed ?? randomSeed());

defineRandom(
  { name: 'randn' },
  DOUBLE,
  randomDoubles((generator) => generator.nextGaussian()),
);
/**
 * A random double from the standard normal distribution.
 * @example randn(0) // 1.6034991609278433
 */
export const randn = (seed?: number | bigint): Column<number> => invoke('randn', seed ?? randomSeed());

function uniformType(a: DataType, b: DataType): DataType {
  if (isIntegral(a) && isIntegral(b)) return widerType(a, b, true) as DataType;
  if (isFloating(a) || isFloating(b)) return b.kind === 'double' || !isFloating(a) ? b : a;
  if (a.kind !== 'decimal' || b.kind !== 'decimal') return a.kind === 'decimal' ? a : b;
  return sameType(widerDecimal(a, b), a) ? a : b;
}

defineRewrite({
  name: 'uniform',
  parameters: ['numeric', 'numeric', [INT, BIGINT]],
  required: 2,
  strict: true,
  check: (call) => call.args.forEach((_, i) => requireConstant(call, i)),
  rewrite(call) {
    const { args, types, settings } = call;
    const [min, max] = [castTo(args[0], DOUBLE), castTo(args[1], DOUBLE)];
    const fraction = bindCall('__rand', [seedAt(call, 2)], settings);
    const offset = bindCall('*', [bindCall('-', [max, min], settings), fraction], settings);
    const result = castTo(bindCall('+', [min, offset], settings), uniformType(types[0], types[1]));
    return { ...result, nullable: args[0].nullable || args[1].nullable };
  },
});
/**
 * A random number between two constants. It is whole if both of them are.
 * @example uniform(10, 20, 0) // 17
 */
export const uniform = (min: Column | number, max: Column | number, seed?: Column | number | bigint): Column =>
  invoke('uniform', min, max, seed ?? randomSeed());
