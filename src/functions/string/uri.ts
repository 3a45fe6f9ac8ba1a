/** The parts of a URI as they are written. The rules are RFC 2396's as Java reads them, not those of `URL`. */
export interface Uri {
  readonly scheme?: string;
  readonly authority?: string;
  readonly userInfo?: string;
  readonly host?: string;
  readonly path?: string;
  readonly query?: string;
  readonly fragment?: string;
}

const PARTS = /^(?:([^:/?#]*):)?((?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?)(?:#([^#]*))?$/;
const FORBIDDEN = /[\p{Cc}\p{Z}"<>\\^`{|}]/u;
export const BAD_ESCAPE = /%(?![\da-f]{2})/i;
const SERVER = /^(?:([^@[\]]*)@)?(\[[^\]]*\]|[^:@]*)(?::(\d*))?$/;

function isIpv4(host: string): boolean {
  return /^\d+(\.\d+){3}$/.test(host) && host.split('.').every((part) => Number(part) <= 255);
}

function isIpv6(address: string): boolean {
  const halves = address.replace(/%[\w.]+$/, '').split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  if (isIpv4(groups.at(-1) ?? '')) groups.splice(-1, 1, '0', '0');
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

function isHostName(host: string): boolean {
  const labels = host.replace(/\.$/, '').split('.');
  const isLabel = (label: string): boolean => /^(?!-)[a-z\d-]+(?<!-)$/i.test(label);
  return labels.every(isLabel) && (labels.length === 1 || /^[a-z]/i.test(labels[labels.length - 1]));
}

/** An authority such as `my_host` is allowed, but names no server. */
function serverOf(authority: string): Pick<Uri, 'userInfo' | 'host'> | undefined {
  const [, userInfo, host = '', port] = SERVER.exec(authority) ?? [];
  const isHost = host.startsWith('[') ? isIpv6(host.slice(1, -1)) : isIpv4(host) || isHostName(host);
  if (isHost && Number(port ?? 0) <= 0x7fffffff) return { userInfo, host };
  return /[[\]]/.test(authority) ? undefined : {};
}

/** `undefined` if the text is no URI. */
export function parseUri(text: string): Uri | undefined {
  const parts = PARTS.exec(text);
  if (!parts || FORBIDDEN.test(text)) return undefined;
  const [, scheme, rest, authority, path, query, fragment] = parts as (string | undefined)[];
  // The zone of an IPv6 address follows a bare percent sign.
  if (BAD_ESCAPE.test(authority?.includes('[') ? text.replace(/\[[^\]]*\]/, '') : text)) return undefined;
  if (scheme !== undefined) {
    if (!/^[a-z][a-z\d+.-]*$/i.test(scheme) || !rest) return undefined;
    if (!rest.startsWith('/')) return { scheme, fragment };
  }
  const server = authority ? serverOf(authority) : {};
  if (!server || /[[\]]/.test(path ?? '') || (rest === '//' && fragment === undefined)) return undefined;
  return { scheme, authority: authority || undefined, ...server, path, query, fragment };
}
