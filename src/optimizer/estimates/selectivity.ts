// The share of rows that pass a test.
import type { Bound, BoundCall } from '../../plan/bound.js';
import { conjunctsOf, inputsOf, isFoldable } from '../../plan/bound-tree.js';
import { disjunctsOf, isCallOf } from '../../plan/logic.js';
import { magnitudeOf, memoized, valuesBetween } from '../../plan/statistics.js';
import type { Settings } from '../../settings/settings.js';
import { isFloating, isNumeric } from '../../types/data-type.js';
import { builtInConstantOf } from '../constants.js';
import { type ColumnEstimate, type Estimate, thinned, valueOf } from './columns.js';
import { shareOfPairs, USUAL_VALUES } from './matches.js';

type Rows = Pick<Estimate, 'rows' | 'column'>;

/** For tests of which the statistics say nothing. */
const USUAL_SHARE = { range: 1 / 3, pattern: 0.1, nulls: 0.05, other: 0.5 };

interface Outcome {
  readonly share: number;
  /** The one value that is tested, and what is left of it. */
  readonly subject?: Bound;
  readonly left?: ColumnEstimate;
}

function ofEquality(subject: Bound, count: number, input: Rows): Outcome {
  const column = valueOf(subject, input);
  const isKnown = column.isCounted || column.domain < column.origin.rows;
  const each = isKnown ? 1 / column.domain : 1 / Math.min(column.domain, USUAL_VALUES);
  const [distinct, domain] = [Math.min(count, column.distinct), Math.min(count, column.domain)];
  const left = { ...column, distinct, domain, isCounted: true, nulls: 0 };
  return { share: Math.min(1, count * each) * (1 - column.nulls), subject, left };
}

function ofRange(test: BoundCall, at: number, input: Rows, settings: Settings): Outcome {
  const [subject, limit] = [test.args[at], test.args[1 - at]];
  const column = valueOf(subject, input);
  const { min, max } = column;
  if (min === undefined || max === undefined) return { share: USUAL_SHARE.range };
  const edge = magnitudeOf(builtInConstantOf(limit, settings), limit.type);
  if (edge === undefined) return { share: USUAL_SHARE.range };
  const isUpper = (test.function[0] === '<') === (at === 0);
  const step = isFloating(subject.type) ? 0 : (max - min) / (valuesBetween(min, max, subject.type) - 1 || 1);
  const gap = test.function.endsWith('=') ? 0 : step;
  const [low, high] = isUpper ? [min, Math.min(max, edge - gap)] : [Math.max(min, edge + gap), max];
  const covered = max === min ? Number(low <= high) : (high - low + step) / (max - min + step);
  const share = Math.min(1, Math.max(covered, 1 / column.domain));
  const [distinct, domain] = [column.distinct, column.domain].map((count) => Math.max(1, count * share));
  const left = { ...column, distinct, domain, nulls: 0, min: Math.min(low, high), max: high };
  return { share: share * (1 - column.nulls), subject, left };
}

function outcomeOf(test: Bound, input: Rows, settings: Settings): Outcome {
  if (test.kind === 'constant') return { share: Number(test.value === true) };
  if (test.kind !== 'call') return { share: USUAL_SHARE.other };
  const { args } = test;
  const at = args.findIndex((arg) => !isFoldable(arg));
  if (at < 0) return { share: 1 };
  const hasOneSubject = args.every((arg, i) => i === at || isFoldable(arg));
  switch (test.function) {
    case 'not':
      return { share: Math.max(1 - shareOf(args[0], input, settings), USUAL_SHARE.nulls) };
    case 'isnull':
      return { share: valueOf(args[0], input).nulls || USUAL_SHARE.nulls };
    case 'isnotnull': {
      const column = valueOf(args[0], input);
      return { share: 1 - column.nulls, subject: args[0], left: { ...column, nulls: 0 } };
    }
    case '=':
    case '<=>':
    case 'in':
      if (hasOneSubject) return ofEquality(args[at], args.length - 1, input);
      return { share: shareOfPairs([{ left: [valueOf(args[0], input)], right: [valueOf(args[1], input)] }]) };
    case '<':
    case '<=':
    case '>':
    case '>=':
      return hasOneSubject ? ofRange(test, at, input, settings) : { share: USUAL_SHARE.range };
    default:
      return {
        share: isCallOf(test, 'like', 'rlike', 'contains', 'startswith', 'endswith')
          ? USUAL_SHARE.pattern
          : USUAL_SHARE.other,
      };
  }
}

/** A column that every branch narrows is left with the values of them all. */
function filteredByAny<T extends Rows>(input: T, tests: readonly Bound[], settings: Settings): T {
  const branches = tests.map((test) => filtered(input, test, settings));
  // Branches are taken to overlap half as much as chance would have it.
  const share = Math.min(
    1,
    branches.reduce((sum, { rows }) => sum + ((1 - sum / 2) * rows) / input.rows, 0),
  );
  const column = (id: number): ColumnEstimate => {
    const whole = thinned(input.column(id), input.rows, share);
    const domain = Math.min(
      whole.domain,
      branches.reduce((sum, branch) => sum + branch.column(id).domain, 0),
    );
    return { ...whole, domain, distinct: Math.min(whole.distinct, domain) };
  };
  return { ...input, rows: input.rows * share, column: memoized(column) };
}

/** The rows that pass one test. A second test of the same column sees what the first has left, as in BETWEEN. */
export function filtered<T extends Rows>(input: T, test: Bound, settings: Settings): T {
  if (isCallOf(test, 'and')) return conjunctsOf(test).reduce((rows, part) => filtered(rows, part, settings), input);
  if (isCallOf(test, 'or')) return filteredByAny(input, disjunctsOf(test), settings);
  const { share, subject, left } = outcomeOf(test, input, settings);
  const isWidened = subject && isCallOf(subject, 'cast') && isNumeric(subject.type) && isNumeric(subject.args[0].type);
  const tested = isWidened ? subject.args[0] : subject;
  const column = (id: number): ColumnEstimate =>
    left && tested?.kind === 'reference' && tested.id === id ? left : thinned(input.column(id), input.rows, share);
  return { ...input, rows: Math.max(input.rows * share, Math.min(1, input.rows)), column: memoized(column) };
}

const shareOf = (test: Bound, input: Rows, settings: Settings): number =>
  filtered(input, test, settings).rows / input.rows;

/** Each table has already been filtered by what an OR across them requires of it, so little is left to drop. */
const LEAST_SHARE_OF_CHOICE = 0.25;

/** For a test of the pairs of a join. */
export const shareAcross = (test: Bound, pairs: Rows, settings: Settings): number =>
  Math.max(shareOf(test, pairs, settings), isChoiceOfFilters(test) ? LEAST_SHARE_OF_CHOICE : 0);

const isChoiceOfFilters = (test: Bound): boolean =>
  isCallOf(test, 'or') &&
  disjunctsOf(test).every((branch) => conjunctsOf(branch).some((part) => inputsOf(part).size === 1));
