import { definitionOf } from '../../expressions/registry.js';
import type { Attribute, Constant } from '../../plan/bound.js';
import { equalitiesOf } from '../../plan/join-keys.js';
import { isCallOf } from '../../plan/logic.js';
import {
  type Aggregate,
  type Compute,
  type Generate,
  generatedBy,
  idsOf,
  type Join,
  mergeComputes,
  nodesOf,
  type Relation,
  type Scan,
  sourcesOf,
  type Union,
  type Window,
} from '../../plan/relation.js';
import { memoized, sumOf } from '../../plan/statistics.js';
import type { Settings } from '../../settings/settings.js';
import type { Field } from '../../types/data-type.js';
import {
  type ColumnEstimate,
  columnOf,
  combinationsOf,
  type Estimate,
  thinned,
  USUAL_LENGTH,
  valueOf,
  widthOf,
} from './columns.js';
import { bounded, joinedRows, type Matching, matchingOf } from './matches.js';
import { statisticsOfChunks } from './samples.js';
import { filtered, shareAcross } from './selectivity.js';

/** For a source that says nothing of itself. */
const USUAL_ROWS = 1000;
const LONGEST_CHAIN = 20;
/** Stands for the pairs of a join, where only a share of them is asked for. */
export const MANY_ROWS = 1e15;

const totalWidth = (columns: readonly Attribute[]): number => columns.reduce((sum, { type }) => sum + widthOf(type), 0);

/** Guesses how many rows each part of a plan gives. A column is looked into only when a test or a key asks for it. */
export class Estimator {
  private depth = 0;
  readonly of: (node: Relation) => Estimate = memoized((node) => {
    const { rows, unfiltered, width, column } = this.estimate(node);
    return { rows: bounded(rows), unfiltered: bounded(Math.max(rows, unfiltered)), width, column: memoized(column) };
  });

  constructor(readonly settings: Settings) {}

  private estimate(node: Relation): Estimate {
    if (node.kind === 'scan') return this.ofScan(node);
    if (node.kind === 'union') return this.ofUnion(node);
    const input = this.of(node.input);
    switch (node.kind) {
      case 'filter':
        return filtered(input, node.condition, this.settings);
      case 'compute':
        return this.ofCompute(node, input);
      case 'generate':
        return this.ofGenerate(node, input);
      case 'aggregate':
        return this.ofAggregate(node, input);
      case 'join':
        return this.ofJoin(node, input);
      case 'window':
        return this.ofWindow(node, input);
      case 'limit': {
        const rows = Math.min(input.rows, node.count);
        const column = (id: number) => thinned(input.column(id), input.rows, rows / input.rows);
        return { ...input, rows, unfiltered: Math.min(input.unfiltered, node.count), column };
      }
      default:
        return input;
    }
  }

  private ofScan({ source, columns, request }: Scan): Estimate {
    const placeOf = (id: number): number => columns.findIndex((column) => column.id === id);
    const chunks = source.chunks?.();
    const statistics = source.statistics?.() ?? (chunks && statisticsOfChunks(chunks, source.fields));
    const widthAt = ({ type }: Field, i: number): number => {
      const measured =
        request.usage[i] && (type.kind === 'string' || type.kind === 'binary') && statistics?.bytesOf?.(i);
      return Math.max(widthOf(type, request.usage[i] ?? false), measured || 0);
    };
    const width = sumOf(source.fields.map(widthAt));
    if (!statistics && source.queries?.length === 1) {
      const query = this.ofQuery(source.queries[0]);
      const idAt = (place: number): number => (source.fields[place] as Partial<Attribute> | undefined)?.id ?? -1;
      return { ...query, width, column: (id) => query.column(idAt(placeOf(id))) };
    }
    const origin = { rows: bounded(statistics?.rows ?? USUAL_ROWS) };
    const known = (place: number) => source.fields[place] && statistics?.column?.(place);
    return { ...origin, unfiltered: origin.rows, width, column: (id) => columnOf(known(placeOf(id)) ?? {}, origin) };
  }

  private readonly ofQuery: (query: Relation) => Estimate = memoized((query) => this.of(mergeComputes(query)));

  private ofUnion({ columns, branches }: Union): Estimate {
    const inputs = branches.map(({ input }) => this.of(input));
    const origin = { rows: sumOf(inputs.map(({ rows }) => rows)) };
    const column = (id: number): ColumnEstimate => {
      const place = idsOf(columns).indexOf(id);
      if (place < 0) return columnOf({}, origin);
      const parts = inputs.map((input, i) => input.column(branches[i].ids[place]));
      const widest = parts.reduce((a, b) => (b.distinct > a.distinct ? b : a));
      // Branches mostly draw on the same values, unless each has a constant of its own.
      if (widest.domain === 1) return columnOf({ distinct: parts.length, isCounted: true }, origin);
      const [min, max] = [
        Math.min(...parts.map(({ min }) => min ?? NaN)),
        Math.max(...parts.map(({ max }) => max ?? NaN)),
      ];
      return { ...widest, origin, ...(min <= max ? { min, max } : { min: undefined, max: undefined }) };
    };
    return {
      ...origin,
      unfiltered: sumOf(inputs.map(({ unfiltered }) => unfiltered)),
      width: totalWidth(columns),
      column,
    };
  }

  private ofCompute({ assignments }: Compute, input: Estimate): Estimate {
    const places = new Map(assignments.map(({ attribute }, i) => [attribute.id, i]));
    const made: ColumnEstimate[] = [];
    const before = (end: number) => (id: number) => {
      const place = places.get(id) ?? end;
      if (place >= end) return input.column(id);
      return (made[place] ??= this.assigned(assignments[place], input, before(place)));
    };
    const width = input.width + totalWidth(assignments.map(({ attribute }) => attribute));
    return { ...input, width, column: before(assignments.length) };
  }

