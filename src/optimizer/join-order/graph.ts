// A tree of joins as a set of tables and the tests between them. Sets of tables are bits of a bigint.
import { mayFail } from '../../expressions/may-fail.js';
import type { Attribute, Bound } from '../../plan/bound.js';
import { childrenOf, inputsOf, isVolatile, keyOf, readsAny, someNode, substitute } from '../../plan/bound-tree.js';
import { sidesOf } from '../../plan/join-keys.js';
import { isCallOf } from '../../plan/logic.js';
import { allColumnsOf, type Assignment, type Join, type Relation } from '../../plan/relation.js';

export interface Table {
  readonly bit: bigint;
  readonly relation: Relation;
  readonly columns: readonly Attribute[];
  /** Set on the right side of a join that is not inner, which can be joined only to a set that has all it `needs`. */
  readonly join?: Join;
  needs: bigint;
}

/** A test that is applied as soon as the tables that it `needs` are together. */
export interface Test {
  readonly condition: Bound;
  readonly needs: bigint;
  /** What each side of an equality needs. It is a key of a join that has one on each side. */
  readonly sides?: readonly bigint[];
}

export interface Member {
  readonly value: Bound;
  readonly bit: bigint;
}

/** Values of single tables that must all be equal. Any two of them can be the key of a join. */
export interface KeyClass {
  readonly members: Member[];
  needs: bigint;
}

/** A computed column is repeated in the tests that read it, if it has no more parts than this. */
const MOST_REPEATED_NODES = 500;

const sizeOf = (bound: Bound): number => childrenOf(bound).reduce((sum, child) => sum + sizeOf(child), 1);
const isMovable = (bound: Bound): boolean =>
  !someNode(bound, (node) => node.kind === 'call' && (node.volatileId !== undefined || node.definition !== undefined));

/** Whether it is a join, under nothing but filters and computed columns that can be moved. */
export function isJoinTree(node: Relation): boolean {
  if (node.kind === 'filter') return !isVolatile(node.condition) && isJoinTree(node.input);
  if (node.kind === 'compute') return isJoinTree(node.input) && node.assignments.every(({ value }) => isMovable(value));
  return node.kind === 'join' && node.type !== 'full';
}

/** The same join from the other side. */
export const mirrored = (join: Join, leftColumns: readonly Attribute[] = allColumnsOf(join.input)): Join => ({
  ...join,
  type: join.type === 'left' ? 'right' : join.type === 'right' ? 'left' : join.type,
  input: join.right,
  right: join.input,
  leftColumns: join.rightColumns,
  rightColumns: leftColumns,
});

export class JoinGraph {
  readonly tables: Table[] = [];
  readonly tests: Test[] = [];
  readonly classes = new Set<KeyClass>();
  /** Columns that were computed between the joins, and now come after them. */
  readonly assignments: Assignment[] = [];
  /** The tree as it was written, with its tables prepared, and its joins. */
  readonly written: Relation;
  readonly writtenJoins: Join[] = [];
  /** Set if a test reads a computed column that is too large to repeat, so that the joins must stay as they are. */
  isFixed = false;
  private readonly tooLarge = new Set<number>();
  private readonly owners = new Map<number, Table>();
  private readonly computed = new Map<number, Bound>();
  private readonly classOf = new Map<string, KeyClass>();
  /** Sets of tables that the tests so far tie together. Any of a set may be what keeps bad rows from a later test. */
  private tied: bigint[] = [];

  constructor(
    root: Relation,
    private readonly prepare: (table: Relation) => Relation,
  ) {
    this.written = this.add(root);
    for (const table of this.tables) if (table.join && !table.needs) table.needs = this.readersOf(table);
  }

  tableOf = (id: number): Table | undefined => this.owners.get(id);

  /** A subquery that reads no table goes with the earlier tables that it is compared with, or else after them all. */
  private readersOf({ bit }: Table): bigint {
    const compared = this.tests.find(({ needs }) => needs & bit && needs & (bit - 1n));
    return (compared?.needs ?? -1n) & (bit - 1n);
  }

  private tablesReadBy(bound: Bound): bigint {
    let tables = 0n;
    for (const id of inputsOf(bound)) tables |= this.owners.get(id)?.bit ?? 0n;
    return tables;
  }

  private withTied = (tables: bigint): bigint =>
    this.tied.reduce((all, set) => (set & tables ? all | set : all), tables);

