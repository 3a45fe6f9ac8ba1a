import type { DataType, Field } from './data-type.js';
import { jsonName } from './type-json.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\f': '\\f',
  '\b': '\\b',
  '\v': '\\v',
  '\x07': '\\a',
};

/** Spells out the characters that would break the lines of a table or a tree. */
// eslint-disable-next-line no-control-regex
export const escapeControls = (text: string): string => text.replace(/[\x07-\r]/g, (control) => ESCAPES[control]);

type Branch = readonly [name: string, type: DataType, note: string];

function branchesOf(type: DataType): Branch[] {
  switch (type.kind) {
    case 'array':
      return [['element', type.element, ` (containsNull = ${type.containsNull})`]];
    case 'map':
      return [
        ['key', type.key, ''],
        ['value', type.value, ` (valueContainsNull = ${type.valueContainsNull})`],
      ];
    case 'struct':
      return type.fields.map((field) => [escapeControls(field.name), field.type, ` (nullable = ${field.nullable})`]);
    default:
      return [];
  }
}

function linesOf(type: DataType, prefix: string, levels: number): string {
  if (levels < 1) return '';
  return branchesOf(type)
    .map(
      ([name, child, note]) =>
        `${prefix}-- ${name}: ${jsonName(child)}${note}\n${linesOf(child, `${prefix}    |`, levels - 1)}`,
    )
    .join('');
}

/** What `printSchema` prints, ending in a line break. Zero levels means all of them. */
export const schemaTree = (fields: readonly Field[], levels = 0): string =>
  `root\n${linesOf({ kind: 'struct', fields }, ' |', levels > 0 ? levels : Infinity)}`;
