import { containsType, type DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { vectorOf } from '../vector/build.js';
import { kept } from '../vector/kept.js';
import { readableValuesOf, valuesOf } from '../vector/read.js';
import type { Vector } from '../vector/vector.js';
import type { Accumulator, Kernel, RowFunction, ScalarDefinition, TypedCall } from './definition.js';

type Apply = (...values: Value[]) => Value;

/** Turns a function of one row into a kernel. */
export function lift(
  { types, type }: Pick<TypedCall, 'types' | 'type'>,
  perRow: RowFunction,
  { acceptsNulls, keepsBytes }: Pick<ScalarDefinition, 'acceptsNulls' | 'keepsBytes'> = {},
): Kernel {
  const apply = perRow as Apply;
  const read = keepsBytes ? valuesOf : readableValuesOf;
  return (args, length) => {
    const columns = args.map((arg, i) => read(arg, types[i]));
    const results = new Array<Value>(length);
    const [a, b] = columns;
    if (columns.length === 1) {
      for (let i = 0; i < length; i++) results[i] = a[i] === null && !acceptsNulls ? null : apply(a[i]);
    } else if (columns.length === 2) {
      for (let i = 0; i < length; i++) {
        results[i] = (a[i] === null || b[i] === null) && !acceptsNulls ? null : apply(a[i], b[i]);
      }
    } else {
      const row = new Array<Value>(columns.length);
      for (let i = 0; i < length; i++) {
        for (let arg = 0; arg < row.length; arg++) row[arg] = columns[arg][i];
        results[i] = !acceptsNulls && row.includes(null) ? null : apply(...row);
      }
    }
    return vectorOf(type, results);
  };
}

/** An aggregate written a row at a time. `add` and `merge` may change `state` and return it. */
interface Fold<State> {
  readonly start: () => State;
  /** Unless `acceptsNulls`, rows with a null argument are skipped. */
  readonly add: (state: State, ...values: never[]) => State;
  /** Adds the rows of `later` after those of `state`. It must not change `later`, or share its parts. */
  readonly merge: (state: State, later: State) => State;
  readonly finish: (state: State) => Value;
  readonly acceptsNulls?: boolean;
}

/** Values that outlive their batch. Those that are bytes would otherwise point into it. */
export function keptValuesOf(vector: Vector, type: DataType): Value[] {
  const hasBytes = containsType(type, ({ kind }) => kind === 'binary' || kind === 'variant');
  return valuesOf(hasBytes ? kept(vector) : vector, type);
}

/** Turns a fold into an accumulator. */
export function liftFold<State>({ types, type }: TypedCall, fold: Fold<State>): Accumulator {
  const states: State[] = [];
  const add = fold.add as (state: State, ...values: Value[]) => State;
  return {
    grow(count: number): void {
      while (states.length < count) states.push(fold.start());
    },
    add(groups: Int32Array, args: readonly Vector[]): void {
      const columns = args.map((arg, i) => keptValuesOf(arg, types[i]));
      const row = new Array<Value>(columns.length);
      for (let i = 0; i < groups.length; i++) {
        for (let arg = 0; arg < row.length; arg++) row[arg] = columns[arg][i];
        if (fold.acceptsNulls || !row.includes(null)) states[groups[i]] = add(states[groups[i]], ...row);
      }
    },
    combine(target: number, source: number): void {
      states[target] = fold.merge(states[target], states[source]);
    },
    finish: (start, end) =>
      vectorOf(
        type,
        states.slice(start, end).map((state) => fold.finish(state)),
      ),
  };
}