  /** A value at the end of a very long chain of others is taken as unknown. */
  private assigned(
    { value }: Compute['assignments'][number],
    input: Estimate,
    column: Estimate['column'],
  ): ColumnEstimate {
    if (this.depth > LONGEST_CHAIN) return columnOf({}, input);
    this.depth++;
    const estimate = valueOf(value, { rows: input.rows, column });
    this.depth--;
    return estimate;
  }

  private ofGenerate(node: Generate, input: Estimate): Estimate {
    const { call, columns, outer } = node;
    const { unnests } = definitionOf<'generator'>(call);
    const [first] = call.args;
    const list = unnests ? valueOf(first, input) : undefined;
    const written = isCallOf(first, 'array') ? first.args.length : undefined;
    const stacked = call.function === 'stack' ? Number((first as Constant).value) || USUAL_LENGTH : undefined;
    const length = stacked ?? (list ? (list.length ?? written ?? USUAL_LENGTH) : 1);
    const growth = outer ? Math.max(1, length) : length;
    const origin = { rows: bounded((list?.origin.rows ?? input.rows) * growth) };
    const column = (id: number): ColumnEstimate => {
      if (id === node.position?.id) return columnOf({ distinct: 2 * length }, origin);
      const place = idsOf(columns).indexOf(id);
      if (place < 0) return input.column(id);
      if (stacked) {
        const values = call.args.filter((_, i) => i > 0 && (i - 1) % columns.length === place);
        const parts = values.map((value) => valueOf(value, input));
        return parts.reduce((a, b) => (b.distinct > a.distinct ? b : a), columnOf({ distinct: stacked }, origin));
      }
      const items = list?.part?.(0);
      const isWhole = unnests === 'elements' && first.type.kind === 'array';
      return columnOf((isWhole ? items : items?.part?.(place)) ?? {}, origin);
    };
    const width = input.width + totalWidth(generatedBy(node));
    return { rows: input.rows * growth, unfiltered: input.unfiltered * growth, width, column };
  }

  private ofWindow({ partitionBy, measures }: Window, input: Estimate): Estimate {
    const made = measures.map(({ attribute }) => attribute);
    const column = (id: number): ColumnEstimate => {
      if (!idsOf(made).includes(id)) return input.column(id);
      // A rank starts again in each partition.
      const keys = partitionBy.map((key) => valueOf(key, input));
      const distinct = input.rows / combinationsOf(keys, input.rows);
      return columnOf({ distinct }, keys[0]?.origin ?? input);
    };
    return { ...input, width: input.width + totalWidth(made), column };
  }

  private ofAggregate({ keys, measures }: Aggregate, input: Estimate): Estimate {
    const values = keys.map(({ value }) => valueOf(value, input));
    const rows = combinationsOf(values, input.rows);
    const domains = values.map((value) => ({ ...value, distinct: value.domain }));
    const origin = { rows: combinationsOf(domains, input.unfiltered) };
    const column = (id: number): ColumnEstimate => {
      const key = values[keys.findIndex(({ attribute }) => attribute.id === id)];
      return key
        ? { ...key, distinct: Math.min(key.distinct, rows), origin }
        : columnOf({ distinct: Math.sqrt(rows) }, { rows });
    };
    const width = totalWidth([...keys, ...measures].map(({ attribute }) => attribute));
    return { rows, unfiltered: origin.rows, width, column };
  }

  /** `left` tells of the columns of the left side. */
  matching(join: Join, left: Estimate['column']): Matching {
    const right = this.of(join.right);
    const rightIds = new Set(idsOf(join.rightColumns));
    const pairs = { rows: MANY_ROWS, column: (id: number) => (rightIds.has(id) ? right.column(id) : left(id)) };
    const equalities = equalitiesOf(join);
    const keys = equalities.map((key) => ({ left: [valueOf(key.left, pairs)], right: [valueOf(key.right, right)] }));
    const others = join.conditions.filter((test) => !equalities.some(({ condition }) => condition === test));
    const share = others.reduce((product, test) => product * shareAcross(test, pairs, this.settings), 1);
    // An anti join with no key mostly looks for a null that is not there, for NOT IN.
    return matchingOf(keys, join.type === 'anti' && keys.length === 0 ? 0 : share, right.rows);
  }

  private ofJoin(join: Join, left: Estimate): Estimate {
    const right = this.of(join.right);
    const rows = bounded(joinedRows(join.type, left.rows, right.rows, this.matching(join, left.column)));
    const givesRight = !['semi', 'anti', 'mark'].includes(join.type);
    const rightIds = new Set(givesRight ? idsOf(join.rightColumns) : []);
    const column = (id: number): ColumnEstimate => {
      if (id === join.mark?.id) return columnOf({ distinct: 2 }, { rows });
      const side = rightIds.has(id) ? right : left;
      return thinned(side.column(id), side.rows, rows / side.rows);
    };
    const unfiltered = Math.max(left.unfiltered, givesRight ? right.unfiltered : 0);
    return { rows, unfiltered, width: left.width + totalWidth(givesRight ? join.rightColumns : []), column };
  }
}

export function estimatedRows(relation: Relation, settings: Settings): Map<Relation, number> {
  const estimator = new Estimator(settings);
  const parts = sourcesOf(relation).flatMap(({ reused }) => reused?.relation ?? []);
  return new Map([relation, ...parts].flatMap(nodesOf).map((node) => [node, estimator.of(node).rows]));
}
