import type { Column, ColumnOrName } from '../../column/column.js';
import { type AnyColumn, invoke, text } from '../../column/invoke.js';
import { CsvInferrer } from '../../formats/csv/infer.js';
import { type CsvOptions, csvOptionsOf } from '../../formats/csv/options.js';
import { CsvConverter } from '../../formats/csv/records.js';
import { CsvTokenizer, LONGEST_QUOTE } from '../../formats/csv/tokenizer.js';
import { recordWriter } from '../../formats/csv/write.js';
import { analysisError, runtimeError } from '../../errors/errors.js';
import {
  asNullable,
  childTypes,
  containsType,
  field,
  STRING,
  structType,
  type StructType,
} from '../../types/data-type.js';
import { typeName, typeSql } from '../../types/type-names.js';
import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import type { Value } from '../../values/value.js';
import { flat } from '../../vector/gather.js';
import { type BytesVector, structVector } from '../../vector/vector.js';
import { mismatch, requireConstant, unexpectedType } from '../../expressions/checks.js';
import type { Call, Kernel, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { defineScalar } from '../../expressions/registry.js';
import { type FunctionOptions, optionsArgument, optionsColumn, showingFirst, typeArgument } from '../json/arguments.js';

const optionsOf = (call: Call, index: number): CsvOptions => csvOptionsOf(optionsArgument(call, index), call.settings);

function parsedType(call: Call): StructType {
  const type = typeArgument(call, 1);
  if (type.kind !== 'struct') {
    const problem = `The schema of from_csv must be a list of fields, such as 'a int, b string', not ${typeName(type)}.`;
    throw analysisError('INVALID_SCHEMA.NON_STRUCT_TYPE', problem);
  }
  optionsArgument(call, 2);
  return asNullable(type);
}

/** Adds `[start, end)` to the tokenizer's table as one record. */
function tokenize(tokenizer: CsvTokenizer, bytes: Uint8Array, start: number, end: number): void {
  tokenizer.read(bytes, start, end, 'record');
  const excess = tokenizer.excess();
  if (!excess) return;
  const record = decodeUtf8(bytes.subarray(start, Math.min(end, start + LONGEST_QUOTE)));
  throw runtimeError('MALFORMED_CSV_RECORD', `The record '${record}' ${excess}.`);
}

function parseAll(call: TypedCall): Kernel {
  const options = optionsOf(call, 2);
  const { mode } = options.shared;
  if (mode === 'DROPMALFORMED') {
    throw analysisError('PARSE_MODE_UNSUPPORTED', 'from_csv cannot drop rows. Use PERMISSIVE or FAILFAST.');
  }
  const tokenizer = new CsvTokenizer(options);
  const converter = new CsvConverter((call.type as StructType).fields, true, options);
  return ([texts], length) => {
    const { data, offsets, valid } = flat<BytesVector>(texts);
    const sourceOf = (row: number): Uint8Array => data.subarray(offsets[row], offsets[row + 1]);
    for (let i = 0; i < length; i++) tokenize(tokenizer, data, offsets[i], offsets[valid?.[i] === 0 ? i : i + 1]);
    const { columns, malformed } = converter.convert(tokenizer.table, sourceOf);
    const bad = mode === 'FAILFAST' ? malformed.findIndex((flag, i) => flag === 1 && valid?.[i] !== 0) : -1;
    if (bad < 0) return structVector(length, columns, valid);
    const misfit = converter.misfitIn(sourceOf(bad));
    throw runtimeError(
      'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
      `'${decodeUtf8(sourceOf(bad).subarray(0, LONGEST_QUOTE))}' does not fit the schema${misfit ? `: ${misfit}` : ''}. The mode is FAILFAST.`,
    );
  };
}

defineScalar({
  name: 'from_csv',
  parameters: [STRING, 'any', 'any'],
  required: 2,
  strict: true,
  returns: parsedType,
  label: showingFirst(1),
  vector: parseAll,
});
/**
 * Parses one CSV record as a struct. A cell that does not fit the schema is null, unless `mode` is `FAILFAST`.
 * @example from_csv(lit('1;"a;b"'), 'n int, s string', { sep: ';' }) // [1, 'a;b']
 */
export const from_csv = (col: ColumnOrName, schema: Column | string, options?: FunctionOptions): Column =>
  invoke('from_csv', col, text(schema), optionsColumn(options));

function schemaOf(record: string, options: CsvOptions): string {
  const bytes = encodeUtf8(record);
  const tokenizer = new CsvTokenizer(options);
  tokenize(tokenizer, bytes, 0, bytes.length);
  const inferrer = new CsvInferrer(options);
  inferrer.add(tokenizer.table, tokenizer.table.widthOf(0));
  return typeSql(structType(inferrer.types.map((type, i) => field(`_c${i}`, type))));
}

defineScalar({
  name: 'schema_of_csv',
  parameters: ['any', 'any'],
  required: 1,
  check(call): void {
    optionsArgument(call, 1);
    if (requireConstant(call, 0) === null) throw mismatch(call, 'UNEXPECTED_NULL', 'the record must not be null');
    if (call.types[0].kind !== 'string') throw unexpectedType(call, 0, STRING);
  },
  returns: STRING,
  nullable: false,
  label: showingFirst(1),
  prepare: (call) => (record: string) => schemaOf(record, optionsOf(call, 1)),
});
/**
 * The schema that would be inferred for one CSV record, as DDL.
 * @example schema_of_csv('1,2.5,a') // 'STRUCT<_c0: INT, _c1: DOUBLE, _c2: STRING>'
 */
export const schema_of_csv = (csv: Column | string, options?: FunctionOptions): Column<string> =>
  invoke('schema_of_csv', text(csv), optionsColumn(options));

defineScalar({
  name: 'to_csv',
  parameters: ['any', 'any'],
  required: 1,
  check(call): void {
    optionsArgument(call, 1);
    const [type] = call.types;
    if ((type.kind === 'struct' || type.kind === 'void') && !containsType(type, ({ kind }) => kind === 'variant'))
      return;
    throw mismatch(
      call,
      'UNSUPPORTED_INPUT_TYPE',
      `the value must be a struct without variants, not ${typeName(type)}`,
    );
  },
  returns: STRING,
  nullable: true,
  label: showingFirst(1),
  vector(call): Kernel {
    const record = recordWriter(childTypes(call.types[0]), optionsOf(call, 1));
    const write = lift(call, (row: Value[]) => record(row) || null);
    return ([structs], length) => write([structs], length);
  },
});
/**
 * A struct as one CSV record.
 * @example to_csv(struct(lit(1), lit('a,b'))) // '1,"a,b"'
 */
export const to_csv = (col: AnyColumn, options?: FunctionOptions): Column<string | null> =>
  invoke('to_csv', col, optionsColumn(options));
