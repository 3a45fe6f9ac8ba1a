import { bindCall, castTo } from '../../expressions/bind.js';
import { type Bound, type BoundCall, constant, newAttribute, referenceTo } from '../../plan/bound.js';
import { inputsOf, keyOf, someNode } from '../../plan/bound-tree.js';
import { type Aggregate, type Assignment, computeOver, type Measure, type Relation } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import {
  BIGINT,
  containsType,
  type DataType,
  decimalType,
  DOUBLE,
  isFloating,
  isNumeric,
  MAX_PRECISION,
} from '../../types/data-type.js';

/** Aggregates that merge their own results. */
export const SELF_MERGING = new Set(['sum', 'min', 'max', 'bool_and', 'bool_or', 'bit_and', 'bit_or', 'bit_xor']);
const COUNTS = new Set(['count', 'count_if']);

/** A sum of decimals with up to this many digits has room for a million of the largest. */
const ROOMY_PRECISION = MAX_PRECISION - 6;

/** Whether values that are one group are the same in every way, unlike 0.0 and -0.0. */
export const groupsExactly = ({ type }: { readonly type: DataType }): boolean =>
  !containsType(type, (part) => isFloating(part) || ['map', 'variant', 'calendarInterval'].includes(part.kind));

/** Measures in two steps: `parts` over the rows of finer groups, and `merges` over those parts. */
interface SplitMeasures {
  readonly parts: readonly Measure[];
  readonly merges: readonly Measure[];
  /** The measures as they were, from the merges. */
  readonly results: readonly Assignment[];
}

/** A sum that overflows in one part would be an error there, or a null that the merge passes over. */
function canSplit({ call }: Measure, { ansi }: Settings, partsAreResults: boolean): boolean {
  if (call.modifiers?.distinct) return false;
  if (call.function !== 'sum' && call.function !== 'avg')
    return SELF_MERGING.has(call.function) || COUNTS.has(call.function);
  const [{ type }] = call.args;
  if (type.kind !== 'decimal') return isNumeric(type);
  return type.precision <= MAX_PRECISION - 10 || (ansi && (partsAreResults || type.precision <= ROOMY_PRECISION));
}

interface SplitOptions {
  /** Whether the query gives each part as a row too, and so has its overflow anyway. */
  readonly partsAreResults?: boolean;
  /** For each measure, a filter of its parts. */
  readonly later?: readonly (Bound | undefined)[];
}

/**
 * The measures in two steps, or `undefined` if any cannot be merged.
 *
 *   avg(x)  →  sum(s) / sum(n), over the parts sum(x) AS s, count(x) AS n
 */
export function splitMeasures(
  measures: readonly Measure[],
  settings: Settings,
  { partsAreResults = false, later }: SplitOptions = {},
): SplitMeasures | undefined {
  if (!measures.every((measure) => canSplit(measure, settings, partsAreResults))) return undefined;
  const [parts, merges] = [new Map<string, Measure>(), new Map<string, Measure>()];
  const bind = (name: string, ...args: Bound[]): BoundCall => bindCall(name, args, settings) as BoundCall;
  const add = (list: Map<string, Measure>, call: BoundCall, filter?: Bound): Bound => {
    const key = keyOf(call) + (filter ? keyOf(filter) : '');
    if (!list.has(key))
      list.set(key, { attribute: newAttribute({ name: call.label, type: call.type, nullable: true }), call, filter });
    return referenceTo((list.get(key) as Measure).attribute);
  };
  // Sums and quotients are exact until they are fitted to the type of their call, so another type only moves that limit.
  const widened = (sum: BoundCall): BoundCall =>
    sum.args[0].type.kind === 'bigint' ? { ...sum, type: decimalType(MAX_PRECISION, 0) } : sum;
  function resultOf({ call, filter }: Measure, place: number): Bound {
    const inSteps = (part: BoundCall, { type } = part): Bound =>
      add(
        merges,
        {
          ...bind(COUNTS.has(part.function) ? 'sum' : part.function, add(parts, part, filter)),
          type,
          written: call.written,
        },
        later?.[place],
      );
    if (COUNTS.has(call.function)) return bind('coalesce', inSteps(call), constant(0n, BIGINT));
    if (call.function !== 'avg')
      return inSteps(call.function === 'sum' && settings.ansi && !partsAreResults ? widened(call) : call, call);
    const [total, count] = [inSteps(widened(bind('sum', ...call.args))), inSteps(bind('count', ...call.args))];
    // With a count of zero the total is null, and so is the quotient.
    if (call.type.kind !== 'decimal') return bind('try_divide', castTo(total, DOUBLE), castTo(count, DOUBLE));
    return { ...bind('/', total, castTo(count, decimalType(18, 0))), type: call.type };
  }
  const results = measures.map((measure, i) => ({ attribute: measure.attribute, value: resultOf(measure, i) }));
  return { parts: [...parts.values()], merges: [...merges.values()], results };
}

/** `node` over an input that holds the parts of its measures. */
export const mergingParts = (node: Aggregate, input: Relation, { merges, results }: SplitMeasures): Relation =>
  computeOver({ ...node, input, measures: merges }, results);

/** Keys that keep the ids of the columns which the expressions read, if `isWanted`. */
export function keysRead(expressions: readonly Bound[], isWanted: (id: number) => boolean): Assignment[] {
  const keys = new Map<number, Assignment>();
  for (const bound of expressions) {
    const read = inputsOf(bound);
    someNode(bound, (node) => {
      if (node.kind === 'reference' && read.has(node.id) && isWanted(node.id)) {
        const attribute = { id: node.id, name: node.name ?? node.label, type: node.type, nullable: true };
        keys.set(node.id, { attribute, value: referenceTo(attribute) });
      }
      return false;
    });
  }
  return [...keys.values()];
}
