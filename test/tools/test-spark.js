// usage: npm run test:spark [-- VITEST ARGUMENTS]    Runs the tests that need real Spark: at SPARK_REMOTE, or its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { exitOnSignals, startServer } from './spark-server.js';

const ROOT = path.resolve(import.meta.dirname, '../..');

exitOnSignals();
const server = process.env.SPARK_REMOTE ? { url: process.env.SPARK_REMOTE } : await startServer();
try {
  const args = ['node_modules/vitest/vitest.mjs', 'run', '--mode', 'spark', ...process.argv.slice(2)];
  const env = { ...process.env, SPARK_REMOTE: server.url };
  const tests = spawn(process.execPath, args, { cwd: ROOT, env, stdio: 'inherit' });
  process.once('exit', () => tests.kill());
  const [code] = await once(tests, 'exit');
  process.exitCode = code ?? 1;
} finally {
  await server.stop?.();
}
