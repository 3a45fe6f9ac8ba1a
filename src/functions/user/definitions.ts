import { refuseLater, refusingAsync } from '../../column/checks.js';
import { Column, expressionOf, type Operand } from '../../column/column.js';
import { entryPoint } from '../../errors/entry-point.js';
import { analysisError, argumentError, runtimeError, SparkError } from '../../errors/errors.js';
import { isError } from '../../errors/realms.js';
import { nextId } from '../../plan/bound.js';
import { describe } from '../../rows/describe.js';
import { Misfit } from '../../rows/misfit.js';
import { writerOf } from '../../rows/nested-writers.js';
import { publicValues } from '../../rows/values-out.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { checkedSize } from '../../vector/allocate.js';
import { listVector, type Vector } from '../../vector/vector.js';
import type { Call, Definition, Signature } from '../../expressions/definition.js';

type Closure = (...values: unknown[]) => unknown;

/** Stops a generator that never ends. */
const MOST_ROWS_A_CALL = 10_000_000;

/** How each wrapped function is defined under a given name, since registering renames it. */
export const definers = new WeakMap<object, (name: string) => Definition>();

export function closureOf(f: unknown, taker: string): Closure {
  if (typeof f === 'function') return refusingAsync(f as Closure, `A ${taker}`);
  throw argumentError('NOT_EXPECTED_TYPE', `${taker} takes a function, not ${describe(f)}.`);
}

/** The function that users call with columns. */
export function callerOf(name: string, define: (name: string) => Definition): (...cols: Operand[]) => Column {
  const definition = define(name);
  const caller = entryPoint(
    (...cols: Operand[]): Column => new Column({ kind: 'call', name, args: cols.map(expressionOf), definition }),
  );
  definers.set(caller, define);
  return caller;
}

/** Calls are matched by their definition's name, so two closures never share one, nor take that of a built-in. */
const signatureOf = (name: string): Signature => ({
  name: `${name}#${nextId()}`,
  parameters: [],
  rest: 'any',
  label: (labels) => `${name}(${labels.join(', ')})`,
});

/** Gives the arguments of a row as the values that `collect` would give. */
function argumentReader({ types, settings }: Call, args: readonly Vector[]): (row: number) => unknown[] {
  const columns = args.map((vector, i) => publicValues(vector, types[i], settings));
  return (row) => columns.map((values) => values[row]);
}

function failure(condition: string, name: string, cause: unknown): SparkError {
  if (cause instanceof SparkError && cause.condition === 'ASYNC_FUNCTION_NOT_SUPPORTED') return cause;
  const detail = isError(cause) ? `${cause.name}: ${cause.message}` : describe(cause);
  return runtimeError(condition, `${name} threw ${detail}`, { cause });
}

const isPrintable = (value: unknown): boolean => ['number', 'bigint', 'boolean'].includes(typeof value);

export const scalarOver = (f: Closure, name: string, type: DataType, volatile: boolean): Definition => ({
  ...signatureOf(name),
  kind: 'scalar',
  returns: type,
  nullable: true,
  volatile,
  vector: (call) => (args, length) => {
    const writer = writerOf(type, undefined, { settings: call.settings, isInferred: false });
    const argumentsAt = argumentReader(call, args);
    try {
      for (let row = 0; row < length; row++) {
        const result = f(...argumentsAt(row));
        refuseLater(result, 'A udf');
        writer.add(type.kind === 'string' && isPrintable(result) ? String(result) : result);
      }
    } catch (error) {
      if (error instanceof Misfit) throw Misfit.report(error, `The result of ${name}`);
      throw failure('FAILED_EXECUTE_UDF', name, error);
    }
    return writer.finish();
  },
});

function rowsIn(result: unknown): Iterable<unknown> {
  if (result === null || result === undefined) return [];
  if (typeof result === 'object' && Symbol.iterator in result) return result as Iterable<unknown>;
  refuseLater(result, 'A udtf');
  throw new Misfit(
    'UDTF_RETURN_NOT_ITERABLE',
    `${describe(result)} holds no rows. Write a function* that yields them.`,
  );
}

export function rowTypeOf(type: DataType): StructType {
  if (type.kind === 'struct' && type.fields.length > 0) return type;
  throw analysisError('UDTF_RETURN_TYPE_MISMATCH', "A table function's type names its columns: 'word string, n int'.");
}

export const generatorOver = (f: Closure, name: string, type: StructType): Definition => ({
  ...signatureOf(name),
  kind: 'generator',
  columns: () => type.fields,
  expand: (call) => (args, length) => {
    const writer = writerOf(type, 'UDTF_INVALID_OUTPUT_ROW_TYPE', { settings: call.settings, isInferred: false });
    const argumentsAt = argumentReader(call, args);
    const offsets = new Int32Array(length + 1);
    try {
      for (let row = 0; row < length; row++) {
        for (const output of rowsIn(f(...argumentsAt(row)))) {
          if (writer.length - offsets[row] === MOST_ROWS_A_CALL)
            throw new Misfit('COLLECTION_SIZE_LIMIT_EXCEEDED', `one call may yield at most ${MOST_ROWS_A_CALL} rows.`);
          writer.add(typeof output === 'object' ? output : [output]);
        }
        offsets[row + 1] = checkedSize(writer.length);
      }
    } catch (error) {
      if (error instanceof Misfit) throw Misfit.report(error, `The result of ${name}`);
      throw failure('UDTF_EXEC_ERROR', name, error);
    }
    return listVector(offsets, writer.finish());
  },
});
