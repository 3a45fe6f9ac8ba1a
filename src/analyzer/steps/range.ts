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
import { allocate } from '../../vector/allocate.js';
import type { Chunk } from '../../vector/batch.js';
import { fixedVector, wordsOf } from '../../vector/vector.js';

/** Counts in two words, so that no BigInt is made. */
function countFrom(first: bigint, step: bigint, length: number): BigInt64Array {
  const values = allocate(BigInt64Array, length);
  const words = wordsOf(values);
  const [stepLow, stepHigh, firstLow, firstHigh] = wordsOf(BigInt64Array.of(step, first));
  for (let i = 0, low = firstLow, high = firstHigh; i < words.length; i += 2) {
    words[i] = low;
    words[i + 1] = high;
    const next = (low + stepLow) | 0;
    high = (high + stepHigh + Number(next >>> 0 < low >>> 0)) | 0;
    low = next;
  }
  return values;
}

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
    *scan(_, { batchSize }): Iterable<Chunk> {
      for (let done = 0n; done < count; done += BigInt(batchSize)) {
        const length = Math.min(batchSize, Number(count - done));
        yield { length, columns: [fixedVector(countFrom(start + done * step, step, length))] };
      }
    },
  };
}
