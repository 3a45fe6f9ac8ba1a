import { Column, type ColumnOrName, type Operand } from '../../column/column.js';
import { type AnyColumn, invoke, text } from '../../column/invoke.js';
import { argumentError } from '../../errors/errors.js';
import { type Bound, constant } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import { BOOLEAN, type DataType, DOUBLE, FLOAT, INT } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { truthOf, validityOf } from '../../vector/nulls.js';
import type { Vector } from '../../vector/vector.js';
import { bindCall } from '../../expressions/bind.js';
import { firstType, requireCommonType, toCommonType, unexpectedType } from '../../expressions/checks.js';
import type { Call, Evaluator, ScalarDefinition, TypedCall } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { type Branch, mergeBranches } from './branches.js';
import { and, andNot, not } from './flags.js';
import { guarded } from './guarded.js';
import { shareValue } from './share.js';
import type { AsValue, Derived } from '../../column/static-column.js';

/** The arguments of CASE are `condition, value, condition, value, …`, and then perhaps the value of ELSE. */
const isCondition = (index: number, count: number): boolean => index % 2 === 0 && index < count - 1;
const valuesAmong = <T>(args: readonly T[]): T[] => args.filter((_, i) => !isCondition(i, args.length));

function runCase({ args: bounds, type }: TypedCall, args: readonly Evaluator[]): (batch: Batch) => Vector {
  const steps = args.map((arg, i) => guarded(bounds[i], arg));
  return (batch) => {
    const first = truthOf(args[0].run(batch));
    const branches: Branch[] = [{ flags: first, vector: steps[1](batch, () => first) }];
    let open = not(first);
    for (let i = 2; i < steps.length && open.includes(1); i += 2) {
      const isElse = !isCondition(i, steps.length);
      const flags = isElse ? open : and(open, truthOf(steps[i](batch, () => open)));
      branches.push({ flags, vector: steps[isElse ? i : i + 1](batch, () => flags) });
      open = andNot(open, flags);
    }
    return mergeBranches(type, batch.length, branches);
  };
}

const CASE = {
  coerce(call: Call): DataType[] {
    const { types } = call;
    const wrong = types.findIndex((type, i) => isCondition(i, types.length) && type.kind !== 'boolean');
    if (wrong >= 0) throw unexpectedType(call, wrong, BOOLEAN);
    const common = requireCommonType(call, valuesAmong(types));
    return types.map((type, i) => (isCondition(i, types.length) ? type : common));
  },
  returns: ({ types }) => types[1],
  lazy: runCase,
} satisfies Partial<ScalarDefinition>;

defineScalar({
  ...CASE,
  name: 'if',
  parameters: [BOOLEAN, 'any', 'any'],
  strict: true,
  label: (labels) => `(IF(${labels.join(', ')}))`,
  nullable: ({ args }) => args[1].nullable || args[2].nullable,
});

defineScalar({
  ...CASE,
  name: 'when',
  parameters: ['any', 'any'],
  rest: 'any',
  label(labels) {
    const keyword = (i: number): string => (isCondition(i, labels.length) ? 'WHEN' : i % 2 ? 'THEN' : 'ELSE');
    return `CASE ${labels.map((label, i) => `${keyword(i)} ${label}`).join(' ')} END`;
  },
  nullable({ args }) {
    // Nothing after WHEN true can be reached.
    const last = args.findIndex(
      (arg, i) => isCondition(i, args.length) && arg.kind === 'constant' && arg.value === true,
    );
    const values = valuesAmong(last < 0 ? args : args.slice(0, last + 2));
    return (last < 0 && args.length % 2 === 0) || values.some((value) => value.nullable);
  },
});
/**
 * `value` where the condition holds, else null. Chain `.when(…)` for more cases and `.otherwise(…)` for the rest.
 * @example when(lit(1).gt(2), 'big').otherwise('small') // 'small'
 */
export function when<Value extends Operand>(
  condition: Column,
  value: Value,
): Column<Derived<'cases', AsValue<Value>, null>> {
  if (!(condition instanceof Column))
    throw argumentError('NOT_EXPECTED_TYPE', 'The condition of when() must be a Column.');
  return invoke('when', condition, text(value) ?? null);
}

