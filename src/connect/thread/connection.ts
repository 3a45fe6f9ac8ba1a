import { Client, credentials, Metadata, status } from '@grpc/grpc-js';
import { analysisError, runtimeError, type SparkError } from '../../errors/errors.js';
import type { Address } from '../address.js';
import { decode, encode } from '../protocol/codec.js';
import type { Message } from '../protocol/messages.js';
import { LONGEST_PAUSE_MILLISECONDS, Patience } from './patience.js';
import { hasStatus, isTransient, retryDelayOf } from './rpc-errors.js';

const MOST_MESSAGE_BYTES = 128 << 20;

/** The messages of the methods whose names do not give them. */
const MESSAGE_STEMS: Readonly<Record<string, string>> = { ArtifactStatus: 'ArtifactStatuses' };

/** How long a call may stay open on a server that shows life, lest one that a proxy has lost be waited for for ever. */
const secondsFor = (name: string): number => (['AnalyzePlan', 'AddArtifacts'].includes(name) ? 3600 : 600);

export const sessionStopped = (): SparkError =>
  analysisError('NO_ACTIVE_SESSION', 'This session has been stopped. Make a new one with SparkSession.builder.');

export const sessionLost = (): SparkError =>
  runtimeError(
    'INVALID_HANDLE.SESSION_CHANGED',
    'The server has restarted or dropped this session, with its views and settings. A write that was under way may or may not have happened. Make a new session.',
  );

/** One session's channel to a server. */
export class Connection {
  private client: Client;
  private readonly headers = new Metadata();
  private readonly sessionId: string;
  /** The server's own id for the session. Sent back with each request, it makes a restarted server refuse them. */
  private serverSessionId?: string;
  /** Ends the pauses of the calls that are still trying. */
  private readonly closing = new AbortController();

  constructor(
    readonly address: Address,
    readonly patienceSeconds: number,
  ) {
    this.sessionId = address.sessionId ?? crypto.randomUUID();
    for (const [name, value] of Object.entries(address.headers))
      this.headers.set(name, name.endsWith('-bin') ? Buffer.from(value) : value);
    if (address.token) this.headers.set('authorization', `Bearer ${address.token}`);
    this.client = this.newClient();
  }

  private newClient(): Client {
    const { target, useTls, isLoopback } = this.address;
    return new Client(`dns:${target}`, useTls ? credentials.createSsl() : credentials.createInsecure(), {
      'grpc.max_send_message_length': MOST_MESSAGE_BYTES,
      'grpc.max_receive_message_length': MOST_MESSAGE_BYTES,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': LONGEST_PAUSE_MILLISECONDS,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.service_config_disable_resolution': 1,
      // A proxy would see the token of a connection that is not encrypted.
      'grpc.enable_http_proxy': Number(!isLoopback),
      'grpc-node.max_session_memory': Number.MAX_SAFE_INTEGER,
      'grpc-node.flow_control_window': 8 << 20,
    });
  }

  /** The path, the request's codec and the response's, as gRPC takes them. */
  private method<T>(name: string) {
    const stem = MESSAGE_STEMS[name] ?? name;
    const write = (request: Message): Buffer => {
      const { userId = '', userAgent = 'flintframe' } = this.address;
      const caller = {
        session_id: this.sessionId,
        user_context: { user_id: userId },
        client_type: userAgent,
        client_observed_server_side_session_id: this.serverSessionId,
      };
      const bytes = encode(`${stem}Request`, { ...caller, ...request });
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    };
    const read = (bytes: Buffer): T => decode<T>(`${name === 'ReattachExecute' ? 'ExecutePlan' : stem}Response`, bytes);
    return [`/spark.connect.SparkConnectService/${name}`, write, read] as const;
  }

  /** Refuses a response from another session than the first, should the server not have refused the request. */
  checkSender(response: object): void {
    const { server_side_session_id: sender } = response as { server_side_session_id?: string };
    if (sender && sender !== (this.serverSessionId ??= sender)) throw sessionLost();
  }

  /** On the wire, a stream of one request is the same as a plain call. So this serves AddArtifacts too. */
  private unary<T>(name: string, request: Message, deadline: number): { response: Promise<T>; cancel: () => void } {
    let cancel = (): void => {};
    const response = new Promise<T>((resolve, reject) => {
      const call = this.openClient().makeUnaryRequest(
        ...this.method<T>(name),
        request,
        this.headers.clone(),
        { deadline },
        (error, value) => (error ? reject(error) : resolve(value as T)),
      );
      cancel = () => call.cancel();
    });
    return { response, cancel };
  }

  private openClient(): Client {
    if (this.closing.signal.aborted) throw sessionStopped();
    return this.client;
  }

  /** A call that may safely be made twice, tried until the server answers, or at most for `seconds`. */
  async request<T extends object>(name: string, request: Message, seconds?: number): Promise<T> {
    const end = Date.now() + 1000 * (seconds ?? Infinity);
    const limit = seconds === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * seconds));
    for (const patience = this.patience(limit); ;) {
      const { response, cancel } = this.unary<T>(name, request, Math.min(end, Date.now() + 1000 * secondsFor(name)));
      try {
        const answer = await this.watched(response, cancel);
        this.checkSender(answer);
        return answer;
      } catch (error) {
        await patience.bear(error);
        if (limit?.aborted) throw error;
      }
    }
  }

  stream<T>(name: string, request: Message): AsyncIterable<T> & { cancel(): void } {
    const options = { deadline: Date.now() + 1000 * secondsFor(name) };
    return this.openClient().makeServerStreamRequest(...this.method<T>(name), request, this.headers.clone(), options);
  }

  /** Asks the server something trivial. Even a refusal shows life. */
  async showsLife(): Promise<boolean> {
    const question = { operation: { get_option: { keys: [] } } };
    return this.unary('Config', question, Date.now() + 500 * this.patienceSeconds).response.then(
      () => true,
      (error: unknown) =>
        retryDelayOf(error) !== undefined || !(isTransient(error) || hasStatus(error, status.DEADLINE_EXCEEDED)),
    );
  }

  /**
   * Waits for an answer for as long as the server is there. A query may rightly be silent for hours, so in a silence the
   * server is probed. If that is not answered either, the call is given up and the channel renewed.
   */
  async watched<T>(answer: Promise<T>, cancel: () => void, onLife?: () => void): Promise<T> {
    let isWaiting = true;
    const probe = async (): Promise<void> => {
      const { client } = this;
      const isAlive = await this.showsLife();
      if (!isWaiting) return;
      if (this.closing.signal.aborted) return cancel();
      if (isAlive) {
        onLife?.();
        return void timer.refresh();
      }
      cancel();
      // Another call may have renewed it meanwhile.
      if (client !== this.client) return;
      client.close();
      this.client = this.newClient();
    };
    const timer = setTimeout(() => void probe(), 500 * this.patienceSeconds);
    try {
      return await answer;
    } finally {
      isWaiting = false;
      clearTimeout(timer);
    }
  }

  patience(abort?: AbortSignal): Patience {
    // A signal for each call, since Node warns of many listeners on one.
    const either = AbortSignal.any([this.closing.signal, ...(abort ? [abort] : [])]);
    return new Patience(this.address.target, this.patienceSeconds, either);
  }

  close(): void {
    this.closing.abort();
    this.client.close();
  }
}
