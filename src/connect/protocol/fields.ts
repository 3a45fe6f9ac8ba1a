import { ENUMS, MESSAGES } from './messages.js';

export interface MessageField {
  readonly name: string;
  readonly number: number;
  /** A scalar's name, or the full path of a message or an enum. */
  readonly type: string;
  readonly shape: 'one' | 'list' | 'map';
}

/** Looks for a type inside the message that names it, and then in those around that. */
function pathOf(type: string, from: string): string {
  const parts = from.split('.');
  const candidates = [...parts.map((_, i) => [...parts.slice(0, parts.length - i), type].join('.')), type];
  return candidates.find((path) => path in MESSAGES || path in ENUMS) ?? type;
}

const known = new Map<string, readonly MessageField[]>();

export function fieldsOf(message: string): readonly MessageField[] {
  let fields = known.get(message);
  fields ??= [...MESSAGES[message].matchAll(/(\w+) (\d+) ([\w.]+)(\[\]|\{\})?/g)].map(
    ([, name, number, type, mark]) => ({
      name,
      number: Number(number),
      type: pathOf(type, message),
      shape: mark === '[]' ? 'list' : mark ? 'map' : 'one',
    }),
  );
  known.set(message, fields);
  return fields;
}
