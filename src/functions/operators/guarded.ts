// Expressions that only some rows reach: the branches of a conditional, and the right side of AND or OR.
import { SparkError } from '../../errors/errors.js';
import type { Evaluator } from '../../expressions/definition.js';
import { evaluateOn } from '../../expressions/evaluate.js';
import type { Bound } from '../../plan/bound.js';
import { isNumeric } from '../../types/data-type.js';
import { allocate, allocateToFill, fixedLayoutOf } from '../../vector/allocate.js';
import { type Batch, columnOf } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { flat, take } from '../../vector/gather.js';
import { rowsWhere } from '../../vector/nulls.js';
import { withTwin } from '../../vector/twins.js';
import { fixedVector, type FixedVector, selectionOf, type Vector } from '../../vector/vector.js';

const costing = (names: string, cost: number): [string, number][] => names.split(' ').map((name) => [name, cost]);

/** About how many nanoseconds a row takes, for the functions that do no harm on a row that did not ask for them. */
const COSTS = new Map([
  ...costing('and or not isnull isnotnull = <=> < <= > >=', 0.15),
  ...costing('in if when coalesce isnan & | ^ __add __subtract __multiply', 1),
  ...costing('__divide __remainder', 4),
  ...costing('like startswith endswith contains year month', 8),
]);
const READING_COST = 0.05;
/** What a function takes more if its operands are text, or nested. */
const TEXT_COST = 2;
/** For each row of a batch, to list those that are reached and to put their results in place. */
const LISTING_COST = 0.6;

/** It is infinite where a row must not be worked out unless it is reached. */
function costOf(node: Bound): number {
  if (node.kind === 'lambda') return Infinity;
  if (node.kind !== 'call') return node.kind === 'constant' ? 0 : READING_COST;
  if (node.definition || node.volatileId !== undefined) return Infinity;
  const operands = node.args.reduce((sum, arg) => sum + costOf(arg), 0);
  // A small value that reads no column is worked out once.
  if (operands === 0 && fixedLayoutOf(node.type)) return 0;
  const { type } = node.args[0] ?? node;
  const isNumericCast = node.function === 'cast' && isNumeric(node.type) && isNumeric(type);
  const own = isNumericCast ? 0.2 : (COSTS.get(node.function) ?? Infinity);
  return operands + own + (fixedLayoutOf(type) ? 0 : TEXT_COST);
}

/** Whether it is cheap enough, and harmless enough, to be worked out for rows that do not reach it. */
export const mayRunOnAll = (bound: Bound): boolean => costOf(bound) < Infinity;

/** For each row that is reached, to copy out what the expression reads. */
function gatheringCostOf(node: Bound): number {
  if (node.kind === 'reference') return fixedLayoutOf(node.type) ? 1 : 4;
  return node.kind === 'call' ? node.args.reduce((sum, arg) => sum + gatheringCostOf(arg), 0) : 0;
}

/** `[1, 0, 1]  →  [0, -1, 1]` */
const placesOf = withTwin('placesOf', 1, (places: Int32Array, flags: Uint8Array, count: number): void => {
  for (let i = 0, place = 0; i < count; place += flags[i++]) places[i] = place | (flags[i] - 1);
});

const scatter = withTwin(
  'scatter',
  1,
  (result: Uint8Array, flags: Uint8Array, rows: Int32Array, count: number): void => {
    for (let i = 0; i < count; i++) result[rows[i]] = flags[i];
  },
);

function scattered(flags: Uint8Array, rows: Int32Array, length: number): Uint8Array {
  const result = allocate(Uint8Array, length);
  scatter(result, flags, rows, rows.length);
  return result;
}

/** The values of the flagged `rows`, each in its place. */
function inPlace({ type }: Bound, vector: Vector, flags: Uint8Array, rows: Int32Array): Vector {
  const { length } = flags;
  if (type.kind === 'boolean') {
    const { values, valid } = flat<FixedVector<Uint8Array>>(vector);
    return fixedVector(scattered(values, rows, length), valid && scattered(valid, rows, length));
  }
  const places = allocateToFill(Int32Array, length);
  placesOf(places, flags, length);
  return take(vector, selectionOf(places, true));
}

/**
 * Runs an expression for the rows that `reached` flags; what it gives for the others is arbitrary, but never an error.
 * Where that is cheaper than picking those out, it runs on all rows, until it first fails.
 */
export function guarded(bound: Bound, evaluator: Evaluator): (batch: Batch, reached: () => Uint8Array) => Vector {
  const cost = costOf(bound);
  const gathering = gatheringCostOf(bound);
  let mayTryAll = cost < Infinity;

  /** Up to this share of the rows, they are picked out. Numbers that are yet to be gathered make that pay sooner. */
  function mostPicked(batch: Batch): number {
    if (!mayTryAll) return 1;
    let each = cost;
    for (const id of evaluator.inputs) {
      const vector = columnOf(batch, id);
      if (vector.kind === 'indexed' && !vector.gathered && vector.base.kind === 'fixed') each++;
    }
    return (each - LISTING_COST) / (each + gathering + LISTING_COST);
  }

  function tryOnAll(batch: Batch): Vector | undefined {
    try {
      return evaluator.run(batch);
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      mayTryAll = false;
      return undefined;
    }
  }

  return (batch, reached) => {
    let most = mostPicked(batch);
    if (most <= 0) {
      const whole = tryOnAll(batch);
      if (whole) return whole;
      most = 1;
    }
    const flags = reached();
    const rows = rowsWhere(flags);
    const count = rows.indices.length;
    if (count === 0) return nullVector(bound.type, batch.length);
    if (count === batch.length) return evaluator.run(batch);
    return (
      (count > most * batch.length ? tryOnAll(batch) : undefined) ??
      inPlace(bound, evaluateOn(evaluator, batch, rows), flags, rows.indices)
    );
  };
}
