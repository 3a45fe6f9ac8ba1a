import { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { AnalysisException, analysisError, detailOf } from '../../errors/errors.js';
import { parseDataType } from '../../sql/parse.js';
import type { Options } from '../../settings/options.js';
import type { DataType } from '../../types/data-type.js';
import { typeFromJson } from '../../types/type-json.js';
import { typeName } from '../../types/type-names.js';
import type { Call } from '../../expressions/definition.js';

/** The options of a function such as `from_json`, by their Spark names. */
export type FunctionOptions = Readonly<Record<string, string | number | boolean>>;

/** Options as the `map(…)` argument that SQL takes, or nothing if there are none. */
export function optionsColumn(options: FunctionOptions = {}): Column | undefined {
  const texts = Object.entries(options).flatMap(([name, value]) => [name, String(value)]);
  return texts.length ? invoke('map', ...texts.map((text) => Column.literal(text))) : undefined;
}

/** The options in a constant map of strings, if the call has that argument. */
export function optionsArgument(call: Call, index: number): Options {
  const type = call.types.at(index);
  if (!type) return {};
  const entries = type.kind === 'map' && (call.constant(index) as [string, string | null][] | null | undefined);
  if (type.kind !== 'map' || !entries) {
    throw analysisError('INVALID_OPTIONS.NON_MAP_FUNCTION', `Give ${call.name} its options as map('name', 'value').`);
  }
  if (type.key.kind !== 'string' || type.value.kind !== 'string') {
    const problem = `The options of ${call.name} must be a map of strings, not ${typeName(type)}.`;
    throw analysisError('INVALID_OPTIONS.NON_STRING_TYPE', problem);
  }
  return Object.fromEntries(entries.flatMap(([name, value]) => (value === null ? [] : [[name.toLowerCase(), value]])));
}

function parseJsonSchema(text: string): unknown {
  try {
    return /^\s*[{"]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Spark reports any fault in a list of fields as bad syntax, since it first tries the text as one type. */
function parseDdl(text: string): DataType {
  try {
    return parseDataType(text);
  } catch (error) {
    const isFieldList = /^\s*(`|(?!interval\b)\w+[\s:]+\w)/i.test(text);
    throw isFieldList && error instanceof AnalysisException
      ? analysisError('PARSE_SYNTAX_ERROR', detailOf(error))
      : error;
  }
}

/** The type that a constant argument spells out, as DDL or as Spark's JSON. */
export function typeArgument(call: Call, index: number): DataType {
  const text = call.types[index].kind === 'string' ? call.constant(index) : undefined;
  if (typeof text !== 'string') {
    const problem = `${call.name} needs its schema as a constant string, not ${call.args[index].label}.`;
    throw analysisError('INVALID_SCHEMA.NON_STRING_LITERAL', problem);
  }
  const json = parseJsonSchema(text);
  return json === undefined ? parseDdl(text) : typeFromJson(json);
}

/** A `label` hook for a function whose later arguments do not show in its column's name. */
export const showingFirst =
  (count: number) =>
  (labels: readonly string[], { name }: Call): string =>
    `${name}(${labels.slice(0, count).join(', ')})`;
