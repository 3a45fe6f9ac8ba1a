// Runs the built command as a user would, in a folder that holds only orders.jsonl.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';

const ROOT = path.resolve(import.meta.dirname, '../..');
export const ORDERS = fs.readFileSync(path.join(ROOT, 'docs/examples/orders.jsonl'), 'utf8');

/** A fixture for `test.extend`. */
// eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
export async function folder({}, use) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-command-'));
  const at = (name) => path.join(cwd, name);
  const children = [];

  function start(args, stdin = 'pipe') {
    const env = { ...process.env, HOME: cwd, SPARK_REMOTE: '' };
    const child = spawn(process.execPath, [path.join(ROOT, 'dist/cli.js'), ...args], { cwd, env, stdio: [stdin] });
    children.push(child);
    // A command that fails early never reads its input.
    child.stdin?.on('error', () => {});
    return child;
  }

  /** `input` is the content of stdin, or a descriptor for it. */
  async function run(args, input = '') {
    const child = start(args, typeof input === 'number' ? input : 'pipe');
    child.stdin?.end(input);
    const [out, err, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    return { code, out, err };
  }

  fs.writeFileSync(at('orders.jsonl'), ORDERS);
  await use({
    at,
    start,
    run,
    names: () => fs.readdirSync(cwd).sort(),
    read: (name) => fs.readFileSync(at(name), 'utf8'),
  });
  for (const child of children) child.kill('SIGKILL');
  fs.rmSync(cwd, { recursive: true, force: true });
}

export const success = (...lines) => ({ code: 0, out: lines.map((line) => `${line}\n`).join(''), err: '' });
