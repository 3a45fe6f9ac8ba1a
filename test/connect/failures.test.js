// A client that hangs is killed by runClient, which fails its test.
import { describe, expect, test, vi } from 'vitest';
import { READERS, runClient } from './client.js';
import { batch, begins, COMPLETE, fails, inTurn, SCHEMA, sends, startMock, WHOLE } from './mock-server.js';
import { listen, startProxy } from './sockets.js';

// Most of these tests only wait.
vi.setConfig({ maxConcurrency: 12 });

const IDS = [0, 1, 2, 3];
const UNREACHABLE = { error: { condition: 'CONNECT_SERVER_UNREACHABLE' } };
const BROKEN = { error: { condition: 'CONNECT_RESULT_BROKEN' } };
const NOT_FOUND = fails('INTERNAL', '[INVALID_HANDLE.OPERATION_NOT_FOUND] No such operation.', {});
const CUT = fails('UNAVAILABLE', 'cut');

const readSoon = (url, read = READERS.collect) => runClient(url, read, { patienceSeconds: 1 });

describe.concurrent('no Spark there', () => {
  test('a closed port', async (context) => {
    const { url, close } = await listen(context, () => {});
    close();
    expect(await readSoon(url)).toMatchObject(UNREACHABLE);
  });

  test('a server that accepts and stays silent', async (context) => {
    const { url } = await listen(context, () => {});
    expect(await readSoon(url)).toMatchObject(UNREACHABLE);
  });

  test('a web server', async (context) => {
    const { url } = await listen(context, (socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n'));
    expect(await readSoon(url)).toMatchObject(UNREACHABLE);
  });
});

for (const [action, read] of Object.entries(READERS))
  describe.concurrent(`in the middle of ${action}`, () => {
    test('the server dies', async (context) => {
      const mock = await startMock(context, { ExecutePlan: begins, ReleaseExecute: () => mock.die() });
      expect(await readSoon(mock.url, read)).toMatchObject(UNREACHABLE);
    });

    test('the network goes silent', async (context) => {
      const mock = await startMock(context, { ExecutePlan: begins });
      const { url } = await startProxy(context, mock.url, { down: () => mock.calls('ReleaseExecute')[0] && 'drop' });
      expect(await readSoon(url, read)).toMatchObject(UNREACHABLE);
    });

    test('every stream ends without completing the result', async (context) => {
      const mock = await startMock(context, { ExecutePlan: sends(SCHEMA, batch(0)) });
      expect(await readSoon(mock.url, read)).toMatchObject(UNREACHABLE);
      expect(mock.calls('ReattachExecute').length).toBeLessThan(20);
    });

    test('one stream ends, and the next has the rest', async (context) => {
      const handlers = { ExecutePlan: sends(SCHEMA, batch(0)), ReattachExecute: sends(batch(2), COMPLETE) };
      const mock = await startMock(context, handlers);
      expect(await runClient(mock.url, read)).toMatchObject({ value: IDS });
      expect(mock.calls('ReattachExecute')).toMatchObject([
        { last_response_id: 'rows 0', client_observed_server_side_session_id: 'first life' },
      ]);
    });
  });

test.concurrent.for([
  ['skips rows', [batch(2)]],
  ['repeats rows', [batch(0), batch(0)]],
  ['miscounts rows', [batch(0, { row_count: 3n })]],
  ['skips the first chunk of a batch', [batch(0, { chunk_index: 1n, num_chunks_in_batch: 2n })]],
  ['skips the last chunk of a batch', [batch(0, { chunk_index: 0n, num_chunks_in_batch: 2n })]],
])('a server that %s', async ([, batches], context) => {
  const mock = await startMock(context, { ExecutePlan: sends(SCHEMA, ...batches, COMPLETE) });
  expect(await runClient(mock.url, READERS.collect)).toMatchObject(BROKEN);
});

test.concurrent.for([
  ['is waited for', undefined],
  ['outlives streams that are cut', CUT],
  ['outlives streams that are ended', sends()],
])('a query that is silent for longer than the patience %s', async ([, end], context) => {
  // The client asks for a setting after each half of its patience, so those calls are the clock.
  let stream;
  let probes = 0;
  const mock = await startMock(context, {
    ExecutePlan: end ?? ((call) => (stream = call)),
    ReattachExecute: (call) => (probes < 3 ? (stream = call) : sends(...WHOLE)(call)),
    Config(_, respond) {
      respond(null, {});
      if (stream && ++probes === 3) (end ?? sends(...WHOLE))(stream);
    },
  });
  expect(await runClient(mock.url, READERS.collect, { patienceSeconds: 2 })).toMatchObject({ value: IDS });
  expect(mock.calls('ExecutePlan')).toHaveLength(1);
});

describe.concurrent('a plan', () => {
  test('waits for a server that is not ready yet', async (context) => {
    const mock = await startMock(context, { Config: inTurn(CUT, CUT, (_, respond) => respond(null, {})) });
    expect(await runClient(mock.url, READERS.collect)).toMatchObject({ value: IDS });
  });

  test('that writes is picked up after a cut, and not sent again', async (context) => {
    const mock = await startMock(context, { ExecutePlan: CUT, ReattachExecute: inTurn(CUT, sends(COMPLETE)) });
    const { error } = await runClient(mock.url, (spark) => spark.range(4).write.mode('append').json('out'));
    expect(error).toBeUndefined();
    expect(mock.calls('ExecutePlan')).toMatchObject([{ plan: { command: { write_operation: { path: 'out' } } } }]);
  });

  test('is sent again if it never arrived', async (context) => {
    const mock = await startMock(context, { ExecutePlan: inTurn(CUT, sends(...WHOLE)), ReattachExecute: NOT_FOUND });
    expect(await runClient(mock.url, READERS.collect)).toMatchObject({ value: IDS });
    const [first, second] = mock.calls('ExecutePlan');
    expect(second.operation_id).toBe(first.operation_id);
  });

  test('that arrived late is picked up', async (context) => {
    const mock = await startMock(context, {
      ExecutePlan: inTurn(CUT, fails('INTERNAL', '[INVALID_HANDLE.OPERATION_ALREADY_EXISTS] It runs.')),
      ReattachExecute: inTurn(NOT_FOUND, sends(...WHOLE)),
    });
    expect(await runClient(mock.url, READERS.collect)).toMatchObject({ value: IDS });
  });

  test('is not sent for ever', async (context) => {
    const mock = await startMock(context, { ExecutePlan: NOT_FOUND, ReattachExecute: NOT_FOUND });
    expect(await readSoon(mock.url)).toMatchObject({ error: { condition: 'INVALID_HANDLE.OPERATION_NOT_FOUND' } });
  });

  test.for([
    ['once it has answered', sends(SCHEMA), 'INVALID_HANDLE.OPERATION_NOT_FOUND'],
    ['to a server that has restarted', CUT, 'INVALID_HANDLE.SESSION_NOT_FOUND'],
  ])('is not sent again %s', async ([, ExecutePlan, condition], context) => {
    const ReattachExecute = fails('INTERNAL', `[${condition}] Gone.`, {});
    const mock = await startMock(context, { ExecutePlan, ReattachExecute });
    expect(await runClient(mock.url, READERS.collect)).toMatchObject({ error: { condition } });
    expect(mock.calls('ExecutePlan')).toHaveLength(1);
  });
});

describe.concurrent("a server's error", () => {
  test('gets its condition from the details when the trailers lack it', async (context) => {
    const cause = {
      message: 'The whole story.',
      error_type_hierarchy: ['org.apache.spark.sql.AnalysisException'],
      spark_throwable: { error_class: 'DEEP_DOWN', sql_state: '42000' },
    };
    const mock = await startMock(context, {
      ExecutePlan: fails('INTERNAL', 'The wh...', { errorId: 'e1' }),
      FetchErrorDetails: (_, respond) => respond(null, { errors: [{ message: 'Job failed.', cause_idx: 1 }, cause] }),
    });
    const { error } = await runClient(mock.url, READERS.collect);
    expect(error).toMatchObject({ name: 'AnalysisException', condition: 'DEEP_DOWN', sqlState: '42000' });
    expect(error.message).toContain('The whole story.');
    expect(mock.calls('FetchErrorDetails')).toMatchObject([{ error_id: 'e1' }]);
  });

  test('is reported even if its trailers cannot be read', async (context) => {
    const mock = await startMock(context, { ExecutePlan: fails('INTERNAL', 'Oh dear.', Buffer.from([26, 200])) });
    const { error } = await runClient(mock.url, READERS.collect);
    expect(error).toMatchObject({ condition: 'CONNECT_REQUEST_FAILED', message: expect.stringContaining('Oh dear.') });
  });
});
