import { bindCall } from '../expressions/bind.js';
import { type Attribute, type Bound, constant, newAttribute, referenceTo, TRUE } from '../plan/bound.js';
import { conjunctsOf, inputsOf, isVolatile, sameKeys, substitute } from '../plan/bound-tree.js';
import {
  type Aggregate,
  type Assignment,
  computeOver,
  copiesOf,
  type Filter,
  filterOver,
  idsOf,
  inputRelationsOf,
  type Join,
  type Limit,
  mapExpressions,
  mergeComputes,
  readBy,
  type Relation,
  type Union,
} from '../plan/relation.js';
import type { Settings } from '../settings/settings.js';
import { BIGINT, isFloating } from '../types/data-type.js';
import { liftedSide, resultOfNoRows } from './lift-correlation.js';
import { numberRows } from './row-numbers.js';

/** A subquery's rows for all parameter values at once. `keys` say which values each row belongs to. */
interface Keyed {
  readonly relation: Relation;
  readonly keys: readonly Attribute[];
}

const keptAsKeys = (keys: readonly Attribute[]): Assignment[] =>
  keys.map((attribute) => ({ attribute, value: referenceTo(attribute) }));
const keysMatch = (a: Keyed, b: Keyed): Bound[] =>
  a.keys.map((key, i) => sameKeys(referenceTo(key), referenceTo(b.keys[i])));

/**
 * Turns a subquery that runs once a row into one that runs once. A join with the distinct parameter values sinks
 * through the subquery to where nothing reads them, and each operator on the way learns to keep them apart.
 */
class Decorrelator {
  private readonly ids: ReadonlySet<number>;
  private readonly correlated = new Map<Relation, boolean>();

  constructor(
    private readonly parameters: readonly Assignment[],
    private readonly outer: Relation,
    private readonly settings: Settings,
  ) {
    this.ids = new Set(parameters.map(({ attribute }) => attribute.id));
  }

  push(relation: Relation): Keyed {
    if (!this.isCorrelated(relation) || relation.kind === 'scan') {
      const { relation: right, keys } = this.domain();
      return {
        relation: { kind: 'join', type: 'inner', input: relation, right, rightColumns: keys, conditions: [] },
        keys,
      };
    }
    if (relation.kind === 'join') return this.pushJoin(relation);
    if (relation.kind === 'union') return this.pushUnion(relation);
    if (relation.kind === 'limit') return this.pushLimit(relation);
    const { relation: input, keys } =
      (relation.kind === 'filter' && this.keysFromEqualities(relation)) || this.push(relation.input);
    const node = { ...this.withKeys(relation, keys), input };
    if (node.kind === 'aggregate') return this.groupByKeys(node, keys);
    return {
      relation:
        node.kind === 'window' ? { ...node, partitionBy: [...keys.map(referenceTo), ...node.partitionBy] } : node,
      keys,
    };
  }

  private readsParameters = (ids: ReadonlySet<number>): boolean => [...ids].some((id) => this.ids.has(id));

  private isCorrelated(relation: Relation): boolean {
    let known = this.correlated.get(relation);
    known ??=
      this.readsParameters(readBy(relation)) || inputRelationsOf(relation).some((input) => this.isCorrelated(input));
    this.correlated.set(relation, known);
    return known;
  }

  private withKeys<T extends Relation>(node: T, keys: readonly Attribute[]): T {
    const byId = new Map(this.parameters.map(({ attribute }, i) => [attribute.id, referenceTo(keys[i])]));
    return mapExpressions(node, (bound) => substitute(bound, byId));
  }

  private keysFrom(values: readonly Bound[]): Assignment[] {
    return this.parameters.map(({ attribute }, i) => ({ attribute: newAttribute(attribute), value: values[i] }));
  }

  private domain(): Keyed {
    const keys = this.keysFrom(this.parameters.map(({ value }) => value));
    return {
      relation: { kind: 'aggregate', input: this.outer, keys, measures: [] },
      keys: keys.map(({ attribute }) => attribute),
    };
  }

  /** Under `WHERE inner = parameter`, the inner value is the key, and no join is needed. */
  private keysFromEqualities({ input, condition }: Filter): Keyed | undefined {
    if (this.isCorrelated(input)) return undefined;
    const equalities = conjunctsOf(condition).flatMap((test) =>
      test.kind === 'call' && test.function === '=' ? [test.args, test.args.toReversed()] : [],
    );
    const isInner = (value: Bound): boolean =>
      !this.readsParameters(inputsOf(value)) && !isVolatile(value) && !isFloating(value.type);
    const values = this.parameters.map(
      ({ attribute }) =>
        equalities.find(([a, b]) => a.kind === 'reference' && a.id === attribute.id && isInner(b))?.[1],
    );
    if (!values.every((value) => value !== undefined)) return undefined;
    const keys = this.keysFrom(values);
    return { relation: computeOver(input, keys), keys: keys.map(({ attribute }) => attribute) };
  }

