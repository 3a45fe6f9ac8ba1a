import type { Bound, BoundCall, Modifiers } from '../plan/bound.js';
import { isFoldable } from '../plan/bound-tree.js';
import { inExpression } from '../plan/written.js';
import type { Settings } from '../settings/settings.js';
import type { Value } from '../values/value.js';
import { type Batch, columnOf, mapColumns, sliceRows } from '../vector/batch.js';
import { nullVector, vectorOf } from '../vector/build.js';
import { concat } from '../vector/concat.js';
import { flat, take } from '../vector/gather.js';
import { valueAt } from '../vector/read.js';
import { runsOf } from '../vector/runs.js';
import { allocatingIn } from '../vector/scratch.js';
import { constantVector, type FlatVector, type IndexedVector, type Selection, type Vector } from '../vector/vector.js';
import type { Call, Evaluator, RowFunction, TypedCall } from './definition.js';
import { EntryMemo, isOperand, type Operands, operandsOf, soleOperand } from './entries.js';
import { lift } from './lift.js';
import { definitionOf } from './registry.js';
import { withRoutine } from './routines/with-routine.js';

const ONE_ROW: Batch = { length: 1, columns: new Map() };
const NO_OPERANDS: Operands = new Map();

/** The value of an expression that reads no column. */
export function evaluateConstant(bound: Bound, settings: Settings): Value {
  return bound.kind === 'constant' ? bound.value : valueAt(compile(bound, settings).run(ONE_ROW), bound.type, 0);
}

export function callOf(name: string, args: readonly Bound[], settings: Settings, modifiers: Modifiers = {}): Call {
  return {
    name,
    args,
    types: args.map((arg) => arg.type),
    modifiers,
    settings,
    constant: (index) => (args[index] && isFoldable(args[index]) ? evaluateConstant(args[index], settings) : undefined),
  };
}

export const typedCallOf = (bound: BoundCall, settings: Settings): TypedCall => ({
  ...callOf(bound.function, bound.args, settings, bound.modifiers),
  type: bound.type,
});

/**
 * Runs an evaluator on the chosen rows alone (on all, without a selection). For a lambda, `args` holds a vector
 * for each parameter, as long as the selection.
 */
export function evaluateOn(evaluator: Evaluator, batch: Batch, rows?: Selection, args: readonly Vector[] = []): Vector {
  const columns = mapColumns(batch, evaluator.inputs, (vector) => (rows ? take(vector, rows) : vector));
  evaluator.parameters.forEach(({ id }, i) => columns.set(id, args[i]));
  return evaluator.run({ length: rows ? rows.indices.length : batch.length, columns });
}

/** The selection through which every input repeats its rows, if there is one. */
function sharedRepeats(batch: Batch, inputs: readonly number[]): Selection | undefined {
  let shared: Selection | undefined;
  for (const id of inputs) {
    const vector = columnOf(batch, id);
    if (vector.kind !== 'indexed' || !vector.selection.repeats || (shared && vector.selection !== shared))
      return undefined;
    shared = vector.selection;
  }
  return shared;
}

export const rowByRow =
  (run: Evaluator['run']): Evaluator['run'] =>
  (batch) =>
    concat(Array.from({ length: batch.length }, (_, row) => run(sliceRows(batch, row, row + 1))));

function runnerOf(bound: BoundCall, args: readonly Evaluator[], settings: Settings): (batch: Batch) => Vector {
  const definition = definitionOf<'scalar'>(bound);
  const call = typedCallOf(bound, settings);
  if (definition.lazy) {
    const run = definition.lazy(call, args);
    return definition.runsInStep && args.slice(1).some((arg) => arg.volatile) ? rowByRow(run) : run;
  }
  const general =
    definition.vector?.(call) ??
    lift(call, (definition.prepare?.(call) ?? definition.value) as RowFunction, definition);
  const { routine } = definition;
  const kernel = routine ? withRoutine(general, call.type, () => routine(call)) : general;
  return (batch) => {
    const vectors: Vector[] = [];
    for (const arg of args) vectors.push(arg.run(batch));
    return kernel(vectors, batch.length);
  };
}

