import { once } from 'node:events';
import { type CompleterResult, createInterface } from 'node:readline';
import repl, { type REPLEval, type ReplOptions, type REPLServer } from 'node:repl';
import { PassThrough, Writable } from 'node:stream';
import { inspect } from 'node:util';

interface Shell {
  readonly prompt: string;
  /** Empty to keep no history. */
  readonly historyFile: string;
  /** The text of a result or an error, or `undefined` to have it shown as Node would. */
  textOf(value: unknown): string | undefined;
  /** Runs one line on a terminal. Ctrl-C ends the line where it stands, without its `finally` blocks. */
  guard(runLine: () => void): void;
  /** Completions and the text that they replace, or `undefined` for those of JavaScript. */
  complete(line: string, valueOf: (variable: string) => unknown): CompleterResult | undefined;
}

const isInterruption = (value: unknown): boolean =>
  value instanceof Error && 'code' in value && value.code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED';

/** It shares the global scope, so that the library's arrays, maps and errors are instances of the user's classes. */
const start = (shell: Shell, options: ReplOptions): REPLServer =>
  repl.start({
    useGlobal: true,
    ignoreUndefined: true,
    preview: false,
    writer(value): string {
      if (isInterruption(value)) return 'Ctrl-C: the line was stopped.';
      return (
        shell.textOf(value) ?? inspect(value, { colors: options.terminal !== false && process.stdout.hasColors?.() })
      );
    },
    ...options,
  });

/** Reads lines from a terminal until the user leaves, and then ends the process with whatever it is still doing. */
export async function runOnTerminal(shell: Shell): Promise<never> {
  const server = start(shell, { prompt: shell.prompt, breakEvalOnSigint: true });
  // Variables made with `const` are not properties of anything, so only the REPL can look them up.
  const valueOf = (variable: string): unknown => {
    let found: unknown;
    server.eval(`try { ${variable} } catch {}`, server.context, 'completion', (_, value) => (found = value));
    return found;
  };
  const completeJavaScript = server.completer.bind(server);
  const evaluate = server.eval.bind(server);
  Object.assign(server, {
    eval: (...line: Parameters<REPLEval>) => shell.guard(() => evaluate(...line)),
    completer(line: string, done: (error?: Error | null, result?: CompleterResult) => void): void {
      const result = shell.complete(line, valueOf);
      if (result) done(null, result);
      else void completeJavaScript(line, done);
    },
  });
  if (shell.historyFile) server.setupHistory(shell.historyFile, () => undefined);
  await once(server, 'exit');
  process.exit();
}

/**
 * Runs the lines of a pipe, each when the one before has finished, with no prompts and with errors on stderr.
 * Resolves to whether all went well.
 */
export async function runOnPipe(shell: Shell): Promise<boolean> {
  let [said, hasFailed, isUnfinished, hasLeft] = ['', false, false, false];
  let lastError: unknown;
  let proceed = (): void => undefined;
  const input = new PassThrough();
  const output = new Writable({
    write(text, _, done): void {
      said += text;
      done();
    },
  });
  const server = start(shell, { prompt: '', input, output, terminal: false });
  const evaluate = server.eval.bind(server);
  const watchedEval: REPLEval = (code, context, file, done) =>
    evaluate(code, context, file, (error, value) => {
      isUnfinished = error instanceof repl.Recoverable;
      done(error, value);
    });
  Object.assign(server, {
    eval: watchedEval,
    // The REPL asks for a prompt whenever it has dealt with a line, be it with a value or with an error.
    displayPrompt(): void {
      const error: unknown = server.context._error;
      const isError = error !== lastError || said.startsWith('Invalid REPL keyword');
      (isError ? process.stderr : process.stdout).write(said);
      if (isError) [hasFailed, isUnfinished] = [true, false];
      [said, lastError] = ['', error];
      proceed();
    },
  });
  server.on('exit', () => {
    hasLeft = true;
    proceed();
  });
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    await new Promise<void>((resolve) => {
      proceed = resolve;
      input.write(`${line}\n`);
    });
    if (hasLeft) break;
  }
  process.stdin.destroy();
  if (isUnfinished) process.stderr.write('The input ends in the middle of a statement.\n');
  return !hasFailed && !isUnfinished;
}
