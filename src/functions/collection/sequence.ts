import type { Column } from '../../column/column.js';
import { invoke, type NonStruct } from '../../column/invoke.js';
import { arrayType, type DataType, isAnsiInterval, isDatetime, isIntegral } from '../../types/data-type.js';
import { commonType } from '../../types/widening.js';
import { mismatch } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { integerSequences } from './integer-sequence.js';
import { timeSequence } from './time-sequence.js';

const isInterval = (type: DataType): boolean => isAnsiInterval(type) || type.kind === 'calendarInterval';

function sequenceTypes(call: Call): (DataType | undefined)[] {
  const { types, settings } = call;
  const hasInterval = types.length === 3 && isInterval(types[2]);
  const type = commonType(hasInterval ? types.slice(0, 2) : types, settings.ansi);
  if (type && (isIntegral(type) ? !hasInterval : isDatetime(type) && (hasInterval || types.length === 2))) {
    return [type, type, hasInterval ? undefined : type];
  }
  const problem = 'it counts through integers by an integer, or through dates or timestamps by an interval';
  throw mismatch(call, 'SEQUENCE_WRONG_INPUT_TYPES', problem);
}

defineScalar({
  name: 'sequence',
  parameters: ['any', 'any', 'any'],
  required: 2,
  coerce: sequenceTypes,
  returns: ({ types }) => arrayType(types[0], false),
  vector: ({ types }) => (isIntegral(types[0]) ? integerSequences : undefined),
  prepare: timeSequence,
});
/**
 * The integers, dates or timestamps from `start` to `stop`, both included. The step is one, or one day, up or down,
 * unless given.
 * @example sequence(lit(1), lit(7), lit(3)) // [1, 4, 7]
 */
export const sequence = (start: NonStruct, stop: NonStruct, step?: NonStruct): Column =>
  invoke('sequence', start, stop, step);
