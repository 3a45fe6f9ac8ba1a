import { type CallOptions, Client, credentials, Metadata, status } from '@grpc/grpc-js';
import type { Address } from '../address.js';
import { decode, encode } from '../protocol/codec.js';
import type { Message } from '../protocol/messages.js';
import { isRpcError, isTransient, LONGEST_PAUSE_MILLISECONDS, Patience } from './patience.js';

const MOST_MESSAGE_BYTES = 128 << 20;

/** The messages of the methods whose names do not give them. */
const MESSAGE_STEMS: Readonly<Record<string, string>> = { ArtifactStatus: 'ArtifactStatuses' };

/** One session's channel to a server. */
export class Connection {
  private client: Client;
  private readonly headers = new Metadata();
  private readonly sessionId: string;
  /** The server's own id for the session. Sent back with each request, it makes a restarted server refuse them. */
  private serverSessionId?: string;

  constructor(
    readonly address: Address,
    private readonly patienceSeconds: number,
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
    const read = (bytes: Buffer): T => {
      const response = decode<T & { server_side_session_id?: string }>(
        `${name === 'ReattachExecute' ? 'ExecutePlan' : stem}Response`,
        bytes,
      );
      this.serverSessionId ??= response.server_side_session_id || undefined;
      return response;
    };
    return [`/spark.connect.SparkConnectService/${name}`, write, read] as const;
  }

  /** One try that gives up after `seconds`, or sooner if the patience is shorter. */
  attempt<T>(name: string, request: Message, seconds = Infinity): Promise<T> {
    const deadline = Date.now() + 1000 * Math.min(seconds, this.patienceSeconds);
    return this.unary<T>(name, request, { deadline }).response;
  }

  /** On the wire, a stream of one request is the same as a plain call. So this serves AddArtifacts too. */
  private unary<T>(name: string, request: Message, options: CallOptions): { response: Promise<T>; cancel: () => void } {
    let cancel = (): void => {};
    const response = new Promise<T>((resolve, reject) => {
      const call = this.client.makeUnaryRequest(
        ...this.method<T>(name),
        request,
        this.headers.clone(),
        options,
        (error, value) => (error ? reject(error) : resolve(value as T)),
      );
      cancel = () => call.cancel();
    });
    return { response, cancel };
  }

  /** A call that may safely be made twice, tried until the server answers. */
  async request<T>(name: string, request: Message): Promise<T> {
    for (const patience = this.patience(); ;) {
      const { response, cancel } = this.unary<T>(name, request, {});
      try {
        return await this.watched(response, cancel);
      } catch (error) {
        await patience.bear(error);
      }
    }
  }

  stream<T>(name: string, request: Message): AsyncIterable<T> & { cancel(): void } {
    return this.client.makeServerStreamRequest(...this.method<T>(name), request, this.headers.clone());
  }

  /**
   * Waits for an answer for as long as the server is there. A query may rightly be silent for hours, so in a silence the
   * server is asked something trivial. If that is not answered either, the call is given up and the channel renewed.
   */
  async watched<T>(answer: Promise<T>, cancel: () => void, onLife?: () => void): Promise<T> {
    const seconds = this.patienceSeconds / 2;
    let isWaiting = true;
    const probe = async (): Promise<void> => {
      const failure = await this.attempt('Config', { operation: { get_option: { keys: [] } } }, seconds).then(
        () => undefined,
        (error: unknown) => error,
      );
      if (!isWaiting) return;
      const isGone = isTransient(failure) || (isRpcError(failure) && failure.code === status.DEADLINE_EXCEEDED);
      if (!isGone) {
        onLife?.();
        return void timer.refresh();
      }
      cancel();
      this.client.close();
      this.client = this.newClient();
    };
    const timer = setTimeout(() => void probe(), 1000 * seconds);
    try {
      return await answer;
    } finally {
      isWaiting = false;
      clearTimeout(timer);
    }
  }

  patience(): Patience {
    return new Patience(this.address.target, this.patienceSeconds);
  }

  close(): void {
    this.client.close();
  }
}
