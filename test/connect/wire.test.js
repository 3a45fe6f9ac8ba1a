// gRPC as it lies on HTTP/2, against servers that write each header and byte themselves.
import { once } from 'node:events';
import http2 from 'node:http2';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseAddress } from '../../src/connect/address.ts';
import { Channel } from '../../src/connect/thread/grpc/channel.ts';
import { framed, FrameReader } from '../../src/connect/thread/grpc/frames.ts';
import { randomOf } from '../rows/random-data.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 200);
const GRPC = { ':status': 200, 'content-type': 'application/grpc' };
const frameOf = (text) => framed(Buffer.from(text));
const compressedFrameOf = (bytes) => Buffer.from(framed(bytes)).fill(1, 0, 1);

/** A handler that sends these bytes, and then these trailers. */
const replies =
  (body, trailers = { 'grpc-status': 0 }) =>
  (stream) => {
    stream.respond(GRPC, { waitForTrailers: true });
    stream.on('wantTrailers', () => stream.sendTrailers(trailers)).end(body);
  };

/** Gives a function that starts a call, and the server's connections so far. */
async function serve({ onTestFinished }, handle, parameters = '') {
  const sessions = [];
  const server = http2.createServer().on('session', (session) => sessions.push(session));
  server.on('stream', (stream, headers) => handle(stream.on('error', () => {}).resume(), headers));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const channel = new Channel(parseAddress(`sc://127.0.0.1:${server.address().port}${parameters}`));
  onTestFinished(() => {
    channel.close();
    server.close();
    for (const session of sessions) session.destroy();
  });
  const call = (milliseconds = 60_000, request = Buffer.from('question')) =>
    channel.call('/Service/Method', request, (bytes) => Buffer.from(bytes).toString(), milliseconds);
  return { call, sessions };
}

test('a request has its deadline, and binary headers in base64', async (context) => {
  const echo = (stream, headers) => replies(frameOf(JSON.stringify(headers)))(stream);
  const { call } = await serve(context, echo, '/;key-bin=abc;te=none');
  expect(JSON.parse(await call().only())).toMatchObject({
    ':path': '/Service/Method',
    'grpc-timeout': '60000m',
    'key-bin': 'YWJj',
    te: 'trailers',
  });
});

test.for([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
])('a response may be compressed with %s', async ([, compress], context) => {
  const { call } = await serve(context, replies(compressedFrameOf(compress('answer'))));
  expect(await call().only()).toBe('answer');
});

const page = (status) => (stream) => {
  stream.respond({ ':status': status, 'content-type': 'text/html' });
  stream.end('<h1>Hello</h1>');
};

test.for([
  ['a page', page(200), 'UNKNOWN', 'text/html'],
  ['a page that asks for a login', page(401), 'UNAUTHENTICATED', '401'],
  ['a missing page', page(404), 'UNIMPLEMENTED', '404'],
  ["a gateway's failure", page(502), 'UNAVAILABLE', '502'],
  ['a status alone', (stream) => stream.respond({ ...GRPC, 'grpc-status': 5 }, { endStream: true }), 'NOT_FOUND', ''],
  [
    'an escaped message',
    replies('', { 'grpc-status': 3, 'grpc-message': 'Zo%C3%AB 5%' }),
    'INVALID_ARGUMENT',
    'Zoë 5%',
  ],
  ['a status without a name', replies('', { 'grpc-status': 99 }), 'UNKNOWN', ''],
  ['no status', (stream) => (stream.respond(GRPC), stream.end(frameOf('a'))), 'UNAVAILABLE', 'broke off'],
  ['half a message', replies(frameOf('answer').subarray(0, -1)), 'UNAVAILABLE', 'broke off'],
  ['no message', replies(''), 'UNIMPLEMENTED', 'exactly one'],
  ['two messages', replies(Buffer.concat([frameOf('a'), frameOf('b')])), 'UNIMPLEMENTED', 'exactly one'],
  ['a message of 4 GiB', replies(Buffer.from('00ffffffff', 'hex')), 'RESOURCE_EXHAUSTED', '128 MiB'],
  ['damaged gzip', replies(compressedFrameOf(Buffer.from('answer'))), 'INTERNAL', 'header'],
  ['a refused stream', (stream) => stream.close(http2.constants.NGHTTP2_REFUSED_STREAM), 'UNAVAILABLE', 'broke off'],
  ['a call for calm', (stream) => stream.close(http2.constants.NGHTTP2_ENHANCE_YOUR_CALM), 'RESOURCE_EXHAUSTED', ''],
  ['a closed connection', (stream) => stream.session.destroy(), 'UNAVAILABLE', 'broke off'],
])('%s in answer to a call is an error', async ([, handle, status, text], context) => {
  const { call } = await serve(context, handle);
  await expect(call().only()).rejects.toMatchObject({ status, message: expect.stringContaining(text) });
});

