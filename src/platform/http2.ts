// Opens the connection to a cluster. Only the thread that holds those loads this file.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http2 from 'node:http2';
import net from 'node:net';
import tls from 'node:tls';
import { unzipSync } from 'node:zlib';
import { bareHost, proxyFor, tunnel } from './proxy.js';

export type { ClientHttp2Session as Http2Session, ClientHttp2Stream as Http2Stream } from 'node:http2';

/** How much a server may send before it hears from us. HTTP/2's own 64 KiB would starve a distant client. */
const WINDOW_BYTES = 8 << 20;
/** How long each of a name's addresses gets to answer. Node's own quarter of a second is too short across an ocean. */
const ATTEMPT_MILLISECONDS = 2000;

interface Route {
  /** `host:port` */
  readonly target: string;
  readonly useTls: boolean;
  readonly mayUseProxy: boolean;
}

/** Waits for a socket or a session to get as far as `event`, and destroys it if it does not. */
async function reaching<T extends net.Socket | http2.ClientHttp2Session>(
  link: T,
  event: string,
  signal: AbortSignal,
): Promise<T> {
  // Calls learn of later errors from their streams.
  link.on('error', () => {});
  const closed = new Promise<never>((_, reject) => link.once('close', () => reject(new Error('it hung up'))));
  try {
    await Promise.race([once(link, event, { signal }), closed]);
    return link;
  } catch (error) {
    link.destroy();
    throw error instanceof AggregateError ? error.errors.at(-1) : error;
  }
}

function secured(socket: net.Socket, host: string): tls.TLSSocket {
  const { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: roots, GRPC_SSL_CIPHER_SUITES: ciphers } = process.env;
  return tls.connect({
    socket,
    host,
    servername: net.isIP(host) ? undefined : host,
    ALPNProtocols: ['h2'],
    ...(roots && { ca: readFileSync(roots) }),
    ...(ciphers && { ciphers }),
  });
}

/** Resolves once the server has sent its settings, so that no request goes to one that does not speak HTTP/2. */
export async function openSession(route: Route, signal: AbortSignal): Promise<http2.ClientHttp2Session> {
  const { target, useTls, mayUseProxy } = route;
  const colon = target.lastIndexOf(':');
  const [host, port] = [bareHost(target.slice(0, colon)), Number(target.slice(colon + 1))];
  const proxy = mayUseProxy ? proxyFor(host) : undefined;
  const options = { host, port, autoSelectFamily: true, autoSelectFamilyAttemptTimeout: ATTEMPT_MILLISECONDS };
  const plain = proxy ? await tunnel(proxy, target, signal) : await reaching(net.connect(options), 'connect', signal);
  try {
    const socket = useTls ? await reaching(secured(plain, host), 'secureConnect', signal) : plain;
    const session = http2.connect(`${useTls ? 'https' : 'http'}://${target}`, {
      createConnection: () => socket,
      settings: { initialWindowSize: WINDOW_BYTES },
      // Node would otherwise refuse new streams while a large request waits to be sent.
      maxSessionMemory: Number.MAX_SAFE_INTEGER,
      maxSendHeaderBlockLength: Number.MAX_SAFE_INTEGER,
    });
    await reaching(session, 'remoteSettings', signal).catch((error: Error) => {
      throw new Error(`it did not answer in HTTP/2 (${error.message}), so check the port and use_ssl`);
    });
    session.setLocalWindowSize(WINDOW_BYTES);
    return session;
  } catch (error) {
    plain.destroy();
    throw error;
  }
}

/** The bytes that gzip or zlib data stands for, of which there may be `most`. */
export const inflated = (bytes: Uint8Array, most: number): Uint8Array => unzipSync(bytes, { maxOutputLength: most });
