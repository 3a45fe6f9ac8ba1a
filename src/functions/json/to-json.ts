import type { Column } from '../../column/column.js';
import { type AnyColumn, invoke } from '../../column/invoke.js';
import { jsonOptionsOf } from '../../formats/json/options.js';
import { jsonValuesFormat } from '../../formats/json/forms.js';
import { RowTexts } from '../../formats/text/row-texts.js';
import { isNested, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { mismatch } from '../../expressions/checks.js';
import { defineScalar } from '../../expressions/registry.js';
import { type FunctionOptions, optionsArgument, optionsColumn, showingFirst } from './arguments.js';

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
    const texts = new RowTexts(jsonValuesFormat(call.types[0], options));
    return ([values]) => texts.column(values);
  },
});
/**
 * A struct, an array, a map or a variant as JSON text. Null fields are left out, unless `ignoreNullFields` is false.
 * @example to_json(struct(lit(1).alias('a'), array(lit('x')).alias('b'))) // '{"a":1,"b":["x"]}'
 */
export const to_json = (col: AnyColumn, options?: FunctionOptions): Column<string | null> =>
  invoke('to_json', col, optionsColumn(options));
