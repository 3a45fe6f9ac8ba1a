import type { DataFrame } from '../api/dataframe/dataframe.js';
import { linkedTables } from '../api/nested/relationalize.js';
import { SparkError } from '../errors/errors.js';
import type { FormatChoice } from '../formats/endings.js';
import { paths } from '../platform/platform.js';
import { extensionOf } from '../sources/write/encode.js';
import { writing } from '../sources/write/stage.js';
import { makeFolder } from '../sources/write/staging.js';
import { type CommandLine, type Flags, spreadOf } from './command-line.js';
import { kindOfName } from './file-kinds.js';
import { inputsOf, nameOf, openFiles } from './inputs.js';
import { encodingOf } from './output.js';
import { printWarning, tidyingOnInterrupt } from './process.js';
import { openSession } from './session.js';
import { fileNamesOf, TableFile } from './table-files.js';
import { TableRows } from './table-rows.js';
import { printSummary, showTables } from './table-views.js';
import { UsageError } from './usage.js';

const FOR_JSON = { infermaps: 'true', singleasarray: 'true', warnofmixedkinds: 'true' };

/** The files take their names together at the end, so a failure leaves none of them. */
async function write(df: DataFrame, rows: TableRows, encoding: FormatChoice, flags: Flags): Promise<void> {
  const { output: folder = '', format = '', overwrite = false } = flags;
  const encodings = rows.fields.map((fields) => ({ ...encoding, fields, settings: rows.settings }));
  const extension = extensionOf(encodings[0]).replace(/^\.\w+/, `.${format.toLowerCase()}`);
  const names = fileNamesOf(
    rows.tables.map(({ name }) => name),
    extension,
  ).map((name) => paths().join(folder, name));
  const removeFolder = writing(folder, () => makeFolder(folder));
  const files: TableFile[] = [];
  const discard = (): void => {
    for (const { file } of files) file.discard();
    removeFolder();
  };
  const interrupted = (): void => {
    discard();
    df.backend.stop();
  };
  await tidyingOnInterrupt(interrupted, async () => {
    try {
      const inputs = inputsOf([df]);
      for (const [i, name] of names.entries()) files.push(new TableFile(name, overwrite, encodings[i]));
      for (const { file } of files) file.checkIsNotAmong(() => inputs);
      await rows.feed(files);
      for (const { file } of files) file.commit();
      printSummary(rows, names);
    } finally {
      discard();
    }
  });
}

/** How the files are encoded, or `undefined` if the tables are shown. */
function encodingFor(flags: Flags): FormatChoice | undefined {
  const { output, format = 'table' } = flags;
  if (output === undefined) {
    if (format.toLowerCase() !== 'table') throw new UsageError('Each table needs a file of its own. Add --output DIR.');
    if (flags.overwrite) throw new UsageError('--overwrite applies only with --output.');
    return encodingOf(flags, undefined);
  }
  if (output === '' || output === '-') throw new UsageError('--output takes a folder, for a file of each table.');
  if (flags.rows !== undefined) throw new UsageError('--rows does not apply to files, whose links need every row.');
  const encoding = encodingOf(flags, 'a file');
  if (!encoding) throw new UsageError('Tables are written as csv, tsv, jsonl, parquet or arrow.');
  return encoding;
}

/** Only so much of a cluster's JSON can be fetched for the options that Spark lacks. */
async function openForTables(locations: readonly string[], flags: Flags): Promise<DataFrame> {
  const spark = openSession(flags);
  try {
    return await openFiles(spark, locations, flags, FOR_JSON);
  } catch (error) {
    if (spark.backend.isLocal || !(error instanceof SparkError) || error.condition !== 'NOT_IMPLEMENTED') throw error;
    const df = await openFiles(spark, locations, flags, { infermaps: 'true' });
    printWarning('The cluster cannot read this input with singleAsArray, so fields of mixed kinds stay JSON text.');
    return df;
  }
}

export async function runTables({ operands, flags: given }: CommandLine): Promise<number> {
  if (given.output && !given.format && kindOfName(given.output))
    throw new UsageError(`--output takes a folder. If ${given.output} is to be one, name a --format too.`);
  const flags = given.output === undefined ? given : { format: 'csv', ...given };
  const encoding = encodingFor(flags);
  const own = nameOf(operands[0]);
  const name = flags.name ?? (/^$|[*?[{]/.test(own) ? undefined : own);
  const options = { name, key: flags.key, separator: flags.separator, spread: spreadOf(flags) };
  const df = await openForTables(operands, flags);
  const rows = new TableRows(linkedTables(df, options));
  await (encoding ? write(df, rows, encoding, flags) : showTables(rows, flags));
  return 0;
}
