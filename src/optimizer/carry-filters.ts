import { mayFail } from '../expressions/may-fail.js';
import type { Bound } from '../plan/bound.js';
import { inputsOf, isFoldable, isVolatile, keyOf, replaceIn } from '../plan/bound-tree.js';
import { equalitiesOf } from '../plan/join-keys.js';
import { isCallOf } from '../plan/logic.js';
import { filterOver, type Join, mapInputs, type Relation } from '../plan/relation.js';
import { memoized } from '../plan/statistics.js';
import { isFloating, isNested } from '../types/data-type.js';
import { pushFilters } from './push-filters.js';

/** Whether the test compares `subject`, given by its key, with constants and nothing else. No null passes such a test. */
function isAbout(test: Bound, subject: string): boolean {
  if (isCallOf(test, 'and', 'or')) return test.args.every((arg) => isAbout(arg, subject));
  if (!isCallOf(test, '=', '<', '<=', '>', '>=', 'in', 'like')) return false;
  const [value, other] = test.args.filter((arg) => !isFoldable(arg));
  if (!value || other || (isCallOf(test, 'in', 'like') && value !== test.args[0])) return false;
  return keyOf(value) === subject || (isCallOf(value, 'cast') && keyOf(value.args[0]) === subject);
}

/** The tests of `from`, as tests of `to`. */
function restated(tests: readonly Bound[], from: Bound, to: Bound): Bound[] {
  // Zero and minus zero are equal, yet differ as text.
  if (tests.length === 0 || isNested(from.type) || mayFail(to) || isVolatile(to)) return [];
  const subject = keyOf(from);
  const restate = (test: Bound): Bound => {
    const changed = replaceIn(test, (node) =>
      node.type.kind === from.type.kind && keyOf(node) === subject ? to : undefined,
    );
    return { ...changed, label: test.label.replaceAll(from.label, () => to.label) };
  };
  return tests.filter((test) => isAbout(test, subject) && !isFloating(from.type)).map(restate);
}

const withoutRepeats = (tests: readonly Bound[]): Bound[] => [
  ...new Map(tests.map((test) => [keyOf(test), test])).values(),
];

class Carrier {
  /** Tests of one column each, which all the rows of a relation pass. */
  private readonly factsOf: (node: Relation) => readonly Bound[] = memoized((node) => this.findFacts(node));

  private findFacts(node: Relation): readonly Bound[] {
    switch (node.kind) {
      case 'scan':
      case 'union':
        return [];
      case 'filter': {
        const { condition, input } = node;
        const isFact = inputsOf(condition).size === 1 && !mayFail(condition) && !isVolatile(condition);
        return isFact ? [...this.factsOf(input), condition] : this.factsOf(input);
      }
      case 'aggregate':
        return node.keys.flatMap(({ attribute, value }) =>
          restated(this.factsOf(node.input), value, { ...attribute, kind: 'reference', label: attribute.name }),
        );
      case 'join': {
        const { type } = node;
        if (type === 'full') return [];
        if (type === 'right') return this.factsOf(node.right);
        if (type !== 'inner' && type !== 'semi') return this.factsOf(node.input);
        const left = [...this.factsOf(node.input), ...this.newFacts(node, 'left')];
        return type === 'semi' ? left : [...left, ...this.factsOf(node.right), ...this.newFacts(node, 'right')];
      }
      default:
        return this.factsOf(node.input);
    }
  }

  /** What a row of one side must pass in order to match, and is not yet known to. */
  private newFacts(join: Join, side: 'left' | 'right'): Bound[] {
    const [own, other] = side === 'left' ? [join.input, join.right] : [join.right, join.input];
    const facts = this.factsOf(other);
    if (facts.length === 0) return [];
    const found = equalitiesOf(join).flatMap(({ left, right }) =>
      side === 'left' ? restated(facts, right, left) : restated(facts, left, right),
    );
    if (found.length === 0) return [];
    const known = new Set(this.factsOf(own).map((test) => keyOf(test)));
    return withoutRepeats(found).filter((test) => !known.has(keyOf(test)));
  }

  carry = (node: Relation): Relation => {
    if (node.kind !== 'join') return mapInputs(node, this.carry);
    const filtered = (input: Relation, tests: readonly Bound[]): Relation =>
      this.carry(tests.length > 0 ? pushFilters(filterOver(input, tests)) : input);
    const { type } = node;
    return {
      ...node,
      input: filtered(node.input, ['inner', 'semi', 'right'].includes(type) ? this.newFacts(node, 'left') : []),
      right: filtered(node.right, type === 'right' || type === 'full' ? [] : this.newFacts(node, 'right')),
    };
  };
}

/**
 * Applies a test of a join's key to the other side's key too.
 *
 *   (a where k < 10) join b on a.k = b.k  →  (a where k < 10) join (b where k < 10) on a.k = b.k
 *
 * A side whose unmatched rows are kept gets none.
 */
export const carryFilters = (relation: Relation): Relation => new Carrier().carry(relation);
