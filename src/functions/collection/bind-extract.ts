import { analysisError } from '../../errors/errors.js';
import { type Bound, constant } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import { arrayType, INT, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { bindCall } from '../../expressions/bind.js';
import { findField } from './access.js';
import './update-field.js';

/** The field at `index` of a struct, or of each struct in an array. */
export function bindField(child: Bound, index: number, name: string, settings: Settings): Bound {
  const { type } = child;
  const bound = bindCall(type.kind === 'array' ? '__array_field' : '__field', [child, constant(index, INT)], settings);
  const metadata = type.kind === 'struct' ? type.fields[index].metadata : undefined;
  return { ...bound, label: `${child.label}.${name}`, name, ...(metadata && { metadata }) };
}

/** `child.key` or `child[key]`: a field, an element or a map's value, as the child's type decides. */
export function bindExtract(child: Bound, key: Bound, settings: Settings): Bound {
  const { type } = child;
  const struct = type.kind === 'array' ? type.element : type;
  const name = key.kind === 'constant' && typeof key.value === 'string' ? key.value : undefined;
  if (struct.kind === 'struct' && name !== undefined) {
    return bindField(child, findField(struct, name, child.label, settings), name, settings);
  }
  if (type.kind === 'void') return constant(null, type, `${child.label}[${key.label}]`);
  if (type.kind === 'array') return bindCall('__element', [child, key], settings);
  if (type.kind === 'map') return { ...bindCall('__map_value', [child, key], settings), name };
  if (type.kind === 'struct') {
    const problem = `A field of ${child.label} is chosen by a literal string, not by ${key.label}.`;
    throw analysisError('INVALID_EXTRACT_FIELD_TYPE', problem);
  }
  const problem = `${child.label} is ${typeName(type)}, so it has no part ${key.label}: only structs, arrays and maps do.`;
  throw analysisError('INVALID_EXTRACT_BASE_FIELD_TYPE', problem);
}

/** `withField` or, without a value, `dropFields`. */
export function bindUpdateField(
  child: Bound,
  path: readonly string[],
  value: Bound | undefined,
  settings: Settings,
): Bound {
  const args = [child, constant(path, arrayType(STRING)), ...(value ? [value] : [])];
  return bindCall('__update_field', args, settings);
}
