import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFolder, READERS, runClient } from './client.js';
import { begins, fails, startMock } from './mock-server.js';
import { certificateFor } from './tls.js';

const ID = '550e8400-e29b-41d4-a716-446655440000';
const TOKEN = 'hush-hush';

/** Without its library for protobuf, this copy of the package cannot connect anywhere. */
function copyWithoutDependencies(context) {
  const folder = newFolder(context);
  for (const name of ['package.json', 'dist']) fs.cpSync(name, path.join(folder, name), { recursive: true });
  return folder;
}

describe.concurrent('a remote session', () => {
  test('says who calls in every request', async (context) => {
    const mock = await startMock(context);
    await runClient(
      `${mock.url}/;token=${TOKEN};user_id=ann;user_agent=job;session_id=${ID};x-team=red`,
      READERS.collect,
    );
    expect(mock.calls('ExecutePlan')).toHaveLength(1);
    for (const call of mock.calls())
      expect(call).toMatchObject({
        headers: { authorization: `Bearer ${TOKEN}`, 'x-team': 'red' },
        user_context: { user_id: 'ann' },
        client_type: 'job',
        session_id: ID,
      });
  });

  test.for([
    ['is released', '', 1],
    ['is kept if it was named', `/;session_id=${ID}`, 0],
  ])('left open lets the process end, and %s', async ([, parameters, releases], context) => {
    const mock = await startMock(context);
    expect(await runClient(mock.url + parameters, READERS.collectAsync)).toMatchObject({ value: [0, 1, 2, 3] });
    expect(mock.calls('ReleaseSession')).toHaveLength(releases);
  });

  test('refuses work after stop', async (context) => {
    const mock = await startMock(context);
    const { error } = await runClient(mock.url, (spark) => (spark.stop(), spark.range(4).collect()));
    expect(error.condition).toBe('NO_ACTIVE_SESSION');
    expect(mock.calls('ReleaseSession')).toHaveLength(1);
  });

  test('stopped in the middle of a result fails that result', async (context) => {
    let stream;
    const mock = await startMock(context, {
      ExecutePlan: (call) => begins((stream = call)),
      ReleaseSession: (_, respond) => (respond(null, {}), fails('INTERNAL', `Closed for ${TOKEN}.`)(stream)),
    });
    const { error, printed } = await runClient(`${mock.url}/;token=${TOKEN}`, async (spark) => {
      for await (const rows of spark.range(4).batches()) if (rows) spark.stop();
    });
    expect(error.condition).toBe('CONNECT_REQUEST_FAILED');
    expect(printed).not.toContain(TOKEN);
  });

  test('needs protobuf, which a local one never loads', async (context) => {
    const cwd = copyWithoutDependencies(context);
    expect(await runClient(undefined, READERS.collect, { cwd })).toMatchObject({ value: [0, 1, 2, 3] });
    const { error } = await runClient((await startMock(context)).url, READERS.collect, { cwd });
    expect(error.condition).toBe('CONNECT_THREAD_FAILED');
  });
});

