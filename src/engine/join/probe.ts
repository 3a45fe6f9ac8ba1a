import { runtimeError } from '../../errors/errors.js';
import { idsOf, type Join, readBy } from '../../plan/relation.js';
import { allocate, sequenceOf } from '../../vector/allocate.js';
import { type Batch, takeRows } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { gatherInts } from '../../vector/gather.js';
import { rowsWhere } from '../../vector/nulls.js';
import { fixedVector, selectionOf, type Vector } from '../../vector/vector.js';
import { type Execution, TICK, type Wanted } from '../execution.js';
import { Pace } from '../pace.js';
import { RowStore } from '../row-store.js';
import { JoinIndex, sortConditions } from './join-index.js';
import { RowTests } from './row-tests.js';

/** Rows of the left and of the right, side by side. -1 on the right stands for no row. */
type Pairs = readonly [left: Int32Array, right: Int32Array];

/** 0 for each -1, and 1 for anything else. */
function flagsOfMatches(rows: Int32Array): Uint8Array {
  const flags = allocate(Uint8Array, rows.length);
  for (let i = 0; i < rows.length; i++) flags[i] = ~rows[i] >>> 31;
  return flags;
}

/** Each left row with the rows of its group, a batch at a time. With `padded`, one more pair closes each row. */
function* candidatePairs(
  groups: Int32Array,
  { starts, members }: JoinIndex,
  padded: boolean,
  size: number,
  done?: Uint8Array,
): Generator<Pairs> {
  for (let row = 0, at = -1; row < groups.length;) {
    const left = allocate(Int32Array, size);
    const right = allocate(Int32Array, size);
    let count = 0;
    while (row < groups.length && count < size) {
      const group = done?.[row] ? -1 : groups[row];
      const end = group < 0 ? 0 : starts[group + 1];
      if (at < 0) at = group < 0 ? 0 : starts[group];
      for (; at < end && count < size; count++) {
        left[count] = row;
        right[count] = members[at++];
      }
      if (at < end || (padded && count === size)) break;
      if (padded) {
        left[count] = row;
        right[count++] = -1;
      }
      row++;
      at = -1;
    }
    yield [left.subarray(0, count), right.subarray(0, count)];
  }
}

/** A hash join that holds the right side and streams the left, whose order it keeps. */
class HashJoin {
  private readonly conditions;
  private readonly guards: RowTests;
  private readonly residual: RowTests;
  private readonly rightWanted: Set<number>;
  private readonly leftWanted: Set<number>;
  private readonly accounts;
  private readonly pace: Pace;
  private index?: JoinIndex;
  private rightMatched?: Uint8Array;

  constructor(
    private readonly node: Join,
    private readonly wanted: Wanted,
    private readonly execution: Execution,
  ) {
    this.conditions = sortConditions(node);
    this.guards = new RowTests(this.conditions.guards, execution.settings);
    this.residual = new RowTests(this.conditions.residual, execution.settings);
    this.pace = new Pace(
      this.conditions.keys.map(({ left }) => left),
      execution.settings,
    );
    this.leftWanted = readBy(node, new Set(wanted));
    this.rightWanted = new Set(idsOf(node.rightColumns).filter((id) => this.leftWanted.delete(id)));
    if (node.mark) this.leftWanted.delete(node.mark.id);
    this.accounts = [0, 1].map(() =>
      execution.memory.account('One side of a join', 'Put the smaller side on the right, filter it first'),
    );
  }

  *run(): Generator<Batch> {
    const { type, input } = this.node;
    for (const batch of this.pace.cut(this.execution.batches(input, this.leftWanted))) {
      yield TICK;
      if (batch.length === 0) continue;
      const eligible = this.guards.length > 0 ? this.guards.passing(batch, sequenceOf(batch.length)) : undefined;
      if (eligible?.length !== 0) yield* this.build();
      const groups = this.groupsOf(batch, eligible);
      if (type === 'semi' || type === 'anti' || type === 'mark') yield* this.testRows(batch, groups);
      else yield* this.pairRows(batch, groups);
    }
    if (type === 'right' || type === 'full') yield* this.unmatchedRight();
    for (const account of this.accounts) account(0);
  }

  /** The right side is read only once some left row needs it. */
  private *build(): Generator<Batch> {
    if (this.index) return;
    const store = new RowStore(this.accounts[0], 12);
    for (const batch of this.execution.batches(this.node.right, this.rightWanted)) {
      store.add(batch, this.rightWanted);
      yield TICK;
    }
    this.index = new JoinIndex(store.drain(), this.conditions.keys, this.execution.settings, this.pace);
    this.accounts[1](this.index.bytes);
    if (this.node.type === 'right' || this.node.type === 'full')
      this.rightMatched = new Uint8Array(this.index.rows.length);
  }

