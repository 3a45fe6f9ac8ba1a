import type { Column, ColumnOrName } from '../../column/column.js';
import { type AnyColumn, invoke } from '../../column/invoke.js';
import { SparkError } from '../../errors/errors.js';
import { eachText } from '../../formats/json/each-text.js';
import { jsonOptionsOf } from '../../formats/json/options.js';
import { FAILED, rootEnd, skipSpace } from '../../formats/json/scan.js';
import { VariantEncoder } from '../../formats/json/to-variant.js';
import { BOOLEAN, field, INT, isNested, STRING, structType, arrayType, VARIANT } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { Value } from '../../values/value.js';
import { variantMaker } from '../../values/variant-build.js';
import { variantText } from '../../values/variant-text.js';
import { VariantNode } from '../../values/variant.js';
import type { ListVector } from '../../vector/vector.js';
import { variantReadsAs } from '../../expressions/cast/rules.js';
import { mismatch } from '../../expressions/checks.js';
import type { GeneratorDefinition, Kernel, TypedCall } from '../../expressions/definition.js';
import { lift } from '../../expressions/lift.js';
import { defineGenerator, defineScalar } from '../../expressions/registry.js';
import { BytesResult } from './bytes-result.js';
import { malformedJson } from './malformed.js';

function parseAll({ name, settings }: TypedCall): Kernel {
  const encoder = new VariantEncoder(jsonOptionsOf({}, settings).allowsDuplicateKeys);
  return ([texts], length) => {
    const variants = new BytesResult(length);
    eachText(texts, false, (json, start, end, row) => {
      const at = skipSpace(json, start);
      const isValid = rootEnd(json, at) !== FAILED;
      if (isValid && encoder.encode(json, at, variants.sink)) return variants.keep(row);
      if (name === 'try_parse_json') return;
      const problem = isValid ? 'has an object with a key twice' : 'is not valid JSON';
      throw malformedJson(json, start, end, `${problem}. Use try_parse_json to get null for such text.`);
    });
    return variants.finish();
  };
}

const PARSE = { parameters: [STRING], strict: true, returns: VARIANT, vector: parseAll };

defineScalar({ ...PARSE, name: 'parse_json' });
/**
 * JSON text as a variant, which keeps any shape without a schema. Text that is not valid is an error.
 * @example to_json(parse_json(lit('{"b": 1.50, "a": null}'))) // '{"a":null,"b":1.5}'
 */
export const parse_json = (col: ColumnOrName): Column => invoke('parse_json', col);

defineScalar({ ...PARSE, name: 'try_parse_json', nullable: true });
/**
 * Like {@link parse_json}, but text that is not valid gives null.
 * @example try_parse_json(lit('{"a":')) // null
 */
export const try_parse_json = (col: ColumnOrName): Column => invoke('try_parse_json', col);

defineScalar({
  name: 'to_variant_object',
  parameters: ['any'],
  check(call) {
    const [type] = call.types;
    if (isNested(type) && variantReadsAs(type)) return;
    const problem = `${typeName(type)} cannot be an object or an array in a variant`;
    throw mismatch(call, 'CAST_WITHOUT_SUGGESTION', problem);
  },
  returns: VARIANT,
  prepare: ({ types }) => variantMaker(types[0]),
});
/**
 * An array, a struct or a map with string keys as a variant. Structs and maps become objects.
 * @example to_json(to_variant_object(struct(lit(1).alias('a')))) // '{"a":1}'
 */
export const to_variant_object = (col: AnyColumn): Column => invoke('to_variant_object', col);

defineScalar({
  name: 'is_variant_null',
  parameters: [VARIANT],
  strict: true,
  returns: BOOLEAN,
  nullable: false,
  acceptsNulls: true,
  value: (bytes: Uint8Array | null) => bytes !== null && new VariantNode(bytes).kind === 'void',
});
/**
 * Whether a variant holds JSON's `null`. SQL's null gives false.
 * @example is_variant_null(parse_json(lit('null'))) // true
 */
export const is_variant_null = (v: ColumnOrName): Column<boolean> => invoke('is_variant_null', v);

defineScalar({
  name: 'is_valid_variant',
  parameters: [VARIANT],
  strict: true,
  returns: BOOLEAN,
  nullable: true,
  value(bytes: Uint8Array) {
    try {
      return variantText(bytes, () => 'UTC') !== '';
    } catch (error) {
      if (error instanceof SparkError) return false;
      throw error;
    }
  },
});
/**
 * Whether the bytes of a variant are well formed.
 * @example is_valid_variant(parse_json(lit('[1]'))) // true
 */
export const is_valid_variant = (v: ColumnOrName): Column<boolean | null> => invoke('is_valid_variant', v);

const MEMBER_FIELDS = [field('pos', INT, false), field('key', STRING), field('value', VARIANT, false)];

function membersOf(bytes: Uint8Array): Value {
  const node = new VariantNode(bytes);
  return node.children().map((child, i) => [i, node.kind === 'object' ? node.key(i) : null, child.toBytes()]);
}

/** A row for each field of an object or element of an array. */
const EXPLODE = {
  parameters: [VARIANT],
  parameterNames: ['input'],
  strict: true,
  columns: () => MEMBER_FIELDS,
  expand({ types }) {
    const expand = lift({ types, type: arrayType(structType(MEMBER_FIELDS)) }, membersOf);
    return (args, length) => expand(args, length) as ListVector;
  },
} satisfies Omit<GeneratorDefinition, 'name'>;

defineGenerator({ ...EXPLODE, name: 'variant_explode' });
defineGenerator({ ...EXPLODE, name: 'variant_explode_outer', outer: true });
