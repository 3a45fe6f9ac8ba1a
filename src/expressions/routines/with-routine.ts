import { SparkError } from '../../errors/errors.js';
import { Most } from '../../kernels/assembly/routines/layout.js';
import type { DataType } from '../../types/data-type.js';
import { allocateToFill, copyOf, sequenceOf } from '../../vector/allocate.js';
import { concat } from '../../vector/concat.js';
import { flat, take } from '../../vector/gather.js';
import { allValid } from '../../vector/nulls.js';
import { allocatingIn } from '../../vector/scratch.js';
import { bytesOf } from '../../vector/size.js';
import { slice } from '../../vector/slice.js';
import { fixedVector, type FixedVector, type FlatVector, selectionOf, type Vector } from '../../vector/vector.js';
import type { Kernel } from '../definition.js';
import { Desk, type Input, MOST_GIVEN_BYTES, MOST_INPUT_BYTES, MOST_ROWS } from './desk.js';
import type { Routine } from './routine.js';

/** Fewer rows than this, over all batches, do not repay compiling the module. */
const LEAST_ROWS = 100;

/** Null if there is none. A constant that is wrong, such as a pattern, is for the general code to complain of. */
function usable(make: () => Routine | undefined, argumentCount: number): Routine | null {
  try {
    const routine = allocatingIn(undefined, make);
    if (!routine || argumentCount > Most.arguments) return null;
    const sizes = (routine.given ?? []).map((item) => (ArrayBuffer.isView(item) ? item.byteLength : 0));
    return sizes.reduce((sum, size) => sum + size, 0) <= MOST_GIVEN_BYTES ? routine : null;
  } catch (error) {
    if (error instanceof SparkError) return null;
    throw error;
  }
}

/**
 * Puts each of the `mended` in its row.
 *
 *   [a, ?, c], rows [1], mended [b]  →  [a, b, c]
 */
function patched(results: FlatVector, rows: Int32Array, mended: Vector): Vector {
  if (results.kind === 'fixed') return overwritten(results, rows, flat<FixedVector>(mended));
  const indices = sequenceOf(results.length);
  for (let i = 0; i < rows.length; i++) indices[rows[i]] = results.length + i;
  return take(concat([results, mended]), selectionOf(indices));
}

/** The same in place, which is allowed because nothing else has seen the values yet. */
function overwritten({ values, valid, width, length }: FixedVector, rows: Int32Array, mended: FixedVector): Vector {
  const stride = width / values.BYTES_PER_ELEMENT;
  const merged = valid ? copyOf(valid, length) : mended.valid && allocateToFill(Uint8Array, length).fill(1);
  for (let i = 0; i < rows.length; i++) {
    for (let part = 0; part < stride; part++) values[rows[i] * stride + part] = mended.values[i * stride + part];
    if (merged && mended.valid) merged[rows[i]] = mended.valid[i];
  }
  return fixedVector(values, merged, width);
}

/** A kernel that runs a routine, if `make` gives one, and leaves to `general` the rows that it declines. */
export function withRoutine(general: Kernel, type: DataType, make: () => Routine | undefined): Kernel {
  let routine: Routine | null | undefined;
  let rowsSeen = 0;

  function run(args: readonly Vector[], length: number): Vector {
    const desk = routine && length > 0 && Desk.open();
    if (!routine || !desk) return general(args, length);
    const read = routine.reads?.map((index) => args[index]) ?? args;
    const inputs = read.map((arg) => (arg.kind === 'constant' ? arg.base : flat(arg)) as Input);
    const parts = Math.max(
      inputs.reduce((sum, input) => sum + bytesOf(input), 0) / MOST_INPUT_BYTES,
      length / MOST_ROWS,
    );
    if (parts > 1) return length > 1 && parts < length ? runInParts(args, length, parts) : general(args, length);
    const valid = allValid(
      read.slice(0, routine.skipsNulls ? 1 : undefined).map((arg, i) => (arg.kind === 'constant' ? arg : inputs[i])),
    );
    const { results, declined } = desk.run(routine, inputs, length, valid, type);
    if (declined.length === 0) return results;
    if (declined.length === length) return general(args, length);
    const rows = selectionOf(declined);
    return patched(
      results,
      declined,
      general(
        args.map((arg) => take(arg, rows)),
        declined.length,
      ),
    );
  }

  function runInParts(args: readonly Vector[], length: number, parts: number): Vector {
    const step = Math.ceil(length / Math.min(2 * Math.ceil(parts), length));
    const results: Vector[] = [];
    for (let start = 0; start < length; start += step) {
      const end = Math.min(start + step, length);
      results.push(
        run(
          args.map((arg) => slice(arg, start, end)),
          end - start,
        ),
      );
    }
    return concat(results);
  }

  return (args, length) => {
    rowsSeen += length;
    if (routine === undefined && rowsSeen >= LEAST_ROWS) routine = usable(make, args.length);
    return run(args, length);
  };
}
