import net from 'node:net';

/** A TCP server on loopback for the length of a test. */
export async function listen({ onTestFinished }, onConnection) {
  const sockets = [];
  const server = net.createServer((socket) => {
    sockets.push(socket.on('error', () => {}));
    onConnection(socket);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(close);
  return { url: `sc://127.0.0.1:${server.address().port}`, close };
}

/**
 * A proxy to a server on loopback. `up` and `down` see each piece of a request or a response, with the bytes that its
 * connection has brought down so far. They may answer 'cut', which breaks the connection, or 'drop'.
 */
export async function startProxy(context, serverUrl, { up, down }) {
  const { hostname, port } = new URL(serverUrl);
  if (!['127.0.0.1', 'localhost'].includes(hostname)) throw new Error('These tests need a server on loopback.');
  const proxy = await listen(context, (client) => {
    const server = net.connect(Number(port), '127.0.0.1').on('error', () => {});
    let received = 0;
    const relay = (from, to, judge) => {
      from.on('close', () => to.destroy());
      from.on('data', (bytes) => {
        if (from === server) received += bytes.length;
        const verdict = judge?.(bytes, received);
        if (verdict === 'cut') {
          proxy.cuts++;
          from.destroy();
        } else if (verdict !== 'drop') to.write(bytes);
      });
    };
    relay(client, server, up);
    relay(server, client, down);
  });
  return Object.assign(proxy, { cuts: 0 });
}
