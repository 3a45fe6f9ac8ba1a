import { analysisError } from '../errors/errors.js';
import type { Definition } from '../expressions/definition.js';
import { referenceTo } from '../plan/bound.js';
import { keyOf } from '../plan/bound-tree.js';
import type { FunctionCall } from '../plan/expression.js';
import type { Context } from './context.js';
import { definitionFor } from './expressions/calls.js';
import { Pipeline } from './pipeline.js';
import { type Resolved, unqualified } from './scope.js';
import { bindGenerator } from './steps/generators.js';

/** The properties of a step or an expression that do not hold expressions over the step's input. */
const OPAQUE = new Set(['input', 'plan', 'origin', 'definition', 'type', 'metadata', 'windows']);

const isNode = (part: unknown): part is Record<string, unknown> =>
  typeof part === 'object' && part !== null && !('kind' in part && part.kind === 'literal');

function windowCallsIn(step: object, context: Context): FunctionCall[] {
  const nodes = new Set([step as Record<string, unknown>]);
  const calls: FunctionCall[] = [];
  for (const node of nodes) {
    const call = node as unknown as FunctionCall;
    if (node.kind === 'call' && /^window$/i.test(call.name) && definitionFor(call, context).name === 'window')
      calls.push(call);
    else for (const key in node) if (!OPAQUE.has(key) && isNode(node[key])) nodes.add(node[key]);
  }
  return calls;
}

function replaced(part: unknown, calls: readonly unknown[], replacement: FunctionCall): unknown {
  if (calls.includes(part)) return replacement;
  if (Array.isArray(part)) return part.map((item) => replaced(item, calls, replacement));
  if (!isNode(part)) return part;
  return Object.fromEntries(
    Object.entries(part).map(([key, child]) => [key, OPAQUE.has(key) ? child : replaced(child, calls, replacement)]),
  );
}

/**
 * `window(…)` repeats and drops rows wherever it stands in a step, so it becomes a generator below that step.
 *
 *   SELECT window.start FROM t GROUP BY window(ts, '1 hour')
 *   →  SELECT window.start FROM t LATERAL VIEW window(ts, '1 hour') GROUP BY window
 */
export function liftTimeWindow<Step extends object>(step: Step, input: Resolved, context: Context): [Step, Resolved] {
  const calls = windowCallsIn(step, context);
  if (calls.length === 0) return [step, input];
  const { scope } = input;
  const generators = calls.map((call) => bindGenerator(call, { context, scope, clause: 'SELECT' }));
  if (new Set(generators.map(({ call }) => keyOf(call))).size > 1)
    throw analysisError(
      'UNSUPPORTED_GENERATOR.MULTI_GENERATOR',
      "Two time windows would multiply each other's rows. Use one in each select.",
    );
  const pipeline = new Pipeline(input.relation, context.settings);
  pipeline.generate(generators[0]);
  const [column] = generators[0].columns;
  const definition: Definition = {
    kind: 'rewrite',
    name: '__window',
    parameters: [],
    label: () => column.name,
    rewrite: () => referenceTo(column),
  };
  // What follows a GROUP BY can reach the key by its name, unless the input has a column of that name.
  const isNamed = 'groupBy' in step && step.groupBy && scope.columns.named(column.name, false).length === 0;
  return [
    replaced(step, calls, { kind: 'call', name: definition.name, args: [], definition }) as Step,
    {
      relation: pipeline.relation,
      scope: isNamed ? { ...scope, columns: scope.columns.plus([unqualified(column)]) } : scope,
    },
  ];
}
