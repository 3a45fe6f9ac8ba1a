import { hasThreads } from '../platform/threads.js';
import { type DataType, itemType } from '../types/data-type.js';
import { type Allocator, onHeap } from './allocate.js';
import { concat, joinArrays } from './concat.js';
import { flat, take } from './gather.js';
import { firstRowsOf, KeyTable } from './keys/key-table.js';
import { elementsOf, zeroBased } from './nested.js';
import {
  type FixedArray,
  type FlatVector,
  listVector,
  type ListVector,
  selectionOf,
  structVector,
  type StructVector,
  type Vector,
} from './vector.js';

/** Puts a column's vectors in the form in which they are kept: compact, shared between threads, and with a dictionary. */
interface Keeper {
  /** Takes the next vector, and gives its copy. */
  add(vector: Vector): Vector;
  /** Once all have been added, completes copy number `index`. */
  finish(copy: Vector, index: number): Vector;
}

/** A dictionary with more entries, or with over half as many as there are values, is given up. */
const MOST_ENTRIES = 1 << 18;

const inSharedMemory: Allocator = hasThreads
  ? (Class, length) => new Class(new SharedArrayBuffer(length * Class.BYTES_PER_ELEMENT), 0, length)
  : onHeap;

const sharedCopy = <T extends FixedArray>(array: T): T => joinArrays([array], inSharedMemory);
const sharedValidity = ({ valid }: FlatVector): Uint8Array | null => (valid?.includes(0) ? sharedCopy(valid) : null);

function compact(vector: Vector): Vector {
  const rows = flat(vector);
  return concat([rows.valid?.includes(0) ? rows : { ...rows, valid: null }], inSharedMemory);
}

/** Text keeps its bytes, which exports need, and gains a code for each value, by which it is grouped without hashing. */
function textKeeper(type: DataType): Keeper {
  let table: KeyTable | undefined = new KeyTable([type]);
  let codes: Int32Array[] = [];
  let entries: Vector[] = [];
  let dictionary: FlatVector | undefined;
  let count = 0;
  return {
    add(vector: Vector): Vector {
      const copy = compact(vector);
      if (!table) return copy;
      const known = table.size;
      const ids = table.encode([copy], copy.length);
      codes.push(sharedCopy(ids));
      entries.push(take(copy, selectionOf(firstRowsOf(ids, known, table.size))));
      count += copy.length;
      if (table.size > MOST_ENTRIES) [table, codes, entries] = [undefined, [], []];
      return copy;
    },
    finish(copy: Vector, index: number): Vector {
      if (!table || table.size * 2 > count) return copy;
      dictionary ??= compact(concat(entries)) as FlatVector;
      return {
        kind: 'indexed',
        length: copy.length,
        base: dictionary,
        selection: selectionOf(codes[index]),
        gathered: copy as FlatVector,
      };
    },
  };
}

export function keeperOf(type: DataType): Keeper {
  if (type.kind === 'string') return textKeeper(type);
  if (type.kind === 'struct') {
    const fields = type.fields.map((field) => keeperOf(field.type));
    return {
      add(vector: Vector): Vector {
        const struct = flat<StructVector>(vector);
        return structVector(
          struct.length,
          struct.children.map((child, i) => fields[i].add(child)),
          sharedValidity(struct),
        );
      },
      finish: (copy, index) => ({
        ...(copy as StructVector),
        children: (copy as StructVector).children.map((child, i) => fields[i].finish(child, index)),
      }),
    };
  }
  if (type.kind !== 'array' && type.kind !== 'map') return { add: compact, finish: (copy) => copy };
  const items = keeperOf(itemType(type));
  return {
    add(vector: Vector): Vector {
      const list = flat<ListVector>(vector);
      return listVector(sharedCopy(zeroBased(list.offsets)), items.add(elementsOf(list)), sharedValidity(list));
    },
    finish: (copy, index) => ({ ...(copy as ListVector), child: items.finish((copy as ListVector).child, index) }),
  };
}
