import { argumentError, type SparkError } from '../errors/errors.js';

/** What a connection string says. */
export interface Address {
  /** `host:port` */
  readonly target: string;
  readonly isLoopback: boolean;
  readonly useTls: boolean;
  readonly token?: string;
  readonly userId?: string;
  readonly userAgent?: string;
  readonly sessionId?: string;
  readonly headers: Readonly<Record<string, string>>;
}

const FORM = /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?\/?(?:(?<=\/);(.*))?$/is;
/** Anything looser, such as 127.0.0.256, would be looked up as a name. */
const LOOPBACK = /^(localhost|127(\.(25[0-5]|(2[0-4]|1\d|[1-9])?\d)){3}|\[::1\])$/i;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** It never quotes the string, which may hold a token. */
const invalid = (problem: string): SparkError =>
  argumentError('INVALID_CONNECT_URL', `${problem} The form is sc://host:15002/;name=value;name=value.`);

function parameterOf(text: string): [string, string] {
  const [, name, value] = /^([\w.-]+)=(.*)$/s.exec(text) ?? [];
  try {
    if (name && /^[\x20-\x7e]*$/.test(decodeURIComponent(value)))
      return [name.toLowerCase(), decodeURIComponent(value)];
  } catch {
    // A stray percent sign is reported like any other bad parameter.
  }
  throw invalid('A parameter of the connection string is not name=value in printable ASCII.');
}

export function parseAddress(url: string, defaultToken?: string): Address {
  const [, host, port = '15002', parameters = ''] = FORM.exec(String(url).trim()) ?? [];
  if (!host || Number(port) < 1 || Number(port) > 65535) throw invalid('The connection string cannot be read.');
  const given = Object.fromEntries(parameters.split(';').filter(Boolean).map(parameterOf));
  const {
    token = defaultToken,
    use_ssl: ssl,
    user_id: userId,
    user_agent: userAgent,
    session_id: sessionId,
    ...headers
  } = given;
  if (ssl !== undefined && !/^(true|false)$/i.test(ssl)) throw invalid('use_ssl takes true or false.');
  if (sessionId !== undefined && !UUID.test(sessionId)) throw invalid('session_id must be a UUID.');
  if (token && !/^[\x20-\x7e]*$/.test(token)) throw invalid('The token holds characters that a header cannot carry.');
  const isLoopback = LOOPBACK.test(host);
  const needsTls = Boolean(token || headers.authorization) && !isLoopback;
  if (needsTls && ssl?.toLowerCase() === 'false')
    throw invalid('A token goes to another host only over TLS, so use_ssl cannot be false.');
  return {
    target: `${host}:${port}`,
    isLoopback,
    useTls: needsTls || ssl?.toLowerCase() === 'true',
    token,
    userId,
    userAgent,
    sessionId,
    headers,
  };
}
