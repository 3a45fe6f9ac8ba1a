import { runtimeError } from '../../errors/errors.js';
import type { Evaluator } from '../../expressions/definition.js';
import type { Attribute, Bound } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import { allocate, sequenceOf } from '../../vector/allocate.js';
import { type Batch, takeRows } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { gatherInts } from '../../vector/gather.js';
import { rowsWhere } from '../../vector/nulls.js';
import { allocatingIn } from '../../vector/scratch.js';
import { fixedVector, selectionOf, type Vector } from '../../vector/vector.js';
import { withinBytes } from '../batch-bytes.js';
import { TICK, type Wanted } from '../execution.js';
import { Pace } from '../pace.js';
import { allPairs, type Candidates, candidatesIn, flagsOfMatches, type Pairs, pairsUntil } from './candidates.js';
import { type Built, indexOf, type JoinIndex } from './join-index.js';
import { RangeIndex } from './range-index.js';
import { RowTests } from './row-tests.js';
import type { Leftovers, Matching } from './sides.js';

/** A build side as a probe sees it. */
export interface Target {
  /** Missing if it has no rows. */
  readonly built?: Built;
  /** A flag for each built row that has matched, if any of those come out alone. All threads set them. */
  readonly matched?: Uint8Array;
}

/** Groups with fewer rows than this, on average, are not worth sorting for a range. */
const LEAST_RANGED_ROWS = 32;

const nullsOf = (columns: readonly Attribute[], length: number): [number, Vector][] =>
  columns.map(({ id, type }) => [id, nullVector(type, length)]);

/** The rows of one side that come out without a partner, with nulls for the columns of the `other`. */
export function leftoversOf(
  rows: Batch,
  matched: Uint8Array,
  which: Leftovers,
  other: readonly Attribute[],
  mark?: Attribute,
): Batch {
  if (which === 'none') return TICK;
  if (mark) return { length: rows.length, columns: new Map(rows.columns).set(mark.id, fixedVector(matched)) };
  const { length, columns } = takeRows(
    rows,
    rowsWhere(which === 'matched' ? matched : matched.map((flag) => flag ^ 1)),
  );
  return { length, columns: new Map([...columns, ...nullsOf(other, length)]) };
}

function markGroups(matched: Uint8Array, { firsts, ends, members }: Candidates): void {
  for (let row = 0; row < firsts.length; row++) {
    // Whoever marked a group's first row marks the rest.
    if (firsts[row] === ends[row] || matched[members[firsts[row]]] === 1) continue;
    for (let at = firsts[row]; at < ends[row]; at++) matched[members[at]] = 1;
  }
}

/** Streams rows past a build side. Pairs come in the order of the probing rows, and then of the built ones. */
export class Probe {
  readonly guards: RowTests;
  private readonly residual: RowTests;
  private readonly pace: Pace;
  private readonly keys: readonly Evaluator[];
  private target: Target = {};
  private index?: JoinIndex;
  private ranges?: RangeIndex;

  constructor(
    private readonly matching: Matching,
    keys: readonly Bound[],
    private readonly wanted: Wanted,
    private readonly settings: Settings,
  ) {
    this.guards = new RowTests(matching.guards, settings);
    this.residual = new RowTests(matching.residual, settings);
    this.pace = new Pace(keys, settings);
    this.keys = keys.map(this.pace.compile);
  }

  /** It is done with any earlier target, whose index nothing else may be using. */
  aimAt(target: Target): void {
    const { built } = (this.target = target);
    this.index?.release();
    this.index = this.ranges = undefined;
    if (!built) return;
    const { starts, members } = (this.index = indexOf(built)).groups;
    if (this.settings.optimize && members.length >= LEAST_RANGED_ROWS * (starts.length - 1))
      this.ranges = allocatingIn(undefined, () =>
        RangeIndex.of(this.matching.residual, built.rows, starts, members, this.settings),
      );
  }

  *run(whole: Batch): Generator<Batch> {
    for (const batch of this.pace.cut(whole)) yield* this.bounded(this.match(batch));
  }

  /**
   * For a build side that is taken a block at a time: gives only the pairs, and notes in `matched` which rows had any.
   * The leftovers can be told after the last block.
   */
  runBlock(batch: Batch, matched: Uint8Array): Iterable<Batch> {
    return this.bounded(this.match(batch, matched));
  }

  private *bounded(batches: Iterable<Batch>): Generator<Batch> {
    for (const batch of batches) yield* this.matching.givesPairs ? withinBytes(batch, this.wanted) : [batch];
  }

  private groupsOf(batch: Batch): Int32Array {
    const { index } = this;
    const lookUp = (rows: Batch): Int32Array =>
      (index as JoinIndex).lookUp(
        this.keys.map(({ run }) => run(rows)),
        rows.length,
      );
    if (index && this.guards.length === 0) return lookUp(batch);
    const groups = allocate(Int32Array, batch.length).fill(-1);
    const eligible = index ? this.guards.passing(batch, sequenceOf(batch.length)) : groups.subarray(0, 0);
    if (eligible.length > 0)
      lookUp(takeRows(batch, selectionOf(eligible))).forEach((group, i) => (groups[eligible[i]] = group));
    return groups;
  }

