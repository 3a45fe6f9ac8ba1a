import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { argumentError } from '../../errors/errors.js';
import { eachText, readLeniently } from '../../formats/json/each-text.js';
import { HIVE_SYNTAX } from '../../formats/json/lenient.js';
import { eachChild, FAILED, isNull, type JsonText, valueEnd } from '../../formats/json/scan.js';
import { appendCompact, appendString, stringAt, stringEquals } from '../../formats/json/strings.js';
import { arrayType, type DataType, field, INT, STRING, structType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { vectorOf } from '../../vector/build.js';
import { flat, take } from '../../vector/gather.js';
import { evenOffsets, fieldOf } from '../../vector/nested.js';
import { type BytesVector, listVector, type ListVector, structVector, type Vector } from '../../vector/vector.js';
import { mismatch } from '../../expressions/checks.js';
import type { ScalarDefinition } from '../../expressions/definition.js';
import { defineGenerator, defineScalar } from '../../expressions/registry.js';
import { withOddRows } from '../../formats/json/kernel/texts.js';
import type { Settings } from '../../settings/settings.js';
import { Byte } from '../../values/byte.js';
import { valuesOf } from '../../vector/read.js';
import { BytesResult } from './bytes-result.js';
import { parseAs } from './ordinary-texts.js';

function extractFields([texts, ...nameVectors]: readonly Vector[], length: number): Vector {
  const fields = nameVectors.map((vector) => ({
    names: vector.kind === 'constant' ? (vector.base as BytesVector) : flat<BytesVector>(vector),
    isConstant: vector.kind === 'constant',
    result: new BytesResult(length),
    isFound: false,
  }));
  let [row, json] = [0, undefined as unknown as JsonText];

  function visit(value: number, key: number): number {
    const end = valueEnd(json, value);
    if (end === FAILED || isNull(json, value)) return end;
    for (const wanted of fields) {
      const { offsets, data, valid } = wanted.names;
      const i = wanted.isConstant ? 0 : row;
      if (valid?.[i] === 0 || !stringEquals(json, key, data, offsets[i], offsets[i + 1])) continue;
      wanted.isFound = true;
      wanted.result.discard();
      if (json.bytes[value] === Byte.quote) appendString(json, value, wanted.result.sink);
      else appendCompact(json, value, end, wanted.result.sink);
    }
    return end;
  }

  function readObject(current: JsonText, at: number): number {
    json = current;
    for (const wanted of fields) wanted.isFound = false;
    return json.bytes[at] === Byte.openObject ? eachChild(json, at, visit) : FAILED;
  }

  eachText(texts, false, (current, start, end, index) => {
    row = index;
    if (!readLeniently(current, start, end, HIVE_SYNTAX, readObject)) return;
    for (const { isFound, result } of fields) if (isFound) result.keep(row);
  });
  const columns = fields.map(({ result }) => result.finish());
  return structVector(length, columns);
}

function tuplesOf(args: readonly Vector[], length: number, settings: Settings): ListVector {
  const [texts, ...nameVectors] = args;
  const names = nameVectors.map((vector) =>
    vector.kind === 'constant' ? valuesOf<string | null>(vector.base, STRING)[0] : null,
  );
  const isPlain = !names.includes(null) && new Set(names).size === names.length;
  const parsed = isPlain && parseAs(structType(names.map((name) => field(name as string, STRING))), texts, settings);
  const tuples = parsed
    ? withOddRows(parsed, (odd) =>
        extractFields(
          args.map((vector) => take(vector, odd)),
          odd.indices.length,
        ),
      )
    : extractFields(args, length);
  return listVector(
    evenOffsets(length, 1),
    structVector(
      length,
      names.map((_, i) => fieldOf(tuples, i)),
    ),
  );
}

defineGenerator({
  name: 'json_tuple',
  parameters: ['any', 'any'],
  rest: 'any',
  check(call) {
    if (call.types.every(({ kind }) => kind === 'string')) return;
    throw mismatch(call, 'NON_STRING_TYPE', 'the JSON and the names of its fields must all be strings');
  },
  columns: ({ args }) => args.slice(1).map((_, i) => field(`c${i}`, STRING)),
  expand:
    ({ settings }) =>
    (args, length) =>
      tuplesOf(args, length, settings),
});
/**
 * One row with the named fields of a JSON object as text, in columns `c0`, `c1` and so on.
 * @example spark.range(1).select(json_tuple(lit('{"a": 1, "b": [2]}'), 'b', 'z')) // [['[2]', null]]
 */
export function json_tuple(col: ColumnOrName, ...fields: string[]): Column {
  if (fields.length === 0) throw argumentError('CANNOT_BE_EMPTY', 'json_tuple needs the name of one field or more.');
  return invoke('json_tuple', col, ...fields.map(text));
}

/** A function of where the keys of an object, or the elements of an array, begin. Other text gives null. */
function overMembers(opener: number, type: DataType, summarize: (starts: number[], json: JsonText) => Value) {
  function kernel([texts]: readonly Vector[], length: number): Vector {
    const results = new Array<Value>(length).fill(null);
    eachText(texts, false, (whole, start, end, row) =>
      readLeniently(whole, start, end, HIVE_SYNTAX, (json, at) => {
        if (json.bytes[at] !== opener) return FAILED;
        const starts: number[] = [];
        const next = eachChild(json, at, (value, key) => (starts.push(key), valueEnd(json, value)));
        if (next !== FAILED) results[row] = summarize(starts, json);
        return next;
      }),
    );
    return vectorOf(type, results);
  }
  const definition = { parameters: [STRING], strict: true, returns: type, nullable: true, vector: () => kernel };
  return definition satisfies Omit<ScalarDefinition, 'name'>;
}

defineScalar({ name: 'json_array_length', ...overMembers(Byte.openArray, INT, (starts) => starts.length) });
/**
 * The number of elements in a JSON array, or null for any other text.
 * @example json_array_length(lit('[1, [2, 3]]')) // 2
 */
export const json_array_length = (col: ColumnOrName): Column<number | null> => invoke('json_array_length', col);

defineScalar({
  name: 'json_object_keys',
  ...overMembers(Byte.openObject, arrayType(STRING), (starts, json) => starts.map((key) => stringAt(json, key))),
});
/**
 * The keys of a JSON object, in order, or null for any other text.
 * @example json_object_keys(lit('{"b": 1, "a": {"c": 2}}')) // ['b', 'a']
 */
export const json_object_keys = (col: ColumnOrName): Column<(string | null)[] | null> =>
  invoke('json_object_keys', col);
