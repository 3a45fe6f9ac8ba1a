import { inputsOf } from '../../plan/bound-tree.js';
import { pulse } from '../../plan/progress.js';
import { type Compute, type Filter, idsOf, type Limit, readBy, type Scan, type Union } from '../../plan/relation.js';
import { gaugeOf } from '../../plan/source.js';
import { type Batch, type Chunk, columnOf, sliceRows, takeRows } from '../../vector/batch.js';
import { rowsWhere, truthOf } from '../../vector/nulls.js';
import { type Execution, mapBatches, TICK, type Wanted } from '../execution.js';
import { Pace } from '../pace.js';

function* batchesOf(
  chunks: Iterable<Chunk>,
  ids: readonly number[],
  wanted: Wanted,
  batchSize: number,
): Generator<Batch> {
  const places = ids.flatMap((id, i) => (wanted.has(id) ? [i] : []));
  for (const { length, columns } of chunks) {
    const whole = { length, columns: new Map(places.map((i) => [ids[i], columns[i]])) };
    if (length === 0) yield TICK;
    for (let start = 0; start < length; start += batchSize)
      yield sliceRows(whole, start, Math.min(length, start + batchSize));
  }
}

export function* scan({ source, columns, request }: Scan, wanted: Wanted, { settings }: Execution): Generator<Batch> {
  let rows = 0;
  const gauge = gaugeOf(source);
  const report = gauge && (() => gauge(rows));
  for (const batch of batchesOf(source.scan(request, settings), idsOf(columns), wanted, settings.batchSize)) {
    pulse(report);
    yield batch;
    rows += batch.length;
  }
}

export function compute(
  { input, assignments }: Compute,
  wanted: Wanted,
  { settings, batches }: Execution,
): Iterable<Batch> {
  const live = new Set(wanted);
  const pace = new Pace(
    assignments.map(({ value }) => value),
    settings,
  );
  const steps = assignments.toReversed().map(({ attribute: { id }, value }) => {
    // A column is let go after its last reader, so a long chain holds only a few at a time.
    const lastReads = [...inputsOf(value)].filter((read) => !live.has(read));
    live.delete(id);
    inputsOf(value, live);
    return { id, run: pace.compile(value).run, lastReads };
  });
  steps.reverse();
  return mapBatches(pace.cut(batches(input, live)), ({ length, columns: given }) => {
    const batch = { length, columns: new Map(given) };
    for (const { id, run, lastReads } of steps) {
      const vector = run(batch);
      for (const read of lastReads) batch.columns.delete(read);
      batch.columns.set(id, vector);
    }
    return batch;
  });
}

export function filter(node: Filter, wanted: Wanted, { settings, batches }: Execution): Iterable<Batch> {
  const pace = new Pace([node.condition], settings);
  const { run } = pace.compile(node.condition);
  return mapBatches(pace.cut(batches(node.input, readBy(node, new Set(wanted)))), (batch) => {
    const rows = rowsWhere(truthOf(run(batch)));
    return rows.indices.length === batch.length ? batch : takeRows(batch, rows, wanted);
  });
}

function* lastRows(batches: Iterable<Batch>, count: number): Generator<Batch> {
  const kept: Batch[] = [];
  let extra = -count;
  for (const batch of batches) {
    if (batch.length > 0) kept.push(batch);
    extra += batch.length;
    while (kept.length > 0 && kept[0].length <= extra) extra -= (kept.shift() as Batch).length;
    yield TICK;
  }
  yield* kept.map((batch, i) => (i === 0 && extra > 0 ? sliceRows(batch, extra, batch.length) : batch));
}

export function* limit(
  { input, offset, count, fromEnd }: Limit,
  wanted: Wanted,
  { batches }: Execution,
): Generator<Batch> {
  if (count === 0) return;
  if (fromEnd) return yield* lastRows(batches(input, wanted), count);
  let seen = 0;
  for (const batch of batches(input, wanted)) {
    const [start, end] = [Math.max(offset - seen, 0), Math.min(offset + count - seen, batch.length)];
    yield start < end ? sliceRows(batch, start, end) : TICK;
    seen += batch.length;
    if (seen >= offset + count) return;
  }
}

export function* union({ columns, branches }: Union, wanted: Wanted, { batches }: Execution): Generator<Batch> {
  for (const { input, ids } of branches) {
    const pairs = columns.flatMap(({ id }, i) => (wanted.has(id) ? [[id, ids[i]]] : []));
    yield* mapBatches(batches(input, new Set(pairs.map(([, from]) => from))), (batch) => ({
      length: batch.length,
      columns: new Map(pairs.map(([id, from]) => [id, columnOf(batch, from)])),
    }));
  }
}
