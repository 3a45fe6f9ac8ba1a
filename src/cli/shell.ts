import type { SparkSession } from '../api/session/session.js';
import * as library from '../index.js';
import { abandonWrites } from '../sources/write/staging.js';
import { setWatcher } from '../plan/progress.js';
import { environmentVariable, homeFolder, paths, print } from '../platform/platform.js';
import { isTerminal } from './process.js';
import * as testing from '../testing/index.js';
import type { CommandLine, Flags } from './command-line.js';
import { completeColumn, completePath } from './completion.js';
import { FileTables } from './file-tables.js';
import { createViews, stdinViewCount } from './inputs.js';
import { openSession } from './session.js';
import { isSql, isWholeSql } from './sql-lines.js';
import { statementsOf } from './statements.js';
import { SHELL_HELP, UsageError, version } from './usage.js';

/** Libraries take a global of this name to mean that they are in a browser. */
const BROWSER_GLOBAL = 'window';

function addGlobals(values: object): void {
  for (const [name, value] of Object.entries(values)) {
    if (name in globalThis || name === BROWSER_GLOBAL) continue;
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  }
}

const help = (): void => print(SHELL_HELP);

/** Lets all of the session's SQL name files, be it typed bare or passed to `sql`. */
function allowFiles(spark: SparkSession, flags: Flags): void {
  const [{ backend }, files] = [spark, new FileTables(spark, flags)];
  const run = backend.sql.bind(backend);
  backend.sql = (text, parameters) => run(files.inSparkSql(text, parameters), parameters);
}

function showResults(spark: SparkSession, script: string): void {
  for (const { start, end } of statementsOf(script)) {
    const df = spark.sql(script.slice(start, end));
    if (df.fields.length > 0) df.show({ truncate: false });
  }
}

function textOf(value: unknown): string | undefined {
  if (value === help) return SHELL_HELP;
  return value instanceof library.SparkError || value instanceof UsageError ? value.message : undefined;
}

export async function runShell({ operands, flags }: CommandLine): Promise<number> {
  if (operands.length > 0) throw new UsageError('The shell takes only options. To run a script, pipe it in.');
  if (stdinViewCount(flags) > 0) throw new UsageError('The shell reads its lines from stdin, so a view cannot.');
  const spark = openSession(flags);
  await createViews(spark, flags);
  allowFiles(spark, flags);
  const { functions } = library;
  addGlobals({
    ...functions,
    ...library,
    ...testing,
    F: functions,
    sf: functions,
    spark,
    sql: spark.sql.bind(spark),
    help,
  });

  const { runOnPipe, runOnTerminal } = await import('./repl.js');
  const shell = {
    prompt: '>>> ',
    historyFile: environmentVariable('FLINTFRAME_HISTORY') ?? paths().join(homeFolder(), '.flintframe_history'),
    textOf,
    isSql,
    isWholeSql,
    runSql: (script: string) => showResults(spark, script),
    guard(runLine: () => void): void {
      // A query that Ctrl-C has stopped leaves its watcher of progress behind, and a write its lock.
      setWatcher(undefined);
      abandonWrites();
      runLine();
    },
    complete: (line: string, valueOf: (variable: string) => unknown) =>
      completePath(line) ?? completeColumn(line, valueOf),
  };
  if (!isTerminal('input')) return (await runOnPipe(shell)) ? 0 : 1;
  print(`flintframe ${version()}, running ${spark.backend.isLocal ? 'in this process' : 'on a cluster'}.`);
  print('Type SQL, or JavaScript with the session as `spark`. `help` tells more, and Ctrl-D leaves.');
  return runOnTerminal(shell);
}