/** Sees the result of each call and constant in an expression. */
type Watcher = (result: Vector) => void;

function watched(run: Evaluator['run'], watch?: Watcher): Evaluator['run'] {
  if (!watch) return run;
  return (batch) => {
    const result = run(batch);
    watch(result);
    return result;
  };
}

interface Compiled extends Evaluator {
  readonly operands: Operands;
}

/** An evaluator that looks its results up, where it reads only the entries of a dictionary. */
function remembering(bound: Bound, compiled: Compiled, settings: Settings, watch?: Watcher): Evaluator {
  const { operands, run } = compiled;
  if (!operands?.size || isOperand(bound)) return compiled;
  const memo = new EntryMemo(bound, operands, (overEntries) => compileNode(overEntries, settings));
  return {
    ...compiled,
    run(batch: Batch): Vector {
      const result = batch.length > 0 && memo.recall(batch);
      if (!result) return run(batch);
      watch?.(result);
      return result;
    },
  };
}

function compileCall(bound: BoundCall, settings: Settings, watch?: Watcher): Compiled {
  const parts: Compiled[] = [];
  for (const arg of bound.args) parts.push(compileNode(arg, settings, watch));
  const operands = operandsOf(
    bound,
    parts.map((part) => part.operands),
  );
  // Only the largest expression over some operands remembers.
  const args = parts.map((part, i) =>
    part.operands?.size === operands?.size ? part : remembering(bound.args[i], part, settings, watch),
  );
  const inputs = [...new Set(args.flatMap((arg) => arg.inputs))];
  const volatile = bound.volatileId !== undefined || args.some((arg) => arg.volatile);
  const { isView } = definitionOf<'scalar'>(bound);
  // Set-up waits for the first row, so a branch that no row reaches cannot fail.
  let runner: ((batch: Batch) => Vector) | undefined;
  let folded: FlatVector | undefined;

  function run(batch: Batch): Vector {
    if (batch.length === 0) return nullVector(bound.type, 0);
    try {
      const ready = (runner ??= allocatingIn(undefined, () => runnerOf(bound, args, settings)));
      if (volatile) return runner(batch);
      if (inputs.length === 0)
        return constantVector((folded ??= allocatingIn(undefined, () => flat(concat([ready(ONE_ROW)])))), batch.length);
      const repeats = !isView && sharedRepeats(batch, inputs);
      if (!repeats) return runner(batch);
      // Only parent columns are read, so the work is done once a parent.
      const { heads, members } = runsOf(repeats);
      const columns = mapColumns(batch, inputs, (vector) => take((vector as IndexedVector).base, heads));
      return take(runner({ length: heads.indices.length, columns }), members);
    } catch (error) {
      throw inExpression(bound, error);
    }
  }
  const read = isOperand(bound) ? soleOperand(bound, run) : operands;
  return { run: watched(run, watch), inputs, parameters: [], volatile, operands: read };
}

function compileNode(bound: Bound, settings: Settings, watch?: Watcher): Compiled {
  switch (bound.kind) {
    case 'reference': {
      const run = (batch: Batch): Vector => columnOf(batch, bound.id);
      return { run, inputs: [bound.id], parameters: [], volatile: false, operands: soleOperand(bound, run) };
    }
    case 'constant': {
      const base = vectorOf(bound.type, [bound.value]);
      const run = watched((batch) => constantVector(base, batch.length), watch);
      return { run, inputs: [], parameters: [], volatile: false, operands: NO_OPERANDS };
    }
    case 'lambda': {
      const { parameters } = bound;
      const body = compile(bound.body, settings, watch);
      const inputs = body.inputs.filter((input) => !parameters.some(({ id }) => id === input));
      return { ...body, parameters, inputs, operands: undefined };
    }
    case 'call':
      return compileCall(bound, settings, watch);
  }
}

export const compile = (bound: Bound, settings: Settings, watch?: Watcher): Evaluator =>
  remembering(bound, compileNode(bound, settings, watch), settings, watch);
