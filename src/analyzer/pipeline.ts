import { analysisError } from '../errors/errors.js';
import { type Attribute, type Bound, type BoundCall, FALSE, newAttribute, referenceTo } from '../plan/bound.js';
import { conjunctsOf, inputsOf, keyOf, mapChildren, readsAny, replaceIn } from '../plan/bound-tree.js';
import {
  type Assignment,
  computeOver,
  filterOver,
  type Generate,
  generatedBy,
  mapExpressions,
  type Relation,
  type Window,
} from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { deferredIn, draws, holds } from './deferred.js';
import { joinSubquery, type SubqueryUse } from './subquery-joins.js';
import { bindCall } from '../expressions/bind.js';

/** Where an expression stands. It decides whether a null from IN differs from false. */
type Use = 'value' | 'test' | 'part of a test';

/** Spark answers `NULL IN (…)` apart from the other cases, and there keeps the null. */
const isNullLiteral = (value?: Bound): boolean => value?.kind === 'constant' && value.value === null;

const windowKey = ({ partitionBy, orderBy }: Window): string =>
  JSON.stringify([
    partitionBy.map((key) => keyOf(key)),
    orderBy.map(({ value, ...direction }) => [keyOf(value), direction]),
  ]);

/** Stacks operators on a relation, among them those that windows and subqueries in its expressions need. */
export class Pipeline {
  /** Assignments wait for as long as nothing reads them, so that they run after filters and generators. */
  private readonly waiting = new Map<number, Assignment>();
  private lastWindow?: Window;
  /** The columns that hold what has been drawn for the present rows, by its `keyOf`. */
  private readonly drawn = new Map<string, Bound>();
  /** The rows before any subquery was joined, and the columns added since. Later subqueries need not redo the joins. */
  private beforeSubqueries?: Relation;
  private readonly addedSince = new Set<number>();

  constructor(
    private top: Relation,
    private readonly settings: Settings,
  ) {}

  get relation(): Relation {
    this.flush();
    return this.top;
  }

  assign(attribute: Attribute, value: Bound): Attribute {
    this.waiting.set(attribute.id, { attribute, value: this.lower(value) });
    this.noteAdded([attribute.id]);
    return attribute;
  }

  /** A column that holds the value: the one that it already is, or a new one. */
  column(value: Bound, name = value.name ?? value.label): Attribute {
    const field = { name, type: value.type, nullable: value.nullable, metadata: value.metadata };
    return value.kind === 'reference'
      ? { ...newAttribute(field), id: value.id }
      : this.assign(newAttribute(field), value);
  }

  filter(condition: Bound): void {
    const tests = holds(condition, 'subquery') ? conjunctsOf(condition) : [condition];
    for (const test of tests.toSorted((a, b) => Number(holds(a, 'subquery')) - Number(holds(b, 'subquery')))) {
      const ready = this.ready(test, 'test');
      this.top = filterOver(this.top, [ready]);
    }
  }

  generate(node: Omit<Generate, 'kind' | 'input'>): void {
    const call = this.ready(node.call) as BoundCall;
    this.top = { ...node, kind: 'generate', input: this.top, call };
    this.noteAdded(generatedBy(this.top).map(({ id }) => id));
    this.drawn.clear();
  }

  /**
   * The expression for an operator that may look at a row more than once, or out of order, or never: a sort, a window,
   * a grouping or a join. If it draws, it becomes a column, which is worked out once for each row as the rows come.
   */
  settled(bound: Bound): Bound {
    if (!draws(bound)) return this.ready(bound);
    const rest = replaceIn(bound, (node) => this.drawn.get(keyOf(node)));
    if (!draws(rest)) return this.ready(rest);
    const column = referenceTo(this.column(rest));
    this.drawn.set(keyOf(bound), column);
    return this.ready(column);
  }

  /** The expression with whatever its windows draw already drawn, before any of them has reordered the rows. */
  drawForWindows(bound: Bound): Bound {
    const early = (arg: Bound): Bound => (draws(arg) && !holds(arg, 'window') ? this.settled(arg) : arg);
    return replaceIn(bound, (node) => (deferredIn(node)?.kind === 'window' ? mapChildren(node, early) : undefined));
  }

  /** The expression as the next operator can evaluate it. */
  ready(bound: Bound, use: Use = 'value'): Bound {
    const lowered = this.lower(bound, use);
    if (readsAny(lowered, this.waiting)) this.flush();
    return lowered;
  }

  private noteAdded(ids: Iterable<number>): void {
    if (this.beforeSubqueries) for (const id of ids) this.addedSince.add(id);
  }

  private flush(): void {
    this.noteAdded(this.waiting.keys());
    this.top = computeOver(this.top, [...this.waiting.values()]);
    this.waiting.clear();
  }

  private lower(bound: Bound, use: Use = 'value'): Bound {
    const deferred = deferredIn(bound);
    // As a value, Spark's IN and NOT IN over a subquery are false where the standard has null.
    if (
      use === 'value' &&
      bound.kind === 'call' &&
      bound.function === 'not' &&
      deferredIn(bound.args[0])?.kind === 'subquery' &&
      bound.args[0].label.includes('listquery(')
    ) {
      return {
        ...bindCall('coalesce', [this.lower(bound, 'part of a test'), FALSE], this.settings),
        label: bound.label,
      };
    }
    if (!deferred) {
      const isLogic = use !== 'value' && bound.kind === 'call' && ['and', 'or', 'not'].includes(bound.function);
      return mapChildren(bound, (child) => this.lower(child, isLogic ? 'part of a test' : 'value'));
    }
    if (deferred.kind === 'grouping')
      throw analysisError('UNSUPPORTED_GROUPING_EXPRESSION', `${bound.label} needs GROUPING SETS, ROLLUP or CUBE.`);
    if (deferred.kind === 'aggregate')
      throw analysisError(
        'UNSUPPORTED_EXPR_FOR_OPERATOR',
        `The aggregate ${bound.label} cannot stand here. Compute it in a select or an agg first.`,
      );
    const args = (bound as BoundCall).args.map((arg) => this.settled(arg));
    const value =
      deferred.kind === 'window'
        ? this.addWindow(deferred.window, args)
        : this.addSubquery(deferred, args, use !== 'part of a test' && !isNullLiteral(args.at(-1)));
    this.noteAdded(inputsOf(value));
    return { ...value, label: bound.label };
  }

  /** Functions over the same window share one sort. */
  private addWindow(template: Window, args: readonly Bound[]): Bound {
    if ([...this.waiting.values()].some(({ value }) => draws(value))) this.flush();
    let next = 0;
    const window = mapExpressions(template, () => args[next++]);
    const measure = { ...window.measures[0], attribute: newAttribute(window.measures[0].attribute) };
    const last = this.lastWindow;
    const outputs = new Set(last?.measures.map(({ attribute }) => attribute.id));
    const joinsLast =
      last === this.top && windowKey(last) === windowKey(window) && !args.some((arg) => readsAny(arg, outputs));
    this.top = this.lastWindow = joinsLast
      ? { ...last, measures: [...last.measures, measure] }
      : { ...window, input: this.top, measures: [measure] };
    return referenceTo(measure.attribute);
  }

  private addSubquery(subquery: SubqueryUse['subquery'], args: readonly Bound[], isTest: boolean): Bound {
    this.beforeSubqueries ??= this.top;
    const outer = args.some((arg) => readsAny(arg, this.addedSince)) ? this.top : this.beforeSubqueries;
    const { relation, value } = joinSubquery(this.top, { subquery, args, outer, isTest }, this.settings);
    this.top = relation;
    return value;
  }
}
