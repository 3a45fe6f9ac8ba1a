import { describe, expect, test, vi } from 'vitest';
import { READERS, runClient } from './client.js';
import {
  answers,
  batch,
  begins,
  cache,
  COMPLETE,
  fails,
  inTurn,
  ofVersion,
  retryInfo,
  SCHEMA,
  sends,
  startMock,
  USUAL,
  WHOLE,
} from './mock-server.js';

// Most of these tests only wait.
vi.setConfig({ maxConcurrency: 8 });

const ALL_ROWS = { value: [0, 1, 2, 3] };
const BUSY = fails('RESOURCE_EXHAUSTED', 'Busy.', retryInfo({ nanos: 1e7 }));
const LATE = fails('DEADLINE_EXCEEDED', 'Too late.');
const CUT = fails('UNAVAILABLE', 'cut');
const NOT_FOUND = fails('INTERNAL', '[INVALID_HANDLE.OPERATION_NOT_FOUND] No such operation.', {});

const append = (spark) => spark.range(4).write.mode('append').json('out');

/** Handlers that send the start of a result, and fail once the client has it. */
function failsMidway(failure) {
  let stream;
  return {
    ExecutePlan: (call) => begins((stream = call)),
    ReleaseExecute: inTurn((_, respond) => (failure(stream), respond(null, {})), answers),
  };
}

describe.concurrent('an error that invites a retry', () => {
  test.for(['Config', 'AnalyzePlan', 'ArtifactStatus', 'AddArtifacts', 'ReleaseSession'])(
    'is retried in %s',
    async (method, context) => {
      const handlers = { ...USUAL, ...cache() };
      const mock = await startMock(context, { ...handlers, [method]: inTurn(BUSY, BUSY, handlers[method]) });
      const outcome = await runClient(
        mock.url,
        (spark) => spark.createDataFrame([['x'.repeat(2 << 20)]], 's string').columns,
      );
      expect(outcome).toMatchObject({ value: ['id'] });
      expect(mock.calls(method).length).toBeGreaterThanOrEqual(3);
    },
  );

  test('is retried in FetchErrorDetails', async (context) => {
    const errors = [{ message: 'The whole story.', spark_throwable: { error_class: 'DEEP_DOWN' } }];
    const mock = await startMock(context, {
      ExecutePlan: fails('INTERNAL', 'The wh...', { errorId: 'e1' }),
      FetchErrorDetails: inTurn(BUSY, (_, respond) => respond(null, { errors })),
    });
    expect(await runClient(mock.url, READERS.collect)).toMatchObject({ error: { condition: 'DEEP_DOWN' } });
  });

  test('is retried in Interrupt and ReleaseExecute', async (context) => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const releasesAll = inTurn(BUSY, (_, respond) => (release(), respond(null, {})));
    const mock = await startMock(context, {
      ExecutePlan: begins,
      Interrupt: inTurn(BUSY, answers),
      ReleaseExecute: (call, respond) => (call.request.release_all ? releasesAll : answers)(call, respond),
      AnalyzePlan: (call, respond) => released.then(() => USUAL.AnalyzePlan(call, respond)),
    });
    await runClient(mock.url, async (spark) => {
      for await (const rows of spark.range(4).batches()) if (rows) break;
      return spark.range(1).columns;
    });
    expect(mock.calls('Interrupt')).toHaveLength(2);
    expect(mock.calls('ReleaseExecute').filter((call) => call.release_all)).toHaveLength(2);
  });

  test('sends a plan again that was turned away', async (context) => {
    const mock = await startMock(context, {
      ExecutePlan: inTurn(BUSY, BUSY, sends(...WHOLE)),
      ReattachExecute: NOT_FOUND,
    });
    expect(await runClient(mock.url, READERS.collect)).toMatchObject(ALL_ROWS);
    expect(new Set(mock.calls('ExecutePlan').map((call) => call.operation_id)).size).toBe(1);
  });

  test('is waited for beyond the patience', async (context) => {
    const starting = fails('UNAVAILABLE', 'Starting.', retryInfo({ seconds: 3n }));
    const mock = await startMock(context, {
      ExecutePlan: inTurn(starting, sends(...WHOLE)),
      ReattachExecute: NOT_FOUND,
    });
    expect(await runClient(mock.url, READERS.collect, { patienceSeconds: 2 })).toMatchObject(ALL_ROWS);
  });
});

