import { analysisError } from '../../errors/errors.js';
import { MAX_NESTING, tooDeep } from '../../errors/limits.js';
import { fieldUsage, type Usage } from '../../plan/source.js';
import type { Settings } from '../../settings/settings.js';
import {
  arrayType,
  type DataType,
  field,
  type Field,
  itemType,
  mapType,
  structType,
  VARIANT,
  VOID,
} from '../../types/data-type.js';
import { typeFromJson } from '../../types/type-json.js';
import { matchFields } from '../conform.js';
import { badFooter, type Footer, Physical, Repetition, type SchemaElement, SPARK_SCHEMA } from './footer.js';
import { type LeafType, leafTypeOf, logicalTypeOf } from './leaf.js';

/** A field of a file, with the many ways to write a list reduced to one. Plain data. */
export type Stored = Leaf | List | Group | Skipped;

interface Named {
  readonly name: string;
  readonly isOptional: boolean;
}

export interface Leaf extends Named, LeafType {
  readonly kind: 'leaf';
  /** Its place among the columns of a row group. */
  readonly column: number;
}

/** A map is a list of groups of a key and a value. */
interface List extends Named {
  readonly kind: 'list';
  readonly isMap: boolean;
  readonly item: Stored;
}

export interface Group extends Named {
  readonly kind: 'group';
  readonly isVariant: boolean;
  readonly children: readonly Stored[];
}

/** A field that the query does not read. */
interface Skipped extends Named {
  readonly kind: 'skipped';
}

interface Node extends SchemaElement {
  readonly children: readonly Node[];
  readonly column?: number;
}

function treeOf(schema: readonly SchemaElement[], path: string): Node {
  let [next, columns] = [0, 0];
  function take(depth: number): Node {
    // A list takes two levels.
    if (depth > 2 * MAX_NESTING) throw tooDeep(`The schema of ${path}`, MAX_NESTING);
    const element = schema[next++];
    if (!element) throw badFooter(path, 'its schema is damaged');
    const children: Node[] = [];
    while (children.length < (element.childCount ?? 0)) children.push(take(depth + 1));
    const isLeaf = depth > 0 && children.length === 0 && element.physical !== undefined;
    return { ...element, children, column: isLeaf ? columns++ : undefined };
  }
  return take(0);
}

const groupOf = (node: Node, isOptional: boolean): Group => ({
  kind: 'group',
  name: node.name ?? '',
  isOptional,
  isVariant: Boolean(node.logical?.variant),
  children: node.children.map(fieldOfNode),
});

/** The repeated field of a list wraps the element, unless the file is old enough for it to be the element. */
function elementOf(list: Node, repeated: Node): Stored {
  const isElement = repeated.children.length !== 1 || ['array', `${list.name}_tuple`].includes(repeated.name ?? '');
  return isElement ? valueOfNode(repeated, false) : fieldOfNode(repeated.children[0]);
}

function valueOfNode(node: Node, isOptional: boolean): Stored {
  const { name = '', column, children } = node;
  if (column !== undefined) return { kind: 'leaf', name, isOptional, column, ...leafTypeOf(node) };
  const { list, map } = logicalTypeOf(node);
  const [repeated] = children;
  if (!(list ?? map) || children.length !== 1 || repeated.repetition !== Repetition.repeated) {
    return groupOf(node, isOptional);
  }
  if (!map || repeated.children.length !== 2) {
    return { kind: 'list', name, isOptional, isMap: false, item: elementOf(node, repeated) };
  }
  const entry = repeated.children.map((child, i) => ({ ...child, name: i ? 'value' : 'key' }));
  return { kind: 'list', name, isOptional, isMap: true, item: groupOf({ ...repeated, children: entry }, false) };
}

/** A repeated field outside any list is a list of its own. */
function fieldOfNode(node: Node): Stored {
  if (node.repetition !== Repetition.repeated) return valueOfNode(node, node.repetition === Repetition.optional);
  return { kind: 'list', name: node.name ?? '', isOptional: false, isMap: false, item: valueOfNode(node, false) };
}

export const storedSchemaOf = ({ schema }: Footer, path: string): Group => groupOf(treeOf(schema, path), false);

/** Whatever is skipped has the type of null. */
export function typeOfStored(stored: Stored, path: string, names: readonly string[] = []): DataType {
  switch (stored.kind) {
    case 'skipped':
      return VOID;
    case 'leaf': {
      if (stored.type) return stored.type;
      const problem = `\`${names.join('.')}\` in ${path} is a time of day, or a decimal of over 38 digits.`;
      throw analysisError('PARQUET_TYPE_NOT_SUPPORTED', `${problem} Give a schema that leaves it out.`);
    }
    case 'list': {
      const item = typeOfStored(stored.item, path, names);
      return stored.isMap && item.kind === 'struct'
        ? mapType(item.fields[0].type, item.fields[1].type)
        : arrayType(item);
    }
    case 'group':
      if (stored.isVariant) return VARIANT;
      return structType(
        stored.children.map((child) => field(child.name, typeOfStored(child, path, [...names, child.name]))),
      );
  }
}

