import { type Attribute, type Bound, type BoundCall, newAttribute, referenceTo } from './bound.js';
import { inputsOf, mapSame } from './bound-tree.js';
import type { Direction } from './expression.js';
import type { ScanRequest, Source } from './source.js';

/**
 * An analyzed query. Columns are known by id, and no node projects: each passes on the columns of its input
 * (all but `aggregate` and `union` do) and may add more. Whoever runs a relation says which ids it wants.
 */
export type Relation = Scan | Compute | Filter | Generate | Aggregate | Window | Sort | Limit | Join | Union;

export interface Assignment {
  readonly attribute: Attribute;
  readonly value: Bound;
}

export interface Scan {
  readonly kind: 'scan';
  readonly source: Source;
  /** One for each field of the source, then the file's name if the request asks for it. */
  readonly columns: readonly Attribute[];
  readonly request: ScanRequest;
}

/** Each assignment may read the ones before it. */
export interface Compute {
  readonly kind: 'compute';
  readonly input: Relation;
  readonly assignments: readonly Assignment[];
}

export interface Filter {
  readonly kind: 'filter';
  readonly input: Relation;
  readonly condition: Bound;
}

export interface Generate {
  readonly kind: 'generate';
  readonly input: Relation;
  readonly call: BoundCall;
  readonly outer: boolean;
  readonly position?: Attribute;
  readonly columns: readonly Attribute[];
}

export interface Measure {
  readonly attribute: Attribute;
  readonly call: BoundCall;
  readonly filter?: Bound;
}

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly input: Relation;
  readonly keys: readonly Assignment[];
  readonly measures: readonly Measure[];
}

/** Like the expressions of a window, a grouping and a join, it draws nothing: `Pipeline.settled` sees to that. */
export interface SortKey extends Direction {
  readonly value: Bound;
}

/** In a ROWS frame, a number of rows from the current one. In a RANGE frame, the order key at the edge. */
export type Edge = 'unbounded' | 'current' | number | Bound;

export interface Frame {
  readonly unit: 'rows' | 'range';
  readonly start: Edge;
  readonly end: Edge;
}

export interface Window {
  readonly kind: 'window';
  readonly input: Relation;
  readonly partitionBy: readonly Bound[];
  readonly orderBy: readonly SortKey[];
  readonly measures: readonly (Measure & { readonly frame: Frame })[];
  /** A hint that a row may be dropped if this many rows of its partition sort strictly before it. */
  readonly top?: number;
}

export interface Sort {
  readonly kind: 'sort';
  readonly input: Relation;
  readonly keys: readonly SortKey[];
  /** How many of the first rows will be read, if not all. */
  readonly top?: number;
}

export interface Limit {
  readonly kind: 'limit';
  readonly input: Relation;
  readonly offset: number;
  readonly count: number;
  readonly fromEnd?: boolean;
}

/** `single` is a left join that fails on a second match. `mark` adds a column that says whether there is one. */
export interface Join {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'single' | 'mark';
  readonly input: Relation;
  readonly right: Relation;
  /** The columns that come from the right. Any other id means the left. */
  readonly rightColumns: readonly Attribute[];
  /** The columns of the left, which a right or a full join must be able to fill with nulls. */
  readonly leftColumns?: readonly Attribute[];
  /** All must hold. */
  readonly conditions: readonly Bound[];
  readonly mark?: Attribute;
  /** A hint that the left of a semi, anti or mark join is the side to hold. Its rows keep their order. */
  readonly buildsLeft?: boolean;
}

export interface Union {
  readonly kind: 'union';
  readonly columns: readonly Attribute[];
  readonly branches: readonly { readonly input: Relation; readonly ids: readonly number[] }[];
}

export const scanOf = (source: Source, columns: readonly Attribute[]): Scan => ({
  kind: 'scan',
  source,
  columns,
  request: { usage: source.fields.map(() => true), filters: [] },
});

export const computeOver = (input: Relation, assignments: readonly Assignment[]): Relation =>
  assignments.length ? { kind: 'compute', input, assignments } : input;

export const filterOver = (input: Relation, conditions: readonly Bound[]): Relation =>
  conditions.reduce<Relation>((below, condition) => ({ kind: 'filter', input: below, condition }), input);

/** The same columns under new ids, so that a relation can be joined to itself. */
export const copiesOf = (attributes: readonly Attribute[]): Assignment[] =>
  attributes.map((attribute) => ({ attribute: newAttribute(attribute), value: referenceTo(attribute) }));

export const idsOf = (attributes: readonly Attribute[]): number[] => attributes.map(({ id }) => id);

export const generatedBy = ({ position, columns }: Omit<Generate, 'input'>): readonly Attribute[] =>
  position ? [position, ...columns] : columns;

