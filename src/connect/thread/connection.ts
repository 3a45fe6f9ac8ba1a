import { analysisError, runtimeError, type SparkError } from '../../errors/errors.js';
import type { Address } from '../address.js';
import { decode, encode } from '../protocol/codec.js';
import type { Message } from '../protocol/messages.js';
import type { Call } from './grpc/call.js';
import { Channel } from './grpc/channel.js';
import { Patience } from './patience.js';
import { hasStatus, isTransient, retryDelayOf } from './rpc-errors.js';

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
  private channel: Channel;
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
    this.channel = new Channel(address);
  }

  /** On the wire, a stream of one request is the same as a plain call. So this serves AddArtifacts too. */
  call<T>(name: string, request: Message, milliseconds = 1000 * secondsFor(name)): Call<T> {
    if (this.closing.signal.aborted) throw sessionStopped();
    const stem = MESSAGE_STEMS[name] ?? name;
    const { userId = '', userAgent = 'flintframe' } = this.address;
    const caller = {
      session_id: this.sessionId,
      user_context: { user_id: userId },
      client_type: userAgent,
      client_observed_server_side_session_id: this.serverSessionId,
    };
    return this.channel.call(
      `/spark.connect.SparkConnectService/${name}`,
      encode(`${stem}Request`, { ...caller, ...request }),
      (bytes) => decode<T>(`${name === 'ReattachExecute' ? 'ExecutePlan' : stem}Response`, bytes),
      milliseconds,
    );
  }

  /** Refuses a response from another session than the first, should the server not have refused the request. */
  checkSender(response: object): void {
    const { server_side_session_id: sender } = response as { server_side_session_id?: string };
    if (sender && sender !== (this.serverSessionId ??= sender)) throw sessionLost();
  }

  /** A call that may safely be made twice, tried until the server answers, or at most for `seconds`. */
  async request<T extends object>(name: string, request: Message, seconds?: number): Promise<T> {
    const end = Date.now() + 1000 * (seconds ?? Infinity);
    const limit = seconds === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * seconds));
    for (const patience = this.patience(limit); ;) {
      const call = this.call<T>(name, request, Math.min(end - Date.now(), 1000 * secondsFor(name)));
      try {
        const answer = await this.watched(call.only(), () => call.cancel());
        this.checkSender(answer);
        return answer;
      } catch (error) {
        await patience.bear(error);
        if (limit?.aborted) throw error;
      }
    }
  }

  /** Asks the server something trivial. Even a refusal shows life. */
  async showsLife(): Promise<boolean> {
    const question = { operation: { get_option: { keys: [] } } };
    try {
      await this.call('Config', question, 500 * this.patienceSeconds).only();
      return true;
    } catch (error) {
      return retryDelayOf(error) !== undefined || !(isTransient(error) || hasStatus(error, 'DEADLINE_EXCEEDED'));
    }
  }

  /**
   * Waits for an answer for as long as the server is there. A query may rightly be silent for hours, so in a silence the
   * server is probed. If that is not answered either, the call is given up and the channel renewed.
   */
  async watched<T>(answer: Promise<T>, cancel: () => void, onLife?: () => void): Promise<T> {
    let isWaiting = true;
    const probe = async (): Promise<void> => {
      const { channel } = this;
      const isAlive = await this.showsLife();
      if (!isWaiting) return;
      if (this.closing.signal.aborted) return cancel();
      if (isAlive) {
        onLife?.();
        return void timer.refresh();
      }
      cancel();
      // Another call may have renewed it meanwhile.
      if (channel !== this.channel) return;
      channel.close();
      this.channel = new Channel(this.address);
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
    this.channel.close();
  }
}