describe.concurrent.for([
  ['is put off', BUSY],
  ['runs out of time', LATE],
])('a stream that %s', ([, failure]) => {
  test.for(Object.keys(READERS))('resumes after its last row, in %s', async (action, context) => {
    const ReattachExecute = inTurn(failure, sends(batch(2), COMPLETE));
    const mock = await startMock(context, { ...failsMidway(failure), ReattachExecute });
    expect(await runClient(mock.url, READERS[action])).toMatchObject(ALL_ROWS);
    expect(mock.calls('ReattachExecute').map((call) => call.last_response_id)).toEqual(['rows 0', 'rows 0']);
    expect(mock.calls('ExecutePlan')).toHaveLength(1);
  });

  test('does not send its write again', async (context) => {
    const mock = await startMock(context, { ExecutePlan: failure, ReattachExecute: inTurn(failure, sends(COMPLETE)) });
    expect((await runClient(mock.url, append)).error).toBeUndefined();
    expect(mock.calls('ExecutePlan')).toHaveLength(1);
    expect(mock.calls('ReattachExecute')).toHaveLength(2);
  });
});

describe.concurrent('a deadline', () => {
  test('that every stream meets at once ends the query', async (context) => {
    const mock = await startMock(context, { ExecutePlan: LATE, ReattachExecute: LATE });
    const { error } = await runClient(mock.url, READERS.collect, { patienceSeconds: 1 });
    expect(error.condition).toBe('CONNECT_SERVER_UNREACHABLE');
  });

  test("of a gateway's, shorter than the time to a probe, does not end a slow query", async (context) => {
    const soonLate = (call) => setTimeout(LATE, 600, call);
    const ReattachExecute = inTurn(...Array(6).fill(soonLate), sends(...WHOLE));
    const mock = await startMock(context, { ExecutePlan: soonLate, ReattachExecute });
    expect(await runClient(mock.url, READERS.collect, { patienceSeconds: 3 })).toMatchObject(ALL_ROWS);
  });

  test('of any other call is an error', async (context) => {
    const mock = await startMock(context, { AnalyzePlan: LATE });
    const { error } = await runClient(mock.url, (spark) => spark.range(1).columns);
    expect(error).toMatchObject({ condition: 'CONNECT_REQUEST_FAILED', message: expect.stringContaining('DEADLINE') });
    expect(mock.calls('AnalyzePlan')).toHaveLength(1);
  });

  test('is set on every call, so that a lost one is not waited for for ever', async (context) => {
    const deadlines = [];
    const noted = (handle) => (call, respond) => (deadlines.push(Number(call.getDeadline())), handle(call, respond));
    const mock = await startMock(context, { Config: noted(USUAL.Config), ExecutePlan: noted(USUAL.ExecutePlan) });
    await runClient(mock.url, READERS.collect);
    expect(deadlines.map(Number.isFinite)).toEqual([true, true]);
  });
});

describe.concurrent('a session that the server has lost', () => {
  const CHANGED = { error: { condition: 'INVALID_HANDLE.SESSION_CHANGED' } };

  test('shows in a response from another', async (context) => {
    const ExecutePlan = sends({ ...SCHEMA, server_side_session_id: 'second life' }, batch(0), COMPLETE);
    expect(await runClient((await startMock(context, { ExecutePlan })).url, READERS.collect)).toMatchObject(CHANGED);
  });

  test.for([
    ['is not sent its write again', true, CHANGED, 1],
    ['is told from one that never got the write', false, {}, 2],
  ])('on Spark 3.5 %s', async ([, restarts, outcome, sendings], context) => {
    const blocks = new Map();
    const mock = await startMock(context, {
      ...ofVersion('3.5.7', blocks),
      ExecutePlan: inTurn((call) => (restarts && blocks.clear(), CUT(call)), sends(COMPLETE)),
      ReattachExecute: NOT_FOUND,
    });
    expect((await runClient(mock.url, append)).error?.condition).toBe(outcome.error?.condition);
    expect(mock.calls('ExecutePlan')).toHaveLength(sendings);
  });

  test('on Spark 3.5 runs no query without its settings', async (context) => {
    const blocks = new Map();
    const ExecutePlan = (call) => (blocks.clear(), USUAL.ExecutePlan(call));
    const mock = await startMock(context, { ...ofVersion('3.5.7', blocks), ExecutePlan });
    expect(await runClient(mock.url, (spark) => [1, 2].map(() => spark.range(4).collect()))).toMatchObject(CHANGED);
    expect(mock.calls('ExecutePlan')).toHaveLength(1);
  });
});
