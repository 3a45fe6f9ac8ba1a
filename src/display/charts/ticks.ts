// The round numbers and times at which an axis is labelled.
import { grouped } from '../progress-line.js';
import { finite } from './figure.js';

export interface Tick {
  readonly value: number;
  readonly label: string;
  /** The day of a time, where it is not that of the tick before. */
  readonly day?: string;
}

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTH = 30.44 * DAY;
const CLOCK_STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 6, 12, 24, 48, 96, 168, 336].map((count) => count * HOUR),
].sort((a, b) => a - b);
/** Steps of whole weeks fall on Mondays. */
const FIRST_MONDAY = 4 * DAY;

/** The least of 1, 2, 5, 10, 20… or 0.5, 0.2… that is at least `rough`. */
function roundStep(rough: number): number {
  const exponent = Math.floor(Math.log10(rough));
  return [1, 2, 5].map((digit) => Number(`${digit}e${exponent}`)).find((step) => step >= rough) ?? 10 ** (exponent + 1);
}

/** From the last multiple of `step` that is not above `low` to the first that is not below `high`. */
function multiplesAround(low: number, high: number, step: number): number[] {
  // 0.3 / 0.1 falls a hair short of 3.
  const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, i) => finite((first + i) * step));
}

/** About `count` steps, which cover the range. A range too narrow to divide, such as one value, is widened. */
export function numberTicks(least: number, most: number, count: number, isWhole = false): Tick[] {
  const size = Math.max(-least, most);
  const isNarrow = most - least < Math.max(size * 1e-13, 1e-300);
  if (isNarrow && size === 0) return numberTicks(0, 1, count, isWhole);
  const margin = isNarrow ? Math.max(isWhole && size < 1e12 ? 1 : size / 10, 1e-300) : 0;
  const [low, high] = [finite(least - margin), finite(most + margin)];
  const step = Math.max(roundStep(high / count - low / count), isWhole ? 1 : 0);
  const values = multiplesAround(low, high, step);
  const largest = Math.max(-values[0], values[values.length - 1]);
  const [lastDigit, firstDigit] = [step, largest].map((value) => Math.floor(Math.log10(value) + 1e-9));
  const labelOf = (value: number): string => {
    if (value === 0) return '0';
    if (largest >= 1e15 || largest < 1e-4) return value.toExponential(firstDigit - lastDigit).replace(/\.?0*e/, 'e');
    const text = value.toFixed(Math.max(0, -lastDigit));
    // Years are not written in thousands.
    return largest < 10_000 ? text : text.replace(/\d+/, (digits) => grouped(Number(digits)));
  };
  return values.map((value) => ({ value, label: labelOf(value) }));
}

const monthOf = (time: Date): number => 12 * time.getUTCFullYear() + time.getUTCMonth();
const dayOf = (time: number): string => new Date(time).toISOString().split('T')[0];

function monthTicks(least: number, most: number, rough: number): Tick[] {
  const step = [1, 2, 3, 6].find((months) => months >= rough) ?? 12 * Math.max(1, roundStep(rough / 12));
  return multiplesAround(monthOf(new Date(least)), monthOf(new Date(most)), step)
    .map((month) => new Date(0).setUTCFullYear(0, month))
    .filter((value) => value >= least && value <= most)
    .map((value) => ({ value, label: dayOf(value).slice(0, step < 12 ? -3 : -6) }));
}

/** At most about `count` steps, inside the range, which is in milliseconds. */
export function timeTicks(least: number, most: number, count: number, isWhole = false): Tick[] {
  const rough = Math.max((most - least) / count, isWhole ? DAY : 1);
  const step = rough <= SECOND / 2 ? roundStep(rough) : CLOCK_STEPS.find((each) => each >= rough);
  if (step === undefined) return monthTicks(least, most, rough / MONTH);
  const origin = step >= 7 * DAY ? FIRST_MONDAY : 0;
  const values = multiplesAround(least - origin, most - origin, step)
    .map((value) => value + origin)
    .filter((value) => value >= least && value <= most);
  if (step >= DAY) return values.map((value) => ({ value, label: dayOf(value) }));
  const digits = step >= MINUTE ? 5 : step >= SECOND ? 8 : 12;
  return values.map((value, i) => ({
    value,
    label: new Date(value).toISOString().split('T')[1].slice(0, digits),
    day: i > 0 && dayOf(values[i - 1]) === dayOf(value) ? undefined : dayOf(value),
  }));
}