  /** An aggregation without keys has a row even where it has no input: a count of zero, for one. */
  private groupByKeys(node: Aggregate, keys: readonly Attribute[]): Keyed {
    if (node.keys.length > 0) return { relation: { ...node, keys: [...node.keys, ...keptAsKeys(keys)] }, keys };
    const measures = node.measures.map((measure) => ({
      ...measure,
      attribute: newAttribute({ ...measure.attribute, nullable: true }),
    }));
    const found = newAttribute({ name: 'found', type: TRUE.type, nullable: true });
    const right = computeOver({ ...node, keys: keptAsKeys(keys), measures }, [{ attribute: found, value: TRUE }]);
    const domain = this.domain();
    const rightColumns = [...keys, found, ...measures.map(({ attribute }) => attribute)];
    const conditions = keysMatch(domain, { relation: right, keys });
    const results = node.measures.map((measure, i) => ({
      attribute: measure.attribute,
      value: bindCall(
        'if',
        [referenceTo(found), referenceTo(measures[i].attribute), resultOfNoRows(measure, this.settings)],
        this.settings,
      ),
    }));
    return {
      relation: computeOver(
        { kind: 'join', type: 'left', input: domain.relation, right, rightColumns, conditions },
        results,
      ),
      keys: domain.keys,
    };
  }

  private pushLimit(node: Limit): Keyed {
    const inner = node.input.kind === 'limit' && node.offset === 0 && node.input.count === Infinity ? node.input : node;
    const sort = inner.input.kind === 'sort' ? inner.input : undefined;
    const { relation: input, keys } = this.push(sort?.input ?? inner.input);
    const { relation, number } = numberRows(
      input,
      keys.map(referenceTo),
      sort ? this.withKeys(sort, keys).keys : [],
      this.settings,
    );
    const compare = (operator: string, rows: number): Bound =>
      bindCall(operator, [referenceTo(number), constant(BigInt(Math.min(rows, 2 ** 53)), BIGINT)], this.settings);
    return {
      relation: filterOver(relation, [compare('>', inner.offset), compare('<=', inner.offset + node.count)]),
      keys,
    };
  }

  private pushUnion(node: Union): Keyed {
    const keys = this.parameters.map(({ attribute }) => newAttribute(attribute));
    const branches = node.branches.map(({ input, ids }) => {
      const branch = this.push(input);
      return { input: branch.relation, ids: [...ids, ...idsOf(branch.keys)] };
    });
    return { relation: { ...node, columns: [...node.columns, ...keys], branches }, keys };
  }

  private pushJoin(node: Join): Keyed {
    const keepsRight = node.type === 'right' || node.type === 'full';
    if (!keepsRight && !this.isCorrelated(node.right)) {
      const { relation: input, keys } = this.push(node.input);
      return { relation: { ...this.withKeys(node, keys), input }, keys };
    }
    const right = this.push(node.right);
    const withRight = { ...node, right: right.relation, rightColumns: [...node.rightColumns, ...right.keys] };
    if (node.type === 'inner' && !this.isCorrelated(node.input))
      return { relation: this.withKeys(withRight, right.keys), keys: right.keys };
    const left = this.push(node.input);
    const joined = this.withKeys(
      { ...withRight, input: left.relation, leftColumns: [...(node.leftColumns ?? []), ...left.keys] },
      left.keys,
    );
    const relation = { ...joined, conditions: [...keysMatch(left, right), ...joined.conditions] };
    if (!keepsRight) return { relation, keys: left.keys };
    const keys = this.keysFrom(
      left.keys.map((key, i) =>
        bindCall('coalesce', [referenceTo({ ...key, nullable: true }), referenceTo(right.keys[i])], this.settings),
      ),
    );
    return { relation: computeOver(relation, keys), keys: keys.map(({ attribute }) => attribute) };
  }
}

/** What a join needs in order to read a subquery: its columns under new ids, and the conditions that tie it to `outer`. */
export function asRightSide(
  subquery: Relation,
  columns: readonly Attribute[],
  parameters: readonly Assignment[],
  outer: Relation,
  settings: Settings,
): Pick<Join, 'right' | 'rightColumns' | 'conditions'> {
  const lifted = parameters.length > 0 && liftedSide(subquery, columns, parameters);
  if (lifted) return lifted;
  const { relation, keys } =
    parameters.length > 0
      ? new Decorrelator(parameters, outer, settings).push(mergeComputes(subquery))
      : { relation: subquery, keys: [] };
  const copies = copiesOf([...columns, ...keys]);
  const rightColumns = copies.map(({ attribute }) => attribute);
  const conditions = parameters.map(({ value }, i) => sameKeys(value, referenceTo(rightColumns[columns.length + i])));
  return { right: computeOver(relation, copies), rightColumns, conditions };
}
