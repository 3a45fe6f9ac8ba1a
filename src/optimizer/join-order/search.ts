import type { Planner, Step } from './steps.js';

/** Every order is tried for this many steps. Planning runs cold, and the work triples with each one more. */
const MOST_EXHAUSTIVE = 7;

const areLinked = (a: Step, b: Step): boolean => (a.neighbours & b.tables) !== 0n;

/** The cheapest tree among those with the fewest products, by dynamic programming over the linked subsets. */
function exhaustive(steps: readonly Step[], planner: Planner): Step | undefined {
  const best = new Array<Step | undefined>(1 << steps.length).fill(undefined);
  steps.forEach((step, i) => (best[1 << i] = step));
  for (let set = 3; set < best.length; set++) {
    for (let part = (set - 1) & set; part > set - part; part = (part - 1) & set) {
      const a = best[set - part];
      const b = best[part];
      const step = a && b && areLinked(a, b) ? planner.joined(a, b) : undefined;
      const rival = best[set];
      if (step && (!rival || (step.products - rival.products || step.cost - rival.cost) < 0)) best[set] = step;
    }
  }
  return best[best.length - 1];
}

const addedProducts = ({ products, probe, build }: Step): number =>
  products - (probe?.products ?? 0) - (build?.products ?? 0);

const isSooner = (a: Step, b: Step): boolean =>
  (addedProducts(a) - addedProducts(b) || a.rows - b.rows || a.cost - b.cost) < 0;

/** Joins the two steps that give the fewest rows, again and again, until the rest are few enough to try every order. */
export function bestOrder(tables: readonly Step[], planner: Planner): Step {
  const joinsOf = (step: Step, others: readonly Step[], linkedOnly = true): Step[] =>
    others.flatMap((other) => (!linkedOnly || areLinked(other, step) ? (planner.joined(other, step) ?? []) : []));
  let steps = tables;
  const allJoins = (linkedOnly: boolean): Step[] =>
    steps.flatMap((step, i) => joinsOf(step, steps.slice(0, i), linkedOnly));
  let candidates: Step[] | undefined;
  while (steps.length > 1) {
    const whole = steps.length === Math.min(tables.length, MOST_EXHAUSTIVE) && exhaustive(steps, planner);
    if (whole) return whole;
    candidates ??= allJoins(true);
    const next = (candidates.length > 0 ? candidates : allJoins(false)).reduce((a, b) => (isSooner(b, a) ? b : a));
    const isApart = (step: Step): boolean => !(step.tables & next.tables);
    steps = steps.filter(isApart);
    candidates = [...candidates.filter(isApart), ...joinsOf(next, steps)];
    steps = [...steps, next];
  }
  return steps[0];
}
