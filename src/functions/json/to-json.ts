import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { jsonOptionsOf } from '../../formats/json/options.js';
import { jsonWriter } from '../../formats/json/write.js';
import { isNested, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { validityOf } from '../../vector/nulls.js';
import { mismatch } from '../../expressions/checks.js';
import { defineScalar } from '../../expressions/registry.js';
import { type FunctionOptions, optionsArgument, optionsColumn, showingFirst } from './arguments.js';
import { BytesResult } from './bytes-result.js';

defineScalar({
  name: 'to_json',
  parameters: ['any', 'any'],
  required: 1,
  check(call) {
    jsonOptionsOf(optionsArgument(call, 1), call.settings);
    const [type] = call.types;
    if (isNested(type) || type.kind === 'variant' || type.kind === 'void') return;
    const problem = `the value must be a struct, an array, a map or a variant, not ${typeName(type)}`;
    throw mismatch(call, 'INVALID_JSON_SCHEMA', problem);
  },
  returns: STRING,
  nullable: true,
  label: showingFirst(1),
  vector(call) {
    const options = jsonOptionsOf(optionsArgument(call, 1), call.settings);
    return ([values], length) => {
      const [result, valid] = [new BytesResult(length), validityOf(values)];
      const write = jsonWriter(values, call.types[0], options, result.sink);
      for (let row = 0; row < length; row++) {
        if (valid && !valid[row]) continue;
        write(row);
        result.keep(row);
      }
      return result.finish();
    };
  },
});
/**
 * A struct, an array, a map or a variant as JSON text. Null fields are left out, unless `ignoreNullFields` is false.
 * @example to_json(struct(lit(1).alias('a'), array(lit('x')).alias('b'))) // '{"a":1,"b":["x"]}'
 */
export const to_json = (col: ColumnOrName, options?: FunctionOptions): Column<string | null> =>
  invoke('to_json', col, optionsColumn(options));
