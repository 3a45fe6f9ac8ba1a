// Nearly all of a large footer is its row groups. Decoding those in JavaScript would take longer than many a query.
import { GroupField, Listed, Listing } from '../../kernels/assembly/parquet-read/layout.js';
import { regionSize } from '../../kernels/workspace.js';
import { PARQUET_READ } from './read-kernels.js';

/** A smaller footer is decoded before V8 thinks of compiling the decoder. */
const LEAST_BYTES = 1 << 13;
/** A chunk takes some forty bytes of a footer at least. */
const TABLE_GROWTH = 5;
/** The header of a list of no structs. */
const EMPTY_LIST = 0x0c;

/** The fields of a chunk that readers use, as `footer.ts` names them. */
interface ListedChunk {
  readonly codec?: number;
  readonly encodings?: readonly number[];
  readonly valueCount?: number;
  readonly plainSize?: number;
  readonly size?: number;
  readonly dataOffset?: number;
  readonly dictionaryOffset?: number;
  readonly statistics?: { readonly nullCount?: number } & Partial<Record<Bound, Uint8Array>>;
}

type Bound = 'signedMax' | 'signedMin' | 'max' | 'min';

interface ListedGroups {
  /** The footer without its row groups. */
  readonly rest: Uint8Array;
  readonly rowGroups: readonly { readonly rows?: number; readonly chunks: readonly { column: ListedChunk }[] }[];
}

/** The places of the ones. */
const bitsIn = (mask: number): number[] =>
  Array.from({ length: 31 }, (_, bit) => bit).filter((bit) => (mask >> bit) & 1);

function rowGroupsAt(
  memory: ArrayBuffer,
  table: number,
  count: number,
  withStatistics: boolean,
): ListedGroups['rowGroups'] {
  const [bytes, words, slots] = [new Uint8Array(memory), new Int32Array(memory), new Float64Array(memory)];
  const encodings = new Map<number | undefined, number[] | undefined>();
  let row = table >> 3;
  const numberAt = (slot: number): number | undefined =>
    slots[row + slot] === slots[row + slot] ? slots[row + slot] : undefined;

  function bytesAt(slot: number): Uint8Array | undefined {
    const at = 2 * (row + slot);
    return Number.isNaN(slots[row + slot]) ? undefined : bytes.slice(words[at], words[at] + words[at + 1]);
  }

  function nextChunk(): { column: ListedChunk } {
    row += Listed.size;
    const mask = numberAt(Listed.encodings);
    if (mask !== undefined && !encodings.has(mask)) encodings.set(mask, bitsIn(mask));
    const statistics =
      withStatistics && numberAt(Listed.statistics)
        ? {
            signedMax: bytesAt(Listed.signedMax),
            signedMin: bytesAt(Listed.signedMin),
            nullCount: numberAt(Listed.nullCount),
            max: bytesAt(Listed.max),
            min: bytesAt(Listed.min),
          }
        : undefined;
    const column = {
      encodings: encodings.get(mask),
      codec: numberAt(Listed.codec),
      valueCount: numberAt(Listed.valueCount),
      plainSize: numberAt(Listed.plainSize),
      size: numberAt(Listed.storedSize),
      dataOffset: numberAt(Listed.dataOffset),
      dictionaryOffset: numberAt(Listed.dictionaryOffset),
      statistics,
    };
    return { column };
  }

  return Array.from({ length: count }, () => {
    row += Listed.size;
    return {
      rows: numberAt(GroupField.rows),
      chunks: Array.from({ length: slots[row + GroupField.chunks] }, nextChunk),
    };
  });
}

/** It gives `undefined` for a footer that is small or odd, which is then decoded in whole. */
export function listedGroups(footer: Uint8Array, withStatistics: boolean): ListedGroups | undefined {
  const room = TABLE_GROWTH * footer.length;
  const workspace = footer.length >= LEAST_BYTES && PARQUET_READ.borrow(regionSize(footer.length) + regionSize(room));
  if (!workspace) return undefined;
  try {
    const [from, table] = [workspace.reserve(footer.length), workspace.reserve(room)];
    workspace.bytes.set(footer, from);
    if (!workspace.kernels.listRowGroups(from, from + footer.length, table, table + room)) return undefined;
    const [start, end, count] = [Listing.start, Listing.end, Listing.groups].map(
      (at) => workspace.words[(table + at) >> 2],
    );
    const rest = new Uint8Array(start + 1 + footer.length - end);
    rest.set(footer.subarray(0, start));
    rest[start] = EMPTY_LIST;
    rest.set(footer.subarray(end), start + 1);
    return { rest, rowGroups: rowGroupsAt(workspace.memory, table, count, withStatistics) };
  } finally {
    workspace.giveBack();
  }
}