/** Spark's own schema, where it left one, also knows of intervals and of the fields' metadata. */
export function fieldsOfFooter(footer: Footer, path: string): readonly Field[] {
  let type: DataType | undefined;
  try {
    type = typeFromJson(JSON.parse(footer.notes.get(SPARK_SCHEMA) ?? ''));
  } catch {
    // There is none, or it has a type that is unknown here.
  }
  type ??= typeOfStored(storedSchemaOf(footer, path), path);
  return type.kind === 'struct' ? type.fields : [];
}

export function leavesOf(stored: Stored): Leaf[] {
  if (stored.kind === 'group') return stored.children.flatMap(leavesOf);
  return stored.kind === 'list' ? leavesOf(stored.item) : stored.kind === 'leaf' ? [stored] : [];
}

const skipped = ({ name }: Stored): Skipped => ({ kind: 'skipped', name, isOptional: true });

/** Nulls and lengths are stored with the leaves, so one must be read even for those: the narrowest. */
function probeOf(stored: Stored): Stored {
  const widthOf = ({ width }: Leaf): number => width || Infinity;
  const [probe] = leavesOf(stored).sort((a, b) => widthOf(a) - widthOf(b) || 0);
  function keep(node: Stored): Stored {
    if (!leavesOf(node).includes(probe)) return skipped(node);
    if (node.kind === 'group') return { ...node, isVariant: false, children: node.children.map(keep) };
    return node.kind === 'list' ? { ...node, item: keep(node.item) } : { ...probe, type: VOID };
  }
  return keep(stored);
}

/** The group without the fields that `fields` lacks or that the query does not use. */
export function pruneGroup(group: Group, fields: readonly Field[], usage: Usage, settings: Settings): Group {
  const children = group.children.map((child): Stored => skipped(child));
  matchFields(group.children, fields, settings).forEach((at, i) => {
    const used = fieldUsage(usage, i);
    if (at >= 0 && used !== false) children[at] = prune(group.children[at], fields[i].type, used, settings);
  });
  return { ...group, isVariant: false, children };
}

function prune(stored: Stored, type: DataType, usage: Usage, settings: Settings): Stored {
  if (stored.kind === 'leaf') return stored.isUntyped ? { ...stored, type: VOID } : stored;
  let pruned: Stored = stored;
  if (stored.kind === 'list' && (type.kind === 'array' || type.kind === 'map')) {
    pruned = { ...stored, item: prune(stored.item, itemType(type), usage, settings) };
  } else if (stored.kind === 'group' && type.kind === 'struct') {
    pruned = pruneGroup(stored, type.fields, usage, settings);
  } else if (stored.kind === 'group' && type.kind === 'variant') {
    pruned = { ...stored, isVariant: stored.children.some(({ name }) => name === 'metadata') };
  }
  return leavesOf(pruned).length > 0 ? pruned : probeOf(stored);
}

/** The children of a group that have anything to read. */
export const isRead = (stored: Stored): boolean => leavesOf(stored).length > 0;

const LIST = 3;

/** What a plain schema calls the nth part of a list or a group that is read. */
export const plainNameOf = (parent: Stored, index: number): string =>
  parent.kind === 'list' ? 'element' : `field${index}`;

/**
 * A schema under which the same pages decode as plain lists, structs and physical values. A required group adds no
 * level, so every list can take the standard form. INT96 is taken as bytes: as nanoseconds it would end in 2262.
 */
export function plainSchemaOf(stored: Stored, name = 'schema'): SchemaElement[] {
  const repetition = stored.isOptional ? Repetition.optional : Repetition.required;
  switch (stored.kind) {
    case 'skipped':
      return [];
    case 'leaf': {
      const isFixed = stored.physical === Physical.int96 || stored.physical === Physical.fixed;
      return [
        {
          name,
          repetition,
          ...(isFixed ? { physical: Physical.fixed, width: stored.width } : { physical: stored.physical }),
        },
      ];
    }
    case 'list':
      return [
        { name, repetition, childCount: 1, converted: LIST },
        { name: 'list', repetition: Repetition.repeated, childCount: 1 },
        ...plainSchemaOf(stored.item, plainNameOf(stored, 0)),
      ];
    case 'group': {
      const children = stored.children.filter(isRead);
      const header = { name, repetition, childCount: children.length };
      return [header, ...children.flatMap((child, i) => plainSchemaOf(child, plainNameOf(stored, i)))];
    }
  }
}
