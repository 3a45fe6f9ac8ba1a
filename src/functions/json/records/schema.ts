// The columns of `spark.read.json(df)`.
import { analysisError } from '../../../errors/errors.js';
import { JSON_FORMAT } from '../../../formats/json/format.js';
import { eachText } from '../../../formats/json/each-text.js';
import { SchemaInferrer } from '../../../formats/json/inference/inferrer.js';
import type { JsonOptions } from '../../../formats/json/options.js';
import { checkRecordPath } from '../../../formats/json/record-path/check.js';
import { FAILED, skipSpace } from '../../../formats/json/scan.js';
import { consumerFor } from '../../../formats/json/survey.js';
import type { PlanOf } from '../../../plan/plan.js';
import { finished } from '../../../plan/working.js';
import type { Settings } from '../../../settings/settings.js';
import type { InputFile } from '../../../storage/input-file.js';
import { asNullable, field, type Field, structType, type StructType, VARIANT } from '../../../types/data-type.js';
import { typeName } from '../../../types/type-names.js';
import { Byte } from '../../../values/byte.js';
import { type Chunk, sliceChunk } from '../../../vector/batch.js';
import { flat } from '../../../vector/gather.js';
import type { BytesVector, Vector } from '../../../vector/vector.js';
import { malformedJson } from '../malformed.js';
import { recordsAtPath } from './at-path.js';
import { nullIsMalformed, optionsForStrings } from './parse.js';

/** The strings that go to a kernel together, unless one alone is longer. */
const PIECE_BYTES = 1 << 20;
/** How many documents are kept, to tell what they hold if none has the `recordPath`. */
const DOCUMENTS_KEPT = 20;

export function checkOneStringColumn(fields: readonly Field[]): void {
  if (fields.length !== 1) {
    const problem = `json() takes a DataFrame of one column, and this has ${fields.length}. Select the one with the JSON.`;
    throw analysisError('DATAFRAME_INPUT_NOT_SINGLE_COLUMN', problem);
  }
  const [{ name, type }] = fields;
  if (type.kind === 'string') return;
  const problem = `json() takes a column of strings, but \`${name}\` is ${typeName(type)}. Cast it to string.`;
  throw analysisError('DATAFRAME_INPUT_NOT_STRING_TYPE', problem);
}

function* piecesOf(texts: Vector): Generator<BytesVector> {
  const all = flat<BytesVector>(texts);
  const { offsets, length } = all;
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && offsets[end + 1] - offsets[start] <= PIECE_BYTES) end++;
    yield flat(sliceChunk({ length, columns: [all] }, start, end).columns[0]);
  }
}

/** Shows strings to an inferrer, and returns whether all are well formed. */
function inferFrom(texts: BytesVector, inferrer: SchemaInferrer, json: JsonOptions): boolean {
  const consumer = consumerFor(inferrer, texts.offsets[texts.length] - texts.offsets[0]);
  let isWellFormed = !texts.valid?.includes(0);
  try {
    if (!isWellFormed && json.mode === 'FAILFAST') throw nullIsMalformed();
    const visit: Parameters<typeof eachText>[2] = (text, start, end) => {
      const at = skipSpace(text, start);
      if (at === end || (text.bytes[at] === Byte.openObject && consumer.readRun?.(text, at, end, 1)?.count)) return;
      if (consumer.read(text, at) !== FAILED || consumer.recover(text, start, end)) return;
      if (json.mode === 'FAILFAST')
        throw malformedJson(text, start, end, 'is not a JSON object, and the mode is FAILFAST.');
      isWellFormed = false;
    };
    eachText(texts, json.leniency.nonNumeric, visit, consumer.buffer);
  } finally {
    consumer.release?.();
  }
  return isWellFormed;
}

function keepFirst(documents: InputFile[], texts: Vector): void {
  if (documents.length === DOCUMENTS_KEPT) return;
  eachText(texts, true, ({ bytes }, start, end) => {
    if (documents.length < DOCUMENTS_KEPT)
      documents.push({ path: 'the first string', size: end - start, content: bytes.slice(start, end) });
  });
}

function inferredFields(
  { options }: PlanOf<'parseJson'>,
  strings: Iterable<Chunk>,
  settings: Settings,
): readonly Field[] {
  const json = optionsForStrings(options, settings);
  if (json.variantColumn !== undefined) return [field(json.variantColumn, VARIANT)];
  const inferrer = new SchemaInferrer(json);
  const documents: InputFile[] = [];
  let hasMalformed = false;
  for (const { length, columns } of strings) {
    if (length === 0) continue;
    if (json.recordPath) keepFirst(documents, columns[0]);
    for (const texts of piecesOf(json.recordPath ? recordsAtPath(columns[0], json).child : columns[0]))
      if (!inferFrom(texts, inferrer, json)) hasMalformed = true;
  }
  if (inferrer.goodRecords === 0 && !hasMalformed)
    finished(checkRecordPath(documents, { ...options, multiline: 'true' }, settings));
  return inferrer.fields(hasMalformed && json.mode === 'PERMISSIVE');
}

/** The type of the records. The strings are read, once, only if it must be inferred. */
export function recordTypeOf(
  plan: PlanOf<'parseJson'>,
  strings: () => Iterable<Chunk>,
  settings: Settings,
): StructType {
  const type = asNullable(structType(plan.schema ?? inferredFields(plan, strings(), settings)));
  JSON_FORMAT.check?.(type.fields, plan.options, settings);
  return type;
}
