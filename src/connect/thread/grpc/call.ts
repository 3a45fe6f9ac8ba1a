import type { Http2Stream } from '../../../platform/http2.js';
import { framed, FrameReader } from './frames.js';
import { breakOf, foreignAnswerIn, outcomeIn, type ResponseHeaders, RpcFailure } from './status.js';

/** The codes of HTTP/2 with which a stream is closed. */
const Reset = { noError: 0, cancel: 8 };

const asRpcFailure = (error: unknown): RpcFailure =>
  error instanceof RpcFailure ? error : new RpcFailure('INTERNAL', (error as Error).message);

/**
 * One request and its responses, of which a plain call has one. Nothing more is read while a response waits to be taken,
 * so a slow reader slows the server.
 */
export class Call<T> {
  private stream?: Http2Stream;
  private readonly waiting: T[] = [];
  private outcome?: 'OK' | RpcFailure;
  private wake = (): void => {};
  private readonly timer: NodeJS.Timeout;

  constructor(
    open: () => Promise<Http2Stream>,
    request: Uint8Array,
    private readonly decode: (bytes: Uint8Array) => T,
    milliseconds: number,
  ) {
    this.timer = setTimeout(
      () => this.end(new RpcFailure('DEADLINE_EXCEEDED', 'no answer came in time')),
      milliseconds,
    );
    this.send(open, request).catch((error: unknown) => this.end(asRpcFailure(error)));
  }

  /** The next response, or `undefined` after the last. A failure is thrown after the responses that came before it. */
  async next(): Promise<T | undefined> {
    while (this.waiting.length === 0 && !this.outcome) {
      this.stream?.resume();
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    if (this.waiting.length === 0 && this.outcome instanceof RpcFailure) throw this.outcome;
    return this.waiting.shift();
  }

  /** The response of a plain call, once its status has come too. */
  async only(): Promise<T> {
    const response = await this.next();
    if (response !== undefined && (await this.next()) === undefined) return response;
    this.cancel();
    throw new RpcFailure('UNIMPLEMENTED', 'the server did not give exactly one response');
  }

  cancel(): void {
    this.end(new RpcFailure('CANCELLED', 'the call was cancelled'));
  }

  private async send(open: () => Promise<Http2Stream>, request: Uint8Array): Promise<void> {
    const body = framed(request);
    this.stream = await open();
    this.listen(this.stream);
    if (this.outcome) this.release();
    else this.stream.end(body);
  }

  private listen(stream: Http2Stream): void {
    const frames = new FrameReader();
    let told: 'OK' | RpcFailure | undefined;
    let cause: Error | undefined;
    let isDrained = false;
    // Trailers may overtake the data that a paused stream still holds.
    const settle = (): void => {
      if (told && isDrained) this.end(told === 'OK' && !frames.isBetweenMessages ? breakOf() : told);
    };
    stream.on('response', (headers: ResponseHeaders) => {
      const refusal = outcomeIn(headers) ?? foreignAnswerIn(headers);
      if (refusal) this.end(refusal);
    });
    stream.on('data', (piece: Buffer) => {
      if (this.outcome) return;
      try {
        for (const message of frames.read(piece)) this.waiting.push(this.decode(message));
      } catch (error) {
        return this.end(asRpcFailure(error));
      }
      if (this.waiting.length === 0) return;
      stream.pause();
      this.wake();
    });
    stream.on('trailers', (trailers: ResponseHeaders) => ((told = outcomeIn(trailers)), settle()));
    stream.on('end', () => ((isDrained = true), settle()));
    stream.on('error', (error: Error) => (cause = error));
    stream.on('close', () => this.end(told instanceof RpcFailure ? told : breakOf(stream.rstCode, cause)));
  }

  /** The first outcome counts. */
  private end(outcome: 'OK' | RpcFailure): void {
    if (this.outcome) return;
    this.outcome = outcome;
    clearTimeout(this.timer);
    this.release();
    this.wake();
  }

  /** Node holds on to a closed stream until all of it has been read. */
  private release(): void {
    this.stream?.resume().close(this.outcome === 'OK' ? Reset.noError : Reset.cancel);
  }
}
