import { type Attribute, type Bound, nextId, referenceTo } from '../plan/bound.js';
import { mapChildren } from '../plan/bound-tree.js';
import {
  allColumnsOf,
  type Assignment,
  type Compute,
  computeOver,
  copiesOf,
  type Join,
  mapExpressions,
  type Relation,
  type Union,
} from '../plan/relation.js';

/** What each column of a relation has become, by its former id. */
type Columns = Map<number, Attribute>;

function renamed(bound: Bound, columns: Columns): Bound {
  if (bound.kind !== 'reference') return mapChildren(bound, (child) => renamed(child, columns));
  const id = columns.get(bound.id)?.id ?? bound.id;
  return id === bound.id ? bound : { ...bound, id };
}

class Separator {
  private readonly taken = new Set<number>();

  /** A node claims its ids before its inputs do, so the columns that the query gives mostly keep theirs. */
  private claim = (attribute: Attribute): Attribute => {
    if (this.taken.has(attribute.id)) return { ...attribute, id: nextId() };
    this.taken.add(attribute.id);
    return attribute;
  };

  private claimAll = <T extends { readonly attribute: Attribute }>(items: readonly T[]): T[] =>
    items.map((item) => ({ ...item, attribute: this.claim(item.attribute) }));

  /** Fills `columns`, which comes empty. */
  visit(node: Relation, columns: Columns): Relation {
    const note = (before: readonly Attribute[], after: readonly Attribute[]): void =>
      before.forEach(({ id }, i) => columns.set(id, after[i]));
    const made = (items: readonly { readonly attribute: Attribute }[]) => items.map(({ attribute }) => attribute);
    switch (node.kind) {
      case 'scan':
      case 'union': {
        const own = node.columns.map(this.claim);
        note(node.columns, own);
        if (node.kind === 'scan') return { ...node, columns: own };
        return { ...node, columns: own, branches: node.branches.map(this.visitBranch) };
      }
      case 'compute':
        return this.visitCompute(node, columns);
      case 'join':
        return this.visitJoin(node, columns);
      case 'aggregate': {
        const [keys, measures] = [this.claimAll(node.keys), this.claimAll(node.measures)];
        note(made([...node.keys, ...node.measures]), made([...keys, ...measures]));
        return this.overInput({ ...node, keys, measures }, new Map());
      }
      case 'window': {
        const measures = this.claimAll(node.measures);
        const window = this.overInput({ ...node, measures }, columns);
        note(made(node.measures), made(measures));
        return window;
      }
      case 'generate': {
        const [own, position] = [node.columns.map(this.claim), node.position && this.claim(node.position)];
        const generate = this.overInput({ ...node, columns: own, position }, columns);
        note(node.columns, own);
        if (node.position && position) note([node.position], [position]);
        return generate;
      }
      default:
        return this.overInput(node, columns);
    }
  }

  private overInput(node: Extract<Relation, { input: Relation }>, columns: Columns): Relation {
    const input = this.visit(node.input, columns);
    return mapExpressions({ ...node, input }, (bound) => renamed(bound, columns));
  }

  private visitCompute(node: Compute, columns: Columns): Relation {
    const claimed = this.claimAll(node.assignments);
    const input = this.visit(node.input, columns);
    const assignments = claimed.flatMap(({ attribute, value }, i) => {
      const original = value.kind === 'reference' ? columns.get(value.id) : undefined;
      const kept = original ? [] : [{ attribute, value: renamed(value, columns) }];
      columns.set(node.assignments[i].attribute.id, original ?? attribute);
      return kept;
    });
    return computeOver(input, assignments);
  }

  private visitJoin(node: Join, columns: Columns): Relation {
    const mark = node.mark && this.claim(node.mark);
    const ofRight: Columns = new Map();
    const [input, right] = [this.visit(node.input, columns), this.visit(node.right, ofRight)];
    const pairs = node.rightColumns.map(({ id }) => [id, ofRight.get(id) as Attribute] as const);
    const shadowed = pairs.map(([id]) => [id, columns.get(id)] as const);
    for (const [id, column] of pairs) columns.set(id, column);
    const conditions = node.conditions.map((condition) => renamed(condition, columns));
    if (mark || node.type === 'semi' || node.type === 'anti')
      for (const [id, column] of shadowed) if (column) columns.set(id, column);
    if (node.mark && mark) columns.set(node.mark.id, mark);
    const rightColumns = [...new Set(pairs.map(([, column]) => column))];
    const leftColumns = node.type === 'right' || node.type === 'full' ? allColumnsOf(input) : undefined;
    return { ...node, input, right, conditions, mark, leftColumns, rightColumns };
  }

  /** A branch gives each column once, so one that it gives twice keeps its copy. */
  private visitBranch = (branch: Union['branches'][number]): Union['branches'][number] => {
    const columns: Columns = new Map();
    const input = this.visit(branch.input, columns);
    const copies: Assignment[] = [];
    const given = new Set<number>();
    const ids = branch.ids.map((id) => {
      const column = columns.get(id) as Attribute;
      if (given.size < given.add(column.id).size) return column.id;
      copies.push(...copiesOf([column]));
      return copies[copies.length - 1].attribute.id;
    });
    return { input: computeOver(input, copies), ids };
  };
}

/**
 * Gives every column an id that no other has, even in a table that is read twice, and drops the copies that kept such
 * columns apart. The sides of joins can then be rearranged freely.
 *
 *   join(scan(#1), compute(#2 = #1) over scan(#1)) on #1 = #2  →  join(scan(#1), scan(#3)) on #1 = #3
 */
export function separateColumns(relation: Relation, wanted: readonly number[]): Relation {
  const columns: Columns = new Map();
  const separated = new Separator().visit(relation, columns);
  const restored = [...new Set(wanted)].flatMap((id) => {
    const column = columns.get(id) as Attribute;
    return column.id === id ? [] : [{ attribute: { ...column, id }, value: referenceTo(column) }];
  });
  return computeOver(separated, restored);
}
