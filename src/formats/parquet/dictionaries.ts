// Text that a file stores as a small dictionary stays one: its values are not copied for each row, and a grouping or a
// join looks each up once. The library does that only where a file's note of its Arrow schema asks for it.
import type { Builder } from 'flatbuffers';
import { TypeId } from '../../arrow/arrow-data.js';
import { flatbuffersLibrary } from '../../platform/packages.js';
import { base64Text } from '../../values/variant-text.js';
import { type ColumnChunk, dictionarySizeOf, Physical } from './footer.js';
import { plainNameOf } from './plain-schema.js';
import { type Group, isRead, type Leaf, leavesOf, type Stored } from './schema.js';

/** Writers give up a dictionary that nears 1 MiB, and the library would then have to make one of the remaining pages. */
const MOST_STORED_BYTES = 1 << 16;
/** The library refuses a note that is nested deeply. */
const MOST_DEPTH = 20;

const METADATA_V5 = 4;
const SCHEMA_MESSAGE = 1;

function staysDictionary({ physical, type }: Leaf, column: ColumnChunk): boolean {
  const size = dictionarySizeOf(column);
  const isText = physical === Physical.bytes && type?.kind === 'string';
  return isText && size > 0 && size <= MOST_STORED_BYTES;
}

const partsOf = (stored: Stored): readonly Stored[] =>
  stored.kind === 'group' ? stored.children.filter(isRead) : stored.kind === 'list' ? [stored.item] : [];

const depthOf = (stored: Stored): number =>
  partsOf(stored).reduce((most, part) => Math.max(most, depthOf(part)), 0) + 1;

/** A FlatBuffers table of `slots` fields, which `fill` adds by number. */
function table(builder: Builder, slots: number, fill?: () => void): number {
  builder.startObject(slots);
  fill?.();
  return builder.endObject();
}

/** Arrow's `DictionaryEncoding`, with signed 32-bit indices. */
function encodingIn(builder: Builder): number {
  const indexType = table(builder, 2, () => {
    builder.addFieldInt32(0, 32, 0);
    builder.addFieldInt8(1, 1, 0);
  });
  return table(builder, 2, () => builder.addFieldOffset(1, indexType, 0));
}

/** A vector of Arrow's `Field`s. Every leaf is called binary: the library ignores a type that does not fit. */
function fieldsIn(builder: Builder, parent: Stored, dictionaries: ReadonlySet<Stored>): number {
  const fields = partsOf(parent).map((stored, i) => {
    const typeId = stored.kind === 'group' ? TypeId.struct : stored.kind === 'list' ? TypeId.list : TypeId.binary;
    const name = builder.createString(plainNameOf(parent, i));
    const type = table(builder, 0);
    const encoding = dictionaries.has(stored) ? encodingIn(builder) : 0;
    const children = fieldsIn(builder, stored, dictionaries);
    return table(builder, 6, () => {
      builder.addFieldOffset(0, name, 0);
      builder.addFieldInt8(1, Number(stored.isOptional), 0);
      builder.addFieldInt8(2, typeId, 0);
      builder.addFieldOffset(3, type, 0);
      builder.addFieldOffset(4, encoding, 0);
      builder.addFieldOffset(5, children, 0);
    });
  });
  builder.startVector(4, fields.length, 4);
  for (const field of fields.reverse()) builder.addOffset(field);
  return builder.endVector();
}

/** The notes that keep the dictionaries of a file with the plain schema of `root`. `columns` has each leaf's chunk. */
export function dictionaryNotes(root: Group, columns: readonly ColumnChunk[]): ReadonlyMap<string, string> {
  const dictionaries = new Set(leavesOf(root).filter((leaf, i) => staysDictionary(leaf, columns[i])));
  if (dictionaries.size === 0 || depthOf(root) > MOST_DEPTH) return new Map();
  const builder = new (flatbuffersLibrary().Builder)();
  const fields = fieldsIn(builder, root, dictionaries);
  const schema = table(builder, 2, () => builder.addFieldOffset(1, fields, 0));
  const message = table(builder, 3, () => {
    builder.addFieldInt16(0, METADATA_V5, 0);
    builder.addFieldInt8(1, SCHEMA_MESSAGE, 0);
    builder.addFieldOffset(2, schema, 0);
  });
  builder.finish(message);
  return new Map([['ARROW:schema', base64Text(builder.asUint8Array())]]);
}
