import { analysisError } from '../../errors/errors.js';
import { instantly, type Working } from '../../plan/working.js';
import { corruptColumnIn } from '../json/records.js';
import type { Options } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import { field, type Field, STRING } from '../../types/data-type.js';
import { onHeap } from '../../vector/allocate.js';
import type { Chunk } from '../../vector/batch.js';
import type { FileFormat } from '../format.js';
import { untilDamage } from '../skipping.js';
import { textOf } from '../text/encoding.js';
import type { TextFile } from '../text/text-file.js';
import { warnOfAmbiguity } from './ambiguity.js';
import { dialectOf, skippedRows } from './dialect.js';
import { firstRecord, namesOf, TITLE_ADVICE, titleProblem } from './header.js';
import { inferTypes } from './infer-files.js';
import { csvOptionsOf } from './options.js';
import { type CsvPart, partsOf } from './parts.js';
import { withReader } from './record-reader.js';
import { cellFieldsOf, chunksOfFile, chunksOfPart } from './scan.js';
import { checkColumn, csvWriter } from './writer.js';

/** A file's dialect, and its first record. */
function startOf(text: TextFile, options: Options, settings: Settings) {
  const dialect = dialectOf(text, options, settings);
  return { ...dialect, first: withReader(text, dialect, {}, firstRecord) };
}

export const CSV_FORMAT: FileFormat<CsvPart> = {
  *inferSchema(files, options, settings): Working<readonly Field[]> {
    for (const file of files) {
      const start = yield* untilDamage(options, settings, () =>
        instantly(startOf(textOf(file, options), options, settings)),
      );
      if (!start?.first) continue;
      const { csv, sample, first } = start;
      const title = first.length === 1 && titleProblem(sample(), options);
      if (title) throw analysisError('UNABLE_TO_INFER_SCHEMA', `In ${file.path}, ${title} ${TITLE_ADVICE}`);
      const names = namesOf(csv.header ? first : first.map(() => ''), settings);
      if (!csv.inferSchema) return names.map((name) => field(name, STRING));
      const types = yield* inferTypes(files, names.length, options, settings);
      const fields = names.map((name, i) => field(name, types[i]));
      warnOfAmbiguity(file.path, fields, sample().rows.slice(Number(csv.header)));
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

  parts: (file, scan) =>
    instantly(partsOf(textOf(file, scan.options), scan.options, scan.settings, cellFieldsOf(scan).length)),

  read(file, scan, log, part, memory = onHeap): Iterable<Chunk> {
    const text = textOf(file, scan.options, scan.settings.threads);
    return part ? chunksOfPart(text, part, scan, log, memory) : chunksOfFile(text, scan, log, memory);
  },

  pieceWriter: csvWriter,
};
