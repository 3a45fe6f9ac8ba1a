import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { READERS, runClient } from './client.js';
import { batch, begins, cache, COMPLETE, fails, retryInfo, SCHEMA, sends, startMock } from './mock-server.js';

const MIB = 1 << 20;

/** Runs the script, and keeps its process alive until the server has been told to drop the result. */
async function runUntilReleased(context, ExecutePlan, script) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const mock = await startMock(context, {
    ExecutePlan,
    ReleaseExecute: ({ request }, respond) => (request.release_all && release(), respond(null, {})),
    async Config({ request }, respond) {
      if (request.operation.get_option.keys.includes('released')) await released;
      respond(null, {});
    },
  });
  const outcome = await runClient(
    mock.url,
    `async (spark) => [await (${script})(spark), spark.conf.get('released', '')][0]`,
  );
  return { ...outcome, mock, operation: { operation_id: mock.calls('ExecutePlan')[0].operation_id } };
}

describe.concurrent('a result', () => {
  test('can be reattached, and is released batch by batch and then whole', async (context) => {
    const whole = sends(SCHEMA, batch(0), batch(2), COMPLETE);
    const { mock, operation } = await runUntilReleased(context, whole, READERS.collect);
    expect(mock.calls('ExecutePlan')[0].request_options).toContainEqual({ reattach_options: { reattachable: true } });
    expect(mock.calls('ReleaseExecute')).toMatchObject([
      { ...operation, release_until: { response_id: 'rows 0' } },
      { ...operation, release_until: { response_id: 'rows 2' } },
      { ...operation, release_all: {} },
    ]);
    expect(mock.calls('Interrupt')).toEqual([]);
  });

  test('is interrupted by an abort', async (context) => {
    const { value, mock, operation } = await runUntilReleased(context, begins, async (spark) => {
      const controller = new AbortController();
      const batches = spark.range(4).batches({ signal: controller.signal })[Symbol.asyncIterator]();
      await batches.next();
      const waiting = batches.next().catch((error) => error.name);
      controller.abort();
      return waiting;
    });
    expect(value).toBe('AbortError');
    expect(mock.calls('Interrupt')).toMatchObject([{ ...operation, interrupt_type: 'operation_id' }]);
  });

  test('is interrupted by an abort while the server has it wait', async (context) => {
    const busy = fails('RESOURCE_EXHAUSTED', 'Busy.', retryInfo({ seconds: 600n }));
    const { value, mock, operation } = await runUntilReleased(context, busy, async (spark) => {
      const controller = new AbortController();
      const waiting = spark
        .range(4)
        .collectAsync({ signal: controller.signal })
        .catch((error) => error.name);
      // Calls made after the plan are answered after it.
      for (let i = 0; i < 3; i++) await spark.conf.get('later', '');
      controller.abort();
      return waiting;
    });
    expect(value).toBe('AbortError');
    expect(mock.calls('Interrupt')).toMatchObject([operation]);
    expect(mock.calls('ReattachExecute')).toEqual([]);
  });

  test('is interrupted when its reader leaves', async (context) => {
    const { mock, operation } = await runUntilReleased(context, begins, async (spark) => {
      for await (const rows of spark.range(4).batches()) if (rows) break;
    });
    expect(mock.calls('Interrupt')).toMatchObject([operation]);
  });

  test('resumes between the chunks of a batch', async (context) => {
    const { data } = batch(0).arrow_batch;
    const [head, tail] = [data.subarray(0, 101), data.subarray(101)].map((piece, i) => ({
      ...batch(0, { data: piece, chunk_index: BigInt(i), num_chunks_in_batch: 2n }),
      response_id: `chunk ${i}`,
    }));
    const handlers = { ExecutePlan: sends(SCHEMA, head), ReattachExecute: sends(tail, batch(2), COMPLETE) };
    const mock = await startMock(context, handlers);
    expect(await runClient(mock.url, READERS.collect)).toMatchObject({ value: [0, 1, 2, 3] });
    expect(mock.calls('ReattachExecute')).toMatchObject([{ last_response_id: 'chunk 0' }]);
  });
});

test.for([
  [127, { value: [0, 1] }],
  [128, { error: { condition: 'CONNECT_REQUEST_FAILED', message: expect.stringContaining('RESOURCE_EXHAUSTED') } }],
])('a response with %i MiB of data', async ([size, outcome], context) => {
  // An Arrow reader stops at the mark that ends its stream, so the rest is padding.
  const data = new Uint8Array(size * MIB);
  data.set(batch(0).arrow_batch.data);
  const mock = await startMock(context, { ExecutePlan: sends(SCHEMA, batch(0, { data }), COMPLETE) });
  expect(await runClient(mock.url, READERS.collect)).toMatchObject(outcome);
});

describe.concurrent('rows of this process', () => {
  /** Makes the same rows twice, and reads each DataFrame. */
  const readTwice = (spark, length) => {
    for (let i = 0; i < 2; i++) spark.createDataFrame([['x'.repeat(length)]], 'text string').collect();
  };
  const relationsIn = (mock) => mock.calls('ExecutePlan').map(({ plan }) => plan.root);

  const startCache = (context, isIntact) => startMock(context, cache(new Map(), isIntact));

  test('travel in the plan if they are few', async (context) => {
    const mock = await startCache(context);
    await runClient(mock.url, readTwice, { input: 10 });
    expect(relationsIn(mock)).toMatchObject([{ local_relation: {} }, { local_relation: {} }]);
    expect(mock.calls('AddArtifacts')).toEqual([]);
  });

  test('are cached once under their hash if they are many', async (context) => {
    const mock = await startCache(context);
    await runClient(mock.url, readTwice, { input: 5 * MIB });
    const blocks = mock.calls('AddArtifacts').flatMap((call) => call.batch.artifacts);
    const [rows, schema] = blocks.map(({ data }) => createHash('sha256').update(data.data).digest('hex'));
    expect(blocks.map(({ name }) => name)).toEqual([`cache/${rows}`, `cache/${schema}`]);
    const cached = { chunked_cached_local_relation: { dataHashes: [rows], schemaHash: schema } };
    expect(relationsIn(mock)).toMatchObject([cached, cached]);
  });

  test('are not used if they arrive damaged', async (context) => {
    const mock = await startCache(context, false);
    const { error } = await runClient(mock.url, readTwice, { input: 2 * MIB });
    expect(error).toMatchObject({ condition: 'CONNECT_REQUEST_FAILED', message: expect.stringContaining('damaged') });
    expect(relationsIn(mock)).toEqual([]);
  });
});
