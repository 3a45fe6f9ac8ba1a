import { SparkError } from '../errors/errors.js';
import { hidePlaces } from '../plan/written.js';
import { print } from '../platform/platform.js';
import { commandArguments, printError, printWarning, runProgram } from './process.js';
import { type Command, type CommandLine, commandLineOf } from './command-line.js';
import { runFlatten } from './flatten.js';
import { runSchema } from './schema.js';
import { runShell } from './shell.js';
import { runSql } from './sql.js';
import { runTables } from './tables.js';
import { HELP, UsageError, version } from './usage.js';

type Runner = (line: CommandLine) => Promise<number>;

const onFiles =
  (run: Runner): Runner =>
  (line) => {
    if (line.operands.length === 0) throw new UsageError(`${line.command} needs a file, a folder, or - for stdin.`);
    return run(line);
  };

const COMMANDS: Record<Command, Runner> = {
  shell: runShell,
  sql: runSql,
  schema: onFiles(runSchema),
  tables: onFiles(runTables),
  flatten: onFiles(runFlatten),
};

const isAboutMalformedRecord = (error: unknown): boolean =>
  error instanceof SparkError && (/^MALFORMED_RECORD/.test(error.condition) || isAboutMalformedRecord(error.cause));

/** Gives the exit code. An error of any other kind is a bug, and keeps its stack. */
async function main(): Promise<number> {
  try {
    const line = commandLineOf(commandArguments());
    if (!line.flags.help && !line.flags.version) return await COMMANDS[line.command](line);
    print(line.flags.help ? HELP : version());
    return 0;
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof SparkError)) throw error;
    printError(`flintframe: ${error.message}`);
    if (error instanceof UsageError) printError('See flintframe --help.');
    if (isAboutMalformedRecord(error))
      printError('To read on, add --read-option mode=PERMISSIVE or mode=DROPMALFORMED.');
    return error instanceof UsageError ? 2 : 1;
  }
}

hidePlaces();
runProgram(main, {
  warning: printWarning,
  outputFailed: ({ message }) => printError(`flintframe: Cannot write to stdout: ${message}`),
});