  private groupsOf(batch: Batch, eligible: Int32Array | undefined): Int32Array {
    const hasRows = this.index && this.index.rows.length > 0;
    if (hasRows && !eligible) return (this.index as JoinIndex).probe(batch);
    const groups = allocate(Int32Array, batch.length).fill(-1);
    if (hasRows && eligible?.length)
      this.index?.probe(takeRows(batch, selectionOf(eligible))).forEach((group, i) => (groups[eligible[i]] = group));
    return groups;
  }

  private rightColumns(rows: Int32Array, hasNulls: boolean, ids: Wanted): Iterable<[number, Vector]> {
    if (this.index?.rows.length) return takeRows(this.index.rows, selectionOf(rows, hasNulls), ids).columns;
    return this.node.rightColumns.map(({ id, type }) => [id, nullVector(type, rows.length)]);
  }

  private joined(batch: Batch, [left, right]: Pairs, ids: Wanted): Batch {
    const selection = selectionOf(left, false, !this.index?.isUnique);
    const leftColumns = takeRows(
      batch,
      selection,
      [...ids].filter((id) => !this.rightWanted.has(id)),
    ).columns;
    return {
      length: left.length,
      columns: new Map([...leftColumns, ...this.rightColumns(right, right.includes(-1), ids)]),
    };
  }

  /** Keeps the pairs that pass the residual conditions, and the closing pair of each row that has none. */
  private accepted(batch: Batch, [left, right]: Pairs, matched: Uint8Array): Pairs {
    const keep = flagsOfMatches(right);
    if (this.residual.length > 0) {
      const passed = this.residual.passing(
        this.joined(batch, [left, right], this.residual.inputs),
        rowsWhere(keep).indices,
      );
      keep.fill(0);
      for (let i = 0; i < passed.length; i++) keep[passed[i]] = 1;
    }
    const isSingle = this.node.type === 'single';
    for (let i = 0; i < keep.length; i++) {
      if (right[i] < 0) keep[i] = matched[left[i]] ^ 1;
      else if (keep[i]) {
        if (isSingle && matched[left[i]])
          throw runtimeError('SCALAR_SUBQUERY_TOO_MANY_ROWS', 'A subquery used as a value gave more than one row.');
        matched[left[i]] = 1;
        if (this.rightMatched) this.rightMatched[right[i]] = 1;
      }
    }
    const { indices } = rowsWhere(keep);
    return indices.length === keep.length ? [left, right] : [gatherInts(left, indices), gatherInts(right, indices)];
  }

  private *pairRows(batch: Batch, groups: Int32Array): Generator<Batch> {
    const { index, wanted } = this;
    const padded = this.node.type !== 'inner' && this.node.type !== 'right';
    const takesEveryPair = this.residual.length === 0 && !this.rightMatched;
    if (!index || (index.isUnique && takesEveryPair)) {
      // No left row comes out twice, so its columns pass as they are, or as through a filter.
      const misses = groups.includes(-1);
      const found = misses && !padded ? rowsWhere(flagsOfMatches(groups)) : undefined;
      const left = found ? takeRows(batch, found) : batch;
      const right = this.rightColumns(found ? gatherInts(groups, found.indices) : groups, misses && padded, wanted);
      return yield { length: left.length, columns: new Map([...left.columns, ...right]) };
    }
    const matched = allocate(Uint8Array, batch.length);
    for (const pairs of candidatePairs(groups, index, padded, this.execution.settings.batchSize)) {
      yield this.joined(batch, takesEveryPair && !padded ? pairs : this.accepted(batch, pairs, matched), wanted);
    }
  }

  private *testRows(batch: Batch, groups: Int32Array): Generator<Batch> {
    const index = this.residual.length > 0 ? this.index : undefined;
    const matched = index ? allocate(Uint8Array, batch.length) : flagsOfMatches(groups);
    if (index) {
      for (const pairs of candidatePairs(groups, index, false, this.execution.settings.batchSize, matched)) {
        this.accepted(batch, pairs, matched);
        yield TICK;
      }
    }
    const { mark, type } = this.node;
    if (mark) yield { length: batch.length, columns: new Map(batch.columns).set(mark.id, fixedVector(matched)) };
    else yield takeRows(batch, rowsWhere(type === 'semi' ? matched : matched.map((flag) => flag ^ 1)), this.wanted);
  }

  private *unmatchedRight(): Generator<Batch> {
    yield* this.build();
    const { batchSize } = this.execution.settings;
    const { indices } = rowsWhere((this.rightMatched as Uint8Array).map((flag) => flag ^ 1));
    const leftColumns = this.node.leftColumns?.filter(({ id }) => this.wanted.has(id)) ?? [];
    for (let start = 0; start < indices.length; start += batchSize) {
      const rows = indices.subarray(start, start + batchSize);
      const nulls = leftColumns.map(({ id, type }) => [id, nullVector(type, rows.length)] as const);
      yield { length: rows.length, columns: new Map([...nulls, ...this.rightColumns(rows, false, this.wanted)]) };
    }
  }
}

export const join = (node: Join, wanted: Wanted, execution: Execution): Iterable<Batch> =>
  new HashJoin(node, wanted, execution).run();