  private *match(whole: Batch, earlier?: Uint8Array): Generator<Batch> {
    let batch = whole;
    const { matching, index, target, settings } = this;
    const { givesPairs, ofProbe } = matching;
    let groups = this.groupsOf(batch);
    const isPlain = this.residual.length === 0 && !target.matched;
    const matched = earlier ?? (isPlain && !givesPairs ? flagsOfMatches(groups) : undefined);
    if (index && givesPairs && isPlain && !earlier && index.isUnique)
      return yield this.withOnlyMatches(batch, groups, index);
    if (!matched && (ofProbe === 'none' || ofProbe === 'matched') && groups.includes(-1)) {
      const found = rowsWhere(flagsOfMatches(groups));
      [batch, groups] = [takeRows(batch, found), gatherInts(groups, found.indices)];
    }
    const flags = matched ?? allocate(Uint8Array, batch.length);
    if (index && (givesPairs || !isPlain || earlier)) {
      const all = candidatesIn(groups, index.groups.starts, index.groups.members);
      const candidates = this.ranges?.narrow(all, batch) ?? all;
      if (givesPairs)
        return yield* this.pairRows(batch, candidates, flags, ofProbe !== 'none' && !earlier, isPlain && !earlier);
      if (target.matched && this.residual.length === 0) return markGroups(target.matched, candidates);
      const size = settings.batchSize;
      for (const pairs of target.matched ? allPairs(candidates, false, size) : pairsUntil(candidates, flags, size)) {
        this.accepted(batch, pairs, flags);
        yield TICK;
      }
    }
    if (!earlier) yield leftoversOf(batch, flags, ofProbe, matching.buildColumns, matching.mark);
  }

  /** No probing row comes out twice, so its columns pass as they are, or as through a filter. */
  private withOnlyMatches(batch: Batch, groups: Int32Array, index: JoinIndex): Batch {
    const padded = this.matching.ofProbe !== 'none';
    const misses = groups.includes(-1);
    const found = misses && !padded ? rowsWhere(flagsOfMatches(groups)) : undefined;
    const probing = found ? takeRows(batch, found, this.wanted) : batch;
    if (this.matching.buildColumns.length === 0) return probing;
    const rows = index.onlyRowsOf(found ? gatherInts(groups, found.indices) : groups);
    return {
      length: probing.length,
      columns: new Map([...probing.columns, ...this.builtColumns(rows, misses && padded, this.wanted)]),
    };
  }

  private *pairRows(
    batch: Batch,
    candidates: Candidates,
    matched: Uint8Array,
    padded: boolean,
    isPlain: boolean,
  ): Generator<Batch> {
    for (const pairs of allPairs(candidates, padded, this.settings.batchSize))
      yield this.joined(batch, isPlain && !padded ? pairs : this.accepted(batch, pairs, matched), this.wanted);
  }

  private builtColumns(rows: Int32Array, hasNulls: boolean, ids: Wanted): ReadonlyMap<number, Vector> {
    return takeRows((this.target.built as Built).rows, selectionOf(rows, hasNulls), ids).columns;
  }

  private joined(batch: Batch, [probing, built]: Pairs, ids: Wanted): Batch {
    const { columns } = takeRows(batch, selectionOf(probing, false, !this.index?.isUnique), ids);
    return {
      length: probing.length,
      columns: new Map([...columns, ...this.builtColumns(built, built.includes(-1), ids)]),
    };
  }

  /** Keeps the pairs that pass the residual conditions, and the closing pair of each row that has none. */
  private accepted(batch: Batch, [probing, built]: Pairs, matched: Uint8Array): Pairs {
    const keep = flagsOfMatches(built);
    if (this.residual.length > 0) {
      const passed = this.residual.passing(
        this.joined(batch, [probing, built], this.residual.inputs),
        rowsWhere(keep).indices,
      );
      keep.fill(0);
      for (let i = 0; i < passed.length; i++) keep[passed[i]] = 1;
    }
    const { isSingle } = this.matching;
    const builtMatched = this.target.matched;
    for (let i = 0; i < keep.length; i++) {
      if (built[i] < 0) keep[i] = matched[probing[i]] ^ 1;
      else if (keep[i]) {
        if (isSingle && matched[probing[i]])
          throw runtimeError('SCALAR_SUBQUERY_TOO_MANY_ROWS', 'A subquery used as a value gave more than one row.');
        matched[probing[i]] = 1;
        if (builtMatched) builtMatched[built[i]] = 1;
      }
    }
    const { indices } = rowsWhere(keep);
    return indices.length === keep.length
      ? [probing, built]
      : [gatherInts(probing, indices), gatherInts(built, indices)];
  }
}
