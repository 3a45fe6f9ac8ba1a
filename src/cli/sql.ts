import { analysisError } from '../errors/errors.js';
import { printError, printWarning } from './process.js';
import { outlineOf } from '../sql/parse.js';
import type { CommandLine } from './command-line.js';
import { FileTables } from './file-tables.js';
import { createViews, readStdin, STDIN, stdinViewCount } from './inputs.js';
import { Output } from './output.js';
import { openSession } from './session.js';
import { statementsOf } from './statements.js';
import { UsageError } from './usage.js';
import { decodeUtf8 } from '../values/utf8.js';

function checkStdinUses(count: number): void {
  if (count > 1) throw new UsageError('stdin can hold the SQL or one view, but no more.');
}

export async function runSql({ operands, flags }: CommandLine): Promise<number> {
  if (operands.length > 1) throw new UsageError('sql takes one text. Put it in quotes.');
  const [text = STDIN] = operands;
  const stdinUses = stdinViewCount(flags) + Number(text === STDIN);
  checkStdinUses(stdinUses);
  const output = new Output(flags);
  const spark = openSession(flags);
  const script = text === STDIN ? decodeUtf8(await readStdin()) : text;
  const statements = statementsOf(script);
  if (statements.length === 0) throw new UsageError('There is no SQL to run.');
  const readsStdin = statements.some(({ start, end }) =>
    outlineOf(script.slice(start, end)).files.some(({ path }) => path === STDIN),
  );
  checkStdinUses(stdinUses + Number(readsStdin));
  const views = await createViews(spark, flags);
  const files = new FileTables(spark, flags, readsStdin ? await readStdin() : undefined);

  for (const [index, { keyword, start, end }] of statements.entries()) {
    const place = (): string =>
      `statement ${index + 1}, which begins on line ${script.slice(0, start).split('\n').length}`;
    try {
      const df = spark.sql(files.inSparkSql(script.slice(start, end)));
      const hasResult = df.fields.length > 0;
      if (output.takesMany || index === statements.length - 1) {
        if (hasResult) await output.write(df, [...views, ...files.frames]);
        else if (!output.takesMany)
          throw analysisError(
            'EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE',
            'The last statement ran, but has no result to write.',
          );
      } else if (hasResult && keyword !== 'SET') {
        printWarning(`Only the last result is written, and not that of ${place()}.`);
      }
    } catch (error) {
      if (statements.length > 1) printError(`flintframe: Stopped at ${place()}.`);
      throw error;
    }
  }
  return 0;
}
