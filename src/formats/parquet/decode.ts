import { inColumn } from '../../errors/in-column.js';
import type { Settings } from '../../settings/settings.js';
import type { OpenFile } from '../../storage/open-file.js';
import { VOID } from '../../types/data-type.js';
import type { Allocator } from '../../vector/allocate.js';
import { nullVector } from '../../vector/build.js';
import { lasting } from '../../vector/lasting.js';
import { elementsOf, zeroBased } from '../../vector/nested.js';
import { slice } from '../../vector/slice.js';
import { type ListVector, listVector, type StructVector, structVector, type Vector } from '../../vector/vector.js';
import { COLUMN_BYTES } from '../unpacking.js';
import { type ColumnReader, StreamedColumn } from './column.js';
import type { RowGroup } from './footer.js';
import { FastColumn } from './kernel-column.js';
import { type Layer, pathsOf } from './levels.js';
import { PageSpace, SMALL_PAGE_BYTES } from './page-space.js';
import { faultInPages } from './pages.js';
import { type Group, leavesOf, type Stored } from './schema.js';
import { variantsOf } from './variant.js';

/** The leaves of a batch share this much, though each may always take the least. */
const BATCH_BYTES = 1 << 27;
const LEAST_COLUMN_BYTES = 1 << 17;

export const roomOfEach = (leaves: number): number =>
  Math.min(COLUMN_BYTES, Math.max(LEAST_COLUMN_BYTES, Math.floor(BATCH_BYTES / leaves)));

/** Takes a field as each of its leaves has it, and gives it whole. */
type Assembly = (parts: readonly Vector[], path: string) => Vector;

function assemblyOf(stored: Stored): Assembly {
  if (stored.kind === 'leaf') return (parts) => parts[0];
  if (stored.kind === 'group') {
    const fields = fieldsAssemblyOf(stored);
    return (parts, path) => {
      const structs = parts as readonly StructVector[];
      const inner = structs.map(({ children }) => children[0]);
      const struct = structVector(parts[0].length, fields(inner, path), structs[0].valid);
      return stored.isVariant ? variantsOf(struct, stored, path) : struct;
    };
  }
  const item = assemblyOf((stored as Extract<Stored, { kind: 'list' }>).item);
  return (parts, path) => {
    const lists = parts as readonly ListVector[];
    const elements = lists.map(elementsOf);
    if (elements.some(({ length }) => length !== elements[0].length)) throw new RangeError('Lists differ in length');
    return listVector(zeroBased(lists[0].offsets), item(elements, path), lists[0].valid);
  };
}

function fieldsAssemblyOf({ children }: Group): (parts: readonly Vector[], path: string) => Vector[] {
  let next = 0;
  const fields = children.map((child) => {
    const [start, end] = [next, (next += leavesOf(child).length)];
    return { start, end, assemble: end > start ? assemblyOf(child) : undefined };
  });
  return (parts, path) =>
    fields.map(
      ({ start, end, assemble }) => assemble?.(parts.slice(start, end), path) ?? nullVector(VOID, parts[0].length),
    );
}

/** How the leaves of a root are read and put together. It serves every row group of every file with that root. */
export interface Decoding {
  readonly paths: readonly (readonly Layer[])[];
  readonly names: readonly string[];
  readonly assemble: (parts: readonly Vector[], path: string) => Vector[];
}

/** As a query names a leaf, without the items of its lists. */
const nameOf = (path: readonly Layer[]): string =>
  path.flatMap(({ stored }, i) => (path[i - 1]?.stored.kind === 'group' ? [stored.name] : [])).join('.');

export function decodingOf(root: Group): Decoding {
  const paths = pathsOf(root);
  return { paths, names: paths.map(nameOf), assemble: fieldsAssemblyOf(root) };
}

/** Rows `[start, end)` of a row group, with only the columns that are read. */
export interface RowRange extends RowGroup {
  readonly start: number;
  readonly end: number;
}

/**
 * The rows as structs. A batch ends where the first of its leaves has had its share of bytes, and the others keep what
 * they have read beyond that for the next. The first batch may unpack a huge page for each leaf, so a paced query is given
 * `undefined` between them.
 */
export function* decodeRows(
  file: OpenFile,
  { paths, names, assemble }: Decoding,
  { rows, columns, start, end }: RowRange,
  settings: Settings,
  memory: Allocator,
): Generator<Vector | undefined> {
  const space = PageSpace.open(columns, settings, memory);
  try {
    const reading = { file, settings, held: { stored: 0, unpacked: 0 } };
    const room = roomOfEach(columns.length);
    const readers = columns.map((chunk, i): ColumnReader =>
      space ? new FastColumn(space, reading, chunk, paths[i]) : new StreamedColumn(reading, chunk, paths[i]),
    );
    if (start > 0) for (const reader of readers) reader.skip(start);
    const mayPause = settings.isPaced && columns.some(({ plainSize }) => plainSize > SMALL_PAGE_BYTES);
    let ahead: (Vector | undefined)[] = [];
    for (let left = end - start, length; left > 0; left -= length) {
      const wanted = Math.min(left, settings.batchSize);
      let most = ahead.reduce((least, part) => Math.min(least, part?.length ?? least), wanted);
      const pauses = mayPause && left === end - start;
      const parts: Vector[] = [];
      for (const [i, reader] of readers.entries()) {
        const part = ahead[i] ?? inColumn(names[i], () => reader.read(most, room));
        most = Math.min(most, part.length);
        // A pause ends the life of what lies in `memory`.
        parts.push(pauses ? lasting(part, memory) : part);
        if (pauses) yield undefined;
      }
      length = most;
      ahead = parts.map((part, i) =>
        part.length > most ? slice(ahead[i] ?? lasting(part, memory), most, part.length) : undefined,
      );
      const heads = parts.map((part) => slice(part, 0, most));
      yield structVector(length, assemble(heads, file.path));
    }
    if (end === rows && readers.some((reader, i) => ahead[i] ?? reader.hasMore())) {
      throw new RangeError('A row group has more rows than the footer promises');
    }
  } catch (error) {
    throw faultInPages(file, error);
  } finally {
    space?.close();
  }
}
