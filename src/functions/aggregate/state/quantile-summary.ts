/**
 * Greenwald and Khanna's quantile summary, fed and thinned on Spark's schedule so that it settles on the same values.
 * A sample stands for the `span` values since the one before it, and its rank may be up to `doubt` higher.
 */
interface Samples {
  readonly values: Float64Array;
  readonly spans: Int32Array;
  readonly doubts: Int32Array;
}

const VALUES_A_ROUND = 50_000;
const SAMPLES_BEFORE_THINNING = 10_000;

const samplesOf = (length: number): Samples => ({
  values: new Float64Array(length),
  spans: new Int32Array(length),
  doubts: new Int32Array(length),
});

function copySample(from: Samples, source: number, to: Samples, target: number): void {
  to.values[target] = from.values[source];
  to.spans[target] = from.spans[source];
  to.doubts[target] = from.doubts[source];
}

/** Merges sorted values into a summary of `count` earlier ones. */
function withValues(old: Samples, sorted: Float64Array, count: number, error: number): Samples {
  const merged = samplesOf(old.values.length + sorted.length);
  let taken = 0;
  for (let i = 0; i < sorted.length; i++) {
    for (; old.values[taken] <= sorted[i]; taken++) copySample(old, taken, merged, taken + i);
    const at = taken + i;
    const isExtreme = at === 0 || at === merged.values.length - 1;
    merged.values[at] = sorted[i];
    merged.spans[at] = 1;
    merged.doubts[at] = isExtreme ? 0 : Math.floor(2 * error * (count + i + 1));
  }
  for (; taken < old.values.length; taken++) copySample(old, taken, merged, taken + sorted.length);
  return merged;
}

/** Lets each sample absorb those before it while its rank stays known to within `slack`. The least value stays. */
function thinned(samples: Samples, slack: number): Samples {
  const { values, spans, doubts } = samples;
  let kept = values.length - 1;
  for (let i = kept - 1; i >= 0; i--) {
    if (i > 0 && spans[i] + spans[kept] + doubts[kept] < slack) spans[kept] += spans[i];
    else copySample(samples, i, samples, --kept);
  }
  return { values: values.subarray(kept), spans: spans.subarray(kept), doubts: doubts.subarray(kept) };
}

function valueAtRank({ values, spans, doubts }: Samples, rank: number, tolerance: number): number {
  for (let i = 0, lowest = 0; i < values.length; i++) {
    lowest += spans[i];
    if (lowest + doubts[i] - tolerance <= rank && rank <= lowest + tolerance) return values[i];
  }
  return values[values.length - 1];
}

/** The value at each fraction, give or take `error` of the way through. It reorders `values`, which is not empty. */
export function summaryQuantiles(values: Float64Array, fractions: readonly number[], error: number): number[] {
  let samples = samplesOf(0);
  for (let count = 0; count < values.length; count += VALUES_A_ROUND) {
    const round = values.subarray(count, count + VALUES_A_ROUND).sort();
    const seen = count + round.length;
    samples = withValues(samples, round, count, error);
    if (seen === values.length || samples.values.length >= SAMPLES_BEFORE_THINNING) {
      samples = thinned(samples, 2 * error * seen);
    }
  }
  const tolerance = samples.spans.reduce((widest, span, i) => Math.max(widest, span + samples.doubts[i]), 0) >> 1;
  return fractions.map((fraction) => {
    if (fraction <= error) return samples.values[0];
    return valueAtRank(samples, fraction >= 1 - error ? Infinity : Math.ceil(fraction * values.length), tolerance);
  });
}
