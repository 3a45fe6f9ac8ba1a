// The HTTP proxy that the environment names, by the variables that gRPC's own clients read.
import { once } from 'node:events';
import { request } from 'node:http';
import { BlockList, isIPv4, type Socket } from 'node:net';

/** An IPv6 address has brackets in a URL, and none for a socket. */
export const bareHost = (host: string): string => host.replace(/^\[|\]$/g, '');

/** An entry is the end of a name, a range of IPv4 addresses, or a star for every host. */
function isExempt(host: string, entry: string): boolean {
  const [, network, bits] = /^([\d.]+)\/(\d+)$/.exec(entry) ?? [];
  if (!isIPv4(host) || !isIPv4(network) || Number(bits) > 32) return entry === '*' || host.endsWith(entry);
  const range = new BlockList();
  range.addSubnet(network, Number(bits));
  return range.check(host);
}

/** A proxy of any other kind than `http:` is passed over. */
export function proxyFor(host: string, env: NodeJS.ProcessEnv = process.env): URL | undefined {
  const proxy = env.grpc_proxy || env.https_proxy || env.http_proxy || '';
  const exemptions = (env.no_grpc_proxy || env.no_proxy || undefined)?.split(',') ?? [];
  if (!/^http:/i.test(proxy) || !URL.canParse(proxy)) return undefined;
  return exemptions.some((entry) => isExempt(host, entry.trim())) ? undefined : new URL(proxy);
}

/** A socket to `target`, which is `host:port`, by way of a proxy. Errors leave out the proxy's password. */
export async function tunnel(proxy: URL, target: string, signal: AbortSignal): Promise<Socket> {
  const { hostname, port, username, password } = proxy;
  const login = Buffer.from(password ? decodeURIComponent(`${username}:${password}`) : username).toString('base64');
  const headers = { host: target, ...(login && { 'proxy-authorization': `Basic ${login}` }) };
  const asking = request({
    host: bareHost(hostname),
    port: port || 80,
    method: 'CONNECT',
    path: target,
    headers,
    signal,
  });
  const [{ statusCode }, socket, head] = (await once(asking.end(), 'connect').catch((error: Error) => {
    throw new Error(`the proxy at ${proxy.host} failed (${error.message})`);
  })) as [{ statusCode: number }, Socket, Buffer];
  if (statusCode !== 200) {
    socket.destroy();
    throw new Error(`the proxy at ${proxy.host} answered with the status ${statusCode}`);
  }
  // The server's first bytes may have come along with the proxy's answer.
  if (head.length > 0) socket.unshift(head);
  return socket;
}
