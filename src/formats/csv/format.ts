import { CsvInferrer } from './infer.js';
import { type CsvOptions, csvOptionsOf } from './options.js';
import { CsvConverter } from './records.js';
import { CsvTokenizer } from './tokenizer.js';
import { analysisError, runtimeError } from '../../errors/errors.js';
import { corruptColumnIn } from '../json/records.js';
import type { Options } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import { field, type Field, STRING } from '../../types/data-type.js';
import type { Chunk } from '../../vector/batch.js';
import { take } from '../../vector/gather.js';
import { selectionOf } from '../../vector/vector.js';
import { unreadable } from '../../storage/byte-stream.js';
import type { InputFile } from '../../storage/input-file.js';
import type { FileFormat, FileScan, MalformedLog } from '../format.js';
import { describeMalformed, noteFile } from '../malformed.js';
import { untilDamage } from '../skipping.js';
import { textOf } from '../text/encoding.js';
import type { TextFile } from '../text/text-file.js';
import { adviceOnMisfit, warnOfAmbiguity } from './ambiguity.js';
import { dialectOf, skippedRows } from './dialect.js';
import { checkHeader, namesOf, TITLE_ADVICE, titleProblem } from './header.js';
import { type Dialect, RecordReader } from './record-reader.js';
import { checkColumn, csvWriter } from './writer.js';

const INFERENCE_STEP = 1 << 14;
/** A missing cell takes room in a column but none in the file, so chunks of a wide schema hold fewer rows. */
const MOST_CELLS = 1 << 23;

/** The cells of the next record. */
function nextRecord(reader: RecordReader, { file }: TextFile): string[] | undefined {
  if (!reader.advance(1)) return undefined;
  if (reader.csv.header && reader.unclosed.length > 0) {
    throw unreadable(file.path, 'its header has a quote that is never closed.');
  }
  return reader.table.textsOf(0);
}

function withReader<T>(text: TextFile, dialect: Dialect, use: (reader: RecordReader) => T): T {
  const reader = new RecordReader(text, dialect);
  try {
    return use(reader);
  } finally {
    reader.close();
  }
}

/** A file's dialect, and its first record. */
function startOf(text: TextFile, options: Options, settings: Settings) {
  const dialect = dialectOf(text, options, settings);
  return { ...dialect, first: withReader(text, dialect, (reader) => nextRecord(reader, text)) };
}

function problemOf(source: Uint8Array, fields: readonly Field[], csv: CsvOptions): string {
  const tokenizer = new CsvTokenizer(csv);
  tokenizer.read(source, 0, source.length, 'record');
  if (tokenizer.hasOpenQuote) return 'has a quote that is never closed';
  const cells = tokenizer.table.textsOf(0);
  if (cells.length !== fields.length)
    return `has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'} where the schema has ${fields.length}`;
  const advice = cells.map((cell, i) => adviceOnMisfit(cell, fields[i].type, csv)).find(Boolean);
  return `has a value that does not fit the schema${advice ? `; ${advice}` : ''}`;
}

function* chunksOf(text: TextFile, scan: FileScan, log: MalformedLog): Generator<Chunk> {
  const { fields, options, settings } = scan;
  const corrupt = corruptColumnIn(fields, csvOptionsOf(options, settings, true).shared);
  const names = fields.filter((_, i) => i !== corrupt).map(({ name }) => name);
  const dialect = dialectOf(text, options, settings, names.length);
  const reader = new RecordReader(text, dialect, log);
  try {
    const header = dialect.csv.header && nextRecord(reader, text);
    if (header) {
      checkHeader(text.file.path, header, names, scan, log);
      const title = titleProblem(dialect.sample, options);
      if (title) noteFile(log, 'CSV_TITLE', `In ${text.file.path}, ${title}`, TITLE_ADVICE);
    }
    yield* batchesOf(reader, text.file, scan, log);
  } finally {
    reader.close();
  }
}

/** The rest of a reader's records, as the mode would have them. */
function* batchesOf(reader: RecordReader, file: InputFile, scan: FileScan, log: MalformedLog): Generator<Chunk> {
  const { fields, usage, options, settings } = scan;
  const { shared } = reader.csv;
  const corrupt = corruptColumnIn(fields, shared);
  const cellFields = fields.filter((_, i) => i !== corrupt);
  // Only the columns that are read can be malformed, so all are read for a query that wants just the malformed text.
  const wantsOnlyCorrupt = corrupt >= 0 && usage.every((used, i) => (used !== false) === (i === corrupt));
  const converter = new CsvConverter(fields, wantsOnlyCorrupt || usage, reader.csv);
  const used = wantsOnlyCorrupt ? fields.length : usage.filter((each) => each !== false).length;
  const most = Math.min(settings.batchSize, scan.limit ?? Infinity, Math.floor(MOST_CELLS / used));
  while (reader.advance(Math.max(1, most))) {
    const { columns, malformed } = converter.convert(reader.table, (row) => reader.sourceOf(row), reader.unclosed);
    const first = malformed.indexOf(1);
    if (first >= 0) {
      log.count += malformed.reduce((sum, flag) => sum + flag, 0);
      log.first ??= {
        file,
        offset: reader.offsetOf(first),
        problem: problemOf(reader.sourceOf(first), cellFields, reader.csv),
      };
      if (shared.mode === 'FAILFAST') {
        const message = `The record at ${describeMalformed(log.first, options)}.`;
        throw unreadable(file.path, message, runtimeError('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', message));
      }
    }
    if (first < 0 || shared.mode === 'PERMISSIVE') {
      yield { length: malformed.length, columns };
    } else {
      const kept = Int32Array.from(malformed.keys()).filter((row) => !malformed[row]);
      if (kept.length > 0)
        yield { length: kept.length, columns: columns.map((column) => take(column, selectionOf(kept))) };
    }
  }
}

export const CSV_FORMAT: FileFormat = {
  inferSchema(files, options, settings): readonly Field[] {
    for (const file of files) {
      const start = untilDamage(options, settings, () => startOf(textOf(file, options), options, settings));
      if (!start?.first) continue;
      const { csv, sample, first } = start;
      const title = first.length === 1 && titleProblem(sample, options);
      if (title) throw analysisError('UNABLE_TO_INFER_SCHEMA', `In ${file.path}, ${title} ${TITLE_ADVICE}`);
      const names = namesOf(csv.header ? first : first.map(() => ''), settings);
      if (!csv.inferSchema) return names.map((name) => field(name, STRING));
      const inferrer = new CsvInferrer(csv);
      const learnFrom = (other: TextFile): void =>
        withReader(other, dialectOf(other, options, settings, names.length), (reader) => {
          if (csv.header) reader.advance(1);
          while (reader.advance(INFERENCE_STEP)) inferrer.add(reader.table, names.length);
        });
      for (const other of files) untilDamage(options, settings, () => learnFrom(textOf(other, options)));
      const { types } = inferrer;
      const fields = names.map((name, i) => field(name, types[i] ?? STRING));
      warnOfAmbiguity(file.path, fields, sample.rows.slice(Number(csv.header)));
      return fields;
    }
    throw analysisError(
      'UNABLE_TO_INFER_SCHEMA',
      `${files[0].path} holds no records. Give a schema to read it as no rows.`,
    );
  },

  check(fields, options, settings): void {
    fields.forEach(checkColumn);
    corruptColumnIn(fields, csvOptionsOf(options, settings, true).shared);
    skippedRows(options);
  },

  read: (file, scan, log) => chunksOf(textOf(file, scan.options), scan, log),

  writer: csvWriter,
};
