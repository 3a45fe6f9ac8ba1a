import { analysisError, runtimeError } from '../../errors/errors.js';
import { SchemaInferrer } from './infer.js';
import { type JsonOptions, jsonOptionsOf } from './options.js';
import { corruptColumnIn, type RecordConsumer, RecordParser } from './records.js';
import { FAILED, JsonText, opensContainer, MAX_JSON_DEPTH, rootEnd, skipSpace } from './scan.js';
import type { Usage } from '../../plan/source.js';
import { type Options, parseModeOf } from '../../settings/options.js';
import { containsType, field, type Field, structType, VARIANT } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Chunk } from '../../vector/batch.js';
import type { StructVector } from '../../vector/vector.js';
import { unreadable } from '../../storage/byte-stream.js';
import { ByteWindow, START } from '../../storage/byte-window.js';
import type { InputFile } from '../../storage/input-file.js';
import { Byte } from '../../values/byte.js';
import { isUtf8 } from '../../values/utf8.js';
import type { FileFormat, FileScan, MalformedLog } from '../format.js';
import { describeMalformed } from '../malformed.js';
import { untilDamage } from '../skipping.js';
import { type ByteRange, TextFile } from '../text/text-file.js';
import { isMultiLine } from './layout.js';
import { DocumentReader, type FaultListener, LineReader } from './record-reader.js';
import { jsonLinesWriter } from './writer.js';

function problemOf(record: Uint8Array, isLine: boolean): string {
  if (!isUtf8(record)) return "is not UTF-8; name the file's encoding with the option 'encoding'";
  const text = JsonText.of(record, true);
  const at = skipSpace(text, START);
  if (rootEnd(text, at) !== FAILED) {
    return text.bytes[at] === Byte.openObject ? 'has a value that does not fit the schema' : 'is not a JSON object';
  }
  if (text.failedAt > record.length)
    return `is cut short${isLine ? "; if records run over lines, set the option 'multiLine'" : ''}`;
  const isTooDeep = text.failedAt > MAX_JSON_DEPTH && opensContainer(text.bytes[text.failedAt]);
  const problem = isTooDeep ? `is not valid JSON, or nests over ${MAX_JSON_DEPTH} deep,` : 'is not valid JSON';
  return `${problem} at its byte ${text.failedAt}`;
}

interface Reading {
  readonly options: Options;
  readonly json: JsonOptions;
  readonly consumer: RecordConsumer;
  readonly listener: FaultListener;
  /** The most records between two pauses. */
  readonly step: number;
}

/** Notes malformed records in a log, and throws `failure` at the first in FAILFAST mode. */
function logging(file: InputFile, log: MalformedLog, options: Options, failure: (message: string) => Error) {
  const failsFast = parseModeOf(options) === 'FAILFAST';
  return (record: Uint8Array, offset: number, isLine: boolean): void => {
    log.count++;
    if (log.first && !failsFast) return;
    log.first = { file, offset, problem: problemOf(record, isLine) };
    if (failsFast) throw failure(`The record at ${describeMalformed(log.first, options)}.`);
  };
}

/** Feeds a file, or a range of its lines, to a consumer. It pauses whenever there may be rows to hand on. */
function* feed(file: InputFile, { options, json, consumer, listener, step }: Reading, range?: ByteRange) {
  const text = new TextFile(file, options);
  const Reader = !range && isMultiLine(text, options) ? DocumentReader : LineReader;
  const { stream, offset } = range ? text.openRange(range) : { stream: text.open(), offset: 0 };
  const window = new ByteWindow(file.path, stream, offset);
  try {
    const reader = new Reader(window, consumer, json, listener);
    while (reader.advance(step)) yield;
    yield;
  } finally {
    window.release();
    stream.close();
  }
}

const malformedRecord = (message: string): Error =>
  runtimeError('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', message);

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

export const JSON_FORMAT: FileFormat<ByteRange> = {
  inferSchema(files, options, settings): readonly Field[] {
    const json = jsonOptionsOf(options, settings, true);
    if (json.variantColumn !== undefined) return [field(json.variantColumn, VARIANT)];
    const consumer = new SchemaInferrer(json);
    const log: MalformedLog = { count: 0 };
    for (const file of files) {
      const listener = { malformed: logging(file, log, options, malformedRecord) };
      untilDamage(options, settings, () =>
        Array.from(feed(file, { options, json, consumer, listener, step: 1 << 20 })),
      );
    }
    if (consumer.goodRecords > 0) return consumer.fields(log.count > 0 && json.mode === 'PERMISSIVE');
    const problem = log.first
      ? `No record is well formed. The first at ${describeMalformed(log.first, options)}.`
      : `${files[0].path} holds no records. Give a schema to read it as no rows.`;
    throw analysisError('UNABLE_TO_INFER_SCHEMA', problem);
  },

  check(fields, options, settings): void {
    corruptColumnIn(fields, jsonOptionsOf(options, settings, true));
    for (const { name, type } of fields) {
      if (!containsType(type, (part) => part.kind === 'map' && part.key.kind !== 'string')) continue;
      const problem = `\`${name}\` is ${typeName(type)}, but the keys of a JSON object are strings.`;
      throw analysisError('INVALID_JSON_SCHEMA_MAP_TYPE', problem);
    }
  },

  parts(file, { options }): readonly ByteRange[] | undefined {
    const text = new TextFile(file, options);
    const ranges = text.ranges();
    return ranges && ranges.length > 1 && !isMultiLine(text, options) ? ranges : undefined;
  },

  writer: jsonLinesWriter,

  *read(file, scan, log, range): Generator<Chunk> {
    const { options, settings } = scan;
    const json = jsonOptionsOf(options, settings, true);
    const consumer = new RecordParser(structType(scan.fields), usageOf(scan, json), json, true);
    const step = Math.max(1, Math.min(settings.batchSize, scan.limit ?? Infinity));
    const failure = (message: string): Error => unreadable(file.path, message, malformedRecord(message));
    const leftover = (offset: number): void => {
      log.count++;
      log.first ??= { file, offset, problem: 'is followed by text that was not read' };
    };
    const listener = { malformed: logging(file, log, options, failure), leftover };
    const steps = feed(file, { options, json, consumer, listener, step }, range);
    try {
      while (!steps.next().done) {
        const { length } = consumer;
        if (length === 0 && !consumer.isFull) continue;
        const { children } = consumer.finish() as StructVector;
        if (length > 0) yield { length, columns: children };
      }
    } finally {
      steps.return();
    }
  },
};
