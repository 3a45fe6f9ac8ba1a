import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { analysisError, runtimeError } from '../../errors/errors.js';
import { newAttribute, referenceTo } from '../../plan/bound.js';
import { BIGINT, field } from '../../types/data-type.js';
import { decimalToNumber } from '../../values/decimal.js';
import { allocate, withRoom } from '../../vector/allocate.js';
import { vectorOf } from '../../vector/build.js';
import { flat } from '../../vector/gather.js';
import { elementsOf } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import {
  fixedVector,
  type FixedVector,
  listVector,
  type ListVector,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import type { Accumulator, Call, TypedCall } from '../../expressions/definition.js';
import { compile } from '../../expressions/evaluate.js';
import { defineAggregate } from '../../expressions/registry.js';
import { showing } from './labels.js';
import { resultsOf } from './state/results.js';

const DEFAULT_DEVIATION = 0.05;
const [LEAST_BITS, MOST_BITS] = [4, 26];
const MOST_REGISTERS = 2 ** 30;
/** From the HyperLogLog++ paper: up to these counts, for 4 bits and on, counting empty registers is the better guess. */
const LINEAR_COUNTING_UP_TO = [10, 20, 40, 80, 220, 400, 900, 1800, 3100, 6500, 11500, 20000, 50000, 120000, 350000];

function deviationOf(call: Call): number {
  if (call.args.length < 2) return DEFAULT_DEVIATION;
  const [type, value] = [call.types[1], call.constant(1)];
  if (type.kind === 'double' && typeof value === 'number') return value;
  if (type.kind === 'decimal' && typeof value === 'bigint') return decimalToNumber(value, type.scale);
  throw analysisError('_LEGACY_ERROR_TEMP_1104', `Argument 2 of ${call.name} must be a constant fraction, like 0.05.`);
}

/** How many bits of a hash choose the register. */
function indexBitsOf(call: Call): number {
  const bits = Math.ceil((2 * Math.log(1.106 / deviationOf(call))) / Math.LN2);
  if (bits >= LEAST_BITS && bits <= MOST_BITS) return bits;
  throw analysisError('FAILED_FUNCTION_CALL', `The relative deviation of ${call.name} must be from 0.00014 to 0.39.`);
}

/** Ertl's σ, which stands in for the empty registers and so removes the bias of small counts without a table. */
function sigma(emptyShare: number): number {
  let total = emptyShare;
  for (let power = emptyShare ** 2, weight = 1; power > 0; power *= power, weight *= 2) total += power * weight;
  return total;
}

function estimate(registers: Uint8Array, bits: number): number {
  const size = registers.length;
  let empty = 0;
  let harmonic = 0;
  for (let i = 0; i < size; i++) {
    if (registers[i] === 0) empty++;
    else harmonic += 2 ** -registers[i];
  }
  const linear = size * Math.log(size / empty);
  if (linear <= (LINEAR_COUNTING_UP_TO[bits - LEAST_BITS] ?? 2.5 * size)) return linear;
  const alpha = [0.673, 0.697, 0.709][bits - LEAST_BITS] ?? 0.7213 / (1 + 1.079 / size);
  const raw = (alpha * size * size) / (harmonic + empty);
  return raw >= 5 * size ? raw : (alpha * size * size) / (harmonic + size * sigma(empty / size));
}

/** Runs SQL's `xxhash64` on a vector of the first argument, and gives two words a row. */
function hasherOf({ types, settings }: Call): (vector: Vector) => Int32Array {
  const input = referenceTo(newAttribute(field('value', types[0])));
  const { run } = compile(
    { kind: 'call', function: 'xxhash64', args: [input], type: BIGINT, nullable: false, label: '' },
    settings,
  );
  return (vector) =>
    wordsOf(flat<FixedVector>(run({ length: vector.length, columns: new Map([[input.id, vector]]) })).values);
}

/** For each sketch, a list of the registers that are not empty, each as its place and then its value in six bits. */
function packSketches(registers: Uint8Array, bits: number): Vector {
  const offsets = allocate(Int32Array, (registers.length >> bits) + 1);
  let count = 0;
  for (let i = 0; i < registers.length; i++) if (registers[i] !== 0) count++;
  const packed = allocate(Int32Array, count);
  for (let sketch = 1, i = 0, at = 0; sketch < offsets.length; offsets[sketch++] = at) {
    for (let place = 0; place < 1 << bits; place++, i++)
      if (registers[i] !== 0) packed[at++] = (place << 6) | registers[i];
  }
  return listVector(offsets, fixedVector(packed));
}

function absorbSketches(registers: Uint8Array, bits: number, groups: Int32Array, sketches: ListVector): void {
  const packed = flat<FixedVector<Int32Array>>(elementsOf(sketches)).values;
  const { offsets } = sketches;
  for (let i = 0, at = 0; i < groups.length; i++) {
    for (const end = offsets[i + 1] - offsets[0]; at < end; at++) {
      const place = (groups[i] << bits) + (packed[at] >>> 6);
      registers[place] = Math.max(registers[place], packed[at] & 63);
    }
  }
}

/** HyperLogLog: a register remembers the longest run of leading zeros among the hashes that chose it. */
function sketching(call: TypedCall): Accumulator {
  const bits = indexBitsOf(call);
  const hash = hasherOf(call);
  let registers = new Uint8Array(0);
  const registersOf = (group: number): Uint8Array => registers.subarray(group << bits, (group + 1) << bits);
  const countOf = (group: number): bigint => BigInt(Math.round(estimate(registersOf(group), bits)));
  return {
    grow(count: number): void {
      if (count * 2 ** bits > MOST_REGISTERS) {
        const problem = `${call.name} would take over 1 GiB for ${count} groups. Allow a larger deviation, or count exactly.`;
        throw runtimeError('COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION', problem);
      }
      registers = withRoom(registers, count << bits);
    },
    add(groups: Int32Array, [vector]: readonly Vector[]): void {
      const [words, valid] = [hash(vector), validityOf(vector)];
      for (let i = 0; i < groups.length; i++) {
        if (valid !== null && valid[i] === 0) continue;
        const high = words[2 * i + 1];
        const zeros = high << bits !== 0 ? Math.clz32(high << bits) : 32 - bits + Math.clz32(words[2 * i]);
        const at = (groups[i] << bits) + (high >>> (32 - bits));
        if (zeros >= registers[at]) registers[at] = zeros + 1;
      }
    },
    combine(target: number, source: number): void {
      const [into, from] = [registersOf(target), registersOf(source)];
      for (let i = 0; i < into.length; i++) if (from[i] > into[i]) into[i] = from[i];
    },
    finish: (start, end) => vectorOf(BIGINT, resultsOf(start, end, countOf)),
    partial: {
      states: (start, end) => packSketches(registers.subarray(start << bits, end << bits), bits),
      absorb: (groups, states) => absorbSketches(registers, bits, groups, flat<ListVector>(states)),
    },
    get bytes(): number {
      return registers.length;
    },
  };
}

defineAggregate({
  name: 'approx_count_distinct',
  parameters: ['any', 'any'],
  required: 1,
  check: (call) => void indexBitsOf(call),
  label: showing(1),
  returns: BIGINT,
  nullable: false,
  accumulator: sketching,
});
/**
 * An estimate of the number of different values, in fixed memory. `rsd` is its relative standard deviation: 0.05
 * unless given.
 * @example spark.range(100).select(approx_count_distinct('id'), approx_count_distinct('id', 0.01)) // [[103, 100]]
 */
export const approx_count_distinct = (col: ColumnOrName, rsd?: number): Column<number> =>
  invoke('approx_count_distinct', col, rsd);
