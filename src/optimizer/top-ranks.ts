import type { Bound } from '../plan/bound.js';
import { conjunctsOf, isVolatile } from '../plan/bound-tree.js';
import { mapInputs, type Relation, type Window } from '../plan/relation.js';
import { isIntegral } from '../types/data-type.js';

/** What the nodes above a window keep of its rows. */
interface Kept {
  /** For some columns, by id, the highest value that passes. */
  readonly ceilings: ReadonlyMap<number, number>;
  /** At most this many rows: the first that come or, with an `id`, those in which that column is least. */
  readonly first?: { readonly rows: number; readonly id?: number };
}

const ALL: Kept = { ceilings: new Map() };
const RANKS = ['row_number', 'rank', 'dense_rank'];

const uncast = (bound: Bound): Bound =>
  bound.kind === 'call' && bound.function === 'cast' && bound.type.kind === 'bigint' && isIntegral(bound.args[0].type)
    ? bound.args[0]
    : bound;

function wholeNumberOf(given: Bound): number {
  const bound = uncast(given);
  return bound.kind === 'constant' && bound.value !== null && isIntegral(bound.type) ? Number(bound.value) : NaN;
}

/** `n < 4` → the id of `n`, and 3 */
function ceilingOf(test: Bound): [id: number, most: number] | undefined {
  if (test.kind !== 'call' || !['<', '<=', '=', '<=>', 'in', '>', '>='].includes(test.function)) return undefined;
  const isMirrored = test.function[0] === '>' || (test.function === '=' && wholeNumberOf(test.args[0]) >= 0);
  const [subject, ...limits] = (isMirrored ? test.args.toReversed() : test.args).map(uncast);
  const highest = limits.reduce((most, limit) => Math.max(most, wholeNumberOf(limit)), 0);
  if (subject.kind !== 'reference' || Number.isNaN(highest)) return undefined;
  return [subject.id, test.function === '<' || test.function === '>' ? highest - 1 : highest];
}

/** Whether a row's value depends on no row past its peers. */
function looksOnlyBack({ call, frame: { start, end } }: Window['measures'][number]): boolean {
  if (RANKS.includes(call.function)) return true;
  if (call.function === 'lag') return wholeNumberOf(call.args[1]) >= 0;
  if (['lead', 'ntile', 'percent_rank', 'cume_dist'].includes(call.function)) return false;
  return typeof start !== 'object' && (end === 'current' || (typeof end === 'number' && end <= 0));
}

function topOf({ orderBy, measures }: Window, { ceilings, first }: Kept): number {
  if (orderBy.length === 0 || !measures.every(looksOnlyBack)) return Infinity;
  let top = first && first.id === undefined ? first.rows : Infinity;
  for (const { attribute, call } of measures.filter(({ call }) => RANKS.includes(call.function))) {
    const ceiling = ceilings.get(attribute.id) ?? Infinity;
    // Any number of rows may come before the second dense rank.
    if (call.function !== 'dense_rank' || ceiling <= 1) top = Math.min(top, ceiling);
    if (first?.id === attribute.id) top = Math.min(top, first.rows);
  }
  return Math.max(top, 1);
}

/** What is kept of the node's input. */
function keptBelow(node: Relation, kept: Kept): Kept {
  switch (node.kind) {
    case 'filter': {
      if (isVolatile(node.condition)) return ALL;
      const ceilings = new Map(kept.ceilings);
      for (const [id, most] of conjunctsOf(node.condition)
        .map(ceilingOf)
        .filter((found) => found !== undefined))
        ceilings.set(id, Math.min(most, ceilings.get(id) ?? most));
      return { ceilings };
    }
    case 'compute': {
      if (kept === ALL || node.assignments.some(({ value }) => isVolatile(value))) return ALL;
      const alias = node.assignments.find(({ attribute }) => attribute.id === kept.first?.id)?.value;
      return kept.first && alias?.kind === 'reference' ? { ...kept, first: { ...kept.first, id: alias.id } } : kept;
    }
    case 'limit':
      return node.fromEnd ? ALL : { ...ALL, first: { rows: node.offset + node.count } };
    case 'sort': {
      const [key] = node.keys;
      if (node.top === undefined || key?.value.kind !== 'reference' || key.descending) return ALL;
      return { ...ALL, first: { rows: node.top, id: key.value.id } };
    }
    default:
      return ALL;
  }
}

function mark(node: Relation, kept: Kept): Relation {
  const below = keptBelow(node, kept);
  const marked = mapInputs(node, (input) => mark(input, below));
  if (marked.kind !== 'window') return marked;
  const top = topOf(marked, kept);
  return top < 2 ** 31 ? { ...marked, top } : marked;
}

/**
 * Tells a window that only the first rows of each partition will be read. The filter or the limit stays.
 *
 *   filter(n <= 3) over window(row_number() AS n)  →  filter(n <= 3) over window(row_number() AS n, top 3)
 *
 * It does not fire if any function of the window looks at later rows, as `lead` and a total do.
 */
export const markTopRanks = (relation: Relation): Relation => mark(relation, ALL);
