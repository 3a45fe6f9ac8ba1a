import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { analysisError, runtimeError } from '../../errors/errors.js';
import { asNullable, type DataType, STRING, VARIANT } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { VariantNode } from '../../values/variant.js';
import { variantReadsAs } from '../../expressions/cast/rules.js';
import { variantCaster } from '../../expressions/cast/variant-cast.js';
import { bindCall } from '../../expressions/bind.js';
import { mismatch } from '../../expressions/checks.js';
import type { Call, RowFunction, TypedCall } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { showingFirst, typeArgument } from './arguments.js';

/** The name of a field, or the place of an element. */
type Step = Uint8Array | number;

const STEP = /\[(\d+)\]|\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]/gy;

/** `$.a[0]['b c']` → `['a', 0, 'b c']` */
function parsePath(path: string): readonly Step[] {
  const matches = [...path.slice(1).matchAll(STEP)];
  if (path[0] !== '$' || matches.reduce((length, [step]) => length + step.length, 1) < path.length) {
    throw runtimeError('INVALID_VARIANT_GET_PATH', `'${path}' is not a path such as $.name[0] or $['a name'].`);
  }
  return matches.map(([, index, dotted, single, double]) =>
    index ? Number(index) : encodeUtf8(dotted ?? single ?? double),
  );
}

function follow(node: VariantNode | undefined, step: Step): VariantNode | undefined {
  if (typeof step !== 'number') return node?.kind === 'object' ? node.field(step) : undefined;
  return node?.kind === 'array' && step < node.count ? node.child(step) : undefined;
}

function targetType(call: Call): DataType {
  const type = call.args.length > 2 ? asNullable(typeArgument(call, 2)) : VARIANT;
  if (variantReadsAs(type)) return type;
  throw mismatch(call, 'CAST_WITHOUT_SUGGESTION', `a variant cannot be read as ${typeName(type)}`);
}

function getter({ name, type, settings }: TypedCall): RowFunction {
  const cast = variantCaster(type, name === 'try_variant_get', settings);
  let known: { path: string; steps: readonly Step[] } | undefined;
  return (bytes: Uint8Array, path: string) => {
    if (known?.path !== path) known = { path, steps: parsePath(path) };
    const node = known.steps.reduce(follow, new VariantNode(bytes));
    return node ? cast(node) : null;
  };
}

const GET = {
  parameters: [VARIANT, STRING, 'any' as const],
  required: 2,
  strict: true,
  returns: targetType,
  nullable: true,
  label: showingFirst(2),
  prepare: getter,
};

defineScalar({ ...GET, name: 'variant_get' });
/**
 * The part of a variant at a path such as `$.a[0]`, cast to a type. A missing part is null; a bad cast is an error.
 * @example variant_get(parse_json(lit('{"a": ["7"]}')), '$.a[0]', 'int') // 7
 */
export const variant_get = (v: ColumnOrName, path: Column | string, targetType: string): Column =>
  invoke('variant_get', v, text(path), text(targetType));

defineScalar({ ...GET, name: 'try_variant_get' });
/**
 * Like {@link variant_get}, but a bad cast gives null.
 * @example try_variant_get(parse_json(lit('{"a": "x"}')), '$.a', 'int') // null
 */
export const try_variant_get = (v: ColumnOrName, path: Column | string, targetType: string): Column =>
  invoke('try_variant_get', v, text(path), text(targetType));

// SQL's `v:a.b[0]`.
defineRewrite({
  name: '__variant_path',
  parameters: ['any', STRING],
  label: (labels) => `variant_get(${labels.join(', ')})`,
  rewrite({ args, types, settings }) {
    if (types[0].kind === 'variant') return bindCall('variant_get', args, settings);
    const problem = `${args[0].label} is ${typeName(types[0])}, and only a variant takes a path after a colon.`;
    throw analysisError('COLUMN_IS_NOT_VARIANT_TYPE', `${problem} Use parse_json first.`);
  },
});
