import { type Attribute, type Bound, type BoundCall, nextId, TRUE } from '../plan/bound.js';
import { someNode } from '../plan/bound-tree.js';
import type { Subquery } from '../plan/expression.js';
import type { Relation, Window } from '../plan/relation.js';

/**
 * A part of an expression that needs an operator of its own. Until its clause places that operator, it stands in
 * the tree as a call whose arguments are everything that it reads, so that rewrites reach them.
 */
export type Deferred =
  /** Reads the call's arguments, then the filter. */
  | { readonly kind: 'aggregate'; readonly call: BoundCall }
  /** `grouping(key)` or `grouping_id(keys)`. */
  | { readonly kind: 'grouping'; readonly name: string }
  /** Reads `expressionsOf(window)`. */
  | { readonly kind: 'window'; readonly window: Window }
  /** Reads a value for each parameter, then what stands to the left of IN. */
  | {
      readonly kind: 'subquery';
      readonly form: Subquery['form'];
      readonly text?: string;
      readonly relation: Relation;
      readonly columns: readonly Attribute[];
      readonly parameters: readonly Attribute[];
    };

const PREFIX = '__deferred ';

export function defer(
  deferred: Deferred,
  args: readonly Bound[],
  { type, nullable, label }: Pick<Bound, 'type' | 'nullable' | 'label'>,
): BoundCall {
  const call = deferred.kind === 'aggregate' ? deferred.call : undefined;
  const identity = deferred.kind === 'subquery' && deferred.text ? `${deferred.form} ${deferred.text}` : call?.function;
  return {
    kind: 'call',
    function: PREFIX + (identity ?? deferred.kind),
    definition: deferred,
    args,
    modifiers: call?.modifiers,
    // Never a constant. Equal aggregates and subqueries share the id, and so match one another.
    volatileId: identity ? 0 : nextId(),
    type,
    nullable,
    label,
  };
}

export const deferAggregate = (call: BoundCall, filter: Bound = TRUE): BoundCall =>
  defer({ kind: 'aggregate', call }, [...call.args, filter], call);

export const deferredIn = (bound: Bound): Deferred | undefined =>
  bound.kind === 'call' && bound.function.startsWith(PREFIX) ? (bound.definition as Deferred) : undefined;

/** Whether it calls something such as `rand()`. A deferred part is no constant either, but draws nothing. */
export const draws = (bound: Bound): boolean =>
  someNode(bound, (node) => node.kind === 'call' && node.volatileId !== undefined && !deferredIn(node));

export const holds = (bound: Bound, ...kinds: Deferred['kind'][]): boolean =>
  someNode(bound, (node) => kinds.includes(deferredIn(node)?.kind as Deferred['kind']));