describe.concurrent('a token', () => {
  test.for([
    ['token=', 'UNAUTHENTICATED', 'CONNECT_ACCESS_DENIED'],
    ['token=', 'UNAVAILABLE', 'CONNECT_SERVER_UNREACHABLE'],
    ['authorization=Bearer%20', 'PERMISSION_DENIED', 'CONNECT_ACCESS_DENIED'],
  ])('given as %s is kept out of an %s that repeats it', async ([parameter, code, condition], context) => {
    const mock = await startMock(context, { Config: fails(code, `Not for ${TOKEN}`) });
    const url = `${mock.url}/;${parameter}${TOKEN}`;
    const patienceSeconds = code === 'UNAVAILABLE' ? 2 : undefined;
    const { error, printed } = await runClient(url, READERS.collect, { patienceSeconds });
    expect(error).toMatchObject({ condition, message: expect.stringContaining('Not for [token]') });
    expect(printed).not.toContain(TOKEN);
  });

  test('does not show when a session is printed', async (context) => {
    const { value, printed } = await runClient(`${(await startMock(context)).url}/;token=${TOKEN}`, (spark) => {
      console.dir([spark, spark.newSession(), spark.range(1)], { depth: null, showHidden: true });
      return spark.conf.get('spark.remote', 'unset');
    });
    expect(value).toBe('unset');
    expect(printed).toContain('SparkSession');
    expect(printed).not.toContain(TOKEN);
  });

  test("from the environment is sent, and stays out of Node's own log", async (context) => {
    const mock = await startMock(context);
    const env = { SPARK_CONNECT_AUTHENTICATE_TOKEN: TOKEN, NODE_DEBUG: 'http2,net' };
    // A thread's log is printed only while the main thread is idle, so the process stays until it shows.
    const waitsForLog = (spark) => {
      spark.range(4).collect();
      const alive = setInterval(() => {}, 1000);
      const write = process.stderr.write.bind(process.stderr);
      process.stderr.write = (text) => (text.includes('Http2Stream 5') && clearInterval(alive), write(text));
    };
    const { printed } = await runClient(mock.url, waitsForLog, { env });
    expect(mock.calls()[0].headers.authorization).toBe(`Bearer ${TOKEN}`);
    expect(printed).toContain('Http2Stream 5');
    expect(printed).not.toContain(TOKEN);
  });

  test('bound for another host without TLS is refused before anything could connect', async (context) => {
    const url = `sc://spark.invalid/;use_ssl=false;token=${TOKEN}`;
    const { error, printed } = await runClient(url, READERS.collect, { cwd: copyWithoutDependencies(context) });
    expect(error).toMatchObject({ condition: 'INVALID_CONNECT_URL', message: expect.stringContaining('TLS') });
    expect(printed).not.toContain(TOKEN);
  });

  test('travels over TLS, and only to a server that is trusted', async (context) => {
    const { credentials, file } = certificateFor(context, 'DNS:localhost');
    const mock = await startMock(context, {}, credentials);
    const url = `${mock.url.replace('127.0.0.1', 'localhost')}/;use_ssl=true;token=${TOKEN}`;

    const { error } = await runClient(url, READERS.collect, { patienceSeconds: 1 });
    expect(error.condition).toBe('CONNECT_SERVER_UNREACHABLE');
    expect(mock.calls()).toEqual([]);

    const env = { NODE_EXTRA_CA_CERTS: file };
    expect(await runClient(url, READERS.collect, { env })).toMatchObject({ value: [0, 1, 2, 3] });
    expect(mock.calls()[0].headers.authorization).toBe(`Bearer ${TOKEN}`);
  });
});

describe.concurrent('TLS', () => {
  test("works for an IP address, with gRPC's variable for the authorities", async (context) => {
    const { credentials, file } = certificateFor(context, 'IP:127.0.0.1');
    const { url } = await startMock(context, {}, credentials);
    const env = { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: file };
    expect(await runClient(`${url}/;use_ssl=true`, READERS.collect, { env })).toMatchObject({ value: [0, 1, 2, 3] });
  });

  test.for([
    ['a certificate for another name', '/;use_ssl=true', "does not match certificate's altnames"],
    ['a server that wants it, if it is off', '', 'check the port and use_ssl'],
  ])('fails with %s', async ([, parameters, reason], context) => {
    const { credentials, file } = certificateFor(context, 'DNS:other.example');
    const mock = await startMock(context, {}, credentials);
    const options = { env: { NODE_EXTRA_CA_CERTS: file }, patienceSeconds: 2 };
    const { error } = await runClient(mock.url + parameters, READERS.collect, options);
    expect(error).toMatchObject({ condition: 'CONNECT_SERVER_UNREACHABLE', message: expect.stringContaining(reason) });
    expect(mock.calls()).toEqual([]);
  });
});
