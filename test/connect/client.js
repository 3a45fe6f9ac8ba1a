// An action blocks its thread, so the client runs in a process of its own while the test plays server or proxy.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

/**
 * Runs `script(spark, input, functions)`, which can use nothing from around it, and waits for its process to end by itself.
 * Gives `{ value }` or `{ error }`, and all that was printed, the error with its causes included.
 */
export async function runClient(url, script, { input, patienceSeconds = 20, env, cwd = import.meta.dirname } = {}) {
  const program = `
    import { functions, SparkSession } from 'flintframe';
    const [url, input] = JSON.parse(process.env.CLIENT_INPUT);
    let outcome;
    try {
      const builder = SparkSession.builder.config('flintframe.connect.patienceSeconds', ${patienceSeconds});
      outcome = { value: await (${script})((url ? builder.remote(url) : builder).getOrCreate(), input, functions) };
    } catch (error) {
      console.dir(error, { depth: null, showHidden: true });
      outcome = { error: { name: error.name, condition: error.condition, sqlState: error.sqlState, message: error.message } };
    }
    console.log(JSON.stringify(outcome));`;
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], {
    cwd,
    env: { CLIENT_INPUT: JSON.stringify([url, input]), ...env },
    timeout: 100_000,
    killSignal: 'SIGKILL',
  });
  return { ...JSON.parse(stdout.trim().split('\n').at(-1)), printed: stdout + stderr };
}

/** The ids of a range, as each kind of action gives them. */
export const READERS = {
  collect: (spark) => Array.from(spark.range(4).collect(), (row) => row.get(0)),
  collectAsync: async (spark) => Array.from(await spark.range(4).collectAsync(), (row) => row.get(0)),
};

/** An empty folder for the length of a test. */
export function newFolder({ onTestFinished }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-connect-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}
