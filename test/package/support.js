import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');

const QUIET = { NO_COLOR: '1', NEXT_TELEMETRY_DISABLED: '1', npm_config_update_notifier: 'false' };
export const environment = (env) => ({ ...process.env, ...QUIET, ...env });

/** Runs a command, which must succeed and end by itself. Gives what it printed on each stream. */
export function run(cwd, [command, ...args], { env, input } = {}) {
  const options = { cwd, input, env: environment(env), encoding: 'utf8', timeout: 900_000 };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return { stdout: stdout.trim(), stderr: stderr.trim() };
}

export const node = (cwd, args, options) => run(cwd, [process.execPath, ...args], options);
export const npm = (cwd, ...args) => run(cwd, ['npm', ...args, '--no-audit', '--no-fund']);

/** Runs a command that the project has installed, under this Node. */
export const tool = (cwd, [name, ...args], options) => node(cwd, [`node_modules/.bin/${name}`, ...args], options);

/** Gives `action` an empty folder with no node_modules above it. */
export async function elsewhere(action) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-elsewhere-')));
  try {
    return await action(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** Moves a build away, and hides the project meanwhile, as if on another machine. */
export const deployed = (project, build, action) =>
  elsewhere(async (folder) => {
    fs.cpSync(path.join(project, build), folder, { recursive: true, verbatimSymlinks: true });
    fs.rmSync(path.join(project, build), { recursive: true });
    fs.renameSync(project, `${project}-hidden`);
    try {
      await action(folder);
    } finally {
      fs.renameSync(`${project}-hidden`, project);
    }
  });

/** Runs a build of bundled/node.mjs, beside files that have the names of our threads' scripts. */
export const checkBundle = (project, file) =>
  deployed(project, path.dirname(file), (folder) => {
    for (const name of fs.readdirSync(folder))
      assert.ok(!fs.readFileSync(path.join(folder, name), 'utf8').includes(project), `${name} holds the build's path`);
    for (const decoy of ['query-thread.cjs', 'query-thread.js']) fs.writeFileSync(path.join(folder, decoy), '');
    assert.deepEqual(node(folder, [path.basename(file)]), { stdout: 'passed', stderr: '' });
  });
