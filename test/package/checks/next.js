// A route handler in Next.js's standalone output, from each of its bundlers, with the package bundled and left out.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { deployed, environment, tool } from '../support.js';

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function checkServer(cwd) {
  const port = await freePort();
  const env = environment({ HOSTNAME: '127.0.0.1', PORT: port });
  const server = spawn(process.execPath, ['next/server.js'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(server, 'exit');
  try {
    const ready = new Promise((resolve) => server.stdout.on('data', (text) => text.includes('Ready') && resolve()));
    await Promise.race([ready, ended]);
    assert.equal(await (await fetch(`http://127.0.0.1:${port}/trials`)).text(), 'passed');
  } finally {
    server.kill('SIGKILL');
    await ended;
  }
}

export async function check({ project }) {
  for (const bundler of ['--turbopack', '--webpack'])
    for (const PLACEMENT of ['bundled', 'external']) {
      fs.rmSync(path.join(project, 'next/.next'), { recursive: true, force: true });
      const { stdout, stderr } = tool(project, ['next', 'build', 'next', bundler], { env: { PLACEMENT } });
      assert.doesNotMatch(stdout + stderr, /flintframe|warnings?\b/i);
      await deployed(project, 'next/.next/standalone', checkServer);
    }
}
