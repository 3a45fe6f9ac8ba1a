import { analysisError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { type Bound, constant } from '../../plan/bound.js';
import { sameName, type Settings } from '../../settings/settings.js';
import { INT, type StructType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { maskNulls, validityOf } from '../../vector/nulls.js';
import { bindCall } from '../core/bind.js';
import { firstType, mismatch } from '../core/checks.js';
import { defineScalar } from '../core/registry.js';
import './access.js';

function findField({ fields }: StructType, name: string, owner: string, settings: Settings): number {
  const matches = fields.flatMap((field, i) => (sameName(field.name, name, settings) ? [i] : []));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw analysisError('AMBIGUOUS_REFERENCE_TO_FIELDS', `${owner} has ${matches.length} fields named \`${name}\`.`);
  }
  const names = fields.map((field) => field.name);
  throw analysisError('FIELD_NOT_FOUND', `${owner} has no field \`${name}\`.${suggest(name, names)}`);
}

/** The field at `index` of a struct, or of each struct in an array. */
export function bindField(child: Bound, index: number, name: string, settings: Settings): Bound {
  const { type } = child;
  const bound = bindCall(type.kind === 'array' ? '__array_field' : '__field', [child, constant(index, INT)], settings);
  const metadata = type.kind === 'struct' ? type.fields[index].metadata : undefined;
  return { ...bound, label: `${child.label}.${name}`, name, ...(metadata && { metadata }) };
}

function bindNamedField(child: Bound, type: StructType, name: string, settings: Settings): Bound {
  return bindField(child, findField(type, name, child.label, settings), name, settings);
}

/** `child.key` or `child[key]`: a field, an element or a map's value, as the child's type decides. */
export function bindExtract(child: Bound, key: Bound, settings: Settings): Bound {
  const { type } = child;
  const struct = type.kind === 'array' ? type.element : type;
  if (struct.kind === 'struct' && key.kind === 'constant' && typeof key.value === 'string') {
    return bindNamedField(child, struct, key.value, settings);
  }
  if (type.kind === 'void') return constant(null, type, `${child.label}[${key.label}]`);
  if (type.kind === 'array') return bindCall('__element', [child, key], settings);
  if (type.kind === 'map') return bindCall('__map_value', [child, key], settings);
  if (type.kind === 'struct') {
    const problem = `A field of ${child.label} is chosen by a literal string, not by ${key.label}.`;
    throw analysisError('INVALID_EXTRACT_FIELD_TYPE', problem);
  }
  const problem = `${child.label} is ${typeName(type)}, so it has no part ${key.label}: only structs, arrays and maps do.`;
  throw analysisError('INVALID_EXTRACT_BASE_FIELD_TYPE', problem);
}

defineScalar({
  name: '__null_where_null',
  parameters: ['any', 'any'],
  returns: firstType,
  vector:
    () =>
    ([values, guard]) =>
      maskNulls(values, validityOf(guard)),
});

/** `withField` or, without a value, `dropFields`. The struct is rebuilt from its fields, and stays null if it was. */
export function bindUpdateField(
  child: Bound,
  path: readonly string[],
  value: Bound | undefined,
  settings: Settings,
): Bound {
  const { type } = child;
  const [name, ...deeper] = path;
  const call = { name: value ? 'withField' : 'dropFields', args: [child] };
  if (type.kind !== 'struct') throw mismatch(call, 'UNEXPECTED_INPUT_TYPE', `${typeName(type)} is not a struct`);
  const replacement = deeper.length
    ? bindUpdateField(bindNamedField(child, type, name, settings), deeper, value, settings)
    : value;
  const added = replacement ? [{ ...replacement, name, metadata: undefined }] : [];
  const fields = type.fields.flatMap((field, i) =>
    sameName(field.name, name, settings) ? added : [bindField(child, i, field.name, settings)],
  );
  if (!type.fields.some((field) => sameName(field.name, name, settings))) fields.push(...added);
  if (fields.length === 0) throw mismatch(call, 'CANNOT_DROP_ALL_FIELDS', 'a struct must keep at least one field');
  const rebuilt = bindCall('struct', fields, settings);
  const result = child.nullable ? bindCall('__null_where_null', [rebuilt, child], settings) : rebuilt;
  const change = replacement ? `WithField(${replacement.label})` : 'dropfield()';
  return { ...result, label: `update_fields(${child.label}, ${change})` };
}
