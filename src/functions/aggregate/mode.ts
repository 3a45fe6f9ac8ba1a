import type { ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { type DataType, isFloating } from '../../types/data-type.js';
import { comparatorOf } from '../../values/compare.js';
import { HASH_SEED, valueHasher } from '../../values/hashing.js';
import { MURMUR3 } from '../../values/murmur.js';
import type { Value } from '../../values/value.js';
import { take } from '../../vector/gather.js';
import { firstRowsOf, KeyTable } from '../../vector/keys/key-table.js';
import { validityOf } from '../../vector/nulls.js';
import { valuesOf } from '../../vector/read.js';
import { selectionOf, type Vector, wordsOf } from '../../vector/vector.js';
import { mismatch } from '../../expressions/checks.js';
import type { Accumulator, Call, TypedCall } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { GroupedRows, perColumn } from './state/grouped-rows.js';
import { resultsOf } from './state/results.js';
import { keyCount, refuseDistinct, requireOneKey, withinGroupError, withinGroupLabel } from './within-group.js';
import type { ColumnFrom } from '../../column/static-column.js';

/** Which of the values that tie for most frequent is the answer. */
type TieRule = 'least' | 'greatest' | 'any';

function tieRuleOf(call: Call): TieRule {
  if (keyCount(call) > 0) return call.modifiers.order?.[0].descending ? 'greatest' : 'least';
  return call.constant(1) === true ? 'least' : 'any';
}

/** Java's `hashCode` of a string or a number; 0 for the rest. */
function hashCodeOf(value: Value, type: DataType): number {
  if (typeof value === 'string') return valueHasher(MURMUR3, type)(value, HASH_SEED);
  if (typeof value === 'bigint' && type.kind !== 'decimal') return Number(BigInt.asIntN(32, value ^ (value >> 32n)));
  if (typeof value !== 'number') return 0;
  if (!isFloating(type)) return value;
  return wordsOf(type.kind === 'float' ? Float32Array.of(value) : Float64Array.of(value)).reduce((a, b) => a ^ b);
}

/** Orders tied values, best first. Left to itself, Spark takes the first that it meets in its table of counts. */
function tieOrder(rule: TieRule, type: DataType): (a: Value, b: Value, distinctCount: number) => number {
  const compare = comparatorOf(type);
  if (rule !== 'any') return rule === 'least' ? compare : (a, b) => compare(b, a);
  return (a, b, distinctCount) => {
    const mask = Math.max(64, 2 ** Math.ceil(Math.log2(distinctCount / 0.7))) - 1;
    return (MURMUR3.int(hashCodeOf(a, type), 0) & mask) - (MURMUR3.int(hashCodeOf(b, type), 0) & mask);
  };
}

function tallying(call: TypedCall): Accumulator {
  const { type } = call;
  const rows = new GroupedRows([type]);
  const order = tieOrder(tieRuleOf(call), type);
  const distinct = perColumn(rows, 0, (column) => {
    const table = new KeyTable([type]);
    const ids = table.encode([column], column.length);
    const values = valuesOf(take(column, selectionOf(firstRowsOf(ids, 0, table.size))), type);
    table.release();
    return { ids, values, counts: new Int32Array(values.length) };
  });

  /** A row that holds the group's mode, or -1. */
  function modeRowOf(group: number): number {
    const { ids, values, counts } = distinct();
    const firstRows = rows.rowsOf(group).filter((row) => counts[ids[row]]++ === 0);
    let best = firstRows[0] ?? -1;
    for (const row of firstRows) {
      const [id, bestId] = [ids[row], ids[best]];
      if ((counts[bestId] - counts[id] || order(values[id], values[bestId], firstRows.length)) < 0) best = row;
    }
    for (const row of firstRows) counts[ids[row]] = 0;
    return best;
  }

  const finish = (start: number, end: number): Vector =>
    take(rows.column(0), selectionOf(Int32Array.from(resultsOf(start, end, modeRowOf)), true));
  return rows.accumulator(([values]) => validityOf(values), finish);
}

function checkMode(call: Call): void {
  refuseDistinct(call);
  if (call.args.length === keyCount(call)) return requireOneKey(call);
  if (keyCount(call) > 0)
    throw withinGroupError(call, 'WRONG_NUM_ORDERINGS', 'takes arguments or WITHIN GROUP, not both');
  if (call.args.length < 2) return;
  const flag = call.constant(1);
  if (flag === undefined) throw analysisError('NON_FOLDABLE_ARGUMENT', 'Argument 2 of mode must be a constant.');
  if (flag === null) throw mismatch(call, 'UNEXPECTED_NULL', 'argument 2 must not be null');
  if (typeof flag !== 'boolean')
    throw analysisError('UNEXPECTED_INPUT_TYPE', 'Argument 2 of mode must be true or false.');
}

defineAggregate({
  name: 'mode',
  parameters: ['any', 'any'],
  required: 0,
  withinGroup: 'optional',
  check: checkMode,
  label([value], call): string {
    const rule = tieRuleOf(call);
    // Spark's name shows the opposite direction to the one that was written.
    return rule === 'any' ? `mode(${value})` : withinGroupLabel('mode()', rule === 'least' ? `${value} DESC` : value);
  },
  returns: ({ types }) => types[0],
  accumulator: tallying,
});
/**
 * The most frequent value that is not null. Of those that tie it gives any or, with `deterministic`, the least.
 * @example spark.range(3).select(mode(col('id').mod(2)), mode('id', true)) // [[0, 0]]
 */
export const mode = <Col extends ColumnOrName>(col: Col, deterministic = false): ColumnFrom<'oneOf', Col> =>
  invoke('mode', col, deterministic);
