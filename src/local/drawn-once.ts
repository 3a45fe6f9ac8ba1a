import { optimize } from '../optimizer/optimize.js';
import type { Attribute } from '../plan/bound.js';
import { isUnrepeatable, isVolatile } from '../plan/bound-tree.js';
import {
  allColumnsOf,
  expressionsOf,
  hasJoin,
  idsOf,
  inputRelationsOf,
  mapInputs,
  nodesOf,
  type Relation,
  scanOf,
  withStackMerged,
} from '../plan/relation.js';
import type { Source } from '../plan/source.js';
import type { Settings } from '../settings/settings.js';
import type { Chunk } from '../vector/batch.js';
import { nullVector } from '../vector/build.js';
import { keepRows } from './cache.js';

type Run = (relation: Relation, columns: readonly Attribute[], settings: Settings) => Iterable<Chunk>;

/** A part of a query that is run once, and whose rows are kept for each of its readers. */
class KeptRows implements Source {
  readonly description = 'rows drawn once';
  readonly fields: readonly Attribute[];
  /** The columns that any reader uses. */
  readonly used = new Set<Attribute>();
  private rows?: Chunk[];

  constructor(
    readonly relation: Relation,
    private readonly run: Run,
  ) {
    this.fields = allColumnsOf(relation);
  }

  *scan(_: unknown, settings: Settings): Generator<Chunk> {
    const used = [...this.used];
    if (!this.rows) {
      const kept: Chunk[] = [];
      yield* keepRows(this.run(this.relation, used, settings), used, kept, settings);
      this.rows = kept;
    }
    for (const { length, columns } of this.rows)
      yield {
        length,
        columns: this.fields.map((field) => columns[used.indexOf(field)] ?? nullVector(field.type, length)),
      };
  }
}

/**
 * A seed gives the same values again only to rows in the same order, and a limit the same rows. A reader changes the
 * order if it drops a window, or has its joins planned otherwise.
 */
function cannotBeRepeated(relation: Relation): boolean {
  const nodes = nodesOf(relation);
  const draws = nodes.flatMap(expressionsOf).filter(isVolatile);
  if (nodes.some((node) => node.kind === 'limit' && hasJoin(node))) return true;
  return (
    draws.some(isUnrepeatable) || (draws.length > 0 && nodes.some(({ kind }) => kind === 'window' || kind === 'join'))
  );
}

/** Tells each kept part which columns its readers are left with. An outer part comes before those that it reads. */
function noteUsage(relation: Relation, wanted: readonly Attribute[], settings: Settings): void {
  for (const node of nodesOf(optimize(relation, idsOf(wanted), settings))) {
    if (node.kind !== 'scan' || !(node.source instanceof KeptRows)) continue;
    const { fields, used } = node.source;
    fields.forEach((field, i) => node.request.usage[i] && used.add(field));
  }
}

/**
 * One part of a query may have several readers: a table of WITH, the rows around a correlated subquery, or both sides
 * of a join. This has a part that would not give the same rows twice run just once.
 */
export function withRowsDrawnOnce(
  relation: Relation,
  wanted: readonly Attribute[],
  settings: Settings,
  run: Run,
): Relation {
  const seen = new Set<Relation>();
  const shared = new Set(
    nodesOf(relation)
      .flatMap(inputRelationsOf)
      .filter((node) => seen.has(node) || !seen.add(node)),
  );
  const kept = new Set([...shared].filter(cannotBeRepeated));
  if (kept.size === 0) return relation;
  const sources = new Map<Relation, KeptRows>();
  const beneath = (node: Relation): Relation =>
    mapInputs(
      withStackMerged(node, (below) => kept.has(below)),
      replace,
    );
  function replace(node: Relation): Relation {
    if (!kept.has(node)) return beneath(node);
    const source = sources.get(node) ?? new KeptRows(beneath(node), run);
    sources.set(node, source);
    return scanOf(source, source.fields);
  }
  const replaced = replace(relation);
  noteUsage(replaced, wanted, settings);
  for (const source of [...sources.values()].reverse()) noteUsage(source.relation, [...source.used], settings);
  return replaced;
}
