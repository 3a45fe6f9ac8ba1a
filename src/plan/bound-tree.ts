import { BOOLEAN } from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import type { Bound } from './bound.js';

export function childrenOf(bound: Bound): readonly Bound[] {
  if (bound.kind === 'call') return bound.args;
  return bound.kind === 'lambda' ? [bound.body] : [];
}

/** `items` itself if `change` left each one alone. */
export function mapSame<T>(items: readonly T[], change: (item: T) => T): readonly T[] {
  const changed = items.map((item) => change(item));
  return changed.every((item, i) => item === items[i]) ? items : changed;
}

/** The node with each child changed, or the same node if none was. */
export function mapChildren(bound: Bound, change: (child: Bound) => Bound): Bound {
  if (bound.kind === 'call') {
    const args = mapSame(bound.args, change);
    return args === bound.args ? bound : { ...bound, args };
  }
  if (bound.kind !== 'lambda') return bound;
  const body = change(bound.body);
  return body === bound.body ? bound : { ...bound, body };
}

/** Replaces each outermost node for which `replacement` has an answer. */
export function replaceIn(bound: Bound, replacement: (node: Bound) => Bound | undefined): Bound {
  const visit = (node: Bound): Bound => replacement(node) ?? mapChildren(node, visit);
  return visit(bound);
}

export const substitute = (bound: Bound, byId: ReadonlyMap<number, Bound>): Bound =>
  replaceIn(bound, (node) => (node.kind === 'reference' ? byId.get(node.id) : undefined));

export const someNode = (bound: Bound, test: (node: Bound) => boolean): boolean =>
  test(bound) || childrenOf(bound).some((child) => someNode(child, test));

export const isVolatile = (bound: Bound): boolean =>
  someNode(bound, (node) => node.kind === 'call' && node.volatileId !== undefined);

/** Whether it calls a user's nondeterministic function, which has no seed by which to draw the same again. */
export const isUnrepeatable = (bound: Bound): boolean =>
  someNode(bound, (node) => node.kind === 'call' && Boolean(node.volatileId) && node.definition !== undefined);

/** Adds the ids of the columns that an expression reads. A lambda's own parameters are not among them. */
export function inputsOf(bound: Bound, ids = new Set<number>()): Set<number> {
  if (bound.kind === 'reference') ids.add(bound.id);
  for (const child of childrenOf(bound)) inputsOf(child, ids);
  if (bound.kind === 'lambda') for (const { id } of bound.parameters) ids.delete(id);
  return ids;
}

/** Whether the value can be worked out before any row is read. */
export const isFoldable = (bound: Bound): boolean => inputsOf(bound).size === 0 && !isVolatile(bound);

const COMMUTATIVE = new Set(['__add', '__multiply', '=', '<=>', '&', '|', '^']);
const valueKey = (_: string, value: unknown): unknown =>
  typeof value === 'bigint' || typeof value === 'number' ? (Object.is(value, -0) ? '-0' : String(value)) : value;

/** Text that is equal for two expressions exactly when they compute the same thing. */
export function keyOf(bound: Bound, parameters: readonly number[] = []): string {
  switch (bound.kind) {
    case 'reference':
      return parameters.includes(bound.id) ? `$${parameters.indexOf(bound.id)}` : `#${bound.id}`;
    case 'constant':
      return `${typeName(bound.type)} ${JSON.stringify(bound.value, valueKey)}`;
    case 'lambda':
      return `-> ${keyOf(bound.body, [...parameters, ...bound.parameters.map(({ id }) => id)])}`;
    case 'call': {
      const args = bound.args.map((arg) => keyOf(arg, parameters));
      if (COMMUTATIVE.has(bound.function)) args.sort();
      const modifiers = bound.modifiers ? JSON.stringify(bound.modifiers) : '';
      return `${bound.function}${bound.volatileId ?? ''}${modifiers}(${args.join()}):${typeName(bound.type)}`;
    }
  }
}

/** `a AND (b AND c)` → `[a, b, c]` */
export const conjunctsOf = (bound: Bound): Bound[] =>
  bound.kind === 'call' && bound.function === 'and' ? bound.args.flatMap(conjunctsOf) : [bound];

/** `a <=> b` as a join condition, for two values of one type, which may be one that has no order. */
export const sameKeys = (a: Bound, b: Bound): Bound => ({
  kind: 'call',
  function: '<=>',
  args: [a, b],
  type: BOOLEAN,
  nullable: false,
  label: `(${a.label} <=> ${b.label})`,
});

export const readsAny = (bound: Bound, ids: { has(id: number): boolean }): boolean =>
  someNode(bound, (node) => node.kind === 'reference' && ids.has(node.id));

export const readsOnly = (bound: Bound, ids: ReadonlySet<number>): boolean =>
  [...inputsOf(bound)].every((id) => ids.has(id));
