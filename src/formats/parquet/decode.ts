import type { Settings } from '../../settings/settings.js';
import type { InputFile } from '../../storage/input-file.js';
import { VOID } from '../../types/data-type.js';
import { nullVector } from '../../vector/build.js';
import { elementsOf, zeroBased } from '../../vector/nested.js';
import { slice } from '../../vector/slice.js';
import { type ListVector, listVector, type StructVector, structVector, type Vector } from '../../vector/vector.js';
import { COLUMN_BYTES } from '../unpacking.js';
import { type ColumnReader, StreamedColumn } from './column.js';
import type { RowGroup } from './footer.js';
import { leafVector } from './leaf.js';
import { pathsOf } from './levels.js';
import { faultInPages } from './pages.js';
import { type Group, isRead, leavesOf, type Stored } from './schema.js';
import { variantsOf } from './variant.js';
import { wholeFieldOf } from './whole-field.js';

/** The leaves of a batch share this much, though each may always take the least. */
const BATCH_BYTES = 1 << 27;
const LEAST_COLUMN_BYTES = 1 << 17;

/** What the library may decode of a row group: a multiple of its stored size, within these bounds. */
const WHOLE_SWELLING = 16;
const LEAST_WHOLE_BYTES = 1 << 27;
const MOST_WHOLE_BYTES = 1 << 29;

/** Takes a field as each of its leaves has it, and gives it whole. */
type Assembly = (parts: readonly Vector[], path: string) => Vector;

function assemblyOf(stored: Stored): Assembly {
  if (stored.kind === 'leaf') return ([values], path) => leafVector(stored, values, path);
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

/**
 * The first `rows` rows of a row group, whose columns are the leaves of `root`, as structs. A batch ends where the
 * first of its leaves has had its share of bytes, and the others keep what they have read beyond that for the next.
 */
export function* decodeRowGroup(
  file: InputFile,
  root: Group,
  group: RowGroup,
  rows: number,
  settings: Settings,
): Generator<Vector> {
  const readers: ColumnReader[] = [];
  try {
    const reading = { file, settings, held: { stored: 0, unpacked: 0 } };
    const room = Math.min(COLUMN_BYTES, Math.max(LEAST_COLUMN_BYTES, Math.floor(BATCH_BYTES / group.columns.length)));
    const stored = group.columns.reduce((sum, { size }) => sum + size, 0);
    const wholeBytes = Math.min(MOST_WHOLE_BYTES, Math.max(LEAST_WHOLE_BYTES, WHOLE_SWELLING * stored));
    const allowance = { left: 2 * rows > group.rows ? wholeBytes : 0, batchBytes: room };
    for (const field of root.children.filter(isRead)) {
      const own = { ...root, children: [field] };
      const paths = pathsOf(own);
      const columns = group.columns.slice(readers.length, readers.length + paths.length);
      const whole = wholeFieldOf(reading, own, { rows: group.rows, columns }, allowance);
      paths.forEach((path, i) => readers.push(whole?.[i] ?? new StreamedColumn(reading, columns[i], path)));
    }
    const assemble = fieldsAssemblyOf(root);
    let ahead: (Vector | undefined)[] = [];
    for (let left = rows, length; left > 0; left -= length) {
      const wanted = Math.min(left, settings.batchSize);
      let most = ahead.reduce((least, part) => Math.min(least, part?.length ?? least), wanted);
      const parts = readers.map((reader, i) => {
        const part = ahead[i] ?? reader.read(most, room);
        most = Math.min(most, part.length);
        return part;
      });
      length = most;
      ahead = parts.map((part) => (part.length > most ? slice(part, most, part.length) : undefined));
      const heads = parts.map((part) => slice(part, 0, most));
      yield structVector(length, assemble(heads, file.path));
    }
    if (rows === group.rows && readers.some((reader, i) => ahead[i] ?? reader.hasMore())) {
      throw new RangeError('A row group has more rows than the footer promises');
    }
  } catch (error) {
    throw faultInPages(file, error);
  } finally {
    for (const reader of readers) reader.close?.();
  }
}
