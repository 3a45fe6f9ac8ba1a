import { once } from 'node:events';
import { type CompleterResult, createInterface } from 'node:readline';
import repl, { type REPLEval, type ReplOptions, type REPLServer } from 'node:repl';
import { PassThrough, Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';

type Evaluate = (...line: Parameters<REPLEval>) => void;

interface Shell {
  readonly prompt: string;
  /** Empty to keep no history. */
  readonly historyFile: string;
  /** The text of a result or an error, or `undefined` to have it shown as Node would. */
  textOf(value: unknown): string | undefined;
  /** Whether the lines that are typed so far are SQL, and not JavaScript. */
  isSql(text: string, isVariable: (name: string) => boolean): boolean;
  /** Whether that SQL is ready to run. `next` is the line after it, if that has arrived already. */
  isWholeSql(text: string, next: string | undefined): boolean;
  runSql(text: string): void;
  /** Runs one line on a terminal. Ctrl-C ends the line where it stands, without its `finally` blocks. */
  guard(runLine: () => void): void;
  /** Completions and the text that they replace, or `undefined` for those of JavaScript. */
  complete(line: string, valueOf: (variable: string) => unknown): CompleterResult | undefined;
}

/** The global through which the REPL calls for SQL. */
const RUN_SQL = 'flintframe.runSql';
/** How long a pipe's next line is waited for, to see whether it continues a statement. */
const LOOK_AHEAD_MILLISECONDS = 50;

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

/** Variables made with `const` are not properties of anything, so only the REPL can look them up. */
function peek(server: REPLServer, evaluate: Evaluate, code: string): unknown {
  let found: unknown;
  evaluate(`try { ${code} } catch {}`, server.context, 'completion', (_, value) => (found = value));
  return found;
}

/** Takes SQL as well as JavaScript. It too runs inside the REPL's own `evaluate`, which sees to Ctrl-C and to errors. */
function withSql(shell: Shell, server: REPLServer, evaluate: Evaluate, nextLine: () => string | undefined): Evaluate {
  const isVariable = (name: string): boolean => peek(server, evaluate, `${name}; true`) === true;
  return (code, context, file, done) => {
    // Newer REPLs part the lines of one entry with carriage returns.
    const text = code.replaceAll('\r', '\n');
    if (!shell.isSql(text, isVariable)) return evaluate(code, context, file, done);
    if (!shell.isWholeSql(text, nextLine()))
      return done(new repl.Recoverable(new SyntaxError('Unfinished')), undefined);
    Object.assign(globalThis, { [Symbol.for(RUN_SQL)]: () => shell.runSql(text) });
    evaluate(`globalThis[Symbol.for('${RUN_SQL}')]()\n`, context, file, done);
  };
}

/** Pasted lines arrive together. This gives the one after the line that the REPL is taking. */
function watchPastes(server: REPLServer): () => string | undefined {
  let waiting: string[] = [];
  process.stdin.prependListener('data', (data) => (waiting = String(data).split(/\r\n?|\n/)));
  server.prependListener('line', () => waiting.shift());
  return () => (waiting.length > 1 || waiting[0] ? waiting[0] : undefined);
}

/** Reads lines from a terminal until the user leaves, and then ends the process with whatever it is still doing. */
export async function runOnTerminal(shell: Shell): Promise<never> {
  const server = start(shell, { prompt: shell.prompt, breakEvalOnSigint: true });
  const completeJavaScript = server.completer.bind(server);
  const evaluateJavaScript = server.eval.bind(server);
  const evaluate = withSql(shell, server, evaluateJavaScript, watchPastes(server));
  const valueOf = (variable: string): unknown => peek(server, evaluateJavaScript, variable);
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
  let next: string | undefined;
  const evaluate = withSql(shell, server, server.eval.bind(server), () => next);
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
  const run = (line: string): Promise<void> =>
    new Promise((resolve) => {
      proceed = resolve;
      input.write(`${line}\n`);
    });
  const lines = createInterface({ input: process.stdin, crlfDelay: Infinity })[Symbol.asyncIterator]();
  for (let coming = lines.next(); !hasLeft;) {
    const line = await coming;
    if (line.done) break;
    coming = lines.next();
    next = (await Promise.race([coming, setTimeout(LOOK_AHEAD_MILLISECONDS, undefined, { ref: false })]))?.value;
    await run(line.value);
  }
  // An empty line ends SQL that has no semicolon.
  if (isUnfinished && !hasLeft) await run('');
  process.stdin.destroy();
  if (isUnfinished) process.stderr.write('The input ends in the middle of a statement.\n');
  return !hasFailed && !isUnfinished;
}