  private tie(tables: bigint): void {
    this.tied = [...this.tied.filter((set) => !(set & tables)), this.withTied(tables)];
  }

  private needsOf = (bound: Bound): bigint =>
    mayFail(bound) ? this.withTied(this.tablesReadBy(bound)) : this.tablesReadBy(bound);

  private addTable(relation: Relation, columns: readonly Attribute[], join?: Join, needs = 0n): void {
    const table = { bit: 1n << BigInt(this.tables.length), relation, columns, join, needs };
    this.tables.push(table);
    for (const { id } of columns) this.owners.set(id, table);
  }

  private add(node: Relation): Relation {
    if (isJoinTree(node)) {
      if (node.kind === 'join') return this.addJoin(node);
      if (node.kind === 'filter') {
        const input = this.add(node.input);
        this.addTests([node.condition]);
        return { ...node, input };
      }
      if (node.kind === 'compute') {
        const input = this.add(node.input);
        this.addAssignments(node.assignments);
        return { ...node, input };
      }
    }
    const relation = this.prepare(node);
    this.addTable(relation, allColumnsOf(relation));
    return relation;
  }

  private addAssignments(assignments: readonly Assignment[]): void {
    for (const assignment of assignments) {
      const value = substitute(assignment.value, this.computed);
      if (sizeOf(value) > MOST_REPEATED_NODES) this.tooLarge.add(assignment.attribute.id);
      else this.computed.set(assignment.attribute.id, value);
      this.assignments.push(assignment);
    }
  }

  /** The test in terms of the tables' own columns. */
  private spelledOut(test: Bound): Bound {
    const whole = substitute(test, this.computed);
    if (readsAny(whole, this.tooLarge)) this.isFixed = true;
    return whole;
  }

  private addJoin(node: Join): Relation {
    let written: Join;
    if (node.type === 'inner') {
      written = { ...node, input: this.add(node.input), right: this.add(node.right) };
      this.addTests(node.conditions);
    } else if (node.type === 'right') {
      const { input, right } = this.addDependent(mirrored(node));
      written = { ...node, input: right, right: input };
    } else written = this.addDependent(node);
    this.writtenJoins.push(written);
    return written;
  }

  private addDependent(node: Join): Join {
    const [input, right] = [this.add(node.input), this.prepare(node.right)];
    const conditions = node.conditions.map((condition) => this.spelledOut(condition));
    let needs = conditions.reduce((tables, condition) => tables | this.needsOf(condition), 0n);
    // A second match is an error too.
    if (node.type === 'single') needs = this.withTied(needs);
    const columns = node.mark ? [node.mark] : node.type === 'semi' || node.type === 'anti' ? [] : node.rightColumns;
    this.addTable(right, columns, { ...node, right, conditions }, needs);
    this.tie(needs | this.tables[this.tables.length - 1].bit);
    return { ...node, input, right };
  }

  /** A join works out all its keys before any other test. */
  private addTests(conditions: readonly Bound[]): void {
    const tests = conditions.map((written): Test => {
      const condition = this.spelledOut(written);
      const sides = sidesOf(condition)?.map(this.needsOf);
      const isKey = sides?.[0] && sides[1] && !(sides[0] & sides[1]);
      return isKey ? { condition, sides, needs: sides[0] | sides[1] } : { condition, needs: 0n };
    });
    for (const { needs } of tests) if (needs) this.tie(needs);
    for (const test of tests) {
      const needs = test.needs || this.needsOf(test.condition) || 1n;
      this.tie(needs);
      if (!this.addToClass(test)) this.tests.push({ ...test, needs });
    }
  }

  private addToClass({ condition, sides }: Test): boolean {
    const isOneTable = (bit: bigint): boolean => this.tables.some((table) => table.bit === bit && !table.join);
    if (!isCallOf(condition, '=') || !sides?.every(isOneTable)) return false;
    const [a, b] = condition.args.map(
      (value, i) => this.classOf.get(keyOf(value)) ?? { members: [{ value, bit: sides[i] }], needs: sides[i] },
    );
    if (a === b) return true;
    a.members.push(...b.members);
    a.needs |= b.needs;
    for (const { value } of a.members) this.classOf.set(keyOf(value), a);
    this.classes.add(a).delete(b);
    return true;
  }
}