test('a request that is too large is not sent', async (context) => {
  const { call, sessions } = await serve(context, replies(frameOf('a')));
  await expect(call(60_000, new Uint8Array(2 ** 27 + 1)).only()).rejects.toMatchObject({
    status: 'RESOURCE_EXHAUSTED',
  });
  expect(sessions).toEqual([]);
});

test('a call that gets no answer runs into its deadline', async (context) => {
  const { call } = await serve(context, () => {});
  await expect(call(50).only()).rejects.toMatchObject({ status: 'DEADLINE_EXCEEDED' });
});

test('a failure comes after the responses before it', async (context) => {
  const { call } = await serve(context, replies(Buffer.concat([frameOf('a'), frameOf('b')]), { 'grpc-status': 10 }));
  const stream = call();
  expect([await stream.next(), await stream.next()]).toEqual(['a', 'b']);
  await expect(stream.next()).rejects.toMatchObject({ status: 'ABORTED' });
});

test('calls share a connection, until the server says goodbye', async (context) => {
  const { call, sessions } = await serve(context, replies(frameOf('a')));
  await Promise.all([call().only(), call().only()]);
  await call().only();
  expect(sessions).toHaveLength(1);
  sessions[0].close();
  await once(sessions[0], 'close');
  expect(await call().only()).toBe('a');
  expect(sessions).toHaveLength(2);
});

test('a reader that waits holds the server back but not other calls, and cancelling tells the server', async (context) => {
  const megabyte = framed(Buffer.alloc(1 << 20));
  let [endless, sent] = [undefined, 0];
  const { call } = await serve(context, (stream) => {
    if (endless) return replies(frameOf('a'))(stream);
    (endless = stream).respond(GRPC);
    const send = (error) => !error && ++sent < 100 && stream.write(megabyte, send);
    send();
  });
  const stream = call();
  await stream.next();
  for (let i = 0; i < 200; i++) expect(await call().only()).toBe('a');
  expect(sent).toBeLessThan(20);
  stream.cancel();
  await once(endless, 'close');
  expect(endless.rstCode).toBe(http2.constants.NGHTTP2_CANCEL);
});

describe('frames', () => {
  function read(bytes, { int }) {
    const [reader, messages] = [new FrameReader(), []];
    for (let at = 0; at < bytes.length;) messages.push(...reader.read(bytes.subarray(at, (at += 1 + int(12)))));
    return { messages, isWhole: reader.isBetweenMessages };
  }

  test('give their messages however they are cut, and show when the last is cut short', () => {
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = randomOf(seed);
      const messages = Array.from({ length: 1 + random.int(6) }, () => Buffer.alloc(random.int(9), random.int(256)));
      const bytes = Buffer.concat(messages.map(framed));
      expect(read(bytes, random), `seed ${seed}`).toEqual({ messages, isWhole: true });
      const short = read(bytes.subarray(0, -1 - random.int(4)), random);
      expect(short, `seed ${seed}`).toEqual({ messages: messages.slice(0, -1), isWhole: false });
    }
  });
});
