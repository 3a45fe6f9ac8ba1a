import type { Attribute } from '../plan/bound.js';
import type { Plan } from '../plan/plan.js';
import type { Relation } from '../plan/relation.js';
import type { Grouping } from './grouping.js';

/** The sides of joins that a column came through, latest first, with its id there. `df.col` follows it. */
export interface Lineage {
  readonly side: Plan;
  readonly id: number;
  readonly earlier?: Lineage;
}

export interface ScopeColumn {
  readonly attribute: Attribute;
  /** The table that it may be named through, as in `t.a`. */
  readonly qualifier: readonly string[];
  readonly lineage?: Lineage;
}

export const unqualified = (attribute: Attribute): ScopeColumn => ({ attribute, qualifier: [] });

/**
 * A list that never changes. Lists that extend one another share their storage, which keeps a long chain of
 * `withColumn` linear.
 */
export class Columns {
  private constructor(
    private readonly storage: ScopeColumn[],
    private readonly placesByName: Map<string, number[]>,
    readonly length: number,
  ) {}

  static of = (columns: readonly ScopeColumn[]): Columns => new Columns([], new Map(), 0).plus(columns);

  get all(): ScopeColumn[] {
    return this.storage.slice(0, this.length);
  }

  plus(columns: readonly ScopeColumn[]): Columns {
    const { storage, placesByName } = this;
    if (storage.length !== this.length) return Columns.of([...this.all, ...columns]);
    for (const column of columns) {
      const key = column.attribute.name.toLowerCase();
      if (!placesByName.get(key)?.push(storage.length)) placesByName.set(key, [storage.length]);
      storage.push(column);
    }
    return new Columns(storage, placesByName, storage.length);
  }

  named(name: string, caseSensitive: boolean): ScopeColumn[] {
    const places = this.placesByName.get(name.toLowerCase()) ?? [];
    const found = places.filter((place) => place < this.length).map((place) => this.storage[place]);
    return caseSensitive ? found.filter(({ attribute }) => attribute.name === name) : found;
  }
}

/** The names that an expression over a relation can use. */
export interface Scope {
  /** The output. */
  readonly columns: Columns;
  /** The keys that a USING join merged away, which `t.key` still reaches. */
  readonly hidden?: readonly ScopeColumn[];
  /** The input of a projection. A filter or a sort may read columns that were not selected. */
  readonly below?: Scope;
  /** Set after an aggregation. A filter or a sort may ask for further aggregates. */
  readonly grouping?: Grouping;
}

/** The result of analyzing a plan. */
export interface Resolved {
  readonly relation: Relation;
  readonly scope: Scope;
}

export const scopeOf = (columns: readonly ScopeColumn[]): Scope => ({ columns: Columns.of(columns) });
export const EMPTY_SCOPE = scopeOf([]);
export const outputOf = ({ scope }: Resolved): Attribute[] => scope.columns.all.map(({ attribute }) => attribute);
export const reachableIn = (scope: Scope): ScopeColumn[] => [...(scope.hidden ?? []), ...scope.columns.all];

export const resolvedOf = (relation: Relation, attributes: readonly Attribute[]): Resolved => ({
  relation,
  scope: scopeOf(attributes.map(unqualified)),
});

export const mapScope = ({ columns, hidden }: Scope, change: (column: ScopeColumn) => ScopeColumn): Scope => ({
  columns: Columns.of(columns.all.map(change)),
  hidden: hidden?.map(change),
});

export const asNullableColumn = (column: ScopeColumn): ScopeColumn => ({
  ...column,
  attribute: { ...column.attribute, nullable: true },
});
