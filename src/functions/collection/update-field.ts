import type { Bound } from '../../plan/bound.js';
import { sameName, type Settings } from '../../settings/settings.js';
import { type DataType, field, type Field, structType, type StructType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { flat } from '../../vector/gather.js';
import { validityOf } from '../../vector/nulls.js';
import { structVector, type StructVector, type Vector } from '../../vector/vector.js';
import { mismatch } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { guarded } from '../operators/guarded.js';
import { findField } from './access.js';

const pathOf = (call: Call): readonly string[] => call.constant(1) as string[];

/** `items` has one item a field. Those of the fields called `name` give way to `added`, which otherwise goes last. */
function replaced<T>(
  items: readonly T[],
  { fields }: StructType,
  name: string,
  added: T | undefined,
  settings: Settings,
): T[] {
  const matches = fields.map((child) => sameName(child.name, name, settings));
  const result = items.map((item, i) => (matches[i] ? added : item));
  return (matches.includes(true) ? result : [...result, added]).filter((item) => item !== undefined);
}

function updatedType(
  call: Call,
  { name: owner, type, nullable }: Field,
  [name, ...deeper]: readonly string[],
): DataType {
  const value = call.args.at(2);
  const shown = { name: value ? 'withField' : 'dropFields', args: [call.args[0]] };
  if (type.kind !== 'struct')
    throw mismatch(shown, 'UNEXPECTED_INPUT_TYPE', `${owner} is ${typeName(type)}, not a struct`);
  let added = value && field(name, value.type, value.nullable);
  if (deeper.length > 0) {
    const found = type.fields[findField(type, name, owner, call.settings)];
    const inner = field(name, found.type, nullable || found.nullable);
    added = { ...inner, type: updatedType(call, inner, deeper) };
  }
  const fields = replaced(type.fields, type, name, added, call.settings);
  if (fields.length === 0) throw mismatch(shown, 'CANNOT_DROP_ALL_FIELDS', `${owner} must keep at least one field`);
  return structType(fields);
}

function updatedVector(
  vector: Vector,
  type: StructType,
  [name, ...deeper]: readonly string[],
  value: Vector | undefined,
  settings: Settings,
): Vector {
  const { children, length, valid } = flat<StructVector>(vector);
  const index = type.fields.findIndex((child) => sameName(child.name, name, settings));
  const added = deeper.length
    ? updatedVector(children[index], type.fields[index].type as StructType, deeper, value, settings)
    : value;
  return structVector(length, replaced(children, type, name, added, settings), valid);
}

function changeLabel(owner: string, [name, ...deeper]: readonly string[], value: Bound | undefined): string {
  if (deeper.length === 0) return value ? `WithField(${value.label})` : 'dropfield()';
  return `WithField(update_fields(${owner}.${name}, ${changeLabel(`${owner}.${name}`, deeper, value)}))`;
}

/** Past this length a label stops spelling out the struct twice, which would double it with each nested update. */
const LONGEST_REPEATED_LABEL = 1000;

// (struct, path, value?) is one node however deep the path, so a chain of updates grows by one node a step.
defineScalar({
  name: '__update_field',
  parameters: ['any', 'array', 'any'],
  required: 2,
  label([owner], call) {
    const [struct, , value] = call.args;
    const change = changeLabel(owner.length > LONGEST_REPEATED_LABEL ? '…' : owner, pathOf(call), value);
    const isChained = struct.kind === 'call' && struct.function === '__update_field' && struct.name === undefined;
    return isChained ? `${owner.slice(0, -1)}, ${change})` : `update_fields(${owner}, ${change})`;
  },
  returns: (call) => updatedType(call, field(call.args[0].label, call.types[0], call.args[0].nullable), pathOf(call)),
  nullable: ({ args }) => args[0].nullable,
  lazy(call, [struct, , value]) {
    const [path, valuesWhere] = [pathOf(call), value && guarded(call.args[2], value)];
    return (batch) => {
      const structs = struct.run(batch);
      const valid = validityOf(structs);
      const values = valid ? valuesWhere?.(batch, () => valid) : value?.run(batch);
      return updatedVector(structs, call.types[0] as StructType, path, values, call.settings);
    };
  },
});
