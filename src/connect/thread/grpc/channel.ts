// The part of gRPC that Spark Connect needs, over Node's HTTP/2. docs/dependencies.md says why it is no library.
import { type Http2Session, type Http2Stream, openSession } from '../../../platform/http2.js';
import type { Address } from '../../address.js';
import { Call } from './call.js';
import { RpcFailure } from './status.js';

/** A connection that has been idle for this long may have been dropped on the way, without a word to either end. */
const IDLE_MILLISECONDS = 30 * 60_000;
/** The header for a timeout takes eight digits. */
const LONGEST_MILLISECONDS = 99_999_999;

function headersOf({ target, token, headers }: Address): Record<string, string> {
  const given = Object.entries(headers).map(([name, value]) => [name, name.endsWith('-bin') ? btoa(value) : value]);
  return {
    ...Object.fromEntries(given),
    ...(token && { authorization: `Bearer ${token}` }),
    ':method': 'POST',
    ':authority': target,
    'content-type': 'application/grpc',
    te: 'trailers',
    'user-agent': 'grpc-node-flintframe',
    'grpc-accept-encoding': 'identity,deflate,gzip',
  };
}

/** The way to one server. It connects for the first call, and again for the first after a break. */
export class Channel {
  private session?: Http2Session;
  private connecting?: Promise<Http2Session>;
  private readonly closing = new AbortController();

  constructor(private readonly address: Address) {}

  /** A call that fails with DEADLINE_EXCEEDED if it is not over within `milliseconds`. */
  call<T>(path: string, request: Uint8Array, decode: (bytes: Uint8Array) => T, milliseconds: number): Call<T> {
    const timeout = Math.min(Math.max(1, Math.ceil(milliseconds)), LONGEST_MILLISECONDS);
    const headers = { ...headersOf(this.address), ':path': path, 'grpc-timeout': `${timeout}m` };
    return new Call(() => this.openStream(headers), request, decode, timeout);
  }

  private async openStream(headers: Record<string, string>): Promise<Http2Stream> {
    const session = isOpen(this.session)
      ? this.session
      : await (this.connecting ??= this.connect().finally(() => (this.connecting = undefined)));
    if (!isOpen(session)) throw new RpcFailure('UNAVAILABLE', 'it hung up');
    return session.request(headers);
  }

  private async connect(): Promise<Http2Session> {
    const { target, useTls, isLoopback } = this.address;
    try {
      // A proxy would see the token of a connection that is not encrypted.
      const session = await openSession({ target, useTls, mayUseProxy: !isLoopback }, this.closing.signal);
      session.setTimeout(IDLE_MILLISECONDS, () => session.close());
      session.once('goaway', () => session.close());
      if (this.closing.signal.aborted) session.close();
      return (this.session = session);
    } catch (error) {
      const reason = this.closing.signal.aborted ? 'it did not answer' : (error as Error).message.trim();
      throw new RpcFailure('UNAVAILABLE', reason);
    }
  }

  /** Calls that are under way go on to their end. */
  close(): void {
    this.closing.abort();
    this.session?.close();
  }
}

const isOpen = (session?: Http2Session): session is Http2Session =>
  session !== undefined && !session.closed && !session.destroyed;
