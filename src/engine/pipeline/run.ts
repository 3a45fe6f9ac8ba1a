// The ways to run a flow.
import type { Working } from '../../plan/working.js';
import type { Batch, Chunk } from '../../vector/batch.js';
import { TICK, type Wanted } from '../execution.js';
import { carriedBy, type Flow, type Sink } from '../flow.js';
import type { Planner } from '../planner.js';
import type { Recipe } from '../recipe.js';
import { Exchange } from './exchange.js';
import { judgeOf, noteWorkAlone } from './help.js';
import type { Ending } from './job.js';

/** Gives the chunks that the flow's pipeline has for the caller, and returns the outputs of its sinks. */
export function* run({ branches: all, leases }: Flow, ending: Ending, planner: Planner): Generator<Chunk, unknown[]> {
  const { budget } = planner;
  const feeds = all.map(({ feed }) => feed);
  const longest = feeds.reduce(
    (least, { batchSize = planner.settings.batchSize }) => Math.min(least, batchSize),
    Infinity,
  );
  const settings = ending.sink && feeds.length > 0 ? { ...planner.settings, batchSize: longest } : planner.settings;
  let end = 0;
  const branches = all.map(({ feed: { reader, morsels, isOwn = false, isPlain }, steps }) => ({
    end: (end += morsels.length),
    isOwn,
    isPlain,
    reader,
    steps,
  }));
  // Where rows only stream from memory to the caller in short batches, sending them costs more than making them.
  const isLight = !(
    ending.sink ||
    ending.flatten ||
    ending.write ||
    leases.length > 0 ||
    feeds.some((feed) => feed.milliseconds)
  );
  const shared = feeds.reduce((sum, { morsels, isOwn }) => sum + (isOwn || isLight ? 0 : morsels.length), 0);
  const exchange = new Exchange(
    { ...ending, settings, budget, branches, morsels: feeds.flatMap(({ morsels }) => morsels) },
    Math.max(0, Math.min(settings.threads, shared) - 1),
    judgeOf(feeds, planner),
  );
  let hasFailed = false;
  try {
    yield* exchange.chunks();
    return exchange.outputs;
  } catch (error) {
    hasFailed = true;
    throw error;
  } finally {
    if (!exchange.hasHelp && shared > 1 && settings.threads > 1) noteWorkAlone(performance.now() - exchange.started);
    planner.hasHelp ||= exchange.hasHelp;
    for (const lease of leases) planner.leases.release(lease);
    // A query that stops early is told of what it has met so far.
    if (!hasFailed)
      feeds.forEach(({ finish }, i) =>
        finish?.(exchange.logs.slice(branches[i - 1]?.end, branches[i].end).filter(Boolean)),
      );
  }
}

/** Runs the flow into a sink on each thread. The caller's output comes first. */
export const runInto = <Output>(sink: Recipe<Sink<Output>>, flow: Flow, planner: Planner): Working<Output[]> =>
  run(flow, { sink }, planner) as Working<Output[]>;

/** Streams the flow to the calling thread, in batches that may be kept. */
export function* rowsOf(flow: Flow, wanted: Wanted, planner: Planner): Generator<Batch> {
  const ids = [...carriedBy(flow, wanted)];
  for (const { length, columns } of run(flow, { ids }, planner))
    yield length > 0 ? { length, columns: new Map(ids.map((id, i) => [id, columns[i]])) } : TICK;
}
