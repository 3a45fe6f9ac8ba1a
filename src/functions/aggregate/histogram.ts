import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { arrayType, DATE, DOUBLE, field, INT, structType, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { vectorOf } from '../../vector/build.js';
import { validityOf } from '../../vector/nulls.js';
import { mismatch, requireConstant } from '../../expressions/checks.js';
import type { Accumulator, Call, TypedCall } from '../../expressions/definition.js';
import { defineAggregate } from '../../expressions/registry.js';
import { GroupedRows, perColumn } from './state/grouped-rows.js';
import { doublesOf, valueOfDouble } from './state/inputs.js';
import { resultsOf } from './state/results.js';

interface Bin {
  readonly centre: number;
  height: number;
}

/** Spark breaks ties between equal gaps with Java's `Random`, from this seed. */
const TIE_SEED = 31183n;
const MULTIPLIER = 0x5deece66dn;

function javaRandom(seed: bigint): () => number {
  let state = seed ^ MULTIPLIER;
  const next = (bits: bigint): number => Number((state = BigInt.asUintN(48, state * MULTIPLIER + 11n)) >> (48n - bits));
  return () => (next(26n) * 2 ** 27 + next(27n)) / 2 ** 53;
}

function mergeClosest(bins: Bin[], random: () => number): void {
  let [closest, least, ties] = [0, Infinity, 0];
  for (let i = 0; i + 1 < bins.length; i++) {
    const gap = bins[i + 1].centre - bins[i].centre;
    if (gap < least) [closest, least, ties] = [i, gap, 1];
    else if (gap === least && random() <= 1 / ++ties) closest = i;
  }
  const [left, right] = [bins[closest], bins[closest + 1]];
  const height = left.height + right.height;
  bins.splice(closest, 2, {
    centre: left.centre * (left.height / height) + (right.centre / height) * right.height,
    height,
  });
}

/** Ben-Haim and Tom-Tov's streaming histogram: each value starts a bin, and the closest two merge to make room. */
function histogramOf(values: Float64Array, rows: Int32Array, binCount: number): Bin[] {
  const bins: Bin[] = [];
  const random = javaRandom(TIE_SEED);
  for (const row of rows) {
    const centre = values[row];
    const place = bins.findLastIndex((bin) => bin.centre < centre) + 1;
    if (bins[place]?.centre === centre) bins[place].height++;
    else bins.splice(place, 0, { centre, height: 1 });
    if (bins.length > binCount) mergeClosest(bins, random);
  }
  return bins;
}

function binning(call: TypedCall): Accumulator {
  const [type] = call.types;
  const binCount = call.constant(1) as number;
  const rows = new GroupedRows([type]);
  const values = perColumn(rows, 0, (column) => doublesOf(column, type));
  function resultOf(group: number): Value {
    const bins = histogramOf(values(), rows.rowsOf(group), binCount);
    return bins.length > 0 ? bins.map(({ centre, height }) => [valueOfDouble(centre, type), height]) : null;
  }
  return rows.accumulator(
    ([vector]) => validityOf(vector),
    (start, end) => vectorOf(call.type, resultsOf(start, end, resultOf)),
  );
}

defineAggregate({
  name: 'histogram_numeric',
  parameters: [['numeric', DATE, TIMESTAMP, TIMESTAMP_NTZ, 'yearMonth', 'dayTime'], INT],
  check(call: Call): void {
    const binCount = requireConstant(call, 1) as number | null;
    if (binCount === null) throw mismatch(call, 'UNEXPECTED_NULL', 'the number of bins must not be null');
    if (binCount < 2) throw mismatch(call, 'VALUE_OUT_OF_RANGE', 'there must be at least two bins');
  },
  returns: ({ types }) => arrayType(structType([field('x', types[0]), field('y', DOUBLE)])),
  accumulator: binning,
});
/**
 * An approximate histogram: the centre `x` and the height `y` of at most `nBins` bins.
 * @example spark.range(2).select(histogram_numeric('id', lit(2))) // [[[[0, 1], [1, 1]]]]
 */
export const histogram_numeric = (col: ColumnOrName, nBins: Column | number): Column =>
  invoke('histogram_numeric', col, nBins);