defineScalar({
  name: 'coalesce',
  parameters: ['any'],
  rest: 'any',
  coerce: toCommonType,
  returns: firstType,
  nullable: ({ args }) => args.every((arg) => arg.nullable),
  lazy({ args: bounds, type }, [first, ...others]) {
    const fallbacks = others.map((arg, i) => guarded(bounds[i + 1], arg));
    return (batch) => {
      const vector = first.run(batch);
      const valid = validityOf(vector);
      if (!valid) return vector;
      const branches: Branch[] = [{ flags: valid, vector }];
      let open = not(valid);
      for (const fallback of fallbacks) {
        if (!open.includes(1)) break;
        const next = fallback(batch, () => open);
        const present = validityOf(next);
        branches.push({ flags: present ? and(open, present) : open, vector: next });
        if (!present) break;
        open = andNot(open, present);
      }
      return mergeBranches(type, batch.length, branches);
    };
  },
});
/**
 * The first value that is not null. Later ones are not evaluated.
 * @example coalesce(lit(null), lit(2), lit(3)) // 2
 */
export const coalesce = (...cols: ColumnOrName[]): Column => invoke('coalesce', ...cols);

defineRewrite({
  name: 'nvl',
  aliases: ['ifnull'],
  parameters: ['any', 'any'],
  rewrite: ({ args, settings }) => bindCall('coalesce', args, settings),
});
/**
 * `col1`, or `col2` where that is null.
 * @example nvl(lit(null), lit('none')) // 'none'
 */
export const nvl = (col1: AnyColumn, col2: AnyColumn): Column => invoke('nvl', col1, col2);
/**
 * The same as {@link nvl}.
 * @example ifnull(lit(null), lit(8)) // 8
 */
export const ifnull = (col1: AnyColumn, col2: AnyColumn): Column => invoke('ifnull', col1, col2);

defineRewrite({
  name: 'nvl2',
  parameters: ['any', 'any', 'any'],
  rewrite: ({ args: [tested, ...values], settings }) =>
    bindCall('if', [bindCall('isnotnull', [tested], settings), ...values], settings),
});
/**
 * `col2` where `col1` has a value, and `col3` where it is null.
 * @example nvl2(lit(null), lit('set'), lit('unset')) // 'unset'
 */
export const nvl2 = (col1: AnyColumn, col2: AnyColumn, col3: AnyColumn): Column => invoke('nvl2', col1, col2, col3);

const nullIfEqual = (input: Bound, other: Bound, settings: Settings): Bound =>
  shareValue(input, settings, (value) =>
    bindCall('if', [bindCall('=', [value, other], settings), constant(null, value.type), value], settings),
  );

defineRewrite({
  name: 'nullif',
  parameters: ['any', 'any'],
  rewrite: ({ args, settings }) => nullIfEqual(args[0], args[1], settings),
});
/**
 * Null where the two are equal, else `col1`.
 * @example nullif(lit(2), lit(2)) // null
 */
export const nullif = (col1: AnyColumn, col2: AnyColumn): Column => invoke('nullif', col1, col2);

const ZERO = constant(0, INT);

defineRewrite({
  name: 'nullifzero',
  parameters: ['any'],
  rewrite: ({ args, settings }) => nullIfEqual(args[0], ZERO, settings),
});
/**
 * Null in place of zero.
 * @example nullifzero(lit(0)) // null
 */
export const nullifzero = (col: ColumnOrName): Column => invoke('nullifzero', col);

defineRewrite({
  name: 'zeroifnull',
  parameters: ['any'],
  rewrite: ({ args, settings }) => bindCall('coalesce', [args[0], ZERO], settings),
});
/**
 * Zero in place of null.
 * @example zeroifnull(lit(null)) // 0
 */
export const zeroifnull = (col: ColumnOrName): Column => invoke('zeroifnull', col);

defineRewrite({
  name: 'nanvl',
  parameters: [
    [DOUBLE, FLOAT],
    [DOUBLE, FLOAT],
  ],
  rewrite: ({ args: [input, other], settings }) =>
    shareValue(input, settings, (value) => {
      const fallback = other.kind === 'constant' && other.value === null ? constant(null, value.type) : other;
      return bindCall('if', [bindCall('isnan', [value], settings), fallback, value], settings);
    }),
});
/**
 * `col1`, or `col2` where that is NaN.
 * @example nanvl(lit(NaN), lit(1.5)) // 1.5
 */
export const nanvl = (col1: ColumnOrName, col2: ColumnOrName): Column => invoke('nanvl', col1, col2);
