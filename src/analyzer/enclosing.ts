import { analysisError } from '../errors/errors.js';
import { type Bound, newAttribute, referenceTo } from '../plan/bound.js';
import { inputsOf, keyOf, readsAny, substitute } from '../plan/bound-tree.js';
import type { ColumnName, Star } from '../plan/expression.js';
import type { Assignment } from '../plan/relation.js';

export interface OuterNames {
  column(name: ColumnName): Bound | undefined;
  star(star: Star): Bound[] | undefined;
  label(name: ColumnName): string;
}

/** The query around a subquery. Each value that the subquery takes from it becomes a parameter with a new id. */
export class Enclosing {
  readonly parameters: Assignment[] = [];
  /** Each use of an outer column, from which Spark names the subquery. */
  readonly mentions: string[] = [];

  constructor(private readonly names: OuterNames) {}

  column(name: ColumnName): Bound | undefined {
    const value = this.names.column(name);
    if (value) this.mentions.push(value.label);
    return value && this.parameterFor(value, this.names.label(name));
  }

  star(star: Star): Bound[] | undefined {
    return this.names.star(star)?.map((value) => this.parameterFor(value, value.label));
  }

  /**
   * An aggregate over outer columns alone belongs to the outer query, and becomes a parameter itself. It replaces
   * the parameters that were added while it was bound, which are those after the first `known`.
   */
  claimAggregate(aggregate: Bound, known: number): Bound {
    const values = new Map(this.parameters.map(({ attribute, value }) => [attribute.id, value]));
    const inputs = [...inputsOf(aggregate)];
    if (!inputs.some((id) => values.has(id))) return aggregate;
    if (!inputs.every((id) => values.has(id)))
      throw analysisError(
        'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.AGGREGATE_FUNCTION_MIXED_OUTER_LOCAL_REFERENCES',
        `${aggregate.label} mixes columns of the subquery and of the query around it.`,
      );
    this.parameters.length = known;
    return this.parameterFor(substitute(aggregate, values), aggregate.label);
  }

  /** Spark lets only filters, joins, generators and plain selects read the query around them. */
  refuseIn(operator: string, values: readonly Bound[]): void {
    const ids = new Set(this.parameters.map(({ attribute }) => attribute.id));
    const correlated = values.find((value) => readsAny(value, ids));
    if (!correlated) return;
    throw analysisError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE',
      `${operator} in a subquery cannot read the query around it, as ${correlated.label} does.`,
    );
  }

  private parameterFor(value: Bound, label: string): Bound {
    let parameter = this.parameters.find((known) => keyOf(known.value) === keyOf(value));
    if (!parameter)
      this.parameters.push((parameter = { attribute: newAttribute({ ...value, name: value.label }), value }));
    return { ...referenceTo(parameter.attribute), label, name: value.name };
  }
}
