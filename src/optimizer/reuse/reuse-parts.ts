import {
  allColumnsOf,
  filterOver,
  idsOf,
  inputRelationsOf,
  mapInputs,
  nodesOf,
  type Relation,
  scanOf,
} from '../../plan/relation.js';
import type { Source, Usage } from '../../plan/source.js';
import { pruneFields } from '../prune-columns.js';
import { equalPlansIn, withStacksMerged } from './equal-plans.js';
import { mergeTotals } from './merge-totals.js';
import type { Planner } from './planner.js';
import { readersOf } from './readers.js';
import { repeatedParts } from './repeated-parts.js';
import { reusedSource } from './reused-source.js';
import { sharingOf, usedOf } from './share-part.js';

/** The whole query, or a part that will be run once. */
interface Query {
  readonly relation: Relation;
  readonly wanted: readonly number[];
  /** The part that it works out, with what is kept of each column. */
  readonly part?: { readonly relation: Relation; readonly usage: readonly Usage[] };
  /** The relation with scans of drafts in place of the parts that are or may yet be shared. */
  cut?: { readonly relation: Relation; readonly drafts: readonly Source[]; simplified?: Relation };
}

const completed = (simplified: Relation, wanted: readonly number[], { arrange, finish }: Planner): Relation =>
  finish(arrange(simplified, wanted), wanted);

/** Decides on the repeated parts from the outside in, since the readers of one may lie in another. */
class Reuse {
  /** For each part, a source of all its columns, which stands for it until its readers are known. */
  private readonly drafts = new Map<Relation, Source>();
  private readonly queries: Query[];

  constructor(
    root: Query,
    private readonly firsts: ReadonlyMap<Relation, Relation>,
    private readonly planner: Planner,
  ) {
    this.queries = [root];
  }

  plan(): Relation {
    const parts = repeatedParts(this.firsts, this.planner.estimator);
    for (const { relation } of parts) this.drafts.set(relation, reusedSource(relation, allColumnsOf(relation)));
    for (const part of parts) {
      const { relation } = part;
      const [draft, columns] = [this.drafts.get(relation) as Source, allColumnsOf(relation)];
      const scans = this.queries.flatMap((query) =>
        this.cutOf(query).drafts.flatMap((one) => (one === draft ? [query] : [])),
      );
      const reading = [...new Set(scans)];
      const readers =
        scans.length > 1 ? reading.flatMap((query) => readersOf(this.simplified(query), draft, columns)) : [];
      const sharing = sharingOf(part, readers, this.planner);
      if (sharing) {
        const { tests, usage } = sharing;
        this.queries.push({
          relation: filterOver(relation, tests),
          wanted: idsOf(usedOf(columns, usage)),
          part: { relation, usage },
        });
      } else {
        this.drafts.delete(relation);
        for (const query of reading) query.cut = undefined;
      }
    }
    return this.finish();
  }

  private cutOf(query: Query): NonNullable<Query['cut']> {
    const drafts: Source[] = [];
    const cut = (node: Relation): Relation => {
      const draft = node !== query.part?.relation && this.drafts.get(this.firsts.get(node) ?? node);
      if (!draft) return mapInputs(node, cut);
      drafts.push(draft);
      return scanOf(draft, allColumnsOf(node));
    };
    return (query.cut ??= { relation: cut(query.relation), drafts });
  }

  private simplified(query: Query): Relation {
    const cut = this.cutOf(query);
    return (cut.simplified ??= this.planner.simplify(cut.relation, query.wanted));
  }

  /** Plans the parts from the inside out, and has each scan of a draft read the columns that are kept. */
  private finish(): Relation {
    const finished = new Map<Source | undefined, { source: Source; usage: readonly Usage[] }>();
    const withSources = (node: Relation): Relation => {
      const kept = node.kind === 'scan' && finished.get(node.source);
      if (!kept) return mapInputs(node, withSources);
      const request = { ...node.request, usage: usedOf(node.request.usage, kept.usage) };
      return { ...scanOf(kept.source, usedOf(node.columns, kept.usage)), request };
    };
    const planOf = (query: Query): Relation =>
      completed(withSources(this.simplified(query)), query.wanted, this.planner);
    for (const query of this.queries.toReversed()) {
      if (!query.part) continue;
      const { relation, usage } = query.part;
      const [columns, kept] = [usedOf(allColumnsOf(relation), usage), usedOf(usage, usage)];
      const plan = planOf(query);
      const fields = new Map(columns.map(({ id }, i) => [id, kept[i]]));
      const source = reusedSource(kept.every((used) => used === true) ? plan : pruneFields(plan, fields), columns);
      finished.set(this.drafts.get(relation), { source, usage });
    }
    return planOf(this.queries[0]);
  }
}

function readsAnyTwice(relation: Relation): boolean {
  const read = new Set<object>();
  const isKnown = (item: object): boolean => read.size === read.add(item).size;
  return nodesOf(relation).some((node) =>
    node.kind === 'scan' ? isKnown(node.source) : inputRelationsOf(node).some(isKnown),
  );
}

/**
 * Plans a query so that a part with several readers is run once: a table of WITH, a view, a DataFrame, the rows around a
 * correlated subquery, or the same subquery written twice. It keeps the columns and rows that any reader wants.
 *
 *   filter(y = 1) over P  JOIN  filter(y = 2) over P  →  filter(y = 1) over R  JOIN  filter(y = 2) over R
 *                                                         where R is P with y IN (1, 2)
 *
 * It fires where that saves work, and for a part that would not give the same rows twice, even with the optimizer off.
 */
export function planWithReuse(given: Relation, wanted: readonly number[], planner: Planner): Relation {
  if (!readsAnyTwice(given)) return completed(planner.simplify(given, wanted), wanted, planner);
  const stacked = withStacksMerged(given);
  const equals = equalPlansIn(stacked);
  const relation = planner.estimator.settings.optimize ? mergeTotals(stacked, equals, planner) : stacked;
  return new Reuse({ relation, wanted }, relation === stacked ? equals : equalPlansIn(relation), planner).plan();
}
