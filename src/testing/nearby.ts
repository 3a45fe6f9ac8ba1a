import { type Amount, isClose, type Tolerance } from './cells.js';

/** A row as a point, whose coordinates are the numbers to which the tolerance applies. */
export interface Point {
  readonly row: number;
  readonly amounts: readonly Amount[];
}

const LEAF_POINTS = 8;
/** Covers the rounding of a decimal to a double, so that a box never hides a match. */
const SLACK = 8 * Number.EPSILON;

/** Points in nested boxes (a k-d tree), so that finding one near another does not mean trying them all. */
export class Nearby {
  #points: Point[];
  #count: number;
  #halves?: readonly Nearby[];
  readonly #low: number[];
  readonly #high: number[];

  /** There is a tolerance for each axis. */
  constructor(
    points: readonly Point[],
    private readonly tolerances: readonly Tolerance[],
  ) {
    this.#points = [...points];
    this.#count = points.length;
    const ends = (pick: (a: number, b: number) => number, start: number): number[] =>
      tolerances.map((_, axis) => points.reduce((end, { amounts }) => pick(end, amounts[axis].value), start));
    this.#low = ends(Math.min, Infinity);
    this.#high = ends(Math.max, -Infinity);
  }

  #reach(axis: number, value: number): number {
    const { atol, rtol } = this.tolerances[axis];
    return atol + (rtol + SLACK) * Math.abs(value);
  }

  #mayHold({ amounts }: Point): boolean {
    return amounts.every(({ value }, axis) => {
      const [low, high] = [this.#low[axis], this.#high[axis]];
      // With an rtol of one or more, the far end of the box may be in reach when the near end is not.
      const isInReach = (end: number): boolean => Math.abs(value - end) <= this.#reach(axis, end);
      return (value >= low && value <= high) || isInReach(low) || isInReach(high);
    });
  }

  /** Cuts at the median of the axis that is the most tolerances long, and keeps equal values together. */
  #split(): Nearby[] {
    const points = this.#points;
    const lengths = this.#low.map((low, axis) => {
      const high = this.#high[axis];
      return low === high ? 0 : (high - low) / this.#reach(axis, Math.max(-low, high));
    });
    const axis = lengths.reduce((best, length, i) => (length > lengths[best] ? i : best), 0);
    const values = Float64Array.from(points, ({ amounts }) => amounts[axis]?.value ?? 0);
    const median = values.toSorted()[points.length >> 1];
    const isLow = (i: number): boolean => {
      if (!(lengths[axis] > 0)) return i < points.length / 2;
      return values[i] < median || values[i] === this.#low[axis];
    };
    this.#points = [];
    return [true, false].map(
      (side) =>
        new Nearby(
          points.filter((_, i) => isLow(i) === side),
          this.tolerances,
        ),
    );
  }

  /** Removes and returns an expected point that the actual one matches, if there is any. */
  take(actual: Point): Point | undefined {
    if (this.#count === 0 || !this.#mayHold(actual)) return undefined;
    if (this.#points.length > LEAF_POINTS) this.#halves = this.#split();
    const found = this.#halves ? (this.#halves[0].take(actual) ?? this.#halves[1].take(actual)) : this.#takeOwn(actual);
    if (found) this.#count--;
    return found;
  }

  #takeOwn(actual: Point): Point | undefined {
    const index = this.#points.findIndex(({ amounts }) =>
      amounts.every((expected, axis) => isClose(actual.amounts[axis], expected, this.tolerances[axis])),
    );
    return index < 0 ? undefined : this.#points.splice(index, 1)[0];
  }
}
