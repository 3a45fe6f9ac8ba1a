import { analysisError, type SparkError } from '../errors/errors.js';
import { bindCall, castTo } from '../expressions/bind.js';
import {
  type Attribute,
  type Bound,
  type BoundCall,
  constant,
  newAttribute,
  referenceTo,
  TRUE,
} from '../plan/bound.js';
import { keyOf, replaceIn } from '../plan/bound-tree.js';
import type { Filter, Measure, Relation } from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { BIGINT, INT, TINYINT } from '../types/data-type.js';
import { deferredIn } from './deferred.js';
import { Pipeline } from './pipeline.js';
import { type Scope, scopeOf } from './scope.js';

/** An aggregation, as the expressions after it see it. */
export interface Grouping {
  readonly input: Scope;
  readonly inputIds: ReadonlySet<number>;
  /** By the `keyOf` of what they compute, and in the order of GROUP BY. */
  readonly keys: ReadonlyMap<string, Attribute>;
  readonly measures: ReadonlyMap<string, Attribute>;
  /** With grouping sets, the column with a bit for each key that a row's set leaves out. */
  readonly setMask?: Attribute;
}

/** The columns of the input that are keys, and so outlive the aggregation. */
export function keysScope({ input, keys }: Grouping): Scope {
  const ids = new Set([...keys.values()].map(({ id }) => id));
  return scopeOf(input.columns.all.filter(({ attribute }) => ids.has(attribute.id)));
}

/** Moves expressions from before an aggregation to after it, and gathers the aggregates that they ask for. */
export class Regrouper {
  private readonly measures: Map<string, Attribute>;
  private readonly added: Measure[] = [];

  constructor(
    private readonly before: Grouping,
    private readonly settings: Settings,
  ) {
    this.measures = new Map(before.measures);
  }

  get grouping(): Grouping {
    return { ...this.before, measures: this.measures };
  }

  /**
   * `ungrouped` makes the error for a column that is neither a key nor inside an aggregate.
   *
   *   GROUP BY a + 1:   (a + 1) * sum(b)  →  key * measure
   */
  rewrite(bound: Bound, ungrouped: (column: Bound) => SparkError): Bound {
    return replaceIn(bound, (node) => {
      const deferred = deferredIn(node);
      if (deferred?.kind === 'grouping') return this.maskOf(deferred.name, (node as BoundCall).args, node.label);
      const attribute =
        deferred?.kind === 'aggregate'
          ? this.measureFor(node as BoundCall, deferred.call)
          : this.before.keys.get(keyOf(node));
      if (attribute) return { ...referenceTo(attribute), label: node.label, name: node.name, metadata: node.metadata };
      if (node.kind === 'reference' && this.before.inputIds.has(node.id)) throw ungrouped(node);
      return undefined;
    });
  }

  /** Adds the new aggregates to the aggregation, which is the first one down the relation's inputs. */
  extend(relation: Relation): Relation {
    if (this.added.length === 0) return relation;
    if (relation.kind !== 'aggregate')
      return { ...relation, input: this.extend((relation as Filter).input) } as Relation;
    const below = new Pipeline(relation.input, this.settings);
    const added = this.added.map(({ attribute, call, filter }) => ({
      attribute,
      call: below.ready(call) as BoundCall,
      filter: filter && below.ready(filter),
    }));
    return { ...relation, input: below.relation, measures: [...relation.measures, ...added] };
  }

  private measureFor(marker: BoundCall, call: BoundCall): Attribute {
    const key = keyOf(marker);
    let attribute = this.measures.get(key);
    if (!attribute) {
      this.measures.set(key, (attribute = newAttribute({ ...call, name: call.label })));
      const filter = marker.args.at(-1);
      this.added.push({
        attribute,
        call: { ...call, args: marker.args.slice(0, -1) },
        filter: filter === TRUE ? undefined : filter,
      });
    }
    return attribute;
  }

  private maskOf(name: string, args: readonly Bound[], label: string): Bound | undefined {
    const { setMask } = this.before;
    if (!setMask) return undefined;
    const keys = [...this.before.keys.keys()];
    const places = args.map((arg) => keys.indexOf(keyOf(arg)));
    if (name === 'grouping_id') {
      if (args.length === 0 || (args.length === keys.length && places.every((place, i) => place === i)))
        return { ...referenceTo(setMask), label };
      throw analysisError(
        'GROUPING_ID_COLUMN_MISMATCH',
        `${label} must list all the grouping columns in order, or none.`,
      );
    }
    if (places[0] < 0)
      throw analysisError('GROUPING_COLUMN_MISMATCH', `${args[0].label} is not one of the grouping columns.`);
    const shifted = bindCall(
      'shiftright',
      [referenceTo(setMask), constant(keys.length - 1 - places[0], INT)],
      this.settings,
    );
    return { ...castTo(bindCall('&', [shifted, constant(1n, BIGINT)], this.settings), TINYINT), label };
  }
}
