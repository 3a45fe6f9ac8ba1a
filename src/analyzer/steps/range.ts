import { analysisError, argumentError } from '../../errors/errors.js';
import { castTo } from '../../expressions/bind.js';
import { wrongArgumentCount } from '../../expressions/checks.js';
import { evaluateConstant } from '../../expressions/evaluate.js';
import type { Bound } from '../../plan/bound.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { Source } from '../../plan/source.js';
import type { Settings } from '../../settings/settings.js';
import { BIGINT, field } from '../../types/data-type.js';
import { implicitType } from '../../types/parameters.js';
import { chunksOfRange } from '../../vector/number-range.js';

function wholeNumber(arg: Bound, settings: Settings): bigint {
  if (!isFoldable(arg))
    throw analysisError('NON_FOLDABLE_ARGUMENT', `range takes constants, and ${arg.label} is not one.`);
  const value = implicitType(arg.type, BIGINT) ? evaluateConstant(castTo(arg, BIGINT), settings) : null;
  if (value === null)
    throw analysisError('UNEXPECTED_INPUT_TYPE', `range takes whole numbers, and ${arg.label} is not one.`);
  return value as bigint;
}

/** `range(end)` or `range(start, end, step, partitions)` */
export function rangeSource(args: readonly Bound[], settings: Settings): Source {
  if (args.length < 1 || args.length > 4) throw wrongArgumentCount('range', '1 to 4', args.length);
  const numbers = args.map((arg) => wholeNumber(arg, settings));
  const [start, end, step = 1n] = numbers.length === 1 ? [0n, numbers[0]] : numbers;
  if (step === 0n) throw argumentError('FAILED_FUNCTION_CALL', 'The step of a range cannot be zero.');
  const count = (end - start + step - (step > 0n ? 1n : -1n)) / step;
  return {
    description: `range(${start}, ${end}, ${step})`,
    fields: [field('id', BIGINT, false)],
    statistics() {
      const [rows, ends] = [Math.max(0, Number(count)), [start, start + (count - 1n) * step].map(Number)];
      return {
        rows,
        column: () => ({ distinct: rows, isCounted: true, min: Math.min(...ends), max: Math.max(...ends) }),
      };
    },
    progress: (rows) => ({ rows, share: rows / Number(count) }),
    numbers: { start, step, count },
    scan: (_, { batchSize }) => chunksOfRange({ start, step, count }, batchSize),
  };
}
