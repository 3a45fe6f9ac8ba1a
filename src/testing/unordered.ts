import { type Amount, type Cell, outlineOf, type Tolerance } from './cells.js';
import { Nearby, type Point } from './nearby.js';

/** The rows, by number, that are left when as many as possible have been paired. */
interface Leftovers {
  readonly extra: readonly number[];
  readonly missing: readonly number[];
}

/** Rows that are the same but for their amounts. */
interface Family {
  readonly actual: Point[];
  readonly expected: Point[];
}

/** The actual partner of each expected point that has one. */
type Partners = Map<Point, Point>;

const EXACT: Tolerance = { rtol: 0, atol: 0 };

function entryOf<T>(map: Map<string, T>, key: string, make: () => T): T {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as T;
}

/** Returns the actual points that found no twin. */
function pairIdentical({ actual, expected }: Family, partners: Partners): Point[] {
  const keyOf = ({ amounts }: Point): string => amounts.map(({ original }) => original).join();
  const waiting = new Map<string, Point[]>();
  for (const point of expected.toReversed()) entryOf(waiting, keyOf(point), () => []).push(point);
  return actual.filter((point) => {
    const twin = waiting.get(keyOf(point))?.pop();
    if (twin) partners.set(twin, point);
    return !twin;
  });
}

/**
 * Finds `start` a partner, if need be by having others change theirs (an augmenting path). Closeness is not transitive:
 * within 1, [2, 3] matches [1, 2], but only if the two 2s are not paired.
 */
function findPartner(start: Point, free: Nearby, untried: Nearby, partners: Partners): boolean {
  const seekers = [start];
  const wanted: Point[] = [];
  while (seekers.length > 0) {
    const seeker = seekers[seekers.length - 1];
    const next = free.take(seeker) ?? untried.take(seeker);
    if (!next) {
      seekers.pop();
      wanted.pop();
      continue;
    }
    wanted.push(next);
    const holder = partners.get(next);
    if (!holder) {
      wanted.forEach((point, i) => partners.set(point, seekers[i]));
      return true;
    }
    seekers.push(holder);
  }
  return false;
}

/** Returns the actual points that are still alone. */
function pairClose(alone: Point[], { actual, expected }: Family, partners: Partners, tolerance: Tolerance): Point[] {
  const isInexact = (axis: number): boolean =>
    [actual, expected].some((points) => points.some(({ amounts }) => amounts[axis].isInexact));
  const tolerances = expected[0].amounts.map((_, axis) => (isInexact(axis) ? tolerance : EXACT));
  const free = new Nearby(
    expected.filter((point) => !partners.has(point)),
    tolerances,
  );
  // From the lowest up, each point takes a low partner, which leaves few to be changed afterwards.
  alone = alone.toSorted((a, b) => a.amounts[0].value - b.amounts[0].value);
  for (let isFirstRound = true; alone.length > 0 && partners.size < expected.length; isFirstRound = false) {
    const [before, untried] = [alone.length, new Nearby([...(isFirstRound ? [] : partners.keys())], tolerances)];
    alone = alone.filter((point) => !findPartner(point, free, untried, partners));
    if (alone.length === before && !isFirstRound) break;
  }
  return alone;
}

/** Pairs rows in any order. Only those that are the same in all but their amounts are ever compared. */
export function leftoversOf(actual: readonly Cell[], expected: readonly Cell[], tolerance: Tolerance): Leftovers {
  const families = new Map<string, Family>();
  const enrol = (side: keyof Family) => (cell: Cell, row: number) => {
    const amounts: Amount[] = [];
    entryOf(families, outlineOf(cell, amounts), () => ({ actual: [], expected: [] }))[side].push({ row, amounts });
  };
  actual.forEach(enrol('actual'));
  expected.forEach(enrol('expected'));

  const [extra, missing]: number[][] = [[], []];
  for (const family of families.values()) {
    const partners: Partners = new Map();
    let alone = pairIdentical(family, partners);
    if (alone.length > 0 && partners.size < family.expected.length)
      alone = pairClose(alone, family, partners, tolerance);
    for (const { row } of alone) extra.push(row);
    for (const point of family.expected) if (!partners.has(point)) missing.push(point.row);
  }
  return { extra: extra.sort((a, b) => a - b), missing: missing.sort((a, b) => a - b) };
}
