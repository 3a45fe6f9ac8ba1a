import type { Relation } from '../plan/relation.js';
import type { Working } from '../plan/working.js';
import type { Batch } from '../vector/batch.js';
import type { Flow, Reader, Step } from './flow.js';
import { defineRecipe, make, type Recipe } from './recipe.js';

/** What an operator gave, and the milliseconds that it took, without those of its inputs. */
export interface Work {
  rows: number;
  milliseconds: number;
}

type Timer = <T>(items: Iterable<T>) => Iterable<T>;

const TIMED = defineRecipe<{ inner: Recipe<Step | Reader>; timer: Timer }, Step & Reader>(
  'timed',
  ({ inner, timer }, execution) => {
    const made = make(inner, execution) as (...args: unknown[]) => Iterable<Batch>;
    function* batches(args: unknown[]): Generator<Batch> {
      yield* made(...args);
    }
    return (...args: unknown[]) => timer(batches(args));
  },
);

const COUNTED = defineRecipe<Work, Step>('counted', (work) => (batch) => ((work.rows += batch.length), [batch]));

/** Records each operator's work, in a query on one thread. */
export class Profile {
  readonly work = new Map<Relation, Work>();
  private current?: Work;
  private since = 0;

  /** Plans a node, and charges it for that and for whatever it adds to the flow. */
  *observe(node: Relation, planning: Working<Flow>): Working<Flow> {
    const work = this.work.get(node) ?? { rows: 0, milliseconds: 0 };
    this.work.set(node, work);
    const flow = yield* this.charged(work, planning);
    const timer: Timer = <T>(items: Iterable<T>) => this.charged(work, items as Generator<T>);
    const timed = new Map<Recipe<unknown>, Recipe<Step & Reader>>();
    function own<T extends Step | Reader>(inner: Recipe<T>): Recipe<T> {
      if (inner.name === 'timed' || inner.name === 'counted') return inner;
      if (!timed.has(inner)) timed.set(inner, TIMED({ inner, timer }));
      return timed.get(inner) as Recipe<T>;
    }
    const branches = flow.branches.map(({ feed, steps }) => ({
      feed: { ...feed, reader: own(feed.reader) },
      steps: [...steps.map(own), COUNTED(work)],
    }));
    return { ...flow, branches };
  }

  /** Gives whom time was charged to before. */
  private charge(work: Work | undefined): Work | undefined {
    const [before, now] = [this.current, performance.now()];
    if (before) before.milliseconds += now - this.since;
    [this.current, this.since] = [work, now];
    return before;
  }

  private *charged<T, Result>(work: Work, items: Generator<T, Result>): Generator<T, Result> {
    try {
      for (;;) {
        const before = this.charge(work);
        const step = items.next();
        this.charge(before);
        if (step.done) return step.value;
        yield step.value;
      }
    } finally {
      items.return(undefined as never);
    }
  }
}
