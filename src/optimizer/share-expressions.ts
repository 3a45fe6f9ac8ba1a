import { definitionOf } from '../expressions/registry.js';
import { type Attribute, type Bound, type BoundCall, newAttribute, referenceTo } from '../plan/bound.js';
import { inputsOf, isVolatile, keyOf, mapChildren } from '../plan/bound-tree.js';
import {
  type Aggregate,
  type Assignment,
  type Compute,
  computeOver,
  expressionsOf,
  type Filter,
  type Generate,
  mapExpressions,
  mapInputs,
  type Measure,
  type Relation,
} from '../plan/relation.js';
import { DEAR, expressionCost } from './expression-cost.js';

/** Nodes through which a column can be handed up at no cost. An aggregate can only end a chain of them. */
type Step = Compute | Filter | Generate | Aggregate;

const streams = (node: Relation): node is Compute | Filter | Generate =>
  node.kind === 'compute' || node.kind === 'filter' || node.kind === 'generate';

/** The arguments that run on every row, and whose errors are not caught. */
function certainArguments(call: BoundCall): readonly Bound[] {
  if (!definitionOf<'scalar'>(call).lazy) return call.args;
  return call.function === '__try' ? [] : call.args.slice(0, 1);
}

function certainExpressions(step: Step): readonly Bound[] {
  if (step.kind !== 'aggregate') return expressionsOf(step);
  const ofMeasures = step.measures.flatMap(({ call, filter }) => (filter ? [filter] : call.args));
  return [...step.keys.map(({ value }) => value), ...ofMeasures];
}

const RANDOM = 0;

const withNumbers = (call: BoundCall, numbers: readonly number[]): BoundCall => ({
  ...call,
  args: call.args.map(({ type, nullable }, i) => ({ kind: 'reference', id: numbers[i], type, nullable, label: '' })),
});

/** Gives equal numbers to equal expressions, in linear time. Only those above zero can be shared. */
class Numbering {
  private readonly byKey = new Map<string, number>();
  private readonly byNode = new Map<Bound, number>();

  of(bound: Bound): number {
    let number = this.byNode.get(bound);
    if (number === undefined) this.byNode.set(bound, (number = this.assign(bound)));
    return number;
  }

  /** A column has the number of what it holds. */
  note({ attribute, value }: Assignment): void {
    if (this.of(value) > 0) this.byKey.set(keyOf(referenceTo(attribute)), this.of(value));
  }

  private assign(bound: Bound): number {
    if (bound.kind !== 'call')
      return isVolatile(bound) ? RANDOM : this.numberFor(keyOf(bound), inputsOf(bound).size === 0);
    const args = bound.args.map((arg) => this.of(arg));
    if (bound.volatileId !== undefined || args.includes(RANDOM)) return RANDOM;
    return this.numberFor(
      keyOf(withNumbers(bound, args)),
      args.every((arg) => arg < 0),
    );
  }

  private numberFor(key: string, isConstant: boolean): number {
    const number = this.byKey.get(key) ?? (isConstant ? -1 : 1) * (this.byKey.size + 1);
    this.byKey.set(key, number);
    return number;
  }
}

/** For each repeated expression, by number, the first step that works it out for all its rows. */
function findRepeats(steps: readonly Step[], numbering: Numbering): Map<number, Step> {
  const [origins, repeats] = [new Map<number, Step>(), new Map<number, Step>()];
  for (const step of steps) {
    if (step.kind === 'compute') for (const assignment of step.assignments) numbering.note(assignment);
    const certain = new Set<number>();
    const noteCertain = (bound: Bound): void => {
      if (bound.kind !== 'call') return;
      // A scan makes the most of simple tests when they stand right above it.
      const isWorthIt = step.kind !== 'filter' || expressionCost(bound) >= DEAR;
      if (isWorthIt && !definitionOf<'scalar'>(bound).isView) certain.add(numbering.of(bound));
      certainArguments(bound).forEach(noteCertain);
    };
    const count = (bound: Bound): void => {
      if (bound.kind !== 'call') return;
      const number = numbering.of(bound);
      const origin = origins.get(number);
      if (origin) return void repeats.set(number, origin);
      if (number > 0 && certain.has(number)) origins.set(number, step);
      bound.args.forEach(count);
    };
    certainExpressions(step).forEach(noteCertain);
    expressionsOf(step).forEach(count);
  }
  return repeats;
}

/** A quick test, which spares most queries the numbering. */
function callsAnyTwice(steps: readonly Step[]): boolean {
  const names = new Set<string>();
  const isKnown = (bound: Bound): boolean =>
    bound.kind === 'call' &&
    ((bound.function !== '__field' && names.size === names.add(bound.function).size) || bound.args.some(isKnown));
  return steps.some((step) => expressionsOf(step).some(isKnown));
}

function rewriteChain(steps: readonly Step[], base: Relation): Relation {
  const numbering = new Numbering();
  const repeats = callsAnyTwice(steps) ? findRepeats(steps, numbering) : undefined;
  if (!repeats?.size) return steps.reduce((input, step) => mapInputs(step, () => input), base);
  const columns = new Map<number, Attribute>();
  return steps.reduce((input: Relation, step): Relation => {
    const assignments: Assignment[] = [];
    const rewrite = (bound: Bound): Bound => {
      if (bound.kind !== 'call') return bound;
      const number = numbering.of(bound);
      let attribute = columns.get(number);
      if (!attribute) {
        const value = mapChildren(bound, rewrite);
        if (repeats.get(number) !== step) return value;
        columns.set(number, (attribute = newAttribute({ ...bound, name: bound.label })));
        assignments.push({ attribute, value });
      }
      return referenceTo({ ...bound, id: attribute.id, name: bound.label });
    };
    if (step.kind !== 'compute') return { ...mapExpressions(step, rewrite), input: computeOver(input, assignments) };
    for (const { attribute, value } of step.assignments) assignments.push({ attribute, value: rewrite(value) });
    return computeOver(input, assignments);
  }, base);
}

/** The aggregate with each of its measures once, and the other columns as names for those. */
function withoutEqualMeasures(node: Aggregate): [Aggregate, Assignment[]] {
  const firsts = new Map<unknown, Measure>();
  const aliases: Assignment[] = [];
  for (const measure of node.measures) {
    const parts = measure.filter ? [measure.call, measure.filter] : [measure.call];
    const key = parts.some(isVolatile) ? measure : parts.map((part) => keyOf(part)).join();
    const first = firsts.get(key);
    if (first) aliases.push({ attribute: measure.attribute, value: referenceTo(first.attribute) });
    else firsts.set(key, measure);
  }
  return [{ ...node, measures: [...firsts.values()] }, aliases];
}

/**
 * Works out a repeated expression once, as a column that its later uses read.
 *
 *   compute(split(s)[0], split(s)[1])  →  compute(split(s) AS t, t[0], t[1])
 *
 * Some use must run on every row, so nothing leaves the condition that guards it. Random values are never shared.
 */
export function shareExpressions(relation: Relation): Relation {
  if (relation.kind !== 'aggregate' && !streams(relation)) return mapInputs(relation, shareExpressions);
  const [top, aliases] =
    relation.kind === 'aggregate' && relation.measures.length > 1 ? withoutEqualMeasures(relation) : [relation, []];
  const steps: Step[] = [top];
  let below = top.input;
  for (; streams(below); below = below.input) steps.push(below);
  return computeOver(rewriteChain(steps.reverse(), shareExpressions(below)), aliases);
}
