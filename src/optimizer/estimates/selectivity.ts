// The share of rows that pass a test.
import type { Bound, BoundCall } from '../../plan/bound.js';
import { conjunctsOf, inputsOf, isFoldable, someNode } from '../../plan/bound-tree.js';
import { disjunctsOf, isCallOf } from '../../plan/logic.js';
import { magnitudeOf, memoized, valuesBetween } from '../../plan/statistics.js';
import type { Settings } from '../../settings/settings.js';
import { isFloating, isNumeric } from '../../types/data-type.js';
import { constantOf } from '../constants.js';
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
  const callsUser = someNode(limit, (node) => node.kind === 'call' && node.definition !== undefined);
  const edge = callsUser ? undefined : magnitudeOf(constantOf(limit, settings), limit.type);
  if (edge === undefined) return { share: USUAL_SHARE.range };
  const isUpper = (test.function[0] === '<') === (at === 0);
  const [low, high] = isUpper ? [min, Math.min(max, edge)] : [Math.max(min, edge), max];
  const step = isFloating(subject.type) ? 0 : (max - min) / (valuesBetween(min, max, subject.type) - 1 || 1);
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
    case 'and':
      return { share: shareOf(conjunctsOf(test), input, settings) };
    case 'or':
      return {
        share: Math.min(
          1,
          disjunctsOf(test).reduce((sum, arg) => sum + (1 - sum / 2) * outcomeOf(arg, input, settings).share, 0),
        ),
      };
    case 'not':
      return { share: Math.max(1 - outcomeOf(args[0], input, settings).share, USUAL_SHARE.nulls) };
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

/** The rows that pass one test. A second test of the same column sees what the first has left, as in BETWEEN. */
export function filtered<T extends Rows>(input: T, test: Bound, settings: Settings): T {
  const { share, subject, left } = outcomeOf(test, input, settings);
  const isWidened = subject && isCallOf(subject, 'cast') && isNumeric(subject.type) && isNumeric(subject.args[0].type);
  const tested = isWidened ? subject.args[0] : subject;
  const column = (id: number): ColumnEstimate =>
    left && tested?.kind === 'reference' && tested.id === id ? left : thinned(input.column(id), input.rows, share);
  return { ...input, rows: Math.max(input.rows * share, Math.min(1, input.rows)), column: memoized(column) };
}

const shareOf = (tests: readonly Bound[], input: Rows, settings: Settings): number =>
  tests.reduce((rows, test) => filtered(rows, test, settings), input).rows / input.rows;

/** Each table has already been filtered by what an OR across them requires of it, so little is left to drop. */
const LEAST_SHARE_OF_CHOICE = 0.25;

/** For a test of the pairs of a join. */
export const shareAcross = (test: Bound, pairs: Rows, settings: Settings): number =>
  Math.max(shareOf([test], pairs, settings), isChoiceOfFilters(test) ? LEAST_SHARE_OF_CHOICE : 0);

const isChoiceOfFilters = (test: Bound): boolean =>
  isCallOf(test, 'or') &&
  disjunctsOf(test).every((branch) => conjunctsOf(branch).some((part) => inputsOf(part).size === 1));