/** Every column that a relation has, whether or not any scope still shows it. */
export function allColumnsOf(node: Relation): Attribute[] {
  const made = (items: readonly { readonly attribute: Attribute }[]) => items.map(({ attribute }) => attribute);
  switch (node.kind) {
    case 'scan':
    case 'union':
      return [...node.columns];
    case 'aggregate':
      return made([...node.keys, ...node.measures]);
    case 'compute':
      return [...allColumnsOf(node.input), ...made(node.assignments)];
    case 'window':
      return [...allColumnsOf(node.input), ...made(node.measures)];
    case 'generate':
      return [...allColumnsOf(node.input), ...generatedBy(node)];
    case 'join':
      if (node.type === 'semi' || node.type === 'anti') return allColumnsOf(node.input);
      return [...allColumnsOf(node.input), ...(node.mark ? [node.mark] : node.rightColumns)];
    default:
      return allColumnsOf(node.input);
  }
}

/** Each node once, even if several others read it. */
export function nodesOf(relation: Relation): Relation[] {
  const nodes = new Set([relation]);
  for (const node of nodes) for (const input of inputRelationsOf(node)) nodes.add(input);
  return [...nodes];
}

export const hasJoin = (relation: Relation): boolean => nodesOf(relation).some(({ kind }) => kind === 'join');

/** What a relation reads, directly or through a cache or a recursive table. */
export function sourcesOf(relation: Relation): Source[] {
  const queries = new Set([relation]);
  const sources = new Set<Source>();
  for (const query of queries) {
    for (const node of nodesOf(query)) {
      if (node.kind !== 'scan') continue;
      sources.add(node.source);
      node.source.queries?.forEach((inner) => queries.add(inner));
    }
  }
  return [...sources];
}

export function inputRelationsOf(relation: Relation): Relation[] {
  if (relation.kind === 'scan') return [];
  if (relation.kind === 'union') return relation.branches.map(({ input }) => input);
  return relation.kind === 'join' ? [relation.input, relation.right] : [relation.input];
}

/** `node` with new values for some properties, or `node` itself if they are the ones that it has. */
function withChanges<T extends object>(node: T, changes: Partial<T>): T {
  return Object.entries(changes).every(([key, value]) => node[key as keyof T] === value)
    ? node
    : { ...node, ...changes };
}

/** The node with each input changed, or the same node if none was. */
export function mapInputs(relation: Relation, change: (input: Relation) => Relation): Relation {
  switch (relation.kind) {
    case 'scan':
      return relation;
    case 'union':
      return withChanges(relation, {
        branches: mapSame(relation.branches, (branch) => withChanges(branch, { input: change(branch.input) })),
      });
    case 'join':
      return withChanges(relation, { input: change(relation.input), right: change(relation.right) });
    default:
      return withChanges(relation, { input: change(relation.input) });
  }
}

/** The node with each of its own expressions changed. */
export function mapExpressions<T extends Relation>(relation: T, change: (bound: Bound) => Bound): T;
export function mapExpressions(relation: Relation, change: (bound: Bound) => Bound): Relation {
  const value = <T extends { value: Bound }>(item: T): T => ({ ...item, value: change(item.value) });
  const call = (bound: BoundCall): BoundCall => ({ ...bound, args: bound.args.map((arg) => change(arg)) });
  const measure = <T extends Measure>(item: T): T => ({
    ...item,
    call: call(item.call),
    filter: item.filter && change(item.filter),
  });
  const edge = (item: Edge): Edge => (typeof item === 'object' ? change(item) : item);
  switch (relation.kind) {
    case 'compute':
      return { ...relation, assignments: relation.assignments.map(value) };
    case 'filter':
      return { ...relation, condition: change(relation.condition) };
    case 'generate':
      return { ...relation, call: call(relation.call) };
    case 'aggregate':
      return { ...relation, keys: relation.keys.map(value), measures: relation.measures.map(measure) };
    case 'window':
      return {
        ...relation,
        partitionBy: relation.partitionBy.map((key) => change(key)),
        orderBy: relation.orderBy.map(value),
        measures: relation.measures.map(({ frame, ...item }) => ({
          ...measure(item),
          frame: { ...frame, start: edge(frame.start), end: edge(frame.end) },
        })),
      };
    case 'sort':
      return { ...relation, keys: relation.keys.map(value) };
    case 'join':
      return { ...relation, conditions: relation.conditions.map((condition) => change(condition)) };
    default:
      return relation;
  }
}

export function expressionsOf(relation: Relation): Bound[] {
  const found: Bound[] = [];
  mapExpressions(relation, (bound) => (found.push(bound), bound));
  return found;
}

/** Adds the ids that the node's own expressions read. */
export function readBy(relation: Relation, ids = new Set<number>()): Set<number> {
  for (const bound of expressionsOf(relation)) inputsOf(bound, ids);
  return ids;
}

/** A `compute` node joined with those right beneath it, down to one that `stopsAt` picks. Any other node stays as it is. */
export function withStackMerged(relation: Relation, stopsAt: (node: Relation) => boolean = () => false): Relation {
  if (relation.kind !== 'compute') return relation;
  const stack = [relation.assignments];
  let below = relation.input;
  for (; below.kind === 'compute' && !stopsAt(below); below = below.input) stack.push(below.assignments);
  return { kind: 'compute', input: below, assignments: stack.reverse().flat() };
}

/** Joins each stack of `compute` nodes into one, so that a long chain of `withColumn` is not a deep tree. */
export const mergeComputes = (relation: Relation): Relation => mapInputs(withStackMerged(relation), mergeComputes);
