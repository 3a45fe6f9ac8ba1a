// Each thread groups its morsels in one table. A table that outgrows its share of the budget is stored by the hash of its
// keys and begun again, as all are at the end unless one thread has done everything in one table.
import type { Attribute } from '../../plan/bound.js';
import type { Working } from '../../plan/working.js';
import type { Batch } from '../../vector/batch.js';
import { type Execution, grainOf } from '../execution.js';
import type { Load, Sink } from '../flow.js';
import { type Bucketed, storeInBuckets } from '../memory/buckets.js';
import { checkWhole, type Lease } from '../memory/budget.js';
import { countUp, newOrdinals, ordinalAt, withOrdinals } from '../memory/ordinals.js';
import { Store } from '../memory/store.js';
import { defineRecipe } from '../recipe.js';
import { type Grouping, Groups } from './groups.js';

export interface Aggregation extends Grouping {
  readonly lease: Lease;
  /** The column that tells where each stored group first came, if one is needed. */
  readonly ordinal?: Attribute;
}

export const storedIdsOf = ({ keys, measures, ordinal }: Aggregation): number[] =>
  [...keys, ...measures].map(({ attribute }) => attribute.id).concat(ordinal?.id ?? []);

/** The table's bytes for each one in its stored rows, about. */
const TABLE_FACTOR = 3;
/** In a piece. Even an empty table has some bytes. */
const LEAST_GROUPS = 1 << 10;
/** A table holds each string once, so the rows of its groups may take much more than it does. */
const USUAL_GROUPS = 1 << 16;
/** Pieces start small enough for a scratch. Once there are this many they grow, since each range reads a part of every one. */
const MANY_PIECES = 64;
/** With more groups than this for each row, a table will not have repaid its trips to memory until it has millions. */
const FUTILE_SHARE = 0.97;
/** Fewer groups cannot be dealt out evenly. */
const LEAST_DEALT = 64;

export class GroupSink implements Sink<Groups | Bucketed[]> {
  readonly groups: Groups;
  readonly prefersLongRuns: boolean;
  private readonly store: Store;
  private readonly pieces: Bucketed[] = [];
  /** The first group that each morsel added to the table. */
  private firsts: { readonly morsel: number; readonly group: number }[] = [];
  private morsel = 0;
  private storedGroups = 0;
  private storedBytes = 0;
  /** The rows in the table. */
  private rows = 0;
  /** Whether another thread has had some morsels, so that the groups will be merged in any case. */
  private isShared = false;

  constructor(
    private readonly aggregation: Aggregation,
    private readonly execution: Execution,
  ) {
    this.groups = new Groups(aggregation, execution.settings, execution.budget.folder !== undefined);
    this.prefersLongRuns = this.groups.measures.some(({ dependsOnOrder }) => dependsOnOrder);
    this.store = new Store(aggregation.lease, execution.budget);
  }

  get hasStored(): boolean {
    return this.pieces.length > 0;
  }

  get load(): Load | undefined {
    return this.hasStored || this.aggregation.keys.length === 0 ? undefined : { given: this.rows, held: this.held() };
  }

  *begin(morsel: number, follows: boolean): Working {
    if (!follows && this.prefersLongRuns) yield* this.flush();
    this.morsel = morsel;
    this.isShared ||= !follows;
  }

  add(whole: Batch): void {
    const { groups, firsts, morsel } = this;
    if (firsts.at(-1)?.morsel !== morsel) firsts.push({ morsel, group: firsts.length > 0 ? groups.count : 0 });
    this.rows += whole.length;
    for (const batch of groups.pace.cut(whole)) groups.add(batch);
  }

  settle(): Iterable<unknown> {
    const { budget } = this.execution;
    if (budget.folder === undefined) checkWhole(this.groups.bytes, this.aggregation.lease, budget);
    return budget.folder !== undefined && (this.groups.bytes > budget.share || this.isFutile()) ? this.flush() : [];
  }

  /** Whether the table is about to outgrow the cache, and leaves the merge as much to do as the rows would. */
  private isFutile(): boolean {
    const { groups } = this;
    if (!(this.isShared || this.hasStored) || groups.count < LEAST_DEALT || groups.bytes < this.tableBytesOfPiece())
      return false;
    return this.held() > FUTILE_SHARE * this.rows;
  }

  private held(): number {
    return Math.max(this.groups.count, ...this.groups.measures.map((measure) => measure.heldOf(this.rows)));
  }

  private tableBytesOfPiece(): number {
    const grain = grainOf(this.execution);
    return TABLE_FACTOR * Math.min(grain, Math.max(grain / 4, this.storedBytes / MANY_PIECES));
  }

  *finish(isAlone: boolean): Working<Groups | Bucketed[]> {
    if (isAlone && !this.hasStored) return this.groups;
    yield* this.flush();
    this.groups.release();
    return this.pieces;
  }

  private ordinalsOf(start: number, end: number): Float64Array {
    const ordinals = newOrdinals(end - start);
    this.firsts.forEach(({ morsel, group }, i) => {
      const [from, to] = [Math.max(group, start), Math.min(this.firsts[i + 1]?.group ?? end, end)];
      if (from < to) countUp(ordinals.subarray(from - start, to - start), ordinalAt(morsel, this.storedGroups + from));
    });
    return ordinals;
  }

  private *flush(): Working {
    const { groups, aggregation, firsts } = this;
    if (firsts.length === 0) return;
    const { ordinal } = aggregation;
    const keys = aggregation.keys.map(({ attribute, value }) => ({ id: attribute.id, type: value.type }));
    // The rows of a table that has just become futile make one piece.
    const fitting = Math.min(
      groups.countIn(1.5 * this.tableBytesOfPiece()),
      Math.max(USUAL_GROUPS, this.storedGroups / MANY_PIECES),
    );
    const size = Math.max(Math.ceil(fitting), Math.min(LEAST_GROUPS, this.execution.settings.batchSize));
    for (let start = 0; start < groups.count; start += size) {
      const end = Math.min(groups.count, start + size);
      const piece = groups.withScratch(end - start, () => {
        const states = groups.rows(start, end, 'states');
        const rows = ordinal ? withOrdinals(states, ordinal.id, this.ordinalsOf(start, end)) : states;
        return storeInBuckets(this.store, rows, storedIdsOf(aggregation), keys, firsts[0].morsel);
      });
      this.pieces.push(piece);
      this.storedBytes += piece.bytes;
      yield;
    }
    this.storedGroups += groups.count;
    [this.firsts, this.rows] = [[], 0];
    groups.clear();
  }
}

export const GROUPS = defineRecipe<Aggregation, Sink<Groups | Bucketed[]>>(
  'groups',
  (aggregation, execution) => new GroupSink(aggregation, execution),
);
