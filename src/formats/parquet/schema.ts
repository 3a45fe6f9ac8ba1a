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
import { matchFields } from '../conform.js';
import { annotationOf, type LeafType, leafTypeOf } from './annotations.js';
import { notedTypesOf } from './arrow-note.js';
import type { Calendar, Rebase } from './calendar.js';
import { badFooter, type Footer, leafCountOf, Repetition, type SchemaElement } from './footer.js';
import { leafAs } from './leaf.js';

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
  readonly rebase?: Rebase;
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
  readonly leaf?: LeafType & { readonly column: number };
}

function treeOf(footer: Footer, path: string, settings: Settings): Node {
  const { schema } = footer;
  const noted = notedTypesOf(footer, leafCountOf(schema));
  let [next, columns] = [0, 0];
  function take(depth: number): Node {
    // A list takes two levels.
    if (depth > 2 * MAX_NESTING) throw tooDeep(`The schema of ${path}`, MAX_NESTING);
    const element = schema[next++];
    if (!element) throw badFooter(path, 'its schema is damaged');
    const children: Node[] = [];
    while (children.length < (element.childCount ?? 0)) children.push(take(depth + 1));
    const isLeaf = depth > 0 && children.length === 0 && element.physical !== undefined;
    if (!isLeaf) return { ...element, children };
    const column = columns++;
    return { ...element, children, leaf: { column, ...leafTypeOf(element, noted[column], settings) } };
  }
  const root = take(0);
  // A damaged count of children would otherwise hide columns.
  if (columns < leafCountOf(schema)) throw badFooter(path, 'its schema is damaged');
  return root;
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
  const { name = '', leaf, children } = node;
  if (leaf) return { kind: 'leaf', name, isOptional, ...leaf };
  const { list, map } = annotationOf(node) ?? {};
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

export const storedSchemaOf = (footer: Footer, path: string, settings: Settings): Group =>
  groupOf(treeOf(footer, path, settings), false);

/** Whatever is skipped has the type of null. */
export function typeOfStored(stored: Stored, path: string, names: readonly string[] = []): DataType {
  switch (stored.kind) {
    case 'skipped':
      return VOID;
    case 'leaf':
      if (stored.type) return stored.type;
      throw analysisError('PARQUET_TYPE_NOT_SUPPORTED', `In ${path}, \`${names.join('.')}\` ${stored.remark}`);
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

export function leavesOf(stored: Stored): Leaf[] {
  if (stored.kind === 'group') return stored.children.flatMap(leavesOf);
  return stored.kind === 'list' ? leavesOf(stored.item) : stored.kind === 'leaf' ? [stored] : [];
}

/** Whether a field has anything to read. */
export const isRead = (stored: Stored): boolean => leavesOf(stored).length > 0;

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

/** What reading a file takes, beside its schema. */
interface ReadContext {
  readonly settings: Settings;
  readonly calendar: Calendar;
}

/** The group without the fields that `fields` lacks or that the query does not use, and with its leaves set to be read. */
export function pruneGroup(group: Group, fields: readonly Field[], usage: Usage, context: ReadContext): Group {
  const children = group.children.map((child): Stored => skipped(child));
  matchFields(group.children, fields, context.settings).forEach((at, i) => {
    const used = fieldUsage(usage, i);
    if (at >= 0 && used !== false) children[at] = prune(group.children[at], fields[i].type, used, context);
  });
  return { ...group, isVariant: false, children };
}

/** A variant is read whole, each leaf as its own type. */
function wholeOf(stored: Stored, calendar: Calendar): Stored {
  if (stored.kind === 'group') return { ...stored, children: stored.children.map((child) => wholeOf(child, calendar)) };
  if (stored.kind === 'list') return { ...stored, item: wholeOf(stored.item, calendar) };
  return stored.kind === 'leaf' ? leafAs(stored, stored.type ?? VOID, calendar) : stored;
}

function prune(stored: Stored, type: DataType, usage: Usage, context: ReadContext): Stored {
  if (stored.kind === 'leaf') return leafAs(stored, type, context.calendar);
  let pruned: Stored = stored;
  if (stored.kind === 'list' && (type.kind === 'array' || type.kind === 'map')) {
    pruned = { ...stored, item: prune(stored.item, itemType(type), usage, context) };
  } else if (stored.kind === 'group' && type.kind === 'struct') {
    pruned = pruneGroup(stored, type.fields, usage, context);
  } else if (stored.kind === 'group' && type.kind === 'variant') {
    const isVariant = stored.children.some(({ name }) => name === 'metadata');
    pruned = wholeOf({ ...stored, isVariant }, context.calendar);
  }
  return leavesOf(pruned).length > 0 ? pruned : probeOf(stored);
}
