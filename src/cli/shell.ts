import * as library from '../index.js';
import { abandonWrites } from '../sources/write/staging.js';
import { setWatcher } from '../plan/progress.js';
import { environmentVariable, homeFolder, paths, print } from '../platform/platform.js';
import { isTerminal } from './process.js';
import * as testing from '../testing/index.js';
import type { CommandLine } from './command-line.js';
import { completeColumn } from './completion.js';
import { createViews, stdinViewCount } from './inputs.js';
import { openSession } from './session.js';
import { UsageError, version } from './usage.js';

/** Libraries take a global of this name to mean that they are in a browser. */
const BROWSER_GLOBAL = 'window';

function addGlobals(values: object): void {
  for (const [name, value] of Object.entries(values)) {
    if (name in globalThis || name === BROWSER_GLOBAL) continue;
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  }
}

export async function runShell({ operands, flags }: CommandLine): Promise<number> {
  if (operands.length > 0) throw new UsageError('The shell takes only options. To run a script, pipe it in.');
  if (stdinViewCount(flags) > 0) throw new UsageError('The shell reads its lines from stdin, so a view cannot.');
  const spark = openSession(flags);
  await createViews(spark, flags);
  const { functions } = library;
  addGlobals({ ...functions, ...library, ...testing, F: functions, sf: functions, spark, sql: spark.sql.bind(spark) });

  const { runOnPipe, runOnTerminal } = await import('./repl.js');
  const shell = {
    prompt: '>>> ',
    historyFile: environmentVariable('FLINTFRAME_HISTORY') ?? paths().join(homeFolder(), '.flintframe_history'),
    textOf: (value: unknown) => (value instanceof library.SparkError ? value.message : undefined),
    guard(runLine: () => void): void {
      // A query that Ctrl-C has stopped leaves its watcher of progress behind, and a write its lock.
      setWatcher(undefined);
      abandonWrites();
      runLine();
    },
    complete: completeColumn,
  };
  if (!isTerminal('input')) return (await runOnPipe(shell)) ? 0 : 1;
  print(`flintframe ${version()}, running ${spark.backend.isLocal ? 'in this process' : 'on a cluster'}.`);
  print('The session is `spark`. Functions go by their names, or as `F.name`. Tab completes, and Ctrl-D leaves.');
  return runOnTerminal(shell);
}
