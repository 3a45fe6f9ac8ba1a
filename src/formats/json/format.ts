import { analysisError, SparkError } from '../../errors/errors.js';
import type { Usage } from '../../plan/source.js';
import type { Working } from '../../plan/working.js';
import { flagOption } from '../../settings/options.js';
import { unreadable } from '../../storage/byte-stream.js';
import type { InputFile } from '../../storage/input-file.js';
import { containsType, field, type Field, structType, VARIANT } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Chunk } from '../../vector/batch.js';
import type { StructVector } from '../../vector/vector.js';
import type { FileFormat, FileScan } from '../format.js';
import { describeMalformed } from '../malformed.js';
import { TextFile } from '../text/text-file.js';
import { logging, malformedRecord } from './faults.js';
import { feed, type JsonPart } from './feed.js';
import { planOf } from './kernel/columns.js';
import { KernelParser } from './kernel/consumers.js';
import { borrowWorkspace } from './kernel/module.js';
import { isMultiLine } from './layout.js';
import { misfitIn } from './misfit.js';
import { type JsonOptions, jsonOptionsOf } from './options.js';
import { checkRecordPath } from './record-path/check.js';
import { corruptColumnIn, parsedUsage, RecordParser, type RowMaker } from './records.js';
import { documentRanges, newInference, survey } from './survey.js';
import { jsonLinesWriter } from './writer.js';

/**
 * Whether a record is malformed depends on what is read of it. Where that shows, columns are read whole as Spark
 * reads them, and all of them are if the query wants nothing but the malformed text.
 */
function usageOf({ fields, usage }: FileScan, json: JsonOptions): Usage {
  const corrupt = corruptColumnIn(fields, json);
  const showsCorrupt = corrupt >= 0 && usage[corrupt] !== false;
  if (!showsCorrupt && json.mode === 'PERMISSIVE') return usage;
  const whole = usage.map((used) => used !== false);
  return showsCorrupt && whole.every((used, i) => !used || i === corrupt) ? true : whole;
}

/** A chunk gathers the rows of this many windows, since each batch has its price in every operator. */
const MOST_WINDOWS = 8;

function parserFor(file: InputFile, scan: FileScan, json: JsonOptions): RowMaker {
  const [type, usage] = [structType(scan.fields), usageOf(scan, json)];
  const general = (): RecordParser => new RecordParser(type, usage, json, true);
  const plan = json.variantColumn === undefined ? planOf(type, parsedUsage(type, usage, json), json) : undefined;
  const workspace = plan && borrowWorkspace(file.size);
  return workspace ? new KernelParser(workspace, plan, json, general) : general();
}

export const JSON_FORMAT: FileFormat<JsonPart> = {
  *inferSchema(files, options, settings): Working<readonly Field[]> {
    const json = jsonOptionsOf(options, settings, true);
    if (json.variantColumn !== undefined) return [field(json.variantColumn, VARIANT)];
    const { inferrer, log } = newInference(json);
    yield* survey(files, options, settings, { inferrer, log });
    if (inferrer.goodRecords > 0) return inferrer.fields(log.count > 0 && json.mode === 'PERMISSIVE');
    const problem = log.first
      ? `No record is well formed. The first at ${describeMalformed(log.first, options)}.`
      : `${files[0].path} holds no records. Give a schema to read it as no rows.`;
    throw analysisError('UNABLE_TO_INFER_SCHEMA', problem);
  },

  keepsCases: (options) => flagOption(options, 'inferMaps', false),

  check(fields, options, settings): void {
    corruptColumnIn(fields, jsonOptionsOf(options, settings, true));
    for (const { name, type } of fields) {
      if (!containsType(type, (part) => part.kind === 'map' && part.key.kind !== 'string')) continue;
      const problem = `\`${name}\` is ${typeName(type)}, but the keys of a JSON object are strings.`;
      throw analysisError('INVALID_JSON_SCHEMA_MAP_TYPE', problem);
    }
  },

  checkFiles: checkRecordPath,

  *parts(file, { options, settings }): Working<readonly JsonPart[] | undefined> {
    const text = new TextFile(file, options);
    const ranges = text.ranges();
    if (!ranges || ranges.length < 2) return undefined;
    return isMultiLine(text, options) ? yield* documentRanges(file, options, settings) : ranges;
  },

  pieceWriter: jsonLinesWriter,

  *read(file, scan, log, part, memory): Generator<Chunk> {
    const { options, settings } = scan;
    const json = jsonOptionsOf(options, settings, true);
    const consumer = parserFor(file, scan, json);
    const most = Math.max(1, Math.min(settings.batchSize, scan.limit ?? Infinity));
    const step = (): number => most - consumer.length;
    const failure = (message: string): Error => unreadable(file.path, message, malformedRecord(message));
    const leftover = (offset: number): void => {
      log.count++;
      log.first ??= { file, offset, problem: 'is followed by text that was not read' };
    };
    const misfit = (record: Uint8Array): string | undefined =>
      misfitIn(record, structType(scan.fields), usageOf(scan, json), json);
    const listener = { ...logging(file, log, options, failure, misfit), leftover };
    const steps = feed(file, { options, json, consumer, listener, step, threads: settings.threads }, part);
    function* flush(): Generator<Chunk> {
      const { length } = consumer;
      const rows = length > 0 || consumer.isFull ? (consumer.finish(memory) as StructVector) : undefined;
      if (rows && length > 0) yield { length, columns: rows.children };
    }
    try {
      for (let windows = 0; !steps.next().done; windows++) {
        // The first rows go at once, since `show()` wants no more.
        const isDue = (windows === 0 && !part) || windows % MOST_WINDOWS === MOST_WINDOWS - 1;
        if (isDue || consumer.isFull || consumer.length >= most || !consumer.isLight) yield* flush();
      }
      yield* flush();
    } catch (error) {
      // The rows before a fault count, for a reader that stops early or passes over it.
      if (error instanceof SparkError && error.condition.startsWith('FAILED_READ_FILE.')) yield* flush();
      throw error;
    } finally {
      steps.return();
      consumer.release?.();
    }
  },
};
