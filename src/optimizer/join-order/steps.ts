// The ways to join some of a graph's tables, with what each would cost.
import { equalitiesOf } from '../../plan/join-keys.js';
import { memoized } from '../../plan/statistics.js';
import { type ColumnEstimate, columnOf, valueOf } from '../estimates/columns.js';
import { type Estimator, MANY_ROWS } from '../estimates/estimator.js';
import { bounded, joinedRows, type KeyEstimate, shareOfPairs } from '../estimates/matches.js';
import { shareAcross } from '../estimates/selectivity.js';
import { isUniqueBy } from '../unique-rows.js';
import { canHoldLeft, joinCost } from './costs.js';
import type { JoinGraph, KeyClass, Member, Table, Test } from './graph.js';

/** One table, or a join of two steps. */
export interface Step {
  readonly tables: bigint;
  /** The tables that share a test with these. */
  readonly neighbours: bigint;
  readonly rows: number;
  readonly width: number;
  readonly cost: number;
  /** How many of its joins pair every row with every other. */
  readonly products: number;
  /** Whether it certainly has no more than one row. */
  readonly isOneRow: boolean;
  readonly table?: Table;
  readonly probe?: Step;
  readonly build?: Step;
  /** The tests and classes that this step is the first to have all it needs for. */
  readonly tests: readonly Test[];
  readonly classes: readonly KeyClass[];
}

/** Holding the side whose rows are kept takes more work, for marking them, so it must save this much. */
const SWAP_MARGIN = 1.25;

const covers = (tables: bigint, needs: bigint): boolean => (tables & needs) === needs;

export class Planner {
  private readonly pairs = { rows: MANY_ROWS, column: (id: number): ColumnEstimate => this.columnOf(id) };

  constructor(
    private readonly graph: JoinGraph,
    private readonly estimator: Estimator,
  ) {}

  private columnOf(id: number): ColumnEstimate {
    const table = this.graph.tableOf(id);
    return table && !table.join?.mark ? this.estimator.of(table.relation).column(id) : columnOf({}, { rows: 2 });
  }

  private readonly shareOfTest = memoized((test: Test) =>
    shareAcross(test.condition, this.pairs, this.estimator.settings),
  );
  private readonly valueOfMember = memoized(({ value }: Member) => valueOf(value, this.pairs));
  private readonly sidesOfTest = memoized(({ condition }: Test) =>
    condition.kind === 'call' ? condition.args.map((side) => [valueOf(side, this.pairs)]) : [],
  );

  private readonly factsOfDependent = memoized(
    ({ join }: Table) =>
      join && {
        type: join.type,
        matching: this.estimator.matching(join, this.pairs.column),
        hasKey: equalitiesOf(join).length > 0,
        canHoldLeft: canHoldLeft(join),
      },
  );

  /** The tests and classes that reach from a step to other tables, with the step's own columns in each class. */
  private readonly openIn = memoized(({ tables, table }: Step) => {
    const isOpen = ({ needs }: Test | KeyClass): boolean =>
      (needs & tables) !== 0n && (!covers(tables, needs) || table?.join !== undefined);
    const own = ({ members }: KeyClass): ColumnEstimate[] =>
      members.filter(({ bit }) => bit & tables).map(this.valueOfMember);
    const classes = new Map([...this.graph.classes].filter(isOpen).map((keyClass) => [keyClass, own(keyClass)]));
    return { tests: this.graph.tests.filter(isOpen), classes };
  });

  first(table: Table): Step {
    const { bit, relation, join } = table;
    const { tests: allTests, classes, tables } = this.graph;
    let neighbours = table.needs;
    for (const { needs } of [...allTests, ...classes]) if (needs & bit) neighbours |= needs;
    for (const other of tables) if (other.needs & bit) neighbours |= other.bit | other.needs;
    const tests = join ? [] : allTests.filter(({ needs }) => needs === bit);
    const { rows, width } = this.estimator.of(relation);
    const passing = bounded(tests.reduce((left, test) => left * this.shareOfTest(test), rows));
    const isOneRow = isUniqueBy(relation, []);
    return { tables: bit, neighbours, rows: passing, width, cost: 0, products: 0, isOneRow, table, tests, classes: [] };
  }

  /** The cheaper way to join two steps, if they can be joined. */
  joined(a: Step, b: Step): Step | undefined {
    if (a.table?.join) return b.table?.join ? undefined : this.joined(b, a);
    if (b.table?.join && !covers(a.tables, b.table.needs)) return undefined;
    const tables = a.tables | b.tables;
    const [ofA, ofB] = [this.openIn(a), this.openIn(b)];
    const dependent = b.table && this.factsOfDependent(b.table);
    const open = dependent || ofB.tests.length < ofA.tests.length ? ofB.tests : ofA.tests;
    const tests = open.filter(({ needs }) => covers(tables, needs));
    const classes: KeyClass[] = [];
    const keys: KeyEstimate[] = [];
    for (const keyClass of (ofB.classes.size < ofA.classes.size ? ofB : ofA).classes.keys()) {
      const left = ofA.classes.get(keyClass);
      const right = ofB.classes.get(keyClass);
      if (!left || !right) continue;
      keys.push({ left, right });
      classes.push(keyClass);
    }
    let share = 1;
    for (const test of tests) {
      const at = dependent ? -1 : keySideIn(test, a.tables, b.tables);
      if (at < 0) share *= this.shareOfTest(test);
      else keys.push({ left: this.sidesOfTest(test)[at], right: this.sidesOfTest(test)[1 - at] });
    }
    const hasKey = dependent ? dependent.hasKey : keys.length > 0;
    const matched = dependent
      ? joinedRows(dependent.type, a.rows, b.rows, dependent.matching)
      : a.rows * b.rows * shareOfPairs(keys);
    const rowsOut = bounded(hasKey || dependent ? matched : matched * share);
    const [holdingB, holdingA] = [joinCost(a, b, rowsOut, hasKey), joinCost(b, a, rowsOut, hasKey)];
    const holdsA = dependent ? dependent.canHoldLeft && SWAP_MARGIN * holdingA < holdingB : holdingA < holdingB;
    const isProduct = !hasKey && !dependent && !a.isOneRow && !b.isOneRow;
    return {
      tables,
      neighbours: a.neighbours | b.neighbours,
      rows: bounded(matched * share),
      width: a.width + (b.table && b.table.columns.length === 0 ? 0 : b.width),
      cost: a.cost + b.cost + (holdsA ? holdingA : holdingB),
      products: a.products + b.products + Number(isProduct),
      isOneRow: a.isOneRow && b.isOneRow,
      probe: holdsA ? b : a,
      build: holdsA ? a : b,
      tests,
      classes,
    };
  }
}

/** Which side of the test is a key of `a` while the other is one of `b`, or -1. */
function keySideIn({ sides }: Test, a: bigint, b: bigint): number {
  return sides ? sides.findIndex((side, i) => covers(a, side) && covers(b, sides[1 - i])) : -1;
}
