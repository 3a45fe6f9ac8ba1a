import net from 'node:net';
import { describe, expect, test } from 'vitest';
import { proxyFor } from '../../src/platform/proxy.ts';
import { READERS, runClient } from './client.js';
import { startMock } from './mock-server.js';
import { listen } from './sockets.js';
import { certificateFor } from './tls.js';

const WHOLE = { value: [0, 1, 2, 3] };

/** A name that is reserved for loopback, but which the client does not take for it. */
const HOST = 'spark.localhost';

/** A proxy that gives every CONNECT this status, and on 200 joins it to the mock. */
async function startHttpProxy(context, mock, status = 200) {
  const requests = [];
  const { url } = await listen(context, (client) =>
    client.once('data', (request) => {
      requests.push(String(request));
      client.write(`HTTP/1.1 ${status} Status\r\n\r\n`);
      if (status !== 200) return;
      const server = net.connect(Number(new URL(mock.url).port), '127.0.0.1').on('error', () => {});
      client.pipe(server).pipe(client);
    }),
  );
  return { requests, env: { https_proxy: url.replace('sc://', 'http://ann:open%20sesame@') } };
}

describe.concurrent('a proxy of the environment', () => {
  test('is asked for a tunnel, with its login', async (context) => {
    const mock = await startMock(context);
    const { requests, env } = await startHttpProxy(context, mock);
    const url = mock.url.replace('127.0.0.1', HOST);
    expect(await runClient(url, READERS.collect, { env })).toMatchObject(WHOLE);
    expect(requests).toEqual([expect.stringContaining(`CONNECT ${url.slice('sc://'.length)} HTTP/1.1`)]);
    expect(requests[0]).toContain(`Basic ${btoa('ann:open sesame')}`);
  });

  test('carries TLS to the server', async (context) => {
    const { credentials, file } = certificateFor(context, `DNS:${HOST}`);
    const mock = await startMock(context, {}, credentials);
    const { requests, env } = await startHttpProxy(context, mock);
    const url = `${mock.url.replace('127.0.0.1', HOST)}/;token=hush`;
    expect(await runClient(url, READERS.collect, { env: { ...env, NODE_EXTRA_CA_CERTS: file } })).toMatchObject(WHOLE);
    expect(requests).toEqual([expect.not.stringContaining('hush')]);
  });

  test('that refuses is named, without its password', async (context) => {
    const mock = await startMock(context);
    const { env } = await startHttpProxy(context, mock, 407);
    const url = mock.url.replace('127.0.0.1', HOST);
    const { error, printed } = await runClient(url, READERS.collect, { env, patienceSeconds: 2 });
    expect(error.message).toMatch(
      /CONNECT_SERVER_UNREACHABLE.*the proxy at 127.0.0.1:\d+ answered with the status 407/,
    );
    expect(printed).not.toContain('sesame');
  });

  test('is not used for loopback', async (context) => {
    const mock = await startMock(context);
    const { requests, env } = await startHttpProxy(context, mock);
    expect(await runClient(mock.url, READERS.collect, { env })).toMatchObject(WHOLE);
    expect(requests).toEqual([]);
  });
});

test.for([
  ['a.example', {}, undefined],
  ['a.example', { http_proxy: 'http://one', https_proxy: 'http://two' }, 'two'],
  ['a.example', { https_proxy: 'http://two', grpc_proxy: 'http://three' }, 'three'],
  ['a.example', { https_proxy: 'socks5://one' }, undefined],
  ['a.example', { https_proxy: 'http://' }, undefined],
  ['a.example', { http_proxy: 'http://one', no_proxy: '' }, 'one'],
  ['a.example', { http_proxy: 'http://one', no_proxy: 'b.example, .example' }, undefined],
  ['a.example', { http_proxy: 'http://one', no_proxy: '*' }, undefined],
  ['a.example', { http_proxy: 'http://one', no_proxy: '*', no_grpc_proxy: '192.0.2.0/24' }, 'one'],
  ['192.0.2.9', { http_proxy: 'http://one', no_proxy: '192.0.2.0/28' }, undefined],
  ['192.0.2.16', { http_proxy: 'http://one', no_proxy: '192.0.2.0/28,192.0.2.0/99' }, 'one'],
])('the proxy for %s with %o is %s', ([host, env, proxy]) => {
  expect(proxyFor(host, env)?.host).toBe(proxy);
});
