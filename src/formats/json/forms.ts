// What the kernels need to know to write JSON as write.ts does.
import type { DataType, StructType } from '../../types/data-type.js';
import { compareStrings } from '../../values/compare.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { quoteJson } from '../../values/variant-text.js';
import { validityOf } from '../../vector/nulls.js';
import { charactersIn, type Form, type GeneralWriter, type Quoting, scalarFormOf } from '../text/forms.js';
import type { RowFormat } from '../text/row-texts.js';
import { type JsonOptions, patternFor } from './options.js';
import { jsonString, jsonWriter } from './write.js';

const [NOTHING, NULL, COLON] = ['', 'null', ':'].map(encodeUtf8);

const quotingOfJson = (): Quoting => ({
  quote: '"',
  quotesAll: true,
  empty: encodeUtf8('""'),
  quoted: '',
  doubtful: '',
  escapes: new Map([...`"\\${charactersIn(0, 0x1f)}`].map((each) => [each, quoteJson(each).slice(1, -1)])),
  oddFirst: '',
  oddLast: '',
});

function objectForm({ fields }: StructType, options: JsonOptions, nullText: Uint8Array, after = ''): Form {
  const members = fields.map(({ name, type }, field) => ({
    field,
    prefix: encodeUtf8(`,${jsonString(name, options)}:`),
    form: formOf(type, options, options.ignoreNullFields ? NOTHING : NULL),
  }));
  if (options.sortKeys) members.sort((a, b) => compareStrings(fields[a.field].name, fields[b.field].name));
  return { kind: 'record', members, open: '{', suffix: encodeUtf8(`}${after}`), nullText };
}

function formOf(type: DataType, options: JsonOptions, nullText: Uint8Array = NULL): Form {
  if (type.kind === 'struct') return objectForm(type, options, nullText);
  if (type.kind === 'array') return { kind: 'list', element: formOf(type.element, options), brackets: '[]', nullText };
  if (type.kind === 'map' && type.key.kind === 'string' && !options.sortKeys) {
    const members = [
      { field: 0, prefix: NOTHING, form: formOf(type.key, options) },
      { field: 1, prefix: COLON, form: formOf(type.value, options) },
    ];
    return { kind: 'list', element: { kind: 'record', members, suffix: NOTHING, nullText }, brackets: '{}', nullText };
  }
  const general: GeneralWriter = (vector, sink) => jsonWriter(vector, type, options, sink);
  if (type.kind === 'string')
    return { kind: 'string', charset: options.asciiOnly ? 'ascii' : 'utf-8', general, nullText };
  const isDatetime = /^(date|timestamp)/.test(type.kind);
  const scalar = isDatetime && patternFor(type, options) !== undefined ? undefined : scalarFormOf(type, options.zone);
  return scalar
    ? { ...scalar, quote: isDatetime ? '"' : '', general, nullText }
    : { kind: 'general', general, nullText };
}

/** Each struct as an object, with a line break after it. */
export const jsonLinesFormat = (type: StructType, options: JsonOptions, lineSeparator: string): RowFormat => ({
  general(rows, sink) {
    const write = jsonWriter(rows, type, options, sink);
    return (row) => {
      write(row);
      sink.appendText(lineSeparator);
    };
  },
  forKernels: () =>
    options.pretty ? undefined : { form: objectForm(type, options, NULL, lineSeparator), quoting: quotingOfJson() },
});

/** Each value as JSON, and a null as nothing. */
export const jsonValuesFormat = (type: DataType, options: JsonOptions): RowFormat => ({
  general(values, sink) {
    const [valid, write] = [validityOf(values), jsonWriter(values, type, options, sink)];
    return (row) => valid?.[row] !== 0 && write(row);
  },
  forKernels: () => (options.pretty ? undefined : { form: formOf(type, options, NOTHING), quoting: quotingOfJson() }),
});
