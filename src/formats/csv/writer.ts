import { type CsvOptions, csvOptionsOf } from './options.js';
import { recordWriter } from './write.js';
import { analysisError } from '../../errors/errors.js';
import { flagOption } from '../../settings/options.js';
import { type DataType, type Field, isAtomic, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Value } from '../../values/value.js';
import { readableValuesOf } from '../../vector/read.js';
import type { FileFormat } from '../format.js';
import { encoderOf } from '../text/encoding.js';

export function checkColumn({ name, type }: Field): void {
  if (isAtomic(type) && type.kind !== 'variant') return;
  const problem = `A CSV file cannot hold \`${name}\`, which is ${typeName(type)}.`;
  throw analysisError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', problem);
}

/** Bare, these would read as another separator, a `sep=` line, a byte-order mark or a blank line. */
const MISLEADING = /[;\t]|^sep=|^\ufeff|^\xef\xbb\xbf|^[\0- ]+$/i;

/** A spreadsheet shows a cell that begins with an apostrophe as text. */
const asText = (value: Value): Value =>
  typeof value === 'string' && /^(?:\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;

export const csvWriter: NonNullable<FileFormat['writer']> = (fields, options, settings, sink) => {
  for (const field of fields) {
    checkColumn(field);
    if (field.type.kind !== 'binary') continue;
    const problem = `\`${field.name}\` is binary, and a CSV file holds text. Write its base64() or hex().`;
    throw analysisError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', problem);
  }
  const given = csvOptionsOf(options, settings, true);
  // Spark trims cells unless told not to, which loses data.
  const { trimsStart = false, trimsEnd = false, lineSeparator = '\n', quote } = given;
  const csv: CsvOptions = { ...given, trimsStart, trimsEnd, alsoQuoted: MISLEADING };
  const escapesFormulas = flagOption(options, 'escapeFormulas', false);
  const encode = encoderOf(options);
  const lineWriter = (types: readonly DataType[]): ((row: readonly Value[]) => string) => {
    const write = recordWriter(types, csv);
    // A lone null would make a blank line, which readers pass over.
    return (row) => (write(escapesFormulas ? row.map(asText) : row) || quote + quote) + lineSeparator;
  };
  const lineOf = lineWriter(fields.map(({ type }) => type));
  let header = csv.header ? lineWriter(fields.map(() => STRING))(fields.map(({ name }) => name)) : '';
  const emit = (text: string): void => {
    if (header || text) sink(encode(header + text));
    header = '';
  };
  return {
    write({ length, columns }): void {
      const values = fields.map(({ type }, i) => readableValuesOf(columns[i], type));
      emit(Array.from({ length }, (_, row) => lineOf(values.map((column) => column[row]))).join(''));
    },
    close: () => emit(''),
  };
};
