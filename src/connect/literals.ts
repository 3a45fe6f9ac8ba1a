import { notImplemented } from '../errors/errors.js';
import type { Literal } from '../plan/expression.js';
import { containsType, type DataType, isNested, itemType, STRING } from '../types/data-type.js';
import { decimalText } from '../values/number-text.js';
import type { CalendarInterval, Value } from '../values/value.js';
import { variantText } from '../values/variant-text.js';
import type { Message } from './protocol/messages.js';
import type { ServerVersion } from './server-version.js';
import { FIELD_NAMES, typeMessage } from './types.js';

type Constant = Pick<Literal, 'value' | 'type'>;

export const callMessage = (name: string, args: readonly Message[]): Message => ({
  unresolved_function: { function_name: name, arguments: args },
});

/** What a nested constant holds. A map gives each key before its value. */
function membersOf({ value, type }: Constant): Constant[] {
  if (value === null || !isNested(type)) return [];
  const items = value as readonly Value[];
  if (type.kind === 'struct') return items.map((item, i) => ({ value: item, type: type.fields[i].type }));
  const members = items.map((item) => ({ value: item, type: itemType(type) }));
  return type.kind === 'map' ? members.flatMap(membersOf) : members;
}

/**
 * Whether the server would misread the constant as a literal. Before 4.1 it does not keep null members or the order of
 * a map's entries, and cannot be relied on for a struct or for the type of `[]`.
 */
function isMisread(constant: Constant, version: ServerVersion): boolean {
  const { value, type } = constant;
  if (value === null || !isNested(type) || version.has('4.1')) return false;
  if (type.kind === 'struct' || containsType(type, ({ kind }) => kind === 'void')) return true;
  return membersOf(constant).some(
    (member) => type.kind === 'map' || member.value === null || isMisread(member, version),
  );
}

function contentOf(constant: Constant, version: ServerVersion): unknown {
  const { value, type } = constant;
  const members = membersOf(constant).map((member) => plainLiteral(member, version));
  const olderType = (part: DataType): Message | undefined =>
    version.has('4.1') ? undefined : typeMessage(part, version);
  switch (type.kind) {
    case 'decimal':
      return { value: decimalText(value as bigint, type.scale), precision: type.precision, scale: type.scale };
    case 'calendarInterval': {
      const { months, days, micros } = value as CalendarInterval;
      return { months, days, microseconds: micros };
    }
    case 'array':
      return { elements: members, element_type: olderType(type.element) };
    case 'map': {
      const [keys, values] = [0, 1].map((place) => members.filter((_, i) => i % 2 === place));
      return { keys, values, key_type: olderType(type.key), value_type: olderType(type.value) };
    }
    case 'struct':
      return { elements: members, struct_type: olderType(type) };
    case 'variant':
      throw notImplemented('a variant inside a literal on a cluster; use parse_json');
    default:
      return value;
  }
}

function plainLiteral(constant: Constant, version: ServerVersion): Message {
  const type = typeMessage(constant.type, version);
  if (constant.value === null) return { null: type };
  return { [FIELD_NAMES[constant.type.kind]]: contentOf(constant, version), data_type: type };
}

/** A constant for a place that takes nothing but a literal. `refuse` is called if the server would misread it. */
export function literalMessage(constant: Constant, version: ServerVersion, refuse: () => void): Message {
  if (isMisread(constant, version)) refuse();
  return plainLiteral(constant, version);
}

/**
 * A constant as a literal or, if that would be misread, as the calls that build it.
 *
 *   [1, null]  →  array(1, NULL)
 */
export function constantExpression(constant: Constant, version: ServerVersion): Message {
  const { value, type } = constant;
  const text = (string: string): Message => constantExpression({ value: string, type: STRING }, version);
  if (type.kind === 'variant' && value !== null) {
    version.require('4.0', 'A variant');
    return callMessage('parse_json', [text(variantText(value as Uint8Array, () => 'UTC'))]);
  }
  if (!isMisread(constant, version)) return { literal: plainLiteral(constant, version) };
  const members = membersOf(constant).map((member) => constantExpression(member, version));
  if (type.kind !== 'struct') return callMessage(type.kind, members);
  return callMessage(
    'named_struct',
    members.flatMap((member, i) => [text(type.fields[i].name), member]),
  );
}
