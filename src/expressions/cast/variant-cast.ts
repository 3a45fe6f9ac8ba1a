import { runtimeError } from '../../errors/errors.js';
import { sessionZone, type Settings } from '../../settings/settings.js';
import { type DataType, isNested } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { fitsLong, MICROS_PER_SECOND } from '../../values/calendar.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { Value } from '../../values/value.js';
import { nodeText } from '../../values/variant-text.js';
import type { VariantNode } from '../../values/variant.js';
import { canCast } from './rules.js';
import { valueCaster } from './value-cast.js';

/** Gives `undefined` for a part that cannot be read as the type. */
type Attempt = (node: VariantNode) => Value | undefined;

const LONGEST_QUOTE = 200;

function scalarAttempt(to: DataType, settings: Settings): Attempt {
  const casts = new Map<string, (value: Value) => Value>();
  return (node) => {
    if (node.kind === 'object' || node.kind === 'array') {
      return to.kind === 'string' ? nodeText(node, () => sessionZone(settings)) : undefined;
    }
    if (node.kind === 'uuid' && to.kind !== 'string') return undefined;
    const { type, value } = node.scalar;
    // A plain cast would stop at the last timestamp.
    if (to.kind === 'timestamp' && type.kind === 'bigint' && !fitsLong((value as bigint) * MICROS_PER_SECOND)) {
      return undefined;
    }
    const key = typeName(type);
    if (!casts.has(key))
      casts.set(key, canCast(type, to, 'ansi') ? valueCaster(type, to, 'try', settings) : () => null);
    return casts.get(key)?.(value) ?? undefined;
  };
}

function attemptOf(to: DataType, isTry: boolean, settings: Settings): Attempt {
  if (!isNested(to)) return scalarAttempt(to, settings);
  if (to.kind === 'struct') {
    const casts = to.fields.map(({ type }) => variantCaster(type, isTry, settings));
    const names = to.fields.map(({ name }) => encodeUtf8(name));
    const fieldOf = (child: VariantNode | undefined, i: number): Value => (child ? casts[i](child) : null);
    return (node) => (node.kind === 'object' ? names.map((name, i) => fieldOf(node.field(name), i)) : undefined);
  }
  const cast = variantCaster(to.kind === 'map' ? to.value : to.element, isTry, settings);
  if (to.kind === 'array') return (node) => (node.kind === 'array' ? node.children().map(cast) : undefined);
  return (node) => (node.kind === 'object' ? node.children().map((child, i) => [node.key(i), cast(child)]) : undefined);
}

/** Reads a part of a variant as a type. With `isTry`, whatever does not fit is null, at any depth. */
export function variantCaster(to: DataType, isTry: boolean, settings: Settings): (node: VariantNode) => Value {
  if (to.kind === 'variant') return (node) => node.toBytes();
  const attempt = attemptOf(to, isTry, settings);
  return (node) => {
    const value = node.kind === 'void' ? null : attempt(node);
    if (value !== undefined || isTry) return value ?? null;
    const text = nodeText(node, () => sessionZone(settings)).slice(0, LONGEST_QUOTE);
    const advice = 'Use try_variant_get or try_cast to get null for such values.';
    throw runtimeError('INVALID_VARIANT_CAST', `The variant ${text} cannot be read as ${typeName(to)}. ${advice}`);
  };
}
